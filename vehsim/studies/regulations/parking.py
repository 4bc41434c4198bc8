"""The parking brake's test."""

from collections.abc import Iterator
from functools import partial
from math import nan

from vehsim.kernel.bisection import bisected
from vehsim.manoeuvres.base import BaseManoeuvre
from vehsim.manoeuvres.phase import Control, Phase, Programme, Purpose
from vehsim.studies.regulations.findings import Finding
from vehsim.studies.regulations.track import Track
from vehsim.vehicle.certification import ParkingBrake

_SETTLING = 0.1  # [m] that springs and tyres may give
_TRIAL_TIME = 10.0  # [s] a force that is 0.1 % short lets it roll further than that
_SEARCH_STEPS = 12
_STRONGEST = 10  # times the force allowed


class _Parked(BaseManoeuvre):
    force: float
    axle: int
    time: float

    def programme(self) -> Programme:
        applied = Phase(
            Purpose.STOP,
            Control.PARKING,
            self.force,
            self.time,
            0.0,
            start_speed=0.0,
            axle=self.axle,
        )
        return Programme(
            [applied, applied._replace(purpose=Purpose.HOLD, end_speed=nan, start_speed=nan)]
        )


def parking_findings(brake: ParkingBrake, track: Track) -> Iterator[Finding]:
    """The least force on the control that holds the vehicle, and then the full time at the most."""
    test = track.rule.parking
    allowed = test.hand if brake.control == "hand" else test.foot
    for facing, grade in (("uphill", test.grade), ("downhill", -test.grade)):

        def holds(force: float, time: float, grade: float = grade) -> bool:
            axle = list(track.vehicle.axles).index(brake.axle)
            parked = _Parked(force=force * brake.ratio, axle=axle, time=time)
            return abs(track.run(parked, grade=grade).summary.distance_m or 0.0) < _SETTLING

        holds_briefly, strongest = partial(holds, time=_TRIAL_TIME), _STRONGEST * allowed
        needed = None
        if holds_briefly(strongest):
            _, needed = bisected(holds_briefly, 0.0, strongest, _SEARCH_STEPS)
        note = "" if holds(allowed, test.time) else "It does not hold for the whole time."
        quantity = f"{brake.control} force, {facing}"
        yield Finding("parking", track.load, quantity, "N", "at most", allowed, needed, note=note)
