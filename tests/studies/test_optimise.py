"""`vehsim optimise`, against the closed forms of the rigid liftback."""

import json
import math
import tomllib
from pathlib import Path

import pytest
from distributed import LocalCluster

import vehsim
from tests.support import CG_HEIGHT, CG_TO_FRONT, MASS, SCENARIOS, SPEED, WHEELBASE, G, exactly

LIFTBACK = SCENARIOS / "liftback.toml"
SPEEDS = {"manoeuvre.speed": "20..200 km/h"}
FASTEST = {"maximise": "manoeuvre.speed", "require": "stopping_distance_m<=40", "workers": 1}


def speed_for(distance, friction):
    return 3.6 * math.sqrt(2 * friction * G * distance)


def test_the_highest_speed_that_stops_in_time_and_its_files(command):
    flags = "--maximise=manoeuvre.speed", "--require=stopping_distance_m<=0.04 km", "--out=o"
    more = "--adjust=manoeuvre.speed=20..200 km/h", "--require=stopping_time_s<=10"
    status, shown, _ = command("optimise", LIFTBACK, *flags, *more)
    found = json.loads(Path("o/optimise.json").read_text("utf-8"))
    assert (status, "binds" in shown) == (0, True)
    assert found["values"]["manoeuvre.speed"]["value"] == exactly(speed_for(40, 0.8), 1e-5)
    assert [each["binds"] for each in found["requirements"]] == [True, False]
    assert Path("o/optimise.png").read_bytes().startswith(b"\x89PNG")
    (written,) = Path("o").glob("*.toml")
    assert 39.99 < vehsim.simulate(vehsim.load(written)).summary.stopping_distance_m <= 40


def test_two_keys_with_two_requirements_that_bind():
    """The highest centre of gravity that leaves 2 kN on the rear axle, in a stop of 50 m."""
    found = vehsim.optimise(
        LIFTBACK,
        {"vehicle.cg_height": "0.3..1.3 m", "road.friction": "0.4..1"},
        maximise="vehicle.cg_height",
        require=["stopping_distance_m<=50", "rear.min_axle_load_N>=2000"],
        workers=1,
    )
    friction = SPEED**2 / (2 * G * 50)
    height = (CG_TO_FRONT - 2000 * WHEELBASE / (MASS * G)) / friction
    assert height > CG_HEIGHT
    assert [each.value for each in found.values.values()] == exactly([height, friction], 1e-3)
    assert [each.binds for each in found.requirements] == [True, True]


def test_an_equality_without_an_aim():
    found = vehsim.optimise(LIFTBACK, SPEEDS, require="stopping_time_s=2", workers=1)
    assert found.values["manoeuvre.speed"].value == exactly(3.6 * 2 * 0.8 * G, 1e-4)


def test_a_catalogue_is_tried_whole():
    found = vehsim.optimise(LIFTBACK, {"manoeuvre.speed": "100,50,90,80 km/h"}, **FASTEST)
    assert 90 < speed_for(40, 0.8) < 100
    assert (found.values["manoeuvre.speed"].value, found.designs) == (90, 4)


def test_the_worst_case_decides(tmp_path):
    wet = tmp_path / "wet.toml"
    wet.write_text(f"base = {json.dumps(str(LIFTBACK))}\nroad.friction = 0.5\n")
    found = vehsim.optimise([LIFTBACK, wet], SPEEDS, across={"road.grade": "0,-10 %"}, **FASTEST)
    slope = math.atan(0.1)
    friction = 0.5 * math.cos(slope) - math.sin(slope)
    assert found.values["manoeuvre.speed"].value == exactly(speed_for(40, friction), 1e-5)
    assert found.requirements[0].case == "wet, grade -10 %"
    names = {path.name for path in vehsim.save(found, tmp_path / "out", plots=False)}
    assert len([name for name in names if name.endswith(".toml")]) == 2


def test_a_requirement_for_one_scenario_leaves_the_others_free(tmp_path):
    wet = tmp_path / "wet.toml"
    wet.write_text(f"base = {json.dumps(str(LIFTBACK))}\nroad.friction = 0.5\n")
    aims = FASTEST | {"require": ["liftback:stopping_distance_m<=40", "stopping_distance_m<=70"]}
    found = vehsim.optimise([LIFTBACK, wet], SPEEDS, **aims)
    assert found.values["manoeuvre.speed"].value == exactly(speed_for(40, 0.8), 1e-5)


def test_designs_that_cannot_be_run_are_passed_over():
    aims = {"minimise": "road.friction", "require": "stopping_distance_m<=60", "workers": 1}
    found = vehsim.optimise(LIFTBACK, {"road.friction": "-0.5..1"}, **aims)
    assert found.values["road.friction"].value == exactly(SPEED**2 / (2 * G * 60), 1e-5)
    assert (found.failed_designs > 0, "must be above 0" in found.warnings[0]) == (True, True)


def test_a_design_that_tips_over_does_not_win_by_its_cold_brakes():
    """The rear wheels lift at a = g·l_f/h."""
    found = vehsim.optimise(
        LIFTBACK,
        {"manoeuvre.deceleration": "0.5..2 g"},
        maximise="manoeuvre.deceleration",
        require="front.peak_bulk_temperature_C<=500",
        overrides={
            "road.friction": 2.5,
            "vehicle.rear.brake": "",
            "vehicle.front.wheel_inertia": 0,
            "vehicle.rear.wheel_inertia": 0,
        },
        workers=1,
    )
    assert found.values["manoeuvre.deceleration"].value == exactly(CG_TO_FRONT / CG_HEIGHT, 2e-3)
    assert "would tip over" in found.warnings[0]


def test_a_range_of_a_count_is_its_whole_numbers():
    pistons = "vehicle.front.brake.actuator.pistons_per_side"
    demand = {"manoeuvre.deceleration": "0.3 g"}
    found = vehsim.optimise(
        LIFTBACK, {pistons: "1..4"}, minimise="peak_pressure_Pa", overrides=demand, workers=1
    )
    assert (found.values[pistons].value, found.designs) == (4, 4)


def test_an_adjusted_key_is_required_in_its_own_unit():
    aims = {"minimise": "stopping_time_s", "require": "manoeuvre.speed>=60 km/h", "workers": 1}
    assert vehsim.optimise(LIFTBACK, SPEEDS, **aims).values["manoeuvre.speed"].value == exactly(
        60, 1e-5
    )


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ("--minimise=stopping_distance_m", "No adjusted key changes stopping_distance_m"),
        ("--require=front.lock_time_s>=1", "never happens"),
    ],
)
def test_an_idle_question_is_called_so(command, question, words):
    flags = "--adjust=vehicle.mass=1,2t", "--set=manoeuvre.deceleration=0.3 g", "--no-plots"
    _, shown, said = command("optimise", LIFTBACK, question, *flags, "--workers=1")
    assert words in " ".join((shown + said).split())


def test_it_does_not_replace_its_own_input(command):
    flags = "--adjust=vehicle.mass=1,2t", "--minimise=vehicle.mass", "--out=o", "--no-plots"
    assert command("optimise", LIFTBACK, *flags, "--workers=1")[0] == 0
    status, _, said = command("optimise", "o/optimised.toml", *flags)
    assert (status, "would replace" in " ".join(said.split())) == (2, True)


def test_if_none_will_do_it_shows_the_nearest(command):
    flags = "--adjust=road.friction=0.3..0.9", "--require=stopping_distance_m<=30", "--out=o"
    status, shown, _ = command("optimise", LIFTBACK, *flags, "--workers=1")
    found = json.loads(Path("o/optimise.json").read_text("utf-8"))
    assert (status, found["feasible"], "nearest" in shown) == (1, False, True)
    assert found["requirements"][0]["value"] == exactly(SPEED**2 / (2 * G * 0.9), 1e-4)
    assert tomllib.loads(next(Path("o").glob("*.toml")).read_text("utf-8"))["road"]


def test_a_seed_repeats_on_any_workers():
    def tried(**more):
        found = vehsim.optimise(LIFTBACK, SPEEDS, designs=60, **FASTEST | more)
        return [each.values for each in found.tried]

    here = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, processes=False, **here) as cluster:
        on_a_cluster = tried(seed=3, workers=None, scheduler=cluster.scheduler_address)
    assert tried(seed=3) == tried(seed=3, workers=2) == on_a_cluster != tried(seed=4)


def test_under_abs_the_design_holds_for_its_neighbours_too():
    saloon = SCENARIOS / "saloon-wet.toml"
    found = vehsim.optimise(saloon, {"manoeuvre.speed": "50..110 km/h"}, designs=100, **FASTEST)
    speed = found.values["manoeuvre.speed"].value
    distances = [
        vehsim.simulate(
            vehsim.load(saloon, {"manoeuvre.speed": f"{speed - n / 1000} km/h"})
        ).summary.stopping_distance_m
        for n in range(20)
    ]
    assert sum(distance <= 40 for distance in distances) >= 18
    assert min(distances) > 39


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--require=stopping_time_s<=3", "--adjust: missing"),
        ("--adjust=vehicle.mass=1..2t", "--require: missing"),
        ("--adjust=vehicle.mass=1t --require=stopping_time_s<=3", "needs a range or a list"),
        ("--adjust=vehicle.mas=1..2t --require=stopping_time_s<=3", "mass"),
        ("--adjust=vehicle.mass=1..2m --require=stopping_time_s<=3", "not a unit for a mass"),
        ("--adjust=vehicle.mass=1..2t --require=stopping_time<=3", "stopping_time_s"),
        ("--adjust=vehicle.mass=1..2t --require=stopping_time_s", "one of <=, >= and ="),
        ("--adjust=vehicle.mass=1..2t --require=stopping_time_s<=3kg", "does not suit"),
        ("--adjust=vehicle.mass=1..2t --minimise=a --maximise=b", "--minimise too"),
        ("--adjust=vehicle.mass=1..2t --across=vehicle.mass=1,2t --minimise=a", "adjusted too"),
        ("--adjust=vehicle.mass=1..2t --minimise=a --minimise=b", "given twice"),
        ("--adjust=vehicle.mass=1..2t --require=vehicle.mass<=1500kg", "unit that --adjust gives"),
        ("--adjust=vehicle.front.wheels=2..2.5 --minimise=stopping_time_s", "is a count"),
    ],
)
def test_a_bad_request_is_named(command, flags, words):
    status, _, said = command("optimise", LIFTBACK, *flags.split())
    assert (status, words in " ".join(said.split())) == (2, True), said
