"""Turns the values of some runs into rows of text. This is all that a worker does."""

import csv
import io
import tempfile
import threading
import time
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

from vehsim.inputs.errors import InputError
from vehsim.simulation.errors import SimulationError
from vehsim.simulation.results.brake_summary import BrakeSummary
from vehsim.simulation.results.energy import EnergyLedger
from vehsim.simulation.results.result import is_complete
from vehsim.simulation.results.stops import StopFigures
from vehsim.simulation.results.summary import HANDLING, HitchSummary, Summary
from vehsim.simulation.run import simulate
from vehsim.simulation.scenario import Scenario
from vehsim.storage.tables import text_cell
from vehsim.studies.sweep.messages import SEPARATOR
from vehsim.studies.sweep.parameters import Parameter, as_text
from vehsim.studies.variants import Bundle, Variants
from vehsim.version import __version__

_LAST = "last_stop."
_RUNNERS_KEPT = 8  # a search for a design may go through several scenarios in turn


class Task(NamedTuple):
    bundle: Bundle
    """The scenario as it was typed, and the files that any run names."""
    parameters: list[Parameter]
    fingerprint: str
    version: str
    must_finish: bool = False
    """Whether a run fails if it ends before its manoeuvre does, as when the vehicle tips over."""


class Rows(NamedTuple):
    text: str
    runs: int
    seconds: float


def output_names(scenario: Scenario) -> list[str]:
    can_yaw = scenario.vehicle and scenario.vehicle.yaw_inertia
    brakes = list(scenario.axles or scenario.brakes)
    names = [
        field.name
        for field in fields(Summary)
        if field.name.endswith(("_s", "_m", "_s2", "_Pa", "_N", "_deg"))
        and (can_yaw or field.name not in HANDLING)
    ]
    if can_yaw:
        axles = (name for group, table in scenario.axles.items() for name in table.names(group))
        brakes += [f"{axle}_{side}" for axle in axles for side in ("left", "right")]
    names += [f"energy.{field.name}" for field in fields(EnergyLedger)]
    names += [f"{b}.{field.name}" for b in brakes for field in fields(BrakeSummary)]
    names += [
        f"{name}_hitch.{field.name}"
        for name in list(scenario.axles)[2:]
        for field in fields(HitchSummary)
    ]
    return names + [f"{_LAST}{name}" for name in _last_stop_names(scenario)]


def _last_stop_names(scenario: Scenario) -> list[str]:
    """Fade shows in the last stop, and the summary's own figures are the first one's."""
    if scenario.manoeuvre.type not in ("repeated", "sequence"):
        return []
    return [field.name for field in fields(StopFigures)] + [
        "peak_pressure_Pa",
        "peak_pedal_force_N",
    ]


class _Runner:
    def __init__(self, task: Task) -> None:
        self.task, self._folder = task, tempfile.TemporaryDirectory(prefix="vehsim-")
        written, self._files = task.bundle.unpacked(Path(self._folder.name))
        self._variants = Variants(written)
        self._names = output_names(self._variants.base)
        self._outputs = [
            name.rpartition(".")[::2] for name in self._names if not name.startswith(_LAST)
        ]
        self._last_stop = _last_stop_names(self._variants.base)

    def row(self, run: int, values: list[Any], must_finish: bool) -> list[Any]:
        changes = {
            parameter.key: self._files[str(value)]
            if isinstance(value, Path)
            else parameter.typed(value)
            for parameter, value in zip(self.task.parameters, values, strict=True)
        }
        cells = [
            run + 1,
            *(v if type(v) is float else text_cell(as_text(v)) for v in values),
        ]
        try:
            result = simulate(self._variants.scenario(changes))
            summary = result.summary
            if must_finish and not is_complete(result):
                raise SimulationError(" ".join(["The run is cut short.", *summary.warnings]))
        except Exception as error:  # whatever it is, the other runs go on
            is_known = isinstance(error, InputError | SimulationError)
            reason = str(error) if is_known else f"{type(error).__name__}: {error}"
            return [*cells, *[""] * len(self._names), "", self._plain(reason)]
        last = [getattr(summary.stops[-1], n) if summary.stops else None for n in self._last_stop]
        # A run with fewer axles than the scenario has lacks some of its parts.
        parts = {"": summary} | vars(summary) | summary.others
        outputs = (getattr(parts.get(part), name, None) for part, name in self._outputs)
        figures = ["" if v is None else f"{v:.9g}" for v in (*outputs, *last)]
        return [*cells, *figures, self._plain(SEPARATOR.join(summary.warnings)), ""]

    def _plain(self, message: str) -> str:
        """The message as a cell, without the name of this worker's temporary folder."""
        return text_cell(message.replace(self._folder.name, ""))


_runners: dict[str, _Runner] = {}
_lock = threading.Lock()  # a Dask worker has threads, and the first run compiles


def run_rows(task: Task, first: int, values: list[list[Any]]) -> Rows:
    if task.version != __version__:
        raise SimulationError(f"A worker has vehsim {__version__}. Give it {task.version}.")
    with _lock:
        if task.fingerprint not in _runners:
            for stale in list(_runners)[:-_RUNNERS_KEPT]:
                del _runners[stale]
            _runners[task.fingerprint] = _Runner(task)
        start, text = time.perf_counter(), io.StringIO()
        rows = (
            _runners[task.fingerprint].row(run, changes, task.must_finish)
            for run, changes in enumerate(values, first)
        )
        csv.writer(text, lineterminator="\n").writerows(rows)
    return Rows(text.getvalue(), len(values), time.perf_counter() - start)
