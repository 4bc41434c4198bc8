"""What a finished sweep shows: percentiles, and which keys matter most."""

import csv
import math
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from vehsim.inputs.errors import InputError, Problem
from vehsim.kernel.records import Floats
from vehsim.simulation.scenario import Scenario
from vehsim.studies.sweep.design import Design
from vehsim.studies.sweep.messages import MessageKinds
from vehsim.studies.sweep.parameters import Parameter
from vehsim.studies.sweep.ranking import Factor
from vehsim.version import __version__

FORMAT = 1
PERCENTILES = (0, 5, 25, 50, 75, 95, 100)


@dataclass(frozen=True)
class Sweep:
    name: str
    varied: dict[str, str]
    """The values of each key, in words."""
    samples: int
    seed: int
    runs: int
    failed: int
    warned: int
    first_error: str | None
    run_errors: list[dict[str, Any]]
    run_warnings: list[dict[str, Any]]
    warnings: list[str]
    """Warnings about the sweep as a whole."""
    percentiles: dict[str, dict[str, float]]
    ranking: dict[str, dict[str, float]]
    """For each output that varies, the share of its variance that each key explains alone."""
    table: dict[str, Floats] = field(repr=False)
    """NaN where a run has no value. A key's words are numbered, in the order of `labels`."""
    labels: dict[str, list[str]] = field(repr=False)
    scenario: Scenario = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The content of `sweep.json`."""
        content = {each.name: getattr(self, each.name) for each in fields(self) if each.repr}
        return {"format": FORMAT, "vehsim": __version__, **content}


def read_sweep(path: Path, scenario: Scenario, design: Design) -> Sweep:
    parameters = design.parameters
    labels: dict[str, list[str]] = {
        parameter.column: [] for parameter in parameters if not parameter.is_numeric
    }
    warnings, errors = MessageKinds(), MessageKinds()
    try:
        table = _read_table(path, labels, warnings, errors)
    except (ValueError, csv.Error):
        fault = "has been edited since it was written. Restore it, or give --restart to drop it."
        raise InputError(Problem(str(path), "", fault)) from None
    outputs = {
        name: values
        for name, values in list(table.items())[1 + len(parameters) :]
        if not np.isnan(values).all()
    }
    factors = {
        parameter.key: Factor(table[parameter.column], bool(parameter.distribution))
        for parameter in parameters
    }
    ranking = {
        name: _ranked(factors, values)
        for name, values in outputs.items()
        if _varies(values) and "residual" not in name
    }
    idle_keys = () if errors.runs else _idle_keys(parameters, table, ranking)
    return Sweep(
        name=scenario.name,
        varied={parameter.key: parameter.description for parameter in parameters},
        samples=design.samples,
        seed=design.seed,
        runs=len(table["run"]),
        failed=errors.runs,
        warned=warnings.runs,
        first_error=next(
            (f"Run {kind['first_run']}: {kind['text']}" for kind in errors.kinds), None
        ),
        run_errors=errors.kinds,
        run_warnings=warnings.kinds,
        warnings=[*scenario.file_warnings, *idle_keys],
        percentiles={name: _percentiles(values) for name, values in outputs.items()},
        ranking=ranking,
        table=table,
        labels=labels,
        scenario=scenario,
    )


def _read_table(
    path: Path, labels: dict[str, list[str]], warnings: MessageKinds, errors: MessageKinds
) -> dict[str, Floats]:
    numbers = array("d")
    with path.open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file)
        names = next(rows)[:-2]
        worded = [(names.index(column), words) for column, words in labels.items()]
        for *cells, warning, error in rows:
            if len(cells) != len(names):
                raise ValueError
            for index, words in worded:
                if cells[index] not in words:
                    words.append(cells[index])
                cells[index] = str(words.index(cells[index]))
            numbers.extend([float(cell) if cell else math.nan for cell in cells])
            warnings.note(int(cells[0]), warning)
            errors.note(int(cells[0]), error)
    return dict(zip(names, np.frombuffer(numbers).reshape(-1, len(names)).T, strict=True))


def _percentiles(values: Floats) -> dict[str, float]:
    known = values[~np.isnan(values)]
    levels = zip(PERCENTILES, np.percentile(known, PERCENTILES).tolist(), strict=True)
    return {"count": len(known)} | {f"p{share}": level for share, level in levels}


def _varies(values: Floats) -> bool:
    """Whether the values differ by more than the integrator's choice of steps can explain."""
    return bool(np.nanmax(values) - np.nanmin(values) > 1e-4 * np.nanmax(np.abs(values)))


def _ranked(factors: dict[str, Factor], values: Floats) -> dict[str, float]:
    shares = {key: factor.share(values) for key, factor in factors.items()}
    return dict(sorted(shares.items(), key=lambda item: -item[1]))


def _idle_keys(
    parameters: list[Parameter], table: dict[str, Floats], ranking: dict[str, dict[str, float]]
) -> Iterator[str]:
    for parameter in parameters:
        if np.ptp(table[parameter.column]) and all(
            s[parameter.key] < 1e-15 for s in ranking.values()
        ):
            yield f"{parameter.key} changes no figure. Another key wins over it, or no run uses it."
