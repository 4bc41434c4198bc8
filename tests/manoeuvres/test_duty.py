"""Repeated stops, descents, traces and sequences."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings

import vehsim
from tests.manoeuvres.duty import FRONT_SHARE, KINETIC, descent, instead
from tests.simulation.vehicles import duties
from tests.support import (
    CG_HEIGHT,
    CG_TO_FRONT,
    FRONT_GAIN,
    MASS,
    RADIUS,
    REAR_GAIN,
    SCENARIOS,
    SPEED,
    WHEELBASE,
    G,
    assert_is_physical,
    at_pressure,
    both_axles,
    each_method,
    exactly,
    refusal,
    run,
)
from tests.thermal.slab import RING_CAPACITY
from vehsim.simulation.results import history

INSULATED = both_axles(brake={"cooling": {"type": "none"}})
REPEATED = {
    "type": "repeated",
    "count": 4,
    "deceleration": 5.0,
    "acceleration": 2.0,
    "interval": 30.0,
}
STOP = {"type": "stop", "speed": SPEED, "deceleration": 5.0}


@pytest.fixture
def trace(tmp_path):
    def manoeuvre(*rows, header="time [s],speed [m/s]", **keys):
        path = tmp_path / "trace.csv"
        path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        return instead(type="trace", path=path, **keys)

    return manoeuvre


@settings(max_examples=settings().max_examples // 3)
@given(duties())
def test_energy_closes_through_any_duty(tables):
    assert_is_physical(run(**tables), within=2e-5)


@each_method("compiled", "LSODA")
def test_repeated_stops_pile_up_their_heat(method):
    summary = run(vehicle=INSULATED, manoeuvre=REPEATED, solver={"method": method}).summary
    assert summary.duration_s == exactly(90 + SPEED / 5)
    assert summary.energy.drive_J == exactly(3 * KINETIC)
    rise = 0.85 * FRONT_SHARE * KINETIC / RING_CAPACITY
    for number, stop in enumerate(summary.stops):
        assert stop.start_time_s == pytest.approx(30 * number)
        assert stop.stopping_distance_m == exactly(SPEED**2 / 10)
        assert stop.front_start_temperature_C == exactly(20 + number * rise)
        assert stop.peak_pressure_Pa == exactly(
            5 * MASS * RADIUS / (2 * FRONT_GAIN + 2 * REAR_GAIN)
        )


def test_cooling_goes_on_between_the_stops():
    cooled = both_axles(brake={"cooling": {"type": "constant", "conductance": 20.0}})
    stops = run(vehicle=cooled, manoeuvre=REPEATED | {"interval": 120.0}).summary.stops
    first, second, third = (stop.front_start_temperature_C - 20 for stop in stops[1:])
    kept = math.exp(-20 * 120 / RING_CAPACITY)
    assert (second / first, third / first) == exactly((1 + kept, 1 + kept + kept**2))


def test_the_pedal_force_of_each_stop_allows_for_the_run_out():
    booster = {"ratio": 4, "runout": 20e5}
    hydraulics = {"pedal_ratio": 4, "master_cylinder_diameter": 0.02, "booster": booster}
    stop = run(vehicle={"hydraulics": hydraulics}, manoeuvre=REPEATED).summary.stops[-1]
    assert stop.peak_pedal_force_N == exactly(
        (stop.peak_pressure_Pa - 15e5) * math.pi * 0.01**2 / 4
    )


def test_power_limits_the_acceleration_and_a_late_stop_is_reported():
    result = run(
        vehicle={"drive": {"max_power": 20e3}},
        manoeuvre=REPEATED | {"final_speed": SPEED / 2, "acceleration": 9.0, "interval": 10.0},
    )
    assert result.summary.stops[1].start_time_s == exactly(SPEED / 10 + 0.75 * KINETIC / 20e3)
    assert "interval of 10 s is too short" in result.summary.warnings[0]


def test_grip_limits_the_acceleration_of_a_front_wheel_drive():
    manoeuvre = REPEATED | {"acceleration": 9.0, "interval": ""}
    history = run(vehicle={"drive": {"axle": "front"}}, manoeuvre=manoeuvre).history
    grip = 0.9 * 0.8
    most = grip * G * (WHEELBASE - CG_TO_FRONT) / (WHEELBASE + grip * CG_HEIGHT)
    assert -history["deceleration_m_s2"].min() == exactly(most)


def test_repeated_stops_on_a_dyno():
    manoeuvre = {"type": "repeated", "count": 3, "acceleration": "20 rad/s^2"}
    summary = run("liftback-dyno", manoeuvre=manoeuvre).summary
    assert summary.duration_s == exactly(87.586 * (3 * 39.693 / 987.66 + 2 / 20))
    assert summary.dyno.brake_energy_J == exactly(3 * 39.693 * 87.586**2 / 2)


def test_a_descent_warms_the_rotor_like_a_first_order_system():
    summary = descent(
        **both_axles(brake={"cooling": {"type": "constant", "conductance": 8.0}})
    ).summary
    power = 0.85 * FRONT_SHARE * MASS * G * math.sin(0.06) * 10
    rise = power / 8 * (1 - math.exp(-8 * 300 / RING_CAPACITY))
    assert summary.front.final_bulk_temperature_C == exactly(20 + rise)
    assert (summary.duration_s, summary.stops, summary.stopping_time_s) == (exactly(300), [], None)


def test_a_car_that_cannot_climb_ends_the_run_and_says_what_was_left():
    climb = {"type": "descent", "speed": "15 m/s", "length": "3 km", "grade": "30 %"}
    steps = {"type": "sequence", "speed": "", "deceleration": "", "steps": [climb, climb]}
    result = run(road={"friction": 0.2}, manoeuvre=steps)
    assert result.history["speed_m_s"].min() == exactly(-2)
    assert "cannot climb" in result.summary.warnings[0]
    assert result.summary.warnings[1] == "The rest of the manoeuvre was not run."


def test_faded_brakes_let_the_car_run_away():
    brake = {"lining": {"fade": [["100 degC", 1], ["200 degC", 0.05]]}}
    result = descent(grade=-0.15, hydraulics={"max_pressure": 60e5}, **both_axles(brake=brake))
    assert result.history["speed_m_s"][-1] > 20
    assert result.summary.distance_m == exactly(3000)
    assert any(
        "left the set speed" in text and "too fast" in text for text in result.summary.warnings
    )


def test_a_trace_is_followed_exactly_and_its_energy_adds_up(trace):
    rows = [(0, 0), (2, 0), (12, 20), (20, 20), (25, 0), (30, 0), (35, 5)]
    result = run(vehicle={"rolling_resistance": 0.01}, manoeuvre=trace(*rows))
    rolling, history = 0.01 * MASS * G, result.history
    assert history["speed_m_s"] == pytest.approx(
        np.interp(history["time_s"], *np.array(rows).T), abs=1e-5
    )
    assert result.summary.energy.brakes_J == exactly(MASS * 200 - rolling * 50)
    assert result.summary.energy.drive_J == exactly(MASS * 212.5 + rolling * 272.5)


def test_a_trace_climbs_its_grade_and_waits_on_it(trace):
    rows = [(0, 10, 10), (10, 10, 10), (15, 0, 10), (25, 0, 10), (30, 5, 10)]
    summary = run(manoeuvre=trace(*rows, header="time,speed (m/s),grade (%)")).summary
    assert summary.distance_m == exactly(137.5)
    assert summary.energy.potential_J == exactly(-MASS * G * 137.5 * math.sin(math.atan(0.1)))


def test_past_its_grip_the_vehicle_falls_behind_catches_up_and_says_where(trace):
    result = run(manoeuvre=trace((0, 30), (5, 30), (6, 10), (15, 10)))
    threshold = run(manoeuvre=at_pressure("threshold")).summary.mfdd_m_s2
    assert result.history["deceleration_m_s2"].max() == exactly(threshold)
    assert result.history["speed_m_s"][-1] == exactly(10)
    (warning,) = result.summary.warnings
    assert "left the trace" in warning
    assert f"({(20 - threshold) * 3.6:.1f} km/h too fast)" in warning


def test_a_sprung_car_on_slip_tyres_follows_a_cycle_too():
    town = {
        "type": "trace",
        "path": SCENARIOS / "traces/town.csv",
        "speed": "",
        "pedal_force": "",
        "hold": "",
    }
    sprung = run("saloon-dry", manoeuvre=town).summary
    rigid = run(
        "saloon-dry", vehicle=both_axles(suspension="", tyre={"type": "rigid"}), manoeuvre=town
    ).summary
    assert sprung.energy.brakes_J == exactly(rigid.energy.brakes_J, rel=0.02)
    assert sprung.warnings == []


def test_noise_is_reported_and_smoothing_takes_its_heat_away(trace):
    time = np.arange(0, 20, 0.05)
    speed = np.interp(time, [0, 5, 10, 20], [30, 30, 10, 10])
    noisy = speed + np.random.default_rng(1).normal(0, 0.05, len(time)) * np.minimum(time, 1)
    raw = run(manoeuvre=trace(*zip(time, noisy, strict=True))).summary
    smooth = run(manoeuvre=trace(*zip(time, noisy, strict=True), smoothing="1 s")).summary
    assert raw.energy.brakes_J > 1.3 * MASS * 400
    assert "noisy" in raw.warnings[0]
    assert (smooth.energy.brakes_J, smooth.warnings) == (exactly(MASS * 400, rel=0.03), [])


def test_a_sequence_carries_its_heat_over_and_charges_the_drive_for_each_start():
    pause = STOP | {"speed": 0.0, "hold": 20.0}
    hill = {"type": "descent", "speed": 10.0, "length": 100.0, "grade": -0.1}
    result = run(
        vehicle=INSULATED, manoeuvre=instead(type="sequence", steps=[STOP, pause, hill, STOP])
    )
    summary, heat = result.summary, 2 * KINETIC + MASS * G * 100 * math.sin(0.1)
    assert summary.duration_s == exactly(2 * SPEED / 5 + 20 + 10)
    assert summary.energy.drive_J == exactly(KINETIC)
    assert summary.front.final_bulk_temperature_C == exactly(
        20 + 0.85 * FRONT_SHARE * heat / RING_CAPACITY
    )
    assert len(summary.stops) == 2
    assert_is_physical(result)


def test_the_table_of_stops_is_printed_written_and_plotted(command):
    _, shown, _ = command(
        "run", SCENARIOS / "ams-ten-stops.toml", "--out", "out", "--set", "manoeuvre.count=3"
    )
    with Path("out/stops.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [float(row["peak_pedal_force_N"]) for row in rows] == pytest.approx([500] * 3, rel=1e-4)
    assert all(f"{float(row['stopping_distance_m']):.2f}" in shown for row in rows)
    assert Path("out/stops.png").exists()


def test_the_export_of_a_cycle_holds_its_energy(tmp_path):
    result = run("electric-town")
    (path, *_) = vehsim.export_flux(result, "front", "csv", tmp_path, max_rows=200).files
    time, flux = np.loadtxt(path, delimiter=",", skiprows=1).T
    energy = np.diff(time) @ (flux[1:] + flux[:-1]) * math.pi * (0.156**2 - 0.095**2)
    assert energy == exactly(0.85 * result.summary.front.brake_energy_J)


@pytest.mark.parametrize(
    ("stem", "manoeuvre", "words"),
    [
        ("liftback", {"type": "repeated", "count": 3}, "acceleration: missing"),
        ("liftback", {"length": "1 km"}, "length: is no key of type"),
        ("liftback", instead(type="sequence", steps=[]), "is empty"),
        (
            "liftback",
            instead(type="sequence", steps=[STOP, STOP | {"speed": "9"}]),
            "steps.1.speed",
        ),
        (
            "liftback",
            instead(type="sequence", steps=[STOP | {"failures": ["abs"]}]),
            "whole sequence",
        ),
        ("liftback-dyno", {"type": "descent", "length": 9.0, "torque": ""}, "needs a vehicle"),
    ],
)
def test_bad_duty_input(stem, manoeuvre, words):
    assert words in refusal(stem, manoeuvre=manoeuvre)


def test_the_time_constant_of_a_cooling_run():
    brake = {"cooling": {"type": "constant", "conductance": "20 W/K"}, "pad.area": "1 mm^2"}
    cooling = {"speed": "0 rpm", "hold": "2000 s", "initial_temperature": "400 degC"}
    dyno = run("liftback-dyno", dyno={"brake": brake}, manoeuvre=cooling).summary.dyno
    assert dyno.cooling_time_constant_s == exactly(RING_CAPACITY / 20, rel=2e-3)
    assert run().summary.front.cooling_time_constant_s is None


def test_many_abs_stops_keep_to_the_rows_and_lose_no_heat(monkeypatch):
    monkeypatch.setattr(history, "_MOST_ROWS", 1000)
    stops = {"type": "repeated", "count": 20, "acceleration": 4.0, "hold": ""}
    result = run("saloon-dry", manoeuvre=stops)
    flux, front = result.heat_flux("front"), result.summary.front
    assert len(flux["time_s"]) == 1000
    area = np.diff(flux["time_s"]) @ (flux["power_W"][1:] + flux["power_W"][:-1]) / 2
    assert area == exactly(front.rotor_heat_share * front.brake_energy_J)
    assert flux["power_W"].max() <= front.peak_brake_torque_Nm * SPEED / 0.344
    hottest = result.history["front_surface_temperature_C"].max()
    assert hottest == pytest.approx(front.peak_surface_temperature_C, abs=2)
    assert np.count_nonzero(np.diff(1 * (result.history["speed_m_s"] < 0.5)) == 1) == 20


def test_stops_far_apart_keep_the_peak_power_of_a_short_run():
    def peak(count):
        result = run("ams-ten-stops", manoeuvre={"count": count, "interval": "120 s"})
        return result.history["front_brake_power_W"].max()

    assert peak(30) == exactly(peak(3), rel=0.03)
