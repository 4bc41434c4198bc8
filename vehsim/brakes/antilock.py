"""An anti-lock controller that samples the wheel speeds, and sees nothing else of the vehicle."""

from typing import Annotated, NamedTuple

from pydantic import StrictBool

from vehsim.inputs.quantities import Acceleration, Number, Quantity, positive
from vehsim.inputs.table import Table, key
from vehsim.kernel import kernel
from vehsim.kernel.records import Record

PressureRate = Annotated[float, positive("a pressure per time", "Pa/s")]

CUT_OUT_SPEED = 1.5
"""[m/s] Below it the sensors are no use, and the controller lets go."""

_RUNNING_AWAY = 40.0  # [m/s²] of the rim: far beyond any vehicle's deceleration
_RECOVERING = 2.0
_DEEP_SLIP = 0.5
_EASING = 0.1  # the outlet valve's duty while a wheel neither runs away nor recovers
# The outlet passes more above this pressure [Pa]. Below half of it the inlet's pulses are
# shortened, since a wheel on ice locks at a bar or two.
_RATED_PRESSURE = 60e5
_SHORTEST_PULSE = 0.1


class Tuning(NamedTuple):
    is_enabled: bool
    sample_time: float
    slip: float
    max_deceleration: float
    dump_rate: float
    build_rate: float


class Abs(Table):
    """Anti-lock brakes. The defaults suit a road car on every surface."""

    enabled: StrictBool = key("Whether it is fitted.", True, False)
    sample_time: Annotated[
        float, Quantity(at_least=5e-4, at_most=0.1, measures="a time", unit="s")
    ] = key("Time between two samples.", "10 ms", "5 ms")
    slip: Annotated[float, Number(above=0, below=1)] = key("Slip at which it dumps.", 0.12, 0.1)
    max_deceleration: Acceleration = key(
        "The fastest that its reference speed may fall. Raise it for racing tyres.",
        "20 m/s^2",
        "12 m/s^2",
    )
    dump_rate: PressureRate = key(
        "Of the open outlet valve; more in proportion above 60 bar.",
        "900 bar/s",
        "1200 bar/s",
        usual="5 to 20000 bar/s",
    )
    build_rate: PressureRate = key(
        "Of the open inlet valve, which is pulsed.",
        "200 bar/s",
        "350 bar/s",
        usual="1 to 20000 bar/s",
    )

    def tuning(self, has_failed: bool) -> Tuning:
        rates = self.dump_rate, self.build_rate
        is_enabled = self.enabled and not has_failed
        return Tuning(is_enabled, self.sample_time, self.slip, self.max_deceleration, *rates)


class Channel(Record):
    """The memory and the valves of one wheel."""

    is_active: bool
    pressure: float
    """At the last sample."""
    pressure_rate: float
    rim_speed: float
    is_pulsing: bool


class Controller(Record):
    last_sample: float
    next_sample: float
    reference_speed: float


@kernel
def modulated_pressure(channel: Channel, supply: float, since_sample: float) -> float:
    """The valves can only keep pressure from a wheel: they never raise it above the supply."""
    if not channel.is_active:
        return supply
    return min(supply, max(channel.pressure + channel.pressure_rate * since_sample, 0.0))


@kernel
def reference_speed(tuning: Tuning, previous: float, fastest_wheel: float) -> float:
    return max(fastest_wheel, previous - tuning.max_deceleration * tuning.sample_time)


@kernel
def set_valves(
    tuning: Tuning, channel: Channel, reference: float, rim_speed: float, pressure: float
) -> None:
    """Dump, hold or build until the next sample.

    The decision rests on wheel speeds alone. The flow also depends on the `pressure`, which a real
    unit knows from the times that its valves were open.
    """
    acceleration = (rim_speed - channel.rim_speed) / tuning.sample_time
    slip = 1 - rim_speed / reference
    channel.rim_speed, channel.pressure = rim_speed, pressure
    level = pressure / _RATED_PRESSURE
    if reference <= CUT_OUT_SPEED:
        channel.pressure_rate = tuning.build_rate
    elif acceleration > _RECOVERING:
        channel.pressure_rate = 0.0
    elif slip > tuning.slip:
        channel.is_active = True
        is_running_away = acceleration < -_RUNNING_AWAY or slip > _DEEP_SLIP
        duty = 1.0 if is_running_away else _EASING
        channel.pressure_rate = -tuning.dump_rate * duty * max(level, 1.0)
    else:
        channel.is_pulsing = not channel.is_pulsing
        duty = min(max(2 * level, _SHORTEST_PULSE), 1.0) if channel.is_pulsing else 0.0
        channel.pressure_rate = tuning.build_rate * duty
