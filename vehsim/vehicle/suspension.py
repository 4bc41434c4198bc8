"""A sprung body in heave and pitch, on unsprung masses that stand on tyre springs.

Motions are small, and count from rest on a level road: downwards, and nose down.
"""

from typing import Annotated, NamedTuple

from vehsim.inputs.quantities import Mass, Number, Stiffness, not_negative
from vehsim.inputs.table import Table, key
from vehsim.kernel import kernel
from vehsim.kernel.records import Record, Size


class Suspension(Table):
    """The suspension of one wheel. Rates are at the wheel."""

    stiffness: Stiffness = key("Spring rate.", "30 kN/m", usual="1 to 20000 N/mm")
    damping: Annotated[float, not_negative("a damping rate", "N s/m")] = key(
        "Damper rate.", "2.5 kN s/m", usual="20 to 500000 N s/m"
    )
    unsprung_mass: Mass = key("Wheel, brake and upright.", "40 kg", usual="0.5 to 10000 kg")
    tyre_stiffness: Stiffness = key(
        "The tyre's vertical spring rate.", "250 kN/m", usual="10 to 50000 N/mm"
    )
    anti_pitch: Annotated[float, Number(at_least=-1.5, at_most=1.5)] = key(
        "The share of the load transfer that passes through the links and not the spring: "
        "anti-dive at the front, anti-lift at the rear. Negative for a telescopic fork.",
        0.25,
        0,
    )


class Springs(NamedTuple):
    """One whole axle."""

    arm: float = 0.0
    """From the sprung mass's centre forwards to the axle [m]."""
    static_load: float = 0.0
    stiffness: float = 0.0
    damping: float = 0.0
    unsprung_mass: float = 0.0
    tyre_stiffness: float = 0.0
    link_ratio: float = 0.0
    """Upward force of the links over the total road force; and so also how far the contact patches
    move forwards for each metre of this axle's compression."""


class Chassis(NamedTuple):
    is_sprung: bool
    sprung_mass: float
    pitch_inertia: float
    axles: Annotated[list[Springs], Size(2)]


RIGID_CHASSIS = Chassis(False, 0.0, 0.0, [Springs(), Springs()])


class Posture(Record):
    """The chassis's coordinates; or their rates, or their accelerations."""

    heave: float
    pitch: float
    hops: Annotated[list[float], Size(2)]


@kernel
def compression(chassis: Chassis, posture: Posture, axle: int) -> float:
    return posture.heave + chassis.axles[axle].arm * posture.pitch - posture.hops[axle]


@kernel
def tyre_load(springs: Springs, hop: float) -> float:
    """[N] A tyre pushes, but does not pull."""
    return max(springs.static_load + springs.tyre_stiffness * hop, 0.0)


@kernel
def clearance(springs: Springs, hop: float) -> float:
    """How far the tyres are off the road [m]; negative while they touch."""
    return -hop - springs.static_load / springs.tyre_stiffness


@kernel
def patch_motion(chassis: Chassis, cg_height: float, posture: Posture) -> float:
    """How far the contact patches are ahead of where a rigid vehicle would have them."""
    motion = -cg_height * posture.pitch
    for axle in range(2):
        motion += chassis.axles[axle].link_ratio * compression(chassis, posture, axle)
    return motion


def kinetic_energy(chassis: Chassis, rate: Posture) -> float:
    hopping = sum(s.unsprung_mass * hop**2 for s, hop in zip(chassis.axles, rate.hops, strict=True))
    pitching = chassis.pitch_inertia * rate.pitch**2
    return (chassis.sprung_mass * rate.heave**2 + pitching + hopping) / 2


def spring_energy(chassis: Chassis, posture: Posture) -> float:
    """Beyond the static state: the preload's work is just what gravity gives back."""
    return sum(
        springs.stiffness * compression(chassis, posture, axle) ** 2 / 2
        for axle, springs in enumerate(chassis.axles)
    )


def tyre_spring_energy(chassis: Chassis, posture: Posture) -> float:
    """Likewise. Off the road a tyre's spring is slack, and no longer follows the wheel."""
    energy = 0.0
    for springs, hop in zip(chassis.axles, posture.hops, strict=True):
        gap = clearance(springs, hop)
        energy += springs.tyre_stiffness * (hop**2 - (gap > 0) * gap**2) / 2
    return energy
