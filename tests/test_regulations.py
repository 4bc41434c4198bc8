"""A sound car passes both rules, and each fault fails the test that is there to find it."""

import json
import math
from pathlib import Path

import pytest

import vehsim
from tests.support import (
    FRONT_GAIN,
    MASS,
    RADIUS,
    REAR_GAIN,
    SCENARIOS,
    SPEED,
    G,
    both_axles,
    dotted,
    exactly,
    load,
)

RULES = ["r13h", "fmvss135"]
PLAIN = both_axles(suspension="", tyre={"type": "rigid"}) | {"abs": ""}
"""The saloon without ABS, on the model that runs fastest."""


def failed(rule, **changes):
    found = vehsim.check(load("saloon-dry", vehicle=dotted(PLAIN) | dotted(changes)), rule)
    return {(test.name, test.load) for test in found.tests if test.verdict == "fail"}


@pytest.mark.parametrize("rule", RULES)
def test_the_saloon_passes_every_test_laden_and_unladen(rule):
    found = vehsim.check(load("saloon-dry"), rule)
    assert found.passed
    tests = {(test.name, test.load) for test in found.tests}
    both = ["cold", "high speed", "ABS failed", "proportioning failed", "circuit 1 failed"]
    assert {(name, load) for name in both for load in ("laden", "unladen")} <= tests
    assert {("hot", "laden"), ("parking", "laden"), ("booster failed", "laden")} <= tests


@pytest.mark.parametrize("rule", RULES)
def test_it_passes_without_abs_too(rule):
    assert failed(rule) == set()


def test_a_rear_biased_car_fails_on_its_distribution():
    assert failed("r13h", hydraulics={"electronic_distribution": False}) == {
        ("distribution", "unladen")
    }


@pytest.mark.parametrize("rule", RULES)
def test_a_much_too_rear_biased_car_cannot_stop_without_locking(rule):
    big_pistons = {"brake": {"actuator": {"piston_diameter": "70 mm"}}}
    assert ("cold", "unladen") in failed(
        rule, hydraulics={"electronic_distribution": False}, rear=big_pistons
    )


@pytest.mark.parametrize("rule", RULES)
def test_a_weak_car_fails_when_laden(rule):
    assert failed(rule, hydraulics={"booster": "", "pedal_ratio": 3.4}) >= {("cold", "laden")}
    assert failed(rule, hydraulics={"pedal_ratio": 1.1, "booster": {"ratio": 15}}) == {
        ("booster failed", "laden")
    }


@pytest.mark.parametrize("rule", RULES)
def test_a_fading_car_fails_only_when_hot(rule):
    lining = {"fade": [["220 degC", 1.0], ["290 degC", 0.2]]}
    # One laden stop from 160 km/h heats it nearly as much as the snubs do.
    failures = failed(rule, **both_axles(brake={"lining": lining})) - {("high speed", "laden")}
    assert failures == {("hot", "laden")}


def test_the_values_against_closed_forms():
    hydraulics = {"pedal_ratio": 2, "master_cylinder_diameter": 0.02}
    vehicle = {"hydraulics": hydraulics, "parking_brake": {"ratio": 5, "axle": "front"}}
    found = vehsim.check(load(vehicle=vehicle), "r13h")
    values = {(test.name, test.quantity): test for test in found.tests}

    deceleration = 1000 / (math.pi * 0.01**2) * 2 * (FRONT_GAIN + REAR_GAIN) / (RADIUS * MASS)
    distance = SPEED**2 / (2 * deceleration) + SPEED * 0.1 - deceleration * 0.2**2 / 24
    cold = values["cold", "stopping distance"]
    assert (cold.value, cold.limit, cold.margin) == exactly((distance, 70, 1 - distance / 70))
    assert values["circuit 2 failed", "MFDD"].value == exactly(deceleration / 2)
    assert values["hot", "share of cold result"].value == exactly(1)
    pad_force = MASS * G * math.sin(math.atan(0.2)) * RADIUS / (2 * 2 * 0.34 * 0.1255)
    assert values["parking", "hand force, uphill"].value == exactly(pad_force / 5, rel=3e-3)
    assert any("vehicle.laden" in gap for gap in found.not_assessed)


def test_the_command_needs_no_manoeuvre_and_exits_with_its_verdict(command):
    Path("car.toml").write_text(f"vehicle.base = '{SCENARIOS / 'parts/saloon-car.toml'}'")
    status, shown, _ = command("check", "car.toml", "--rule", "fmvss135")
    assert (status, "no approval" in shown, "Not assessed" in shown) == (0, True, True)
    assert {path.name for path in Path("results/car/fmvss135").glob("[!.]*")} == {
        "report.html",
        "check.json",
        "check.csv",
        "check.png",
    }

    status, shown, _ = command(
        "check", SCENARIOS / "liftback.toml", "--rule", "R13-H", "--json", "--no-plots"
    )
    assert (status, json.loads(shown)["passed"]) == (1, False)
    assert command("check", "car.toml", "--rule", "r14")[0] == 2
    assert command("check", SCENARIOS / "liftback-dyno.toml", "--rule", "r13h")[0] == 2


@pytest.mark.parametrize(
    ("power", "gap", "is_assessed"),
    [("22 kW", "Snubs every 45 s", True), ("15 kW", "cannot regain 120 km/h", False)],
)
def test_a_car_too_weak_for_the_snubs_is_told_so(power, gap, is_assessed):
    vehicle = dotted(PLAIN) | {"drive.max_power": power}
    found = vehsim.check(load("saloon-dry", vehicle=vehicle), "fmvss135")
    assert gap in found.not_assessed[0]
    assert any("hot" in test.name.lower() for test in found.tests) == is_assessed
