"""A test driver with one vehicle in one state of load."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from vehsim.manoeuvres.base import BaseManoeuvre
from vehsim.manoeuvres.repeated import Repeated
from vehsim.manoeuvres.road import Road
from vehsim.manoeuvres.sequence import Sequence
from vehsim.manoeuvres.stop import Stop
from vehsim.simulation.cautions import LOCK_MATTERS
from vehsim.simulation.result import Result, legs_of, model_of, simulate
from vehsim.simulation.scenario import Scenario
from vehsim.simulation.stops import NO_STOP, StopFigures
from vehsim.studies.regulations.rule import Rule
from vehsim.vehicle.vehicle import Vehicle

_PRESSURES = (1e5, 200e5)  # stand in for the pedal's range where no pedal is described
_SEARCH_STEPS = 9


class Attempt(NamedTuple):
    effort: float
    """Pedal force, or else line pressure."""
    figures: StopFigures
    fault: str
    """Why the stop does not count, if it does not."""


@dataclass(frozen=True)
class Track:
    scenario: Scenario
    vehicle: Vehicle
    load: str
    rule: Rule

    @property
    def has_pedal(self) -> bool:
        return self.vehicle.hydraulics.pedal_law(()).pressure_per_force > 0

    @property
    def efforts(self) -> tuple[float, float]:
        return self.rule.pedal_force if self.has_pedal else _PRESSURES

    def speed_for(self, most: float, top_speed_share: float | None) -> float:
        return min(most, (top_speed_share or 1.0) * (self.vehicle.top_speed or float("inf")))

    def run(self, manoeuvre: BaseManoeuvre, **road: Any) -> Result:
        surface = Road(**{"friction": self.rule.road_friction, **road})
        changes = {"vehicle": self.vehicle, "road": surface, "manoeuvre": manoeuvre}
        return simulate(self.scenario.model_copy(update=changes))

    def stop_at(self, effort: float, speed: float, **more: Any) -> Stop:
        demand = {"pedal_force" if self.has_pedal else "pressure": effort}
        keys = {"speed": speed, "ramp_time": self.rule.application_time, **demand, **more}
        return Stop.model_validate({"type": "stop", **keys})

    def attempt(
        self, effort: float, speed: float, failures: tuple[str, ...], snubs: Repeated | None
    ) -> Attempt:
        """One stop at a steady effort: cold, or straight after heating `snubs`."""
        manoeuvre: BaseManoeuvre
        if snubs:
            steps = (snubs, self.stop_at(effort, speed))
            heat = self.rule.hot.initial_temperature
            manoeuvre = Sequence(type="sequence", steps=steps, initial_temperature=heat)
        else:
            heat = self.rule.cold_temperature
            manoeuvre = self.stop_at(effort, speed, failures=failures, initial_temperature=heat)
        result = self.run(manoeuvre)
        leg = legs_of(result)[-1]
        if not leg.end.reached:
            return Attempt(effort, NO_STOP, result.summary.warnings[len(self.scenario.doubts)])
        # ABS may let a wheel stand still for an instant.
        locks = leg.lock_speed > LOCK_MATTERS and not model_of(result).antilock.is_enabled
        return Attempt(effort, result.summary.stops[-1], "A wheel locks above 15 km/h." * locks)

    def best_stop(
        self,
        speed: float,
        failures: tuple[str, ...] = (),
        snubs: Repeated | None = None,
        most_effort: float | None = None,
    ) -> Attempt:
        """With the hardest steady effort that locks no wheel and does not tip the vehicle."""
        low, high = self.efforts[0], most_effort or self.efforts[1]
        best = self.attempt(high, speed, failures, snubs)
        if not _is_too_hard(best):
            return best
        for _ in range(_SEARCH_STEPS):
            attempt = self.attempt((low + high) / 2, speed, failures, snubs)
            if _is_too_hard(attempt):
                high = attempt.effort
            else:
                low, best = attempt.effort, attempt
        return self.attempt(low, speed, failures, snubs) if _is_too_hard(best) else best


def _is_too_hard(attempt: Attempt) -> bool:
    return "locks" in attempt.fault or "tip over" in attempt.fault
