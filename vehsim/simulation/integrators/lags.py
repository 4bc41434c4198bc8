"""Exact steps for first-order lags, ẋ = λ·(g − x), on which no other rate depends.

An explicit step must stay below a few times 1/λ. So through the stages such a lag is held still,
and its goal g is noted. The dense output gives g as a cubic in the share s of the step. With
z = λ·h, the solution is then

    x(s) = u(s) + (x₀ − u(0))·e^(−z·s),    u = g − g′/z + g″/z² − g‴/z³
"""

import math
from typing import Annotated

from vehsim.kernel import kernel
from vehsim.kernel.records import Floats, Record, Size
from vehsim.simulation.integrators.dormand_prince import (
    BETWEEN,
    DECAYS,
    DENSE,
    END,
    ERROR,
    FIRST_STAGE,
    LANES,
    LAST_STAGE,
    SPARE,
    STAGES,
    START,
    WEIGHTS,
    Blocks,
)

_MAX_LAGS = 160
_QUICK = 0.15  # z, below which the ordinary step is accurate, and u would lose digits
_CUBIC_ERROR = 8.0  # for g = s⁴, the cubic's error in x is at most this times the pair's estimate


class Lag(Record):
    slot: int
    reach: float  # [-] z
    goals: Annotated[list[float], Size(STAGES)]
    """At each stage, less x₀."""
    steady: Annotated[list[float], Size(4)]
    """The coefficients of u − x₀, from the constant one up."""


class Lags(Record):
    """The lags that are solved exactly in the present step."""

    count: int
    each: Annotated[list[Lag], Size(_MAX_LAGS)]


@kernel
def choose(vectors: Floats, blocks: Blocks, step: float, lags: Lags) -> None:
    """Pick the lags to solve exactly, by their rates λ in `DECAYS` at the step's start."""
    count, end = 0, 0
    for block in range(blocks.count):
        start, end = max(blocks.starts[block], end), blocks.starts[block] + LANES
        for slot in range(start, end):
            if vectors[DECAYS, slot] * step > _QUICK and count < _MAX_LAGS:
                lag, count = lags.each[count], count + 1
                lag.slot, lag.reach = slot, vectors[DECAYS, slot] * step
                lag.goals[FIRST_STAGE] = vectors[FIRST_STAGE, slot] / vectors[DECAYS, slot]
    lags.count = count


@kernel
def hold(vectors: Floats, lags: Lags) -> None:
    for index in range(lags.count):
        slot = lags.each[index].slot
        vectors[END, slot] = vectors[START, slot]


@kernel
def note_goals(vectors: Floats, stage: int, lags: Lags) -> bool:
    """Store each lag's goal at a stage. Returns False if another rate now depends on a lag."""
    for index in range(lags.count):
        lag = lags.each[index]
        if not vectors[DECAYS, lag.slot]:
            return False
        lag.goals[stage] = vectors[stage, lag.slot] / vectors[DECAYS, lag.slot]
    return True


@kernel
def finish(vectors: Floats, step: float, lags: Lags) -> None:
    """Write each one's value, rate and error at the step's end."""
    for index in range(lags.count):
        lag = lags.each[index]
        slot, goals, steady = lag.slot, lag.goals, lag.steady
        mean, fourth, error = 0.0, 0.0, 0.0
        for stage in range(STAGES):
            mean += WEIGHTS[LAST_STAGE, stage] * goals[stage] if stage < LAST_STAGE else 0.0
            fourth += DENSE[stage] * goals[stage]
            error += ERROR[stage] * goals[stage]
        second = goals[FIRST_STAGE] - mean
        third = mean - goals[LAST_STAGE] - second
        lag.reach = (lag.reach + vectors[DECAYS, slot] * step) / 2
        delay = 1 / lag.reach
        steady[3] = 4 * fourth
        steady[2] = -3 * third - 6 * fourth - 3 * delay * steady[3]
        steady[1] = 2 * (third + fourth - second) - 2 * delay * steady[2]
        steady[0] = goals[FIRST_STAGE] - delay * steady[1]
        change = _change(lag, 1.0)
        vectors[END, slot] = vectors[START, slot] + change
        vectors[LAST_STAGE, slot] = vectors[DECAYS, slot] * (goals[LAST_STAGE] - change)
        vectors[SPARE, slot] = min(lag.reach, _CUBIC_ERROR) * error


@kernel
def put_between(vectors: Floats, share: float, lags: Lags) -> None:
    for index in range(lags.count):
        lag = lags.each[index]
        vectors[BETWEEN, lag.slot] = vectors[START, lag.slot] + _change(lag, share)


@kernel
def _change(lag: Lag, share: float) -> float:
    steady = lag.steady
    rise = share * (steady[1] + share * (steady[2] + share * steady[3]))
    return rise + steady[0] * (1 - math.exp(-lag.reach * share))
