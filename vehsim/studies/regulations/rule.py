"""A regulation's tests and limits, as its data file gives them."""

from functools import cache
from pathlib import Path
from typing import Literal

from vehsim.brakes.hydraulics import Failure
from vehsim.inputs.document import Document
from vehsim.inputs.errors import InputError, Problem, choices
from vehsim.inputs.quantities import (
    Acceleration,
    Duration,
    Force,
    Grade,
    Length,
    RoadSpeed,
    Temperature,
)
from vehsim.inputs.table import Table

USUAL_SPEED = 100 / 3.6
RULES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


class StopTest(Table):
    name: str
    squared: float
    distance: Length | None = None
    mfdd: Acceleration | None = None
    speed: RoadSpeed = "100 km/h"  # type: ignore[assignment]
    top_speed_share: float | None = None
    """If given, `speed` is only the most."""
    failures: tuple[Failure, ...] = ()
    laden_only: bool = False

    def longest_distance(self, speed: float) -> float:
        if self.distance and abs(speed - USUAL_SPEED) < 1e-9:
            return self.distance
        return reaction_allowance(speed) + self.squared * (3.6 * speed) ** 2


def reaction_allowance(speed: float) -> float:
    """The 0.1·v that both rules grant for the brakes to come on [m]."""
    return 0.1 * 3.6 * speed


class HotTest(Table):
    count: int
    interval: Duration
    speed: RoadSpeed
    top_speed_share: float
    deceleration: Acceleration
    acceleration: Acceleration
    initial_temperature: Temperature
    share_of_cold: float
    compared_by: Literal["mfdd", "distance"]
    stop: StopTest


class ParkingTest(Table):
    grade: Grade
    time: Duration
    hand: Force
    foot: Force


class LeastRate(Table):
    at_lowest: float
    slope: float


class DistributionTest(Table):
    braking_rates: tuple[float, float]
    frictions: tuple[float, float]
    least_rate: LeastRate


class AntilockTest(Table):
    least_use: float
    frictions: tuple[float, ...]
    speed: RoadSpeed
    window: tuple[RoadSpeed, RoadSpeed]


class Rule(Table):
    title: str
    road_friction: float
    pedal_force: tuple[Force, Force]
    application_time: Duration
    cold_temperature: Temperature
    not_assessed: tuple[str, ...]
    stops: tuple[StopTest, ...]
    """The first is the cold stop that the hot one is compared with."""
    hot: HotTest
    parking: ParkingTest
    distribution: DistributionTest | None = None
    antilock: AntilockTest | None = None


def rule_name(typed: str) -> str:
    """`r13h` for `R13-H`."""
    name = "".join(filter(str.isalnum, typed.lower()))
    if name not in RULES:
        raise InputError(Problem("", "rule", f'"{typed}" is not known. {choices(name, RULES)}'))
    return name


@cache
def load_rule(name: str) -> Rule:
    return Document(RULES[rule_name(name)]).validate(Rule)
