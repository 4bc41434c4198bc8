"""The base of every table of a scenario: frozen, strict about keys, and clear about faults."""

import json
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache
from typing import Annotated, Any, ClassVar, Literal, Self, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    PlainValidator,
    Strict,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    WrapValidator,
    model_validator,
)
from pydantic_core import InitErrorDetails, PydanticCustomError, PydanticUndefined

from vehsim.inputs.errors import choices, nearest
from vehsim.inputs.quantities import FROM_FILE
from vehsim.inputs.usual import implausibility

REMOVED = ""
Location = tuple[str | int, ...]
Conflicts = Iterator[tuple[str, str]]
"""What a rule yields: the dotted key at fault, and what is wrong with its remedy."""

Rule = TypeVar("Rule", bound=Callable[[Any], Conflicts])
_WORDED = "worded"
_OF_ANOTHER_TYPE = "is no key of type"


def key(
    description: str, example: Any = None, default: Any = PydanticUndefined, usual: str = ""
) -> Any:
    """Declare a key. The description and example reach the schema, the docs and the errors.

    A value outside the `usual` range, such as "0.5 to 15 m", is taken with a warning.
    """
    return Field(
        default,
        description=description,
        examples=None if example is None else [example],
        json_schema_extra={"usual": usual} if usual else None,
    )


def rule(method: Rule) -> Rule:
    """Mark a method that checks keys against each other.

    It runs even when other keys are wrong, so that all faults are reported at once.
    """
    method.is_rule = True  # type: ignore[attr-defined]
    return method


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, validate_default=True)

    # Defaults for what a table may hold beside its keys. Comparing tables ignores these.
    _input_warnings: ClassVar[tuple[str, ...]] = ()
    _as_typed: ClassVar[Mapping[str, Any]] = {}
    _file_name: ClassVar[str] = ""

    @property
    def input_warnings(self) -> tuple[str, ...]:
        """Warnings of implausible values, here or further down. Each starts with its key."""
        return self._input_warnings

    @property
    def file_warnings(self) -> list[str]:
        """Those of them that concern the whole file. Its `as_typed` keys would not give them."""
        return [text for text in self._input_warnings if " = " not in text]

    @property
    def as_typed(self) -> Mapping[str, Any]:
        """A whole file's keys as they were typed, with bases and overrides merged."""
        return self._as_typed

    @property
    def file_name(self) -> str:
        return self._file_name

    def as_if_typed(self, written: Mapping[str, Any], warnings: Collection[str] = ()) -> Self:
        """Records `written` as the table's source, with that file's `file_warnings`."""
        vars(self).update(_as_typed=written, _input_warnings=(*warnings, *self.input_warnings))
        return self

    @classmethod
    def key_schema(cls, name: str) -> dict[str, Any]:
        return _adapter(cls, name).json_schema()

    @classmethod
    def read_key(cls, name: str, typed: Any) -> Any:
        """One key's value by itself, as from a file. Raises `ValueError` if it is refused."""
        return _adapter(cls, name).validate_python(typed, context=FROM_FILE)

    @classmethod
    def assumed(
        cls, written: Mapping[str, Any], is_given: Callable[[Location], bool]
    ) -> tuple[dict[str, Any], str]:
        """Tables to lay under a whole file that leaves them out, and a warning that says so."""
        return {}, ""

    @model_validator(mode="wrap")
    @classmethod
    def _report_all_faults(
        cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        if isinstance(data, cls):
            return data
        if not isinstance(data, Mapping):
            raise ValueError(f"it must be a table, with keys from: {', '.join(cls.model_fields)}")
        data = {k: v for k, v in data.items() if not (k in cls.model_fields and _is_removed(v))}
        try:
            table, faults = handler(data), []
        except ValidationError as error:
            faults = [(fault["loc"], cls._word(fault)) for fault in error.errors()]
            table = cls._valid_part(data, {location[0] for location, _ in faults}, info)
        is_partial = bool(faults)
        for check in _rules(cls):
            try:
                faults.extend((tuple(name.split(".")), message) for name, message in check(table))
            except AttributeError:  # the rule needs a key that is itself at fault
                if not is_partial:
                    raise
        if faults:
            raise _refusal(faults)
        if warnings := tuple(table._find_warnings(data)):
            vars(table)["_input_warnings"] = warnings
        return table

    def _find_warnings(self, data: Mapping[str, Any]) -> Iterator[str]:
        spans = _usual_spans(type(self))
        for name, typed in data.items():
            value = getattr(self, name)
            listed = (
                zip(typed, value, strict=True) if isinstance(value, tuple) else [(typed, value)]
            )
            for text, number in listed if name in spans else ():
                if warning := implausibility(text, number, spans[name]):
                    yield f"{name} = {as_toml(typed)} {warning}"
            for index, part in enumerate(value) if isinstance(value, tuple) else [(None, value)]:
                for warning in getattr(part, "_input_warnings", ()):
                    yield f"{name}.{warning}" if index is None else f"{name}.{index}.{warning}"

    @classmethod
    def _valid_part(cls, data: Mapping[str, Any], failed: set[Any], info: ValidationInfo) -> Self:
        valid = {
            name: _adapter(cls, name).validate_python(
                data.get(name, field.default), context=info.context
            )
            for name, field in cls.model_fields.items()
            if name not in failed
        }
        table = cls.model_construct(**valid)
        for name in failed:
            vars(table).pop(name, None)
        return table

    @classmethod
    def _word(cls, fault: Mapping[str, Any]) -> str:
        """Pydantic's error in the user's terms, with the remedy."""
        name = str(fault["loc"][0])
        if fault["type"] == _WORDED:
            return str(fault["msg"])
        if name not in cls.model_fields:
            guess = nearest(name, cls.model_fields)
            hint = f'Did you mean "{guess}"?' if guess else f"Use: {', '.join(cls.model_fields)}."
            return f"unknown key. {hint}"
        field = cls.model_fields[name]
        if fault["type"] == "missing" and len(fault["loc"]) == 1:
            wrong = f"missing. {field.description}"
            if not field.examples:
                return f"{wrong} Add this table."
        else:
            reason = str(fault.get("ctx", {}).get("error") or fault["msg"])
            reason = reason.replace("Input should", "it should").replace("valid tuple", "list")
            reason = reason.replace("a valid string", "text, in quotes")
            reason = (
                reason.replace("Tuple should", "it should")
                .replace(" after validation", "")
                .rstrip(".")
            )
            wrong = f"{as_toml(fault['input'])[:80]} is refused: {reason}."
        return (
            f"{wrong} Example: {name} = {as_toml(field.examples[0])}" if field.examples else wrong
        )


def _known_format(version: int) -> int:
    if version != 1:
        raise ValueError("this vehsim reads format 1. For a later one, upgrade vehsim")
    return version


FormatVersion = Annotated[int, Strict(), AfterValidator(_known_format)]


def by_type(variants: Any, default: str | None = None) -> WrapValidator:
    """Let the key `type` pick a table from a union: `Annotated[A | B, by_type(A | B)]`."""
    tables = {
        name: table
        for table in get_args(variants) or [variants]
        for name in get_args(table.model_fields["type"].annotation)
    }

    def pick(data: Any, handler: Callable[[Any], Any], info: ValidationInfo) -> Any:
        if isinstance(data, tuple(tables.values())):
            return data
        if not isinstance(data, Mapping):
            raise ValueError(f"it must be a table, with a type from: {', '.join(tables)}")
        name = default if _is_removed(data.get("type", REMOVED)) else data["type"]
        if not isinstance(name, str) or name.lower() not in tables:
            wrong = "missing" if name is None else f"{as_toml(name)} is not known"
            raise _refusal([(("type",), f"{wrong}. {choices(name, tables)}")])
        name = name.lower()
        known = tables[name].model_fields
        kept = {
            k: v
            for k, v in data.items()
            if k in known or not (_is_removed(v) and is_of_another_type(name, (k,)))
        }
        try:
            return tables[name].model_validate(kept | {"type": name}, context=info.context)
        except ValidationError as error:
            stray = f'{_OF_ANOTHER_TYPE} "{name}". Remove it, or change the type.'
            faults = [
                (fault["loc"], stray if is_of_another_type(name, fault["loc"]) else fault["msg"])
                for fault in error.errors()
            ]
        raise _refusal(faults)

    def is_of_another_type(name: str, location: Location) -> bool:
        return not _has_key(tables[name], location) and any(
            _has_key(table, location) for table in tables.values()
        )

    return WrapValidator(pick)


def _has_key(annotation: Any, location: Location) -> bool:
    """Whether a table that the annotation allows has a key at that place."""
    if not location:
        return True
    if isinstance(annotation, type) and issubclass(annotation, Table):
        field = annotation.model_fields.get(str(location[0]))
        return field is not None and _has_key(field.annotation, location[1:])
    return any(_has_key(part, location) for part in get_args(annotation))


def keys_of_other_types(error: ValidationError) -> list[Location]:
    """The keys that were refused because only another `type` of their table has them."""
    return [fault["loc"] for fault in error.errors() if fault["msg"].startswith(_OF_ANOTHER_TYPE)]


def one_of(known: Collection[str]) -> PlainValidator:
    """A word from a list, in any letter case and with a space or an underscore for a hyphen."""

    def pick(value: object) -> str:
        word = re.sub(r"[\s_]+", "-", str(value).strip().lower())
        if word not in known:
            raise ValueError(f"it is not known. {choices(word, known)}")
        return word

    return PlainValidator(pick, json_schema_input_type=Literal[tuple(known)])


def as_toml(value: Any) -> str:
    """A value as it would be written in a file."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{k} = {as_toml(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    if isinstance(value, float):
        return repr(float(value))
    return json.dumps(value, ensure_ascii=False, default=str)


def _is_removed(value: object) -> bool:
    return isinstance(value, str) and value == REMOVED


@cache
def _adapter(table: type[Table], name: str) -> TypeAdapter[Any]:
    return TypeAdapter(table.model_fields[name].rebuild_annotation())


@cache
def _rules(table: type) -> list[Callable[[Any], Conflicts]]:
    members = {name: member for base in table.__mro__[::-1] for name, member in vars(base).items()}
    return [
        member for member in members.values() if callable(member) and hasattr(member, "is_rule")
    ]


@cache
def _usual_spans(table: type[Table]) -> dict[str, str]:
    extras = {name: field.json_schema_extra for name, field in table.model_fields.items()}
    return {name: str(extra["usual"]) for name, extra in extras.items() if isinstance(extra, dict)}


def _refusal(faults: list[tuple[Location, str]]) -> ValidationError:
    details = [
        InitErrorDetails(
            type=PydanticCustomError(_WORDED, "{text}", {"text": text}), loc=location, input=None
        )
        for location, text in faults
    ]
    return ValidationError.from_exception_data("scenario", details)
