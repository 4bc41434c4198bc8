"""One trial step: Runge-Kutta for the state, and the exact solution for its quick lags."""

import math
from typing import Any

from vehsim.kernel import kernel
from vehsim.kernel.records import Floats, Record
from vehsim.simulation.integrators import dormand_prince, lags
from vehsim.simulation.integrators.dormand_prince import (
    DECAYS,
    END,
    FIRST_STAGE,
    NODES,
    STAGES,
    START,
    Blocks,
)
from vehsim.simulation.integrators.hybrid import Equations


class Work(Record):
    """What a step needs beside the work array."""

    blocks: Blocks
    lags: lags.Lags
    has_failed: bool
    """Whether the last trial broke off. The next one then takes no lag exactly."""


@kernel
def try_step(
    equations: Equations,
    problem: Any,
    vectors: Floats,
    states: list[Any],
    scale: Floats,
    work: Work,
    time: float,
    step: float,
) -> float:
    """Go from `START`, whose rates are in `FIRST_STAGE`, to `END`. Returns the relative error."""
    equations.set_decays(problem, states[START], states[FIRST_STAGE], states[DECAYS])
    lags.choose(vectors, work.blocks, 0.0 if work.has_failed else step, work.lags)
    for stage in range(1, STAGES):
        dormand_prince.combine(vectors, work.blocks, step, stage)
        lags.hold(vectors, work.lags)
        equations.rates(problem, time + NODES[stage] * step, states[END], states[stage])
        if work.lags.count:
            equations.set_decays(problem, states[END], states[stage], states[DECAYS])
            if not lags.note_goals(vectors, stage, work.lags):
                return _failed(vectors, work)
    dormand_prince.set_errors(vectors, work.blocks, step)
    lags.finish(vectors, step, work.lags)
    error, work.has_failed = dormand_prince.worst_error(vectors, scale, work.blocks), False
    return error if error < math.inf else _failed(vectors, work)


@kernel
def _failed(vectors: Floats, work: Work) -> float:
    for stage in range(1, STAGES):  # they may hold a NaN
        dormand_prince.copy_row(vectors, FIRST_STAGE, stage, work.blocks)
    work.has_failed = True
    return math.inf


@kernel
def interpolate(vectors: Floats, work: Work, step: float, share: float) -> None:
    """Put the state at `share` of the last step into `BETWEEN`."""
    dormand_prince.interpolate(vectors, work.blocks, step, share)
    lags.put_between(vectors, share, work.lags)
