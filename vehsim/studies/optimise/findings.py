"""What a search for a design found."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from vehsim.studies.optimise.choices import Choice
from vehsim.studies.optimise.goals import Requirement
from vehsim.studies.optimise.search import Aim, Search
from vehsim.studies.optimise.trials import Trial
from vehsim.version import __version__

FORMAT = 1
_CLOSE = 0.005  # of a limit, or of a range


class Chosen(NamedTuple):
    value: Any
    unit: str
    at_an_end: bool


class Judged(NamedTuple):
    """One requirement, in its worst case."""

    requirement: str
    value: float | None
    case: str
    margin: float | None
    """The share of the limit by which the value is on its right side."""
    is_met: bool
    binds: bool
    """Whether a better design could be had without it."""


class Tried(NamedTuple):
    """One design, for a plot."""

    values: list[Any]
    aim: float
    """NaN if there is none, as in a design that failed."""
    least_margin: float
    """Likewise."""
    is_feasible: bool


@dataclass(frozen=True)
class Optimum:
    name: str
    feasible: bool
    values: dict[str, Chosen]
    aim: dict[str, Any] | None
    requirements: list[Judged]
    designs: int
    failed_designs: int
    seed: int
    warnings: list[str]
    tried: list[Tried] = field(repr=False)
    written: dict[str, dict[str, Any]] = field(repr=False)
    """The keys of each scenario, with the values that were found."""

    def to_dict(self) -> dict[str, Any]:
        """The content of `optimise.json`."""
        figures = {k: v for k, v in vars(self).items() if k not in ("tried", "written")}
        figures["values"] = {key: chosen._asdict() for key, chosen in self.values.items()}
        figures["requirements"] = [judged._asdict() for judged in self.requirements]
        return {"format": FORMAT, "vehsim": __version__, **figures}


def chosen_values(choices: list[Choice], best: Trial) -> dict[str, Chosen]:
    values = {}
    for choice, place, value in zip(choices, best.places, best.values, strict=True):
        room = min(place, choice.bounds[1] - place)
        at_an_end = choice.parameter.is_numeric and room < (
            _CLOSE / 5 if choice.is_a_range else 0.5
        )
        values[choice.parameter.key] = Chosen(value, choice.parameter.unit, at_an_end)
    return values


def judged(
    requirements: list[Requirement],
    search: Search,
    best: Trial,
    every: list[Trial],
    aim: Aim | None,
) -> list[Judged]:
    merit = search.rank(best)[1]
    better = [
        t for t in every if aim and not t.error and search.rank(t)[1] < merit - _CLOSE * abs(merit)
    ]
    missed = [[margin < 0 for margin in search.margins(trial)] for trial in better]
    found = []
    for index, (each, with_scatter) in enumerate(
        zip(requirements, search.margins(best), strict=True)
    ):
        by_case = best.figures[each.figure]
        case = min(
            by_case, key=lambda c: -math.inf if math.isnan(by_case[c]) else each.margin(by_case[c])
        )
        value = None if math.isnan(by_case[case]) else by_case[case]
        margin = (
            None if value is None else with_scatter if each.relation == "=" else each.margin(value)
        )
        is_in_the_way = any(misses[index] and sum(misses) == 1 for misses in missed)
        is_met = margin is not None and margin >= 0
        is_close = with_scatter < _CLOSE and (each.limit or each.relation == "=")
        found.append(
            Judged(
                str(each),
                value,
                case,
                margin,
                is_met,
                bool(is_in_the_way or is_close or not is_met),
            )
        )
    return found
