"""The result of a run, and what the other packages read from it."""

from collections.abc import Sequence
from functools import cached_property

from vehsim.brakes.kinds import Brake
from vehsim.inputs.errors import InputError, Problem, choices
from vehsim.simulation.control.schedule import PhaseResult, Status
from vehsim.simulation.errors import finite_or_advice
from vehsim.simulation.results.brake_balance import brake_balance
from vehsim.simulation.results.columns import Columns
from vehsim.simulation.results.history import sample_history
from vehsim.simulation.results.stops import known_effort
from vehsim.simulation.results.summary import Summary, summarise
from vehsim.simulation.rig import Rig
from vehsim.simulation.scenario import Scenario
from vehsim.simulation.stepper import Outcome
from vehsim.thermal.network import Network
from vehsim.vehicle.corner import Corner, group_name


class Result:
    """What `simulate` returns.

    Attributes:
        scenario: What was run.
        summary: The figures of `summary.json`, as attributes.
        commanded: The names of the commands that were given from outside.
    """

    def __init__(
        self,
        scenario: Scenario,
        outcome: Outcome,
        history: Columns | None = None,
        commanded: Sequence[str] = (),
    ) -> None:
        self.scenario, self.commanded = scenario, list(commanded)
        if history is not None:
            self.history = history
        self.summary: Summary = summarise(scenario, outcome)
        self._outcome = outcome

    def __repr__(self) -> str:
        return f"<Result of {self.summary.name!r}, {self.summary.duration_s:.4g} s>"

    @property
    def brakes(self) -> list[str]:
        """The names that `heat_flux` takes."""
        return list(self._outcome.brakes)

    @cached_property
    def history(self) -> Columns:
        """The columns of `history.csv`, as NumPy arrays. Sampled when first asked for."""
        with finite_or_advice(self.scenario.input_warnings):
            return sample_history(self.scenario, self._outcome)

    def heat_flux(self, brake: str) -> Columns:
        """The columns of `heat_flux_<brake>.csv`: the heat that enters one rotor."""
        design = brake_design(self, brake)
        share = design.heat_share / design.rotor_count
        power = share * self.history[f"{brake}_brake_power_W"]
        return {
            "time_s": self.history["time_s"].copy(),
            "power_W": power,
            "energy_J": share * self.history[f"{brake}_brake_energy_J"],
            "flux_swept_W_m2": power / design.swept_area,
            "flux_pad_W_m2": power / design.lining_area,
            "rotor_angle_deg": self.history[f"{brake}_rotor_angle_deg"].copy(),
        }

    def brake_balance(self, speed: float = 0.0) -> Columns:
        """Each axle's braking force, ideal force and use of adhesion, as the line pressure rises.

        `speed` [m/s] matters only with downforce, or with friction that depends on it.
        """
        if not (self.scenario.vehicle and has_installed_balance(self)):
            fault = "a brake balance needs a vehicle with pistons or an air chamber in each brake."
            raise InputError(Problem("", "vehicle", fault))
        columns = brake_balance(self._outcome.rig, groups_of(self), speed)
        _, force, travel = known_effort(self.scenario, 1.0, 1.0)
        has_one_pedal = not self.scenario.vehicle.front.control
        pedal_columns = {"pedal_force_N": force, "pedal_travel_m": travel}
        return {
            name: values
            for name, values in columns.items()
            if name not in pedal_columns or (has_one_pedal and pedal_columns[name] is not None)
        }


def has_installed_balance(result: Result) -> bool:
    brakes = result.scenario.brakes.values()
    return result.scenario.vehicle is not None and all(brake.takes_pressure for brake in brakes)


def is_complete(result: Result) -> bool:
    """Whether the run reached the end of its manoeuvre."""
    return result._outcome.status == Status.COMPLETE


def rig_of(result: Result) -> Rig:
    return result._outcome.rig


def groups_of(result: Result) -> list[str]:
    """The names of the groups of axles, braked or not; or the dyno's."""
    return list(dict.fromkeys(map(group_name, result._outcome.corners)))


def road_frictions(result: Result) -> dict[str, float]:
    """Each axle's peak friction where the run starts."""
    frictions, names = result._outcome.rig.stretches[0].frictions, groups_of(result)
    return {name: friction.peak_mu for name, friction in zip(names, frictions, strict=False)}


def has_downforce(result: Result) -> bool:
    return any(axle.downforce_factor for axle in result._outcome.rig.axles)


def phases_of(result: Result) -> list[PhaseResult]:
    return result._outcome.phases


def corners_of(result: Result) -> dict[str, Corner]:
    """Each wheel that was simulated, once."""
    return result._outcome.corners


def brake_design(result: Result, brake: str) -> Brake:
    """The scenario's table for one of `result.brakes`."""
    if brake not in result.brakes:
        raise InputError(
            Problem("", "brake", f'no "{brake}" here. {choices(brake, result.brakes)}')
        )
    return result.scenario.brake(brake)


def calibration_warnings(result: Result, brake: str) -> list[str]:
    """Warns that an export or a solid model takes the real heat, not the calibrated one."""
    factor = result.scenario.brake(brake).calibration.heat
    return [
        f"The {brake} brake is calibrated to warm as if it got {factor:.3g} times its heat. This "
        "takes its real heat, so multiply by that to meet the measured temperatures."
    ] * (factor != 1)


def history_like(result: Result, scenario: Scenario, until: float) -> Columns:
    """The history of a variant scenario, in one pass, with the row spacing of `result`."""
    with finite_or_advice(scenario.input_warnings):
        return sample_history(scenario, result._outcome, until)


def heat_network(result: Result, brake: str) -> Network:
    return result._outcome.rig.corners[result._outcome.brakes[brake]].brake.network
