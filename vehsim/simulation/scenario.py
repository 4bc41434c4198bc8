"""A whole scenario, and how it is loaded."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any

from pydantic import Field

from vehsim.brakes.kinds import Brake
from vehsim.inputs.document import Source, load_table
from vehsim.inputs.quantities import Angular, Linear
from vehsim.inputs.table import Conflicts, FormatVersion, Location, Table, key, rule
from vehsim.manoeuvres.base import AxleTemperatures
from vehsim.manoeuvres.demand import Demand
from vehsim.manoeuvres.kinds import Manoeuvre
from vehsim.manoeuvres.phase import Control
from vehsim.manoeuvres.road import Road
from vehsim.simulation.settings import Output, Solver
from vehsim.tyre.law import Kind
from vehsim.vehicle.axle import Axle
from vehsim.vehicle.body import MAX_UNITS
from vehsim.vehicle.combination import Combination, trailer_name
from vehsim.vehicle.corner import group_name
from vehsim.vehicle.dyno import Dyno
from vehsim.vehicle.environment import Environment
from vehsim.vehicle.lateral import STAYS_STRAIGHT
from vehsim.vehicle.trailer import Trailer
from vehsim.vehicle.typical import Outline, typical_parts
from vehsim.vehicle.vehicle import Vehicle

_DYNO_ONLY = (Control.TORQUE, Control.FORCE)
_VEHICLE_ONLY = (Control.LIMIT, Control.THRESHOLD, Control.PEDAL)


class Scenario(Table):
    """A vehicle on a road, or a dyno, and a manoeuvre."""

    format: FormatVersion = key("Version of the file format.", 1, 1)
    name: str = key("The title of plots and summaries.", "Liftback, 100-0 km/h", "Unnamed scenario")
    environment: Environment = key("Standard gravity and air by default.", default={})
    vehicle: Vehicle | None = key("The vehicle.", default=None)
    trailers: Annotated[tuple[Trailer, ...], Field(max_length=MAX_UNITS - 1)] = key(
        "What it tows, from the front.", default=()
    )
    dyno: Dyno | None = key("A dyno, instead of the vehicle and the road.", default=None)
    road: Road = key("The road under the vehicle.", default={})
    manoeuvre: Manoeuvre = key("What the driver does.")
    solver: Solver = key("Seldom needed.", default={})
    output: Output = key("The spacing of the rows that are written.", default={})

    @classmethod
    def assumed(
        cls, written: Mapping[str, Any], is_given: Callable[[Location], bool]
    ) -> tuple[dict[str, Any], str]:
        given = written.get("vehicle")
        if not isinstance(given, dict) or any(
            is_given(("vehicle", axle)) for axle in ("front", "rear")
        ):
            return {}, ""
        try:
            body = Outline(*(Vehicle.read_key(name, given[name]) for name in Outline._fields))
        except (KeyError, ValueError):  # that fault is reported; it need not be two
            body = Outline(1400.0, 2.6, 1.2, 0.55)
        parts, words = typical_parts(
            body, {k: v for k, v in given.items() if is_given(("vehicle", k))}
        )
        return {"vehicle": parts}, (
            f"The vehicle has no front and rear, so it starts from {words} To edit them, or to "
            "keep them at another mass, write them out with: vehsim expand FILE"
        )

    @property
    def combination(self) -> Combination | None:
        return Combination(self.vehicle, self.trailers) if self.vehicle else None

    @property
    def rig(self) -> Combination | Dyno:
        """The vehicle with its trailers, or the dyno, whichever there is."""
        rig = self.combination or self.dyno
        assert rig is not None
        return rig

    @property
    def axles(self) -> dict[str, Axle]:
        """Each group, by the name that it has in a result."""
        towed = {trailer_name(unit): each.axle for unit, each in enumerate(self.trailers, 1)}
        return self.vehicle.axles | towed if self.vehicle else {}

    @property
    def brakes(self) -> dict[str, Brake]:
        """The brake of each group that has one, or the dyno's."""
        if self.dyno and not self.vehicle:
            return self.dyno.brakes
        return {name: axle.brake for name, axle in self.axles.items() if axle.brake}

    def brake(self, name: str) -> Brake:
        """The table of the brake that a result calls `name`."""
        return self.brakes[group_name(name)]

    @property
    def initial_temperature(self) -> float:
        """The temperature at which the first brake starts."""
        return self.initial_temperature_of(next(iter(self.brakes)))

    def initial_temperature_of(self, brake: str) -> float:
        given = self.manoeuvre.initial_temperature
        if isinstance(given, AxleTemperatures):
            given = getattr(given, group_name(brake), None)
        return given or self.environment.temperature

    @rule
    def _has_the_axles_that_start_hot(self) -> Conflicts:
        given = self.manoeuvre.initial_temperature
        for name, value in given if isinstance(given, AxleTemperatures) else ():
            if value and name not in self.axles:
                fault = "there is no such axle. Remove it; a dyno takes one temperature."
                yield f"manoeuvre.initial_temperature.{name}", fault

    @rule
    def _has_one_rig(self) -> Conflicts:
        if self.vehicle is None and self.dyno is None:
            yield "vehicle", "missing. Add a [vehicle] or a [dyno]; `vehsim new` has examples."
        if self.vehicle is not None and self.dyno is not None:
            yield "dyno", "there is a vehicle too. Remove one of the two."

    @rule
    def _can_tow_its_trailers(self) -> Conflicts:
        if self.trailers and self.dyno is not None and self.vehicle is None:
            yield "trailers", "a dyno tows nothing. Remove them."
        is_plain = not self.trailers and all(axle.count == 1 for axle in self.axles.values())
        if not is_plain and (combination := self.combination):
            yield from combination.faults()

    @rule
    def _has_a_road_if_it_needs_one(self) -> Conflicts:
        if self.dyno is not None and self.road != Road() and self.vehicle is None:
            yield "road", "a dyno has no road. Remove this table."
        if any(axle.tyre.law().kind != Kind.MAGIC_FORMULA for axle in self.axles.values()):
            for name, pavement in self.road.pavements.items():
                if pavement.peak is None:
                    yield f"{name}.friction", 'missing. Give friction = 0.8, or surface = "snow".'

    @rule
    def _may_yaw_if_it_must(self) -> Conflicts:
        names = [*["manoeuvre.steering"] * bool(self.manoeuvre.steering), *self.road.split_keys[:1]]
        for name in names if not (self.vehicle and self.vehicle.yaw_inertia) else ():
            remedy = "Add vehicle.yaw_inertia and each axle's track, with slip tyres."
            fault = f"needs a vehicle that is free to move sideways. {remedy}"
            if self.vehicle and self.vehicle.is_motorcycle:
                fault = f"{STAYS_STRAIGHT} It takes no yaw_inertia or track. Remove this."
            yield name, fault

    @property
    def _demands(self) -> dict[str, Demand]:
        return {at: part for at, part in self.manoeuvre.parts().items() if isinstance(part, Demand)}

    @rule
    def _has_the_pedal_it_needs(self) -> Conflicts:
        if self.vehicle and self.uses_the_pedal and not self.vehicle.front.control:
            hydraulics = self.vehicle.hydraulics
            needed = "missing. A pedal_force needs it. Example:"
            if hydraulics.pedal_ratio is None:
                yield "vehicle.hydraulics.pedal_ratio", f"{needed} pedal_ratio = 4.0"
            if not (hydraulics.master_cylinder_diameter or hydraulics.balance_bar):
                name = "master_cylinder_diameter"
                yield f"vehicle.hydraulics.{name}", f'{needed} {name} = "23.8 mm"'

    @rule
    def _has_the_controls_it_needs(self) -> Conflicts:
        for at, part in self._demands.items():
            name, vehicle = f"{at}.{part.demand_key}", self.vehicle
            if part.is_separate and not vehicle:
                yield name, "a dyno has one brake. Give one value."
            elif part.is_separate and part.pedal_force and vehicle and not vehicle.front.control:
                if vehicle.hydraulics.balance_bar:
                    yield name, "a balance bar has one pedal. Give one force, or two pressures."
            elif (
                part.control()[0] == Control.PRESSURE
                and vehicle
                and any(b.has_cable for b in vehicle.brakes.values())
            ):
                yield name, 'a cable has no pressure. Give a pedal_force, such as "80 N".'
            elif part.spring_brakes and not any(
                b.chamber.spring_pressure for b in self.brakes.values()
            ):
                yield name, 'no brake has one. Give an air actuator spring = { force = "6 kN" }.'

    @property
    def uses_the_pedal(self) -> bool:
        return any(part.pedal_force is not None for part in self._demands.values())

    @rule
    def _failures_can_act(self) -> Conflicts:
        controls = [part.control()[0] for part in self._demands.values()]
        if self.manoeuvre.failures and self.dyno is not None:
            yield "manoeuvre.failures", "a dyno has nothing that could fail. Remove them."
        elif self.manoeuvre.failures and Control.LIMIT in controls:
            yield (
                "manoeuvre.failures",
                'have no effect at the "limit", which bypasses the hydraulics. Use pressure = '
                '"threshold" for the best stop that is left.',
            )

    @rule
    def _manoeuvre_suits_the_rig(self) -> Conflicts:
        for at, part in self.manoeuvre.parts().items():
            if not isinstance(part, Demand):
                if self.dyno is not None:
                    yield f"{at}.type", 'needs a vehicle. A dyno takes "stop" and "repeated".'
                continue
            control, name = part.control()[0], f"{at}.{part.demand_key}"
            if self.dyno is None and control in _DYNO_ONLY:
                yield name, "is a demand for a dyno. Give a vehicle a deceleration or a pressure."
            if self.dyno is not None and control in _VEHICLE_ONLY:
                yield name, 'a dyno has no adhesion limit and no pedal. Example: torque = "990 N m"'

    @rule
    def _speeds_suit_the_rig(self) -> Conflicts:
        for at, part in self.manoeuvre.parts().items():
            for name, value in part:
                if self.dyno is None and isinstance(value, Angular):
                    yield f"{at}.{name}", "a vehicle moves along the road. Use km/h, m/s^2 or g."
                if self.dyno is not None and isinstance(value, Linear) and value:
                    yield f"{at}.{name}", "a dyno turns. Use rpm, rad/s or rad/s^2."

    @rule
    def _has_the_actuators_it_needs(self) -> Conflicts:
        bypassing = (Control.LIMIT, *_DYNO_ONLY)
        parts = self.manoeuvre.parts().values()
        if all(isinstance(part, Demand) and part.control()[0] in bypassing for part in parts):
            return
        for name, brake in self.brakes.items():
            if not (brake.takes_pressure or (brake.has_cable and self.vehicle)):
                yield (
                    f"{self.rig.brake_keys[name]}.actuator",
                    "this manoeuvre works through a pressure, so it needs pistons or an air "
                    'chamber. Example: actuator = { piston_diameter = "57 mm" }',
                )


def load(path: Source, overrides: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario.

    Args:
        path: A TOML file; or a mapping with the tables that one would hold, whose `base` and other
            paths start at the working folder.
        overrides: Values by dotted key, such as `{"vehicle.mass": "1900 kg"}`. Here and in a
            mapping, text is read as in a file and a number is SI. None or "" removes a key.

    Returns:
        The scenario, which is frozen. Its attributes are the keys, in SI.

    Raises:
        InputError: It lists every problem that was found.
    """
    return load_table(Scenario, path, overrides)
