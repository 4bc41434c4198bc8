"""What a design should do: an aim, and requirements such as `stopping_distance_m<=40`."""

import math
import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from vehsim.inputs.errors import InputError, Problem, choices
from vehsim.inputs.numbers import split_number
from vehsim.studies.column_units import in_unit_of

EQUAL = 1e-3
"""The share of its value by which `=` may be missed."""
_REQUIREMENT = re.compile(r"([^<>=≤≥]+?)\s*(<=|>=|==|=|<|>|≤|≥)\s*([^<>=]+)")
_RELATIONS = {"<": "<=", "≤": "<=", ">": ">=", "≥": ">=", "==": "="}


class Figure(NamedTuple):
    """A column of `sweep.csv`, in one scenario or in all that have it."""

    name: str
    scenario: str = ""

    def __str__(self) -> str:
        return f"{self.scenario}:{self.name}" if self.scenario else self.name


class Requirement(NamedTuple):
    figure: Figure
    relation: str
    limit: float

    def __str__(self) -> str:
        return f"{self.figure} {self.relation} {self.limit:g}"

    @property
    def size(self) -> float:
        return abs(self.limit) or 1.0

    def margin(self, value: float, scatter: float = 0.0) -> float:
        """As a share of the limit; negative if it is missed. `scatter` is in the figure's unit."""
        above = (value - self.limit) / self.size
        if self.relation == "=":
            return max(EQUAL, scatter / self.size) - abs(above)
        return (above if self.relation == ">=" else -above) - scatter / self.size


def figure_of(option: str, text: str, known: Mapping[str, Collection[str]]) -> Figure:
    """`known` has the names that each scenario gives."""
    scenario, _, name = (part.strip() for part in text.rpartition(":"))
    if scenario and scenario not in known:
        raise InputError(
            Problem("", option, f'no scenario "{scenario}". {choices(scenario, known)}')
        )
    names = list(
        known[scenario] if scenario else dict.fromkeys(n for each in known.values() for n in each)
    )
    if name not in names:
        raise InputError(Problem("", option, f'there is no "{name}". {choices(name, names)}'))
    return Figure(name, scenario)


def requirement_of(
    text: str, known: Mapping[str, Collection[str]], key_units: Mapping[str, str]
) -> Requirement:
    """`key_units` has the unit of each adjusted key's values."""
    try:
        if not (match := _REQUIREMENT.fullmatch(text.strip())):
            raise ValueError("it needs a name, one of <=, >= and =, and a value")
        figure, (limit, unit) = figure_of("--require", match[1], known), split_number(match[3])
        if figure.name in key_units:
            if unit not in ("", key_units[figure.name]):
                raise ValueError("its value needs the unit that --adjust gives that key, or none")
            unit = ""
        converted = in_unit_of(figure.name, np.array(limit), unit) if unit else np.array(limit)
        if converted is None or not math.isfinite(converted):
            raise ValueError("its value does not suit that name. A bare one is in the name's unit")
    except InputError:
        raise
    except ValueError as error:
        fault = f'"{text}" is refused: {error}. Example: "stopping_distance_m<=40"'
        raise InputError(Problem("", "--require", fault)) from None
    return Requirement(figure, _RELATIONS.get(match[2], match[2]), float(converted))
