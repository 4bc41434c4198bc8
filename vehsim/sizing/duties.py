"""What a brake is sized for."""

import math
from typing import Annotated, Literal

from pydantic import StrictBool

from vehsim.inputs.quantities import (
    Count,
    Duration,
    Force,
    Grade,
    Inertia,
    Length,
    Mass,
    Number,
    Power,
    Pressure,
    ShaftSpeed,
    Temperature,
    positive,
)
from vehsim.inputs.table import Conflicts, Table, by_type, key, rule

SomeTorque = Annotated[float, positive("a torque", "N m")]


class _Duty(Table):
    backwards: StrictBool = key("Whether the rotor turns the other way.", True, False)

    def _exactly_one(self, *names: str) -> Conflicts:
        given = [name for name in names if getattr(self, name) is not None]
        if not given:
            yield names[0], f"missing. Give one of {', '.join(names)}."
        elif given[1:]:
            yield (
                given[-1],
                f'{" and ".join(given)} each settle it. Keep one; {given[0]} = "" removes.',
            )


class StaticDuty(_Duty):
    """The torque for a force or an actuator's setting, or the force for a torque."""

    type: Literal["static"] = key("The kind of duty.")
    torque: SomeTorque | None = key("The torque wanted.", "2 N m", None)
    force: Force | None = key("On one shoe or pad, with any return force.", "1 kN", None)
    pressure: Pressure | None = key(
        "In a hydraulic or air actuator.", "6 bar", None, usual="0.1 to 1000 bar"
    )
    lever_force: Force | None = key("On a lever.", "300 N", None)
    compression: Length | None = key("Of a spring.", "50 mm", None, usual="0.1 to 1000 mm")
    setting: Annotated[float, Number()] | None = key("Of a catalogue, in its own unit.", 7.5, None)

    @rule
    def _has_one_given(self) -> Conflicts:
        return self._exactly_one(
            "torque", "force", "pressure", "lever_force", "compression", "setting"
        )


class HoldDuty(_Duty):
    """Holding a load on a slope, on the lining's static friction."""

    type: Literal["hold"] = key("The kind of duty.")
    mass: Mass = key("Of the whole vehicle.", "2375 kg", usual="5 to 1e7 kg")
    grade: Grade = key("The slope.", "10 deg")
    wheel_radius: Length = key("Of the braked wheels.", "87.5 mm", usual="10 to 5000 mm")
    brakes: Count = key("How many share the load.", 2, 1)

    def torque_under(self, gravity: float) -> float:
        return self.mass * gravity * abs(math.sin(self.grade)) * self.wheel_radius / self.brakes


class StopDuty(_Duty):
    """A stop at a steady torque, given by one of energy, inertia, power and torque."""

    type: Literal["stop"] = key("The kind of duty.")
    speed: ShaftSpeed = key("At the start.", "1500 rpm", usual="1 to 100000 rpm")
    time: Duration = key("To come to rest.", "0.2 s", usual="0.005 to 3600 s")
    energy: Annotated[float, positive("an energy", "J")] | None = key("To be taken.", "27 kJ", None)
    inertia: Inertia | None = key("Of all that turns, with the rotor.", "2.2 kg m^2", None)
    power: Power | None = key("At the start.", "270 kW", None)
    torque: SomeTorque | None = key("The brake's.", "1700 N m", None)
    initial_temperature: Temperature | None = key(
        "By default the air's.", "80 degC", None, usual="-70 to 1200 °C"
    )

    @rule
    def _has_one_given(self) -> Conflicts:
        return self._exactly_one("energy", "inertia", "power", "torque")

    @property
    def work(self) -> float:
        power = self.power or (self.torque or 0.0) * self.speed
        return self.energy or (self.inertia or 0.0) * self.speed**2 / 2 or power * self.time / 2


class ContinuousDuty(_Duty):
    """Slipping without end, given by torque or power."""

    type: Literal["continuous"] = key("The kind of duty.")
    speed: ShaftSpeed = key("The rotor's.", "200 rpm")
    torque: SomeTorque | None = key("The brake's.", "20 N m", None)
    power: Power | None = key("To be taken.", "400 W", None)

    @rule
    def _has_one_given(self) -> Conflicts:
        return self._exactly_one("torque", "power")

    @property
    def steady_torque(self) -> float:
        return self.torque or (self.power or 0.0) / self.speed


_Kinds = StaticDuty | HoldDuty | StopDuty | ContinuousDuty
Duty = Annotated[_Kinds, by_type(_Kinds)]
