"""A vehicle from four numbers."""

from pathlib import Path

import pytest

import vehsim
from tests.support import SPEED, G, exactly

BODIES = {
    "student": (280, 1.54, 0.8, 0.29),
    "town car": (950, 2.3, 0.9, 0.53),
    "saloon": (1600, 2.8, 1.3, 0.55),
    "van": (3500, 3.6, 2.0, 0.95),
    "lorry": (16000, 4.8, 3.0, 1.5),
}


def scenario(body, **manoeuvre):
    mass, *lengths = BODIES[body]
    names = "wheelbase", "cg_to_front", "cg_height"
    vehicle = {name: f"{length} m" for name, length in zip(names, lengths, strict=True)}
    return {
        "vehicle": {"mass": f"{mass} kg", **vehicle},
        "road": {"friction": 0.8},
        "manoeuvre": {"type": "stop", "speed": "100 km/h", **manoeuvre},
    }


@pytest.mark.parametrize("body", BODIES)
def test_it_stops_as_its_grip_allows_and_says_what_it_assumed(body):
    summary = vehsim.simulate(vehsim.load(scenario(body, deceleration="limit"))).summary
    assert summary.stopping_distance_m == exactly(SPEED**2 / (2 * 0.8 * G))
    assert ["typical" in warning for warning in summary.warnings] == [True]
    assert 50 < summary.front.peak_bulk_temperature_C < 200


@pytest.mark.parametrize("body", BODIES)
def test_its_front_locks_first_and_late(body):
    firm = vehsim.simulate(vehsim.load(scenario(body, pressure="threshold")))
    history, row = firm.history, len(firm.history["time_s"]) // 2
    front, rear = (
        2 * abs(history[f"{axle}_tyre_force_N"][row]) / history[f"{axle}_axle_load_N"][row]
        for axle in ("front", "rear")
    )
    assert rear < front == exactly(0.8, 1e-3)
    assert firm.summary.stopping_distance_m < 1.2 * SPEED**2 / (2 * 0.8 * G)


def test_what_is_written_out_is_the_same_vehicle(command):
    Path("four.toml").write_text(
        'vehicle = { mass = "1600 kg", wheelbase = "2.8 m", cg_to_front = "1.3 m", '
        'cg_height = "0.55 m" }\n'
        "road = { friction = 0.8 }\n"
        'manoeuvre = { type = "stop", speed = "100 km/h", pedal_force = "100 N" }\n'
    )
    Path("whole.toml").write_text(command("expand", "four.toml")[1], "utf-8")
    four, whole = vehsim.load("four.toml"), vehsim.load("whole.toml")
    assert four.vehicle.model_dump() == whole.vehicle.model_dump()
    assert not vehsim.simulate(whole).summary.warnings


def test_one_axle_alone_is_not_completed():
    tables = scenario("saloon", deceleration="limit")
    tables["vehicle"]["front"] = {"tyre": {"radius": "0.3 m"}}
    with pytest.raises(vehsim.InputError, match=r"vehicle\.rear"):
        vehsim.load(tables)


@pytest.mark.parametrize("mass", [40, 90, 280, 1400, 3500, 7000, 18000])
def test_at_any_mass_the_parts_are_plausible_and_a_foot_can_work_them(mass):
    loaded = vehsim.load(
        scenario("van", deceleration="0.6 g", speed="80 km/h"), {"vehicle.mass": mass}
    )
    summary = vehsim.simulate(loaded).summary
    (warning,) = summary.warnings
    assert ("a car's parts" in warning) == (mass in (40, 90, 7000, 18000))
    assert (summary.peak_pedal_travel_m < 0.12, summary.peak_pedal_force_N < 200) == (True, True)


def test_a_sweep_and_a_search_say_what_was_assumed_too(tmp_path):
    van, masses = scenario("van", deceleration="0.5 g"), {"vehicle.mass": "3,4 t"}
    assert "typical" in vehsim.sweep(van, masses, tmp_path, workers=1).warnings[0]
    assert "typical" in vehsim.optimise(van, masses, minimise="vehicle.mass", workers=1).warnings[0]
