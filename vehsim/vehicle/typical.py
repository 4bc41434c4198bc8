"""Typical tyres and brakes, for a vehicle of which only the body is known.

All are our own estimates, scaled from a car of 1400 kg on 315 mm tyres and 290 mm discs.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from vehsim.inputs.symbols import STANDARD_GRAVITY

_CAR = 1400.0  # [kg]
_BALANCED_AT = 1.0  # [g] up to which the front locks first
_MOST_IN_FRONT = 0.92
_FULL_PRESSURE = 80e5  # [Pa] for 1 g
_LIGHT = 200.0  # [kg] below it the pressure falls instead, or the pistons would be tiny
_BOOST, _MOST_BOOST = 4.0, 20.0
_ROAD_CARS = 200.0, 5000.0  # [kg] from a Formula Student car to a large van
_FRICTION = 0.4
_IRON_PER_MASS = 0.0105  # [kg/kg] of a car's ring, over the mass that it stops
_IRON, _VENTED_FILL, _THICKEST_SOLID = 7250.0, 0.72, 0.013  # [kg/m³], [-], [m]
_LARGEST_PISTON = 0.065  # [m]


class Outline(NamedTuple):
    mass: float  # [kg]
    wheelbase: float  # [m]
    cg_to_front: float  # [m]
    cg_height: float  # [m]


def typical_parts(body: Outline, given: Mapping[str, Any]) -> tuple[dict[str, Any], str]:
    """Typical tables as they would be typed, and a summary. `given` has the vehicle's keys."""
    size = (body.mass / _CAR) ** 0.2
    radius = _rounded(0.315 * size)
    in_front = (body.wheelbase - body.cg_to_front + _BALANCED_AT * body.cg_height) / body.wheelbase
    in_front = min(max(in_front, 1 - _MOST_IN_FRONT), _MOST_IN_FRONT)
    axle: dict[str, Any] = {
        "wheel_inertia": f"{0.009 * body.mass * radius**2:.3g} kg m^2",
        "tyre": {"radius": _mm(radius)},
    }
    if given.get("yaw_inertia") or given.get("abs"):
        axle["tyre"]["type"] = "burckhardt"
    if given.get("yaw_inertia"):
        axle["track"] = _mm(min(0.58 * body.wheelbase, 2.05))
    pressure = _FULL_PRESSURE * min(body.mass / _LIGHT, 1.0)
    parts: dict[str, Any] = {
        name: axle
        | {"brake": _brake(share * body.mass / 2, radius, width * radius, size, pressure)}
        for name, share, width in (("front", in_front, 0.92), ("rear", 1 - in_front, 0.84))
    }
    if "hydraulics" not in given:
        parts["hydraulics"] = _hydraulics(body.mass)
    rotors = [parts[name]["brake"]["rotor"] for name in ("front", "rear")]
    discs = " and ".join(f"{each['outer_diameter'][:-3]} × {each['thickness']}" for each in rotors)
    words = (
        f"typical ones for {body.mass:g} kg: four wheels of {_mm(radius)} radius, and discs of "
        f"{discs} with {in_front:.0%} of the braking in front."
    )
    if not _ROAD_CARS[0] <= body.mass <= _ROAD_CARS[1]:
        words += " They are a car's parts, scaled; `vehsim new` has a bicycle and trucks."
    return parts, words


def _hydraulics(mass: float) -> dict[str, Any]:
    """The bore's area and the boost grow together, which keeps a car's pedal force and travel."""
    boost = min(max(_BOOST * mass / _CAR, _BOOST), _MOST_BOOST)
    return {
        "pedal_ratio": 4,
        "master_cylinder_diameter": _mm(0.022 * math.sqrt(boost / _BOOST)),
        "booster": {"ratio": _rounded(boost), "runout": "100 bar"},
    }


def _brake(
    mass: float, radius: float, diameter: float, size: float, pressure: float
) -> dict[str, Any]:
    """For one wheel, which stops that `mass`. A heavier vehicle is slower, and needs less iron."""
    outer, inner = _rounded(diameter), _rounded(0.62 * diameter)
    solid = _IRON_PER_MASS * mass / max(size, 1.0) / (_IRON * math.pi / 4 * (outer**2 - inner**2))
    is_vented = solid > _THICKEST_SOLID
    thickness = min(solid / _VENTED_FILL, 0.11 * outer) if is_vented else max(solid, 0.03 * outer)
    area = mass * STANDARD_GRAVITY * radius / (pressure * _FRICTION * (outer + inner) / 2)
    pistons = math.ceil(area / (math.pi / 4 * _LARGEST_PISTON**2))
    return {
        "lining": {"friction": _FRICTION},
        "actuator": {
            "piston_diameter": _mm(math.sqrt(4 * area / (math.pi * pistons))),
            "pistons_per_side": pistons,
        },
        "pad": {
            "inner_radius": _mm(0.51 * inner),
            "outer_radius": _mm(0.495 * outer),
            "angle": "50 deg",
        },
        "rotor": {
            "type": "vented" if is_vented else "solid",
            "inner_diameter": _mm(inner),
            "outer_diameter": _mm(outer),
            "thickness": _mm(float(f"{thickness:.2g}")),
        },
    }


def _rounded(number: float) -> float:
    return float(f"{number:.3g}")


def _mm(length: float) -> str:
    return f"{1e3 * _rounded(length):g} mm"
