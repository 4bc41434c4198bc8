"""A scenario's keys, as their own definitions describe them for sliders and fields."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, get_args

from vehsim.inputs.errors import InputError, Problem
from vehsim.inputs.numbers import split_number
from vehsim.inputs.table import Table, as_toml
from vehsim.inputs.toml import parse_setting
from vehsim.studies.variants import Variants

# The page neither names a file, nor changes a table's kind, which would change its keys.
_NOT_OFFERED = ("format", "path", "map", "type")
_FIRST = (
    "manoeuvre.speed",
    "manoeuvre.deceleration",
    "manoeuvre.pressure",
    "manoeuvre.pedal_force",
    "manoeuvre.torque",
    "manoeuvre.length",
    "manoeuvre.grade",
    "manoeuvre.count",
    "manoeuvre.steering.radius",
    "road.surface",
    "road.friction",
    "road.grade",
    "road.left.friction",
    "road.right.friction",
    "vehicle.abs.enabled",
    "vehicle.mass",
    "trailers.0.mass",
    "vehicle.cg_height",
    "dyno.inertia",
    "vehicle.hydraulics.balance_bar.front_share",
    "vehicle.front.brake.actuator.piston_diameter",
    "vehicle.rear.brake.actuator.piston_diameter",
    "vehicle.front.brake.rotor.thickness",
    "dyno.brake.rotor.thickness",
    "dyno.brake.lining.friction",
)
_UNREMARKABLE = {"manoeuvre.count": 1, "road.grade": 0}
_LEFT_OUT_OF_LABELS = ("vehicle", "manoeuvre", "brake", "actuator", "hydraulics")
_LABEL_WORDS = {"abs": "ABS", "cg": "CG", "enabled": "", "0": "", "trailers": "trailer"}
_STEPS = 100


class Scale(NamedTuple):
    """A slider's range, step and starting value, in `unit`."""

    low: float
    high: float
    step: float
    start: float
    unit: str


class Key(NamedTuple):
    name: str
    table: type[Table]
    read: Any
    typed: Any
    """The value as the scenario writes it, or else the default. None if it is not set."""

    @property
    def label(self) -> str:
        words = [
            w
            for part in self.name.split(".")
            if part not in _LEFT_OUT_OF_LABELS
            for w in part.split("_")
        ]
        text = " ".join(filter(None, (_LABEL_WORDS.get(word, word) for word in words)))
        return text[:1].upper() + text[1:] + ", peak" * self.is_a_curve

    @property
    def description(self) -> str:
        return (self.table.model_fields[self._field].description or "").replace("`", "")

    @property
    def example(self) -> Any:
        return next(iter(self.table.model_fields[self._field].examples or [""]))

    @property
    def is_a_curve(self) -> bool:
        """Whether it is a demand over time, which its slider scales as a whole."""
        return self.name.endswith(("pedal_force", "pressure")) and isinstance(self.typed, list)

    @property
    def options(self) -> list[str]:
        """The words to choose from. Empty if the key also takes other values."""
        schema = self.table.key_schema(self._field)
        kinds = [kind for kind in schema.get("anyOf", [schema]) if kind.get("type") != "null"]
        return (
            [str(word) for kind in kinds for word in kind["enum"]]
            if all("enum" in kind for kind in kinds)
            else []
        )

    @property
    def text(self) -> str:
        """What its field shows: for a curve, the peak."""
        if self.is_a_curve and (scale := self.scale):
            return self.text_at(scale.start, scale.unit)
        if self.typed is None:
            return ""
        return self.typed if isinstance(self.typed, str) else as_toml(self.typed)

    @property
    def scale(self) -> Scale | None:
        """From half to one and a half times its value, as far as the key allows."""
        given = max(self._values_over_time(), key=_number) if self.is_a_curve else self.typed
        with suppress(ValueError):
            example, unit = split_number(str(self.example))
            start, unit = (
                split_number(str(given))
                if given is not None and not isinstance(self.read, str)
                else (example, unit)
            )
            reach = abs(start) / 2 if start else 2 * abs(example)
            is_whole = type(self.example) is int and not self._accepts(1.5)
            reach = max(reach, 10) if is_whole else reach
            step = 1 if is_whole else 10 ** math.floor(math.log10(2 * reach / _STEPS))
            typed = self.typed_at(start, unit)
            if self._accepts(typed) and not isinstance(self._read(typed), str):
                low, high = (self._farthest(start, way * reach, step, unit) for way in (-1, 1))
                return Scale(low, high, step, start, unit) if low < high else None
        return None

    def text_at(self, number: float, unit: str) -> str:
        return f"{number:.10g} {unit}".strip()

    def typed_at(self, number: float, unit: str) -> Any:
        return self.typed_from(self.text_at(number, unit))

    def typed_from(self, text: str) -> Any:
        """What a field's text stands for. An empty one removes the key."""
        value = parse_setting(f"{self.name}={text.strip()}")[1]
        if "{" in as_toml(value) and not isinstance(value, str):  # a table could name a file
            raise InputError(Problem("", self.name, "takes a value here, not a table."))
        with suppress(ValueError, ZeroDivisionError):
            if self.is_a_curve and not isinstance(value, list):
                (peak, unit), pairs = split_number(str(value)), self.typed
                factor = peak / max(map(_number, self._values_over_time()))
                return [[time, self.text_at(factor * _number(v), unit)] for time, v in pairs]
        return value

    @property
    def _field(self) -> str:
        return self.name.rpartition(".")[2]

    def _values_over_time(self) -> list[Any]:
        return [value for _, value in self.typed]

    def _read(self, typed: Any) -> Any:
        return self.table.read_key(self._field, typed)

    def _accepts(self, typed: Any) -> bool:
        with suppress(ValueError):
            self._read(typed)
            return True
        return False

    def _farthest(self, start: float, reach: float, step: float, unit: str) -> float:
        """The value farthest from `start`, within `reach`, that the key accepts."""
        for twentieths in range(20, 0, -1):
            end = round((start + reach * twentieths / 20) / step) * step
            if self._accepts(self.typed_at(end, unit)):
                return end
        return start


def _number(typed: Any) -> float:
    return split_number(str(typed))[0]


def keys_of(variants: Variants) -> dict[str, Key]:
    """Every key that the page offers, also from optional tables that the scenario lacks."""
    names = _walk(variants.base, type(variants.base), "")
    return {name: Key(name, table, *variants.value_of(name)) for name, table in names}


def first_keys(keys: dict[str, Key]) -> list[str]:
    """The keys that have a control from the start: the main ones that the scenario sets."""
    offered = (name for name in _FIRST if name in keys)
    return [name for name in offered if keys[name].read not in (None, _UNREMARKABLE.get(name))]


def _walk(read: Table | None, table: type[Table], prefix: str) -> Iterator[tuple[str, type[Table]]]:
    for name, field in table.model_fields.items():
        value, kinds = getattr(read, name, None), _kinds_in(field.annotation)
        tables = [kind for kind in kinds if issubclass(kind, Table)]
        if isinstance(value, Table):
            yield from _walk(value, type(value), f"{prefix}{name}.")
        elif tables and isinstance(value, tuple) and all(isinstance(item, Table) for item in value):
            for index, item in enumerate(value):
                yield from _walk(item, type(item), f"{prefix}{name}.{index}.")
        elif tables and not {float, str} & set(kinds):
            if read and prefix and len(tables) == 1:
                yield from _walk(None, tables[0], f"{prefix}{name}.")
        elif name not in _NOT_OFFERED and Path not in kinds:
            yield prefix + name, table


def _kinds_in(annotation: Any) -> list[type]:
    parts = [kind for part in get_args(annotation) for kind in _kinds_in(part)]
    return parts or [annotation] * isinstance(annotation, type)
