"""`vehsim size`: its duties, actuators, checks and sheet."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import vehsim
from tests.sizing.jobs import BRAKES, DISC, SHORT_SHOE, brake_of, from_tables, size, size_shipped
from tests.support import SCENARIOS, exactly

DISC_ARM = 2 * 2 * 0.35 * 0.1
STOP = {"type": "stop", "speed": "100 rad/s", "time": "2 s"}


@pytest.mark.parametrize(
    "given",
    [{"energy": "20 kJ"}, {"inertia": "4 kg m^2"}, {"power": "20 kW"}, {"torque": "200 N m"}],
)
def test_a_stop_is_the_same_however_it_is_given(given):
    answer = size(brake_of("disc"), STOP | given)
    assert (answer.energy_J, answer.torque_Nm) == exactly((20_000, 200))
    assert answer.force_N == exactly(200 / DISC_ARM)


@pytest.mark.parametrize(
    ("actuator", "figure", "setting", "value"),
    [
        ({"piston_diameter": "40 mm"}, "actuator_pressure_Pa", "pressure", 1e3 / math.pi / 4e-4),
        (
            {
                "type": "air",
                "chamber_area": "100 cm^2",
                "slack_length": "150 mm",
                "cam_radius": "15 mm",
            },
            "actuator_pressure_Pa",
            "pressure",
            1e3 * 2 * 0.015 / 0.150 / 0.01,
        ),
        ({"type": "lever", "ratio": 8}, "lever_force_N", "lever_force", 125),
        ({"type": "spring", "stiffness": "20 N/mm"}, "spring_compression_m", "compression", 0.05),
    ],
)
def test_an_actuator_is_solved_both_ways(actuator, figure, setting, value):
    brake, unit = brake_of("disc", actuator=actuator), figure.rpartition("_")[2]
    assert getattr(size(brake, {"torque": "140 N m"}), figure) == exactly(value)
    assert size(brake, {setting: f"{value} {unit}"}).torque_Nm == exactly(140)


def test_a_force_below_the_return_spring_gives_no_torque():
    answer = size(brake_of("drum", shoe=SHORT_SHOE | {"return_force": "2 kN"}))
    assert (answer.torque_Nm, answer.force_N) == (0, 1000)


def test_a_catalogue_is_interpolated_and_never_extrapolated():
    # Half-way between the rows of 4 and 8 MPa in the curve for 360 mm.
    assert size_shipped(
        "industrial-disc", duty={"inertia": "", "torque": "1342.5 N m"}
    ).catalogue_setting == exactly(6)
    beyond = size_shipped("industrial-disc", duty={"inertia": "", "torque": "3300 N m"})
    assert beyond.catalogue_setting is None
    assert "from 160 to 3200. The curve is not extrapolated" in beyond.warnings[0]
    with pytest.raises(vehsim.InputError, match=r"brake\.actuator\.column.*360 mm"):
        size_shipped("industrial-disc", brake={"rotor": {"outer_diameter": "400 mm"}})


@pytest.mark.parametrize(
    ("start", "verdict"), [(20, "usable"), (280, "emergency-only"), (330, "unusable")]
)
def test_the_verdict_follows_the_temperature_and_not_the_rise(start, verdict):
    answer = size_shipped("industrial-disc", duty={"initial_temperature": f"{start} degC"})
    assert answer.verdict == verdict


def test_a_long_stop_follows_conduction_where_the_handbook_fails():
    answer = size_shipped("industrial-disc", duty={"time": "600 s"})
    assert answer.surface_rise_K == exactly(answer.bulk_rise_K, rel=1e-3)
    assert answer.handbook_surface_rise_K < answer.bulk_rise_K / 4


def test_a_steady_temperature_with_a_known_conductance():
    brake = brake_of(
        "disc", cooling={"type": "constant", "conductance": "4 W/K"}, rotor_heat_share=1
    )
    answer = size(brake, {"type": "continuous", "speed": "20 rad/s", "power": "400 W"})
    assert answer.steady_temperature_C == exactly(20 + 400 / 4)


@pytest.mark.slow
@pytest.mark.parametrize("kind", BRAKES)
def test_a_steady_temperature_is_where_the_dyno_settles(kind):
    answer = size(brake_of(kind), {"type": "continuous", "speed": "20 rad/s", "torque": "10 N m"})
    dyno = {"inertia": "1e9 kg m^2", "brake": brake_of(kind)}
    stop = {"type": "stop", "speed": "20 rad/s", "torque": "10 N m", "max_time": "10 h"}
    scenario = from_tables(
        vehsim.load,
        dyno=dyno,
        manoeuvre=stop,
        output={"interval": "60 s"},
        solver={"method": "Radau"},
    )
    settled = vehsim.simulate(scenario).history["dyno_surface_temperature_C"][-1]
    assert answer.steady_temperature_C == exactly(settled, rel=0.01)


def test_a_slow_rim_settles_where_the_dyno_does():
    """Here free convection carries nearly all the heat."""
    rim, duty = (
        {"base": str(SCENARIOS / "parts" / "rim-brake.toml")},
        {"speed": "1 rad/s", "torque": "10 N m"},
    )
    answer = size(rim, {"type": "continuous", **duty})
    dyno, stop = (
        {"inertia": "1e9 kg m^2", "brake": rim},
        {"type": "stop", "max_time": "10 h", **duty},
    )
    scenario = from_tables(vehsim.load, dyno=dyno, manoeuvre=stop, output={"interval": "60 s"})
    settled = vehsim.simulate(scenario).history["dyno_surface_temperature_C"][-1]
    assert answer.steady_temperature_C - 20 == exactly(settled - 20, rel=0.01)


def test_what_the_file_leaves_out_is_left_out_of_the_answer():
    brake = {name: value for name, value in brake_of("disc").items() if value is not DISC}
    answer = size(brake, STOP | {"energy": "20 kJ"})
    left_out = answer.rotor_mass_kg, answer.bulk_rise_K, answer.verdict, answer.actuator_pressure_Pa
    assert (left_out, answer.torque_Nm) == ((None,) * 4, exactly(200))


def test_parts_are_judged_against_their_limits():
    checks = {"shaft": {"diameter": "10 mm", "yield_strength": "300 MPa"}}
    lining = {"friction": 0.35, "max_pressure": "1 MPa"}
    answer = size(brake_of("disc", lining=lining), checks=checks)
    assert [check["verdict"] for check in answer.checks] == ["pass", "fail"]
    assert answer.checks[1]["value"] == exactly(16 * 140 / (np.pi * 0.01**3))
    assert answer.warnings == ["The shaft shear is above its limit."]


def test_letters_stand_for_a_friction_and_say_that_they_are_broad():
    answer = size(brake_of("disc", lining={"friction": "FE"}))
    assert answer.friction == exactly((0.35 + 0.45) / 2)
    assert "J661" in answer.warnings[0]


def test_the_command_writes_the_answer_and_a_sheet(command):
    setting = "--set=sheet.customer=Mills <b>& Co"
    status, shown, _ = command(
        "size", SCENARIOS / "industrial-disc.toml", setting, "--out=o", "--json"
    )
    assert (status, json.loads(shown)) == (0, json.loads(Path("o/size.json").read_text()))
    assert "Mills &lt;b&gt;&amp; Co" in Path("o/sheet.html").read_text("utf-8")


def catalogue_setting(folder, text, callipers=1):
    (folder / "curves.csv").write_text(text, "utf-8")
    brake = {"actuator": {"path": folder / "curves.csv"}, "callipers": callipers}
    duty = {"inertia": "", "torque": "2000 N m"}
    return size_shipped("industrial-disc", brake=brake, duty=duty).catalogue_setting


def test_a_catalogue_is_for_one_calliper_and_may_hold_other_things(tmp_path):
    text = "bar,Ø360 [N m],460 mm [N m],force [N],Remarks\n0,0,,0,\n1,0,,5,ok\n11,4000,,9,\n"
    assert catalogue_setting(tmp_path, text) == exactly(6)
    assert catalogue_setting(tmp_path, text, callipers=2) == exactly(3.5)


def test_an_unclear_diameter_names_its_column(tmp_path):
    with pytest.raises(vehsim.InputError, match=r"actuator\.column.*1,200 mm.*1\.200 or 1200"):
        catalogue_setting(tmp_path, "bar;1,200 mm [N m]\n1;100\n11;4000\n")


@pytest.mark.parametrize("name", ["300 MM", "Ø300", "D 300"])
def test_the_curve_of_another_diameter_is_never_taken(tmp_path, name):
    with pytest.raises(vehsim.InputError, match=r"actuator\.column"):
        catalogue_setting(tmp_path, f"bar,{name} [N m]\n1,100\n11,4000\n")


def test_doubtful_designs_are_warned_of():
    assert (
        "would lock"
        in size_shipped("pallet-truck", brake={"shoe": {"friction_arm": "121 mm"}}).warnings[0]
    )
    assert (
        "less inertia"
        in size_shipped("industrial-disc", duty={"inertia": "0.3 kg m^2"}).warnings[0]
    )
