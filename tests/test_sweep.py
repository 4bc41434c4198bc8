"""`vehsim sweep`: its designs, its rows, and what it survives."""

import csv
import json
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from distributed import LocalCluster
from scipy import stats

import vehsim
from tests.support import SCENARIOS, SPEED, TYRE_FILE, G, exactly
from vehsim.inputs.document import Document
from vehsim.studies.sweep import pools
from vehsim.studies.sweep.parameters import parse_parameter
from vehsim.studies.sweep.ranking import Factor
from vehsim.studies.variants import Variants

LIFTBACK = SCENARIOS / "liftback.toml"
DRAWN = {"road.friction": "uniform(0.4, 0.8)", "manoeuvre.speed": "normal(100, 2) km/h"}


def rows_in(folder):
    with Path(folder, "sweep.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def wait_for_rows(folder, count):
    path, deadline = Path(folder, "sweep.csv"), time.monotonic() + 200
    while not path.exists() or path.read_bytes().count(b"\n") <= count:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_grid_with_a_run_that_fails(command):
    vary = "--vary=road.friction=-1,0.5,0.8", "--vary=manoeuvre.speed=36..108 km/h:3"
    status, shown, _ = command("sweep", LIFTBACK, *vary, "--out=o")
    rows = rows_in("o")
    assert (status, "Failed, and left out: 3" in shown) == (0, True)
    assert ["must be above 0" in row["error"] for row in rows] == [True] * 3 + [False] * 6
    distances = [speed**2 / (2 * mu * G) for mu in (0.5, 0.8) for speed in (10, 20, 30)]
    assert [float(row["stopping_distance_m"]) for row in rows[3:]] == exactly(distances)
    assert Path("o/sweep.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads(Path("o/sweep.json").read_text())["failed"] == 3


def test_percentiles_and_ranking_against_the_closed_form(tmp_path):
    found = vehsim.sweep(LIFTBACK, DRAWN | {"vehicle.mass": "1400,1500 kg"}, tmp_path, samples=512)
    friction, speed = np.random.default_rng(0).uniform(0.4, 0.8, 10**6), SPEED
    distance = np.random.default_rng(1).normal(speed, 2 / 3.6, 10**6) ** 2 / (2 * G * friction)
    own = found.percentiles["stopping_distance_m"]
    assert [own["p5"], own["p50"], own["p95"]] == exactly(
        np.percentile(distance, [5, 50, 95]), 0.01
    )
    share = np.var(speed**2 / (2 * G * friction)) / distance.var()
    ranking = found.ranking["stopping_distance_m"]
    assert list(ranking) == ["road.friction", "manoeuvre.speed", "vehicle.mass"]
    assert ranking["road.friction"] == pytest.approx(share, abs=0.03)


def test_the_ranking_of_the_ishigami_function():
    """Its first-order indices are known in closed form."""
    x = np.pi * (2 * stats.qmc.Sobol(3, seed=0).random(256).T - 1)
    figure = np.sin(x[0]) + 7 * np.sin(x[1]) ** 2 + 0.1 * x[2] ** 4 * np.sin(x[0])
    shares = [Factor(own, is_drawn=True).share(figure) for own in x]
    assert shares == pytest.approx([0.3139, 0.4424, 0], abs=0.04)


def test_a_lone_key_explains_all_even_with_few_samples(tmp_path):
    found = vehsim.sweep(LIFTBACK, {"road.friction": "normal(0.8, 0.05)"}, tmp_path, samples=16)
    assert found.ranking["stopping_distance_m"]["road.friction"] > 0.98


def test_a_key_without_effect_is_named_and_the_file_may_leave_it_out(tmp_path):
    vary = {"road.surface": "dry-asphalt,snow"}
    assert "road.surface changes no figure" in vehsim.sweep(LIFTBACK, vary, tmp_path).warnings[0]
    found = vehsim.sweep(LIFTBACK, vary, tmp_path, overrides={"road.friction": ""})
    assert found.table["stopping_distance_m"][1] == exactly(SPEED**2 / (2 * 0.19 * G), rel=0.01)
    assert found.warnings == []
    assert sorted(path.name for path in tmp_path.glob("sweep*")) == [
        "sweep-state.json",
        "sweep.csv",
    ]


def test_python_gives_numbers_in_si_and_tables(tmp_path):
    vary = {"manoeuvre.speed": np.array([10, 20]), "road": [{"friction": 0.5}, {"friction": 0.8}]}
    distances = [speed**2 / (2 * mu * G) for speed in (10, 20) for mu in (0.5, 0.8)]
    assert vehsim.sweep(LIFTBACK, vary, tmp_path).table["stopping_distance_m"] == exactly(distances)


def test_a_list_may_hold_lists():
    assert parse_parameter("k", '[],["abs", "booster"]').values == [[], ["abs", "booster"]]


def test_the_last_of_several_stops_has_columns_too(tmp_path):
    stops = [{"type": "stop", "speed": speed, "deceleration": 5.0} for speed in (20.0, 10.0)]
    sequence = {"manoeuvre.speed": "", "manoeuvre.deceleration": ""}
    sequence |= {"manoeuvre.type": "sequence", "manoeuvre.steps": stops}
    table = vehsim.sweep(LIFTBACK, {"vehicle.mass": 1500}, tmp_path, overrides=sequence).table
    assert [*table["stopping_distance_m"], *table["last_stop.stopping_distance_m"]] == exactly(
        [40, 10]
    )


@pytest.mark.parametrize(
    "edit",
    [
        lambda lines: [*lines[:2], *lines[3:]],
        lambda lines: [line.replace(",", ";") for line in lines],
        lambda lines: [lines[0], "1,see me", *lines[2:]],
    ],
)
def test_an_edited_table_is_not_gone_on_with(command, edit):
    arguments = "sweep", LIFTBACK, "--vary=road.friction=0.5..0.8:4", "--no-plots", "--out=o"
    command(*arguments)
    table = Path("o/sweep.csv")
    whole = table.read_text()
    table.write_text("\n".join(edit(whole.splitlines())) + "\n")
    status, _, said = command(*arguments)
    assert (status, "has been edited" in said) == (2, True)
    assert (command(*arguments, "--restart")[0], table.read_text()) == (0, whole)


def test_a_table_of_the_users_own_is_left_alone(tmp_path):
    (tmp_path / "sweep.csv").write_text("mine")
    with pytest.raises(vehsim.InputError, match="not from a sweep"):
        vehsim.sweep(LIFTBACK, DRAWN, tmp_path, restart=True)
    assert (tmp_path / "sweep.csv").read_text() == "mine"


def test_distributions_against_scipy():
    shares = np.linspace(0.01, 0.99, 21)
    assert parse_parameter("k", "triangular(1, 2, 5)").drawn(shares) == exactly(
        stats.triang(0.25, 1, 4).ppf(shares)
    )
    drawn = parse_parameter("k", "lognormal(2, 0.5)").drawn(np.linspace(0, 1, 200_001)[1:-1])
    assert (drawn.mean(), drawn.std()) == exactly((2, 0.5), rel=1e-3)


@pytest.mark.parametrize(
    ("stem", "key", "value"),
    [
        ("saloon-dry", "vehicle.front.brake.rotor.vanes.count", 40),
        ("saloon-dry", "vehicle.abs.enabled", False),
        ("saloon-dry", "environment.temperature", "-5 degC"),
        ("rear-drums", "vehicle.front.brake.lining.friction", "GE"),
        ("disc-solid", "dyno.brake.rotor.type", "vented"),
        ("disc-solid", "dyno.brake.rotor.hat", ""),
        ("hot-stop", "vehicle.front.brake.rotor.material.conductivity", "40 W/mK"),
        ("alpine-descent", "manoeuvre.steps.0.speed", "25 km/h"),
    ],
)
def test_a_variant_is_what_reading_it_afresh_gives(stem, key, value):
    document = Document(SCENARIOS / f"{stem}.toml")
    before = document.validate(vehsim.Scenario)
    variants = Variants(document.written)
    afresh = Variants(variants.typed({key: value})).base
    assert (
        variants.scenario({key: value}).model_dump() == afresh.model_dump() != before.model_dump()
    )


def test_the_number_of_workers_changes_nothing_and_the_seed_does(tmp_path, monkeypatch):
    for name, options in {"a": {"workers": 1}, "b": {"workers": 3}, "c": {"seed": 1}}.items():
        vehsim.sweep(LIFTBACK, DRAWN, tmp_path / name, samples=64, **options)
    assert rows_in(tmp_path / "a") == rows_in(tmp_path / "b") != rows_in(tmp_path / "c")
    monkeypatch.setattr(pools, "START_METHOD", "spawn")  # as on Windows and macOS
    vehsim.sweep(LIFTBACK, DRAWN, tmp_path / "d", samples=64, workers=2)
    assert rows_in(tmp_path / "d") == rows_in(tmp_path / "a")


def test_a_killed_sweep_goes_on_unless_the_scenario_changed(command):
    arguments = ["sweep", LIFTBACK, "--vary=road.friction=0.3..0.8:3000", "--no-plots"]
    process = subprocess.Popen([sys.executable, "-m", "vehsim", *arguments, "--out=o"])
    wait_for_rows("o", 20)
    process.kill()
    process.wait()
    with Path("o/sweep.csv").open("a") as file:
        file.write("77,0.5,3.")  # a row that was cut short
    saved = Path("o/sweep.csv").read_bytes()
    assert saved.count(b"\n") < 3000

    status, _, said = command(*arguments, "--out=o", "--set=vehicle.mass=1 t")
    assert (status, "--restart" in said, Path("o/sweep.csv").read_bytes()) == (2, True, saved)
    assert command(*arguments, "--out=o")[0] == 0
    rows = rows_in("o")
    assert [int(row["run"]) for row in rows] == list(range(1, 3001))
    times = SPEED / (G * np.linspace(0.3, 0.8, 3000))
    assert [float(row["stopping_time_s"]) for row in rows] == exactly(times)


def test_a_cluster_needs_no_files_and_outlives_a_worker(tmp_path):
    shutil.copytree(SCENARIOS, tmp_path / "mine")
    tyre = {"type": "tir", "path": shutil.copy(TYRE_FILE, tmp_path / "mine")}
    study = {
        "path": tmp_path / "mine/saloon-dry.toml",
        "vary": {"vehicle.mass": "1200..1400 kg:600"},
        "overrides": {
            "vehicle.front.tyre": "",
            **{f"vehicle.front.tyre.{k}": v for k, v in tyre.items()},
            "vehicle.front.tyre.radius": 0.34,
        },
    }
    vehsim.sweep(**study, folder=tmp_path / "local")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        killed_at = []

        def take_the_files_and_kill_a_worker():
            wait_for_rows(tmp_path / "cluster", 0)
            shutil.rmtree(tmp_path / "mine")
            wait_for_rows(tmp_path / "cluster", 30)
            cluster.workers[0].process.process._process.kill()
            killed_at.append(len(rows_in(tmp_path / "cluster")))

        saboteur = threading.Thread(target=take_the_files_and_kill_a_worker)
        saboteur.start()
        found = vehsim.sweep(
            **study, folder=tmp_path / "cluster", scheduler=cluster.scheduler_address
        )
        saboteur.join()
    assert (found.failed, killed_at[0] < 600) == (0, True)
    assert rows_in(tmp_path / "cluster") == rows_in(tmp_path / "local")


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("road.fricton=1,2", 'Did you mean "friction"?'),
        ("vehicle.mass=1,2", "needs a unit"),
        ("road.friction=0.1..0.9", "number of values"),
        ("road.friction=normal(1)", "mean, deviation"),
        ("road.friction=uniform(2, 1)", "lowest, highest"),
        ("road.friction=gauss(1, 2)", "no such distribution"),
        ("vehicle.mass=1 t..1500 kg:3", "one and the same unit"),
        ("vehicle.mass=1,750 kg", "one number or two"),
        ("road.friction=0..1:100000000", "to 10000000"),
        ("road.friction", "NAME=VALUE"),
    ],
)
def test_bad_values_are_refused_before_anything_is_written(command, vary, words):
    status, _, said = command("sweep", LIFTBACK, "--vary", vary)
    assert (status, words in said, list(Path().iterdir())) == (2, True, [])
