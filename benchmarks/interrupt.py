"""How soon Ctrl-C ends each kind of work, at several moments. Needs Unix and the `disc` extra."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SCENARIOS = Path(__file__).parents[1] / "scenarios"
LONG_HOLD = "--set=manoeuvre.hold=3e5 s"
WORK = {
    "compiling": ["run", SCENARIOS / "liftback.toml"],
    "a long run": ["run", SCENARIOS / "saloon-dry.toml", LONG_HOLD],
    "sampling, plotting and writing": [
        "run",
        SCENARIOS / "race-lap.toml",
        "--set=output.interval=0.5 ms",
    ],
    "a sweep": ["sweep", SCENARIOS / "saloon-dry.toml", "--vary=manoeuvre.hold=1, 3e5, 3.1e5 s"],
    "the disc in 3-D": ["disc", SCENARIOS / "disc-drilled.toml", "--refinement=1.5"],
}


def delay(name, moment):
    with tempfile.TemporaryDirectory() as folder:
        cache = {"VEHSIM_CACHE_DIR": folder} if name == "compiling" else {}
        command = [sys.executable, "-m", "vehsim", *WORK[name], "--out", folder]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen(command, env=os.environ | cache, start_new_session=True, **quiet)
        time.sleep(moment)
        if process.poll() is not None:
            return 0.0  # it was over already
        start = time.perf_counter()
        os.killpg(process.pid, signal.SIGINT)
        process.wait()
        return time.perf_counter() - start


if __name__ == "__main__":
    # A job in the background ignores Ctrl-C, and its children would too.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for name in WORK:
        slowest = max(delay(name, moment) for moment in (0.5, 2, 4, 7, 12))
        print(f"{name:32}ends within {slowest:.2f} s", flush=True)
