"""What a sweep of the saloon's stop costs beyond its simulations, how it scales, and its memory.

Needs a Unix system with two cores.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import vehsim

SALOON = Path(__file__).with_name("commonroad-saloon.toml")
MASS, FRICTION = "vehicle.mass", "vehicle.front.brake.lining.friction"
VARY = {MASS: "normal(1100, 30) kg", FRICTION: "uniform(0.33, 0.40)"}
RUNS, MANY, DISTINCT = 10_000, 100_000, 500
ROUNDS = 3  # the quickest of each counts, since a machine's speed drifts


def swept(folder, workers, runs=RUNS):
    start = time.perf_counter()
    found = vehsim.sweep(SALOON, VARY, folder, samples=runs, workers=workers, restart=True)
    assert not found.failed
    return time.perf_counter() - start, found.table


def bare(table):
    """The first scenarios of the sweep, loaded beforehand and run over and over."""
    pairs = zip(table[f"{MASS} [kg]"][:DISTINCT], table[FRICTION], strict=False)
    scenarios = [vehsim.load(SALOON, {MASS: mass, FRICTION: friction}) for mass, friction in pairs]
    start = time.perf_counter()
    for run in range(RUNS):
        vehsim.simulate(scenarios[run % DISTINCT])
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table = swept(folder, 2)[1]  # compiles and imports
        rounds = [(swept(folder, 1)[0], swept(folder, 2)[0], bare(table)) for _ in range(ROUNDS)]
        one, two, alone = map(min, zip(*rounds, strict=True))
        print(f"{RUNS} bare simulations: {alone:.1f} s")
        print(f"As a sweep on one core: {one:.1f} s, {one / alone:.2f} times as long")
        print(f"On two cores: {two:.1f} s, {one / two:.2f} times faster", flush=True)

        command = [sys.executable, "-m", "vehsim", "sweep", SALOON, f"--samples={MANY}"]
        command += [f"--vary={key}={values}" for key, values in VARY.items()]
        start = time.perf_counter()
        subprocess.run([*command, "--workers=2", "--out", folder], check=True, capture_output=True)
        unit = 1e6 if sys.platform == "darwin" else 1e3
        largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / unit
        seconds = time.perf_counter() - start
        print(f"{MANY} runs: {seconds:.0f} s; the largest of three processes has {largest:.0f} MB")
