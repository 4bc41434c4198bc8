"""The installed brake balance against the ideal one, for a rigid vehicle on a level road."""

import numpy as np

from vehsim.brakes.circuit import CIRCUIT_COUNT
from vehsim.kernel.bisection import bisected
from vehsim.kernel.records import blank, by_name
from vehsim.simulation.actuation.master_cylinder import limit, read_pedal
from vehsim.simulation.chassis.load_transfer import (
    set_steady_loads,
    towed_load,
    unbraked_force,
)
from vehsim.simulation.control.brake_force import brake_force, steady_deceleration
from vehsim.simulation.control.pressure_search import Trial, try_pressure
from vehsim.simulation.results.columns import Columns
from vehsim.simulation.rig import Rig
from vehsim.simulation.signals import Grade, Plant, Signals
from vehsim.simulation.wheel_end import set_lining
from vehsim.thermal.material import ROOM_TEMPERATURE

_POINTS = 200
_HEADROOM = 1.25  # the curves go this far past the road's friction
_LIGHTEST_AXLE = 0.01  # of the total load


def brake_balance(rig: Rig, axles: list[str], speed: float) -> Columns:
    """Rows of rising line pressure, with cold linings and the downforce of `speed`."""
    signals, trial = by_name(Signals, blank(Signals)), by_name(Trial, blank(Trial))
    plant, pedal = signals.plant, signals.pedals[0]
    trial.has_ideal_ebd = True  # what a real one settles to
    level = by_name(Grade, blank(Grade))
    level.cosine, frictions = 1.0, rig.stretches[0].frictions
    without_drag = _without_drag(rig)
    set_steady_loads(without_drag, level, speed, plant.contact)
    for corner, lining, wheel in zip(
        rig.corners, plant.linings, plant.contact.wheels, strict=False
    ):
        set_lining(corner.brake, ROOM_TEMPERATURE, speed / corner.radius, lining)
        wheel.peak_mu = frictions[corner.group].peak_mu

    def row(pressure: float) -> dict[str, float]:
        try_pressure(rig, plant, pressure, trial)
        for circuit in range(CIRCUIT_COUNT):
            limit(rig, circuit, 0.0, trial.distributed, signals.circuits[circuit])
        read_pedal(rig, 0, pressure, trial.distributed, signals.circuits, pedal)
        effort = {"pedal_force_N": pedal.force, "pedal_travel_m": pedal.travel}
        return {
            "pressure_Pa": pressure,
            **_axle_forces(rig, axles, plant, trial),
            **effort,
        }

    def is_past_the_end(pressure: float) -> bool:
        values, total_load = row(pressure), plant.contact.total_load
        use = sum(values[f"{axle}_force_N"] for axle in axles) / total_load
        lightest = min(values[f"{axle}_axle_load_N"] for axle in axles[1:]) / total_load
        live = [
            s for s, c in zip(signals.circuits, rig.controls.circuits, strict=True) if not c.is_lost
        ]
        if all(supply.given < supply.asked / _HEADROOM for supply in live) and live:
            return True
        return bool(
            use > _HEADROOM * max(f.peak_mu for f in frictions) or lightest < _LIGHTEST_AXLE
        )

    highest, _ = bisected(is_past_the_end, 0.0, rig.controls.max_pressure, 40)
    rows = [row(pressure) for pressure in np.linspace(0, highest, _POINTS).tolist()]
    return {name: np.array([values[name] for values in rows]) for name in rows[0]}


def _without_drag(rig: Rig) -> Rig:
    return rig._replace(
        body=rig.body._replace(drag_factor=0.0),
        units=[unit._replace(drag_factor=0.0) for unit in rig.units],
        axles=[axle._replace(transfer=axle.transfer._replace(by_drag=0.0)) for axle in rig.axles],
    )


def _axle_forces(rig: Rig, groups: list[str], plant: Plant, trial: Trial) -> dict[str, float]:
    """The deceleration, and each group's load, force, ideal force and use of adhesion."""
    contact, pressures = plant.contact, trial.distributed
    deceleration = steady_deceleration(rig, plant, pressures, trial.towing)
    values = {"deceleration_m_s2": deceleration}
    for group, name in enumerate(groups):
        wheels = {n: c.wheel_count for n, c in enumerate(rig.corners) if c.group == group}
        base, gain = towed_load(rig, contact, trial.towing, rig.group_corners[group])
        load = base + gain * deceleration
        rolling = unbraked_force(rig, rig.group_corners[group], load, deceleration)
        forces = {n: brake_force(rig, plant, pressures.wheels[n], n) + rolling for n in wheels}
        axle_load = load * sum(wheels.values())
        values |= {
            f"{name}_axle_load_N": axle_load,
            f"{name}_force_N": sum(count * forces[n] for n, count in wheels.items()),
            f"{name}_ideal_force_N": rig.body.mass * deceleration * axle_load / contact.total_load,
            f"{name}_adhesion_use": max(forces.values()) / (load or 1e-9),
        }
    return values
