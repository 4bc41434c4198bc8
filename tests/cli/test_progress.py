"""The progress bar."""

import os
import select
import subprocess
import sys

import pytest

from tests.support import (
    SCENARIOS,
)


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a Unix terminal")
@pytest.mark.parametrize(("patience", "is_shown"), [(0.0, True), (1000.0, False)])
def test_a_terminal_gets_a_progress_bar_once_the_work_is_long(patience, is_shown, tmp_path):
    script = f"from vehsim.cli import app, progress; progress.PATIENCE = {patience}; app.main()"
    arguments = ["run", SCENARIOS / "alpine-descent.toml", "--no-plots", "--out", tmp_path]
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        [sys.executable, "-c", script, *arguments],
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
    )
    shown = b""
    # A terminal that nobody reads fills up, and then blocks its writer.
    while (is_ready := select.select([screen], [], [], 0.1)[0]) or process.poll() is None:
        shown += os.read(screen, 100_000) if is_ready else b""
    assert (process.returncode, b"\x1b[" in shown) == (0, is_shown)
