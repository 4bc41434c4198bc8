"""Sets up the search for a design, runs it, and gathers what it found."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import product
from pathlib import Path
from typing import Any

from vehsim.inputs.document import Document, Source, document_of
from vehsim.inputs.errors import InputError, Problem
from vehsim.simulation.errors import SimulationError
from vehsim.simulation.progress import stage
from vehsim.simulation.scenario import Scenario
from vehsim.studies.optimise.choices import Choice, choice_of
from vehsim.studies.optimise.findings import Optimum, Tried, chosen_values, judged
from vehsim.studies.optimise.goals import figure_of, requirement_of
from vehsim.studies.optimise.search import Aim, Search
from vehsim.studies.optimise.trials import Case, Trial, Trials
from vehsim.studies.sweep.design import Design
from vehsim.studies.sweep.parameters import Parameter, as_text, parse_parameter
from vehsim.studies.sweep.pools import open_pool
from vehsim.studies.sweep.study import prepared
from vehsim.studies.sweep.worker import Task, output_names, run_rows
from vehsim.studies.variants import Variants, child_of

_DESIGNS, _MORE_FOR_EACH_KEY, _MOST_DESIGNS = 200, 300, 1_000_000
_MOST_CASES = 200
_SAME = 1e-5  # of a figure: a smaller difference is the integrator's
_Given = Mapping[str, str | Iterable[Any]]


def optimise(
    path: Source | Document | Sequence[Source | Document],
    adjust: _Given,
    *,
    minimise: str | None = None,
    maximise: str | None = None,
    require: str | Sequence[str] = (),
    across: _Given | None = None,
    overrides: Mapping[str, Any] | None = None,
    designs: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Optimum:
    """Find the values of some keys that meet requirements, or that are best by an aim.

    Args:
        path: The scenario's file, or a mapping as for `load`; or a list of several.
        adjust: By dotted key, a range such as "4..20 mm", or a list such as "34,36,38 mm".
        minimise: A column of `sweep.csv`, or an adjusted key. Its worst case counts.
        maximise: Likewise, in its place.
        require: Texts such as "stopping_distance_m<=40". Each must hold in every case.
        across: By dotted key, a list of values. Each scenario is tried with each of them.
        overrides: Values that hold for all runs, as for `load`.
        designs: About how many to try; by default 200, and 300 more for each key.
        seed: The same one gives the same search.
        workers: How many processes; by default one for each core.
        scheduler: The address of a Dask scheduler, in place of those.

    Returns:
        The names of `optimise.json` as attributes. If `feasible` is false, it is the nearest design
        that was found. `save` writes its scenario and its report.

    Raises:
        InputError: For a bad scenario, key, name or requirement.
        SimulationError: If no design could be run.
    """
    sources = path if isinstance(path, list | tuple) else [path]
    documents = _named([document_of(source, overrides) for source in sources])  # type: ignore[arg-type]
    choices = [choice_of(*item) for item in adjust.items()]
    others = [parse_parameter(*item) for item in (across or {}).items()]
    require = [require] if isinstance(require, str) else require
    budget = _DESIGNS + _MORE_FOR_EACH_KEY * len(choices) if designs is None else designs
    _check(choices, others, len(documents), [minimise, maximise], require, budget)

    tasks: list[Task] = []
    cases: list[Case] = []
    file_warnings: list[str] = []
    for name, document in documents.items():
        scenario, task = prepared(document, Design([*map(_some_of, choices), *others], 1, seed))
        labels = [name] * (len(documents) > 1 or not others)
        for values in product(*(other.values for other in others)):
            label = ", ".join([*labels, *map(_label, others, values)])
            cases.append(Case(label, name, len(tasks), list(values), output_names(scenario)))
        tasks.append(task._replace(must_finish=True))
        file_warnings += scenario.file_warnings
    choices = [c.in_whole_numbers() if _is_a_count(scenario, c) else c for c in choices]
    units = {c.parameter.key: c.parameter.unit for c in choices if c.parameter.is_numeric}
    known = {case.scenario: [*case.names, *units] for case in cases}
    requirements, aim = [requirement_of(text, known, units) for text in require], None
    if aimed := minimise or maximise:
        option = "--minimise" if minimise else "--maximise"
        aim = Aim(figure_of(option, aimed, known), 1 if minimise else -1)
    figures = [each.figure for each in (*requirements, aim) if each]

    with stage("Optimising"):
        for case in () if scheduler else {case.task: case for case in cases}.values():
            middle = [choice.value(choice.bounds[1] / 2) for choice in choices]
            run_rows(tasks[case.task], 0, [middle + case.values])  # this compiles, for all workers
        with open_pool(tasks, workers, scheduler, advice="Run it again.") as pool:
            trials = Trials(choices, cases, figures, pool)
            search = Search(choices, aim, requirements, trials, budget)
            best, every = search.run(seed), list(trials.done.values())
    if best.error:
        raise SimulationError(f"No design could be run. For one of them: {best.error}")
    if aim and math.isnan(aim.worst(best)):
        fault = f"no design gives {aim.figure}, since that never happens. Choose another aim."
        raise InputError(Problem("", option, fault))

    results = judged(requirements, search, best, every, aim)
    changes = {
        c.parameter.key: c.parameter.typed(v) for c, v in zip(choices, best.values, strict=True)
    }
    return Optimum(
        name=next(iter(documents.values())).written.get("name", "Unnamed scenario"),
        feasible=all(each.is_met for each in results),
        values=chosen_values(choices, best),
        aim={"name": str(aim.figure), "is_minimised": aim.sign > 0, "value": aim.worst(best)}
        if aim
        else None,
        requirements=results,
        designs=len(every),
        failed_designs=sum(bool(trial.error) for trial in every),
        seed=seed,
        warnings=[*dict.fromkeys(file_warnings), *_warnings(search, aim, every), *best.warnings],
        tried=[_tried(search, aim, trial) for trial in every],
        written={name: Variants(each.written).typed(changes) for name, each in documents.items()},
    )


def _named(documents: list[Document]) -> dict[str, Document]:
    """Name the documents after their files, with a number if two names are alike."""
    stems = [Path(os.fspath(document.path)).stem for document in documents]
    names = stems if len(set(stems)) == len(stems) else [f"{s}-{n}" for n, s in enumerate(stems, 1)]
    return dict(zip(names, documents, strict=True))


def _check(
    choices: list[Choice],
    others: list[Parameter],
    scenarios: int,
    aims: list[str | None],
    require: Sequence[str],
    budget: int,
) -> None:
    cases = scenarios * math.prod(len(other.values) for other in others)
    twice = {choice.parameter.key for choice in choices} & {other.key for other in others}
    faults = (
        (
            not choices,
            "--adjust",
            'missing. Example: --adjust "vehicle.front.brake.rotor.thickness=8..30 mm"',
        ),
        (
            not (any(aims) or require),
            "--require",
            "missing. Give a requirement, --minimise or --maximise.",
        ),
        (all(aims), "--maximise", "there is --minimise too. Make one of them a requirement."),
        (
            any(other.distribution for other in others),
            "--across",
            'takes a list. Example: "road.friction=0.5,0.9"',
        ),
        (twice, "--across", f"{', '.join(twice)} is adjusted too. Give it to one of the two."),
        (
            not 1 <= cases <= _MOST_CASES,
            "--across",
            f"makes {cases} cases. Give 1 to {_MOST_CASES}.",
        ),
        (not 20 <= budget <= _MOST_DESIGNS, "--designs", f"must be from 20 to {_MOST_DESIGNS:,}."),
    )
    if problems := [Problem("", option, text) for is_wrong, option, text in faults if is_wrong]:
        raise InputError(*problems)


def _some_of(choice: Choice) -> Parameter:
    """A few of the choice's values, with which to check its key and its unit."""
    values = [choice.value(place) for place in (0.5, 0.25, 0.75, 0.0, 1.0)]
    return choice.parameter._replace(values=values) if choice.is_a_range else choice.parameter


def _is_a_count(scenario: Scenario, choice: Choice) -> bool:
    value: object = reduce(child_of, choice.parameter.key.split("."), scenario)
    return type(value) is int


def _label(parameter: Parameter, value: Any) -> str:
    text = f"{value:g} {parameter.unit}" if type(value) is float else as_text(value)
    return f"{parameter.key.rpartition('.')[2]} {text}".strip()


def _tried(search: Search, aim: Aim | None, trial: Trial) -> Tried:
    if trial.error:
        return Tried(trial.values, math.nan, math.nan, False)
    margin = min(search.margins(trial), default=math.nan)
    return Tried(
        trial.values, aim.worst(trial) if aim else math.nan, margin, not search.rank(trial)[0]
    )


def _warnings(search: Search, aim: Aim | None, every: list[Trial]) -> Iterator[str]:
    aims = [aim.worst(trial) for trial in every if aim and not trial.error]
    if aim and len(aims) > 1 and all(math.isclose(v, aims[0], rel_tol=_SAME) for v in aims):
        yield f"No adjusted key changes {aim.figure}, so this design is no better than another."
    if failed := [trial.error for trial in every if trial.error]:
        yield f"{len(failed)} of the {len(every)} designs failed. The first: {failed[0]}"
    for figure, scatter in search.scatter.items():
        yield (
            f"{figure} jumps by about ±{scatter:.2g} with the least change, as it does under ABS. "
            "The search leaves a requirement that much room, and cannot tell aims apart by less."
        )
