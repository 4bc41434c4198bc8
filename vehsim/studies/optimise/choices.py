"""The keys that a design may change: each over a range, or out of a list."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from vehsim.inputs.errors import InputError, Problem
from vehsim.studies.spans import span_of
from vehsim.studies.sweep.parameters import Parameter, parse_parameter

_DIGITS = 7  # so that the scenario that is written is the very one that was run
_MOST_COUNTS = 10_000


class Choice(NamedTuple):
    parameter: Parameter
    """Its values are the list's, or the range's two ends."""
    is_a_range: bool

    @property
    def bounds(self) -> tuple[float, float]:
        """The bounds of the search's coordinate: a share of the range, or an index in the list."""
        return 0.0, 1.0 if self.is_a_range else len(self.parameter.values) - 1.0

    def value(self, place: float) -> Any:
        values, place = self.parameter.values, min(max(place, 0.0), self.bounds[1])
        if not self.is_a_range:
            return values[round(place)]
        return float(f"{values[0] + place * (values[1] - values[0]):.{_DIGITS}g}")

    def in_whole_numbers(self) -> "Choice":
        """For a key that counts something, a range is the list of the whole numbers in it."""
        if not self.is_a_range:
            return self
        low, high = math.ceil(self.parameter.values[0]), math.floor(self.parameter.values[1])
        if not 0 < high - low <= _MOST_COUNTS:
            fault = (
                f'is a count. Give a range with 2 to {_MOST_COUNTS} whole numbers, such as "1..4".'
            )
            raise InputError(Problem("", self.parameter.key, fault))
        return Choice(self.parameter._replace(values=[*map(float, range(low, high + 1))]), False)


def choice_of(key: str, given: str | Iterable[Any]) -> Choice:
    """A range with a number of values, as a sweep takes it, is a list."""
    if (
        isinstance(given, str)
        and ".." in given
        and ":" not in given
        and "/" not in given.split("..")[1][:1]
    ):
        low, high, unit = span_of(key, given)
        return Choice(Parameter(key, unit, [low, high]), True)
    parameter = parse_parameter(key, given) if given != "" else Parameter(key, "", [])
    if parameter.distribution or len(parameter.values) < 2:
        fault = f'needs a range or a list. Examples: "{key}=4..20 mm", "{key}=34,36,38 mm"'
        raise InputError(Problem("", key, fault))
    return Choice(
        parameter._replace(values=sorted(parameter.values)) if parameter.is_numeric else parameter,
        False,
    )
