"""Runs every command once, with its plots, in an empty folder. Needs no test tools."""

import os
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import urlopen

import asammdf
import openpyxl
from distributed import LocalCluster

import vehsim
from vehsim.cli.app import app, main

TYRE_FILE = Path(__file__).resolve().parents[1] / "tests" / "data" / "invented.tir"
SCENARIOS = "liftback saloon-dry rear-drums electric-town disc-vented industrial-disc pallet-truck"


def commands(scheduler):
    yield from (f"new {name}" for name in SCENARIOS.split())
    yield "run saloon-dry.toml"
    yield "run rear-drums.toml --set vehicle.mass=180stone"  # a unit that only Pint knows
    yield "run electric-town.toml --set manoeuvre.path=log.xlsx"
    yield "run electric-town.toml --set manoeuvre.path=log.mf4 --no-plots"
    yield "compare liftback.toml saloon-dry.toml"
    yield "export liftback.toml --format calculix"
    yield "fmu liftback.toml --platform linux"
    yield "check saloon-dry.toml --rule fmvss135"
    yield "new type-ii-descent"
    yield "downhill type-ii-descent.toml --length 2km"
    yield "disc disc-vented.toml --refinement 0.5"
    yield "sweep liftback.toml --vary road.friction=uniform(0.5,0.8) --samples 16"
    yield f"sweep liftback.toml --vary road.friction=0.5,0.8 --scheduler {scheduler}"
    yield "fit liftback.toml --log log.xlsx --adjust road.friction --match speed_m_s=speed"
    yield "optimise liftback.toml --adjust road.friction=0.3..1 --require stopping_time_s=4"
    yield "expand liftback.toml"
    yield "size industrial-disc.toml"
    yield "size pallet-truck.toml"
    yield "tyre tyre.tir"
    yield "repeatability torques.csv"
    yield "schema"


def write_inputs():
    Path("tyre.tir").write_bytes(TYRE_FILE.read_bytes())
    Path("torques.csv").write_text("part,torque [Nm]\n1,2.5\n1,2.4\n2,3.5\n2,3.7\n")
    book = openpyxl.Workbook()
    for row in [("time [s]", "speed [m/s]"), *((t, 27.8 - 6.9 * t) for t in range(4))]:
        book.active.append(row)
    book.save("log.xlsx")
    measured = asammdf.MDF()
    measured.append(asammdf.Signal([9.0, 8.0, 6.0], [0.0, 1.0, 2.0], "m/s", "speed"))
    measured.save("log.mf4")


def open_the_page():
    """In place of `vehsim ui`, which never ends."""
    page = vehsim.page("liftback.toml")
    urlopen(page.url).close()
    (session,) = page._site.get_sessions("/")
    figures = session.document.get_model_by_name("figures")
    for _ in range(100):
        if "Stopping distance" in figures.text:
            return page.stop()
        time.sleep(0.1)
    raise SystemExit(f"The page shows no run: {figures.text}")


def run_all():
    untried = {command.callback.__name__ for command in app.registered_commands} - {"ui"}
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        for command in commands(cluster.scheduler_address):
            print(f"vehsim {command}", file=sys.stderr)
            untried.discard(command.split()[0])
            try:
                main(command.split())
            except SystemExit as ended:
                if ended.code:
                    raise
    assert not untried, f"Add a line for {untried}."


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs()
        run_all()
        open_the_page()
