"""Regeneration, engine braking and retarders."""

import math

import pytest

from tests.manoeuvres.duty import FRONT_SHARE, KINETIC, descent
from tests.support import (
    CG_HEIGHT,
    CG_TO_FRONT,
    FRONT_GAIN,
    MASS,
    RADIUS,
    REAR_GAIN,
    SPEED,
    WHEELBASE,
    G,
    at_pressure,
    exactly,
    run,
)


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({}, 30e3 * (SPEED - 30e3 / (3 * MASS)) / 3 + MASS * (30e3 / (3 * MASS)) ** 2 / 2),
        ({"max_torque": 300.0}, 300 / RADIUS * SPEED**2 / 6),
        ({"min_speed": 10.0}, 30e3 * (SPEED - 10.025) / 3),
    ],
)
@pytest.mark.parametrize(
    "demand",
    [{"deceleration": 3.0}, at_pressure(3 * MASS * RADIUS / (2 * FRONT_GAIN + 2 * REAR_GAIN))],
)
def test_regeneration_brakes_first_within_its_limits(limits, expected, demand):
    summary = run(
        vehicle={"regen": {"axle": "front", "max_power": 30e3, **limits}}, manoeuvre=demand
    ).summary
    assert summary.stopping_time_s == exactly(SPEED / 3)
    assert summary.energy.regen_J == exactly(expected, rel=1e-5)
    assert summary.front.brake_energy_J == exactly(FRONT_SHARE * (KINETIC - expected), rel=1e-5)


def test_regeneration_does_not_lock_its_axle():
    result = run(
        vehicle={"regen": {"axle": "rear", "max_power": 1e7}}, manoeuvre={"deceleration": 5.0}
    )
    rear_load = MASS * (G * CG_TO_FRONT - 5 * CG_HEIGHT) / WHEELBASE
    assert result.summary.energy.regen_J == exactly(0.95 * 0.8 * rear_load * SPEED**2 / 10)
    assert result.summary.warnings == []


def test_engine_braking_adds_to_a_pressure():
    engine = {"axle": "front", "torque": 40.0, "ratio": 8, "min_speed": 0.0}
    summary = run(vehicle={"engine_braking": engine}, manoeuvre=at_pressure(10e5)).summary
    torque = 320 + 10e5 * 2 * (FRONT_GAIN + REAR_GAIN)
    assert summary.stopping_time_s == exactly(SPEED * MASS * RADIUS / torque)
    assert summary.energy.engine_J == exactly(KINETIC * 320 / torque)


SHAFT = 10 / RADIUS * 3


@pytest.mark.parametrize(
    ("retarder", "torque"),
    [
        ({"type": "constant-torque"}, 60),
        ({"type": "constant-torque", "max_power": 2e3}, 2e3 / SHAFT),
        ({"type": "hydrodynamic", "rated_speed": 200.0}, 60 * (SHAFT / 200) ** 2),
        ({"type": "hydrodynamic", "rated_speed": 50.0}, 60),
        ({"type": "eddy-current", "rated_speed": 50.0}, 120 / (SHAFT / 50 + 50 / SHAFT)),
        ({"type": "constant-torque", "max_torque": 900.0}, MASS * G * math.sin(0.06) * RADIUS / 3),
    ],
)
def test_a_retarder_takes_what_it_can_of_a_descent(retarder, torque):
    energy = descent(retarder={"max_torque": 60.0, "ratio": 3} | retarder).summary.energy
    assert energy.retarder_J == exactly(torque * SHAFT * 300)
    assert energy.retarder_J + energy.brakes_J == exactly(MASS * G * 3000 * math.sin(0.06))


def test_a_descent_gives_its_peak_pressure_and_pedal_force_net_of_the_retarder():
    pedal = {"pedal_ratio": 4.0, "master_cylinder_diameter": 0.02}
    retarder = {"type": "constant-torque", "max_torque": 100.0}
    summary = descent(hydraulics=pedal, retarder=retarder).summary
    pressure = (MASS * G * math.sin(0.06) * RADIUS - 100) / (2 * (FRONT_GAIN + REAR_GAIN))
    assert (summary.peak_pressure_Pa, summary.rear.peak_pressure_Pa) == exactly(
        (pressure, pressure)
    )
    assert summary.peak_pedal_force_N == exactly(pressure * math.pi * 0.01**2 / 4)
