"""The steepest grade on which the spring brakes hold."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from vehsim.kernel.bisection import bisected
from vehsim.studies.regulations.findings import Finding
from vehsim.studies.regulations.track import Ground
from vehsim.vehicle.simplified import rigid

_HELD = 1e-6  # [m]
_TIME = 5.0  # [s]
_STEEPEST, _SEARCH_STEPS = 0.64, 9


def spring_findings(track: Ground, least_grade: float) -> Iterator[Finding]:
    if not any(brake.chamber.spring_pressure for brake in track.vehicle.brakes.values()):
        return
    vehicle, trailers = rigid(track.vehicle, track.trailers)
    track = replace(track, vehicle=vehicle, trailers=trailers)
    parked = track.braking(0.0, spring_brakes=True, ramp_time=0.0, hold=_TIME)

    def rolls_away(sign: int, slope: float) -> bool:
        return not abs(track.drive(parked, grade=math.atan(sign * slope)).end.distance) < _HELD

    limit = math.tan(least_grade)
    for facing, sign in (("uphill", 1), ("downhill", -1)):
        bracket = (0.0, limit) if rolls_away(sign, limit) else (limit, _STEEPEST)
        held, _ = bisected(partial(rolls_away, sign), *bracket, _SEARCH_STEPS)
        yield Finding(
            "parking", track.load, f"grade held, {facing}", "%", "at least", 100 * limit, 100 * held
        )
