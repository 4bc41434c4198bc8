"""A finished sweep, as a report and as files."""

from collections.abc import Iterator, Sequence

from vehsim.report.content import Grid, Report, significant
from vehsim.report.page import flat_keys, input_grids, report_page
from vehsim.storage.files import Content
from vehsim.storage.results import json_text
from vehsim.studies.sweep.findings import Sweep

_HEADLINES = ("stopping_distance_m", "peak_surface_temperature_C")
_LEVELS = {"p0": "lowest", "p5": "5 %", "p50": "median", "p95": "95 %", "p100": "highest"}


def sweep_report(sweep: Sweep, wanted: Sequence[str] = ()) -> Report:
    """Of the `wanted` columns, or else of the distances and the peak temperatures."""
    outputs = _shown(sweep, wanted)
    spreads = [
        [name, *(significant(sweep.percentiles[name][p]) for p in _LEVELS)] for name in outputs
    ]
    shares: list[list[str]] = []
    for name in filter(sweep.ranking.get, outputs):
        shares += [[name], *([k, f"{100 * v:.0f} %"] for k, v in sweep.ranking[name].items())]
    tables = [
        Grid(["Varied", "over"], list(sweep.varied.items()), "<<"),
        Grid(["Figure", *_LEVELS.values()], spreads),
        Grid(["What matters most", "share of the variance"], shares),
    ]
    warnings = [*sweep.warnings, *_gaps(sweep, wanted or outputs)]
    return Report(f"{sweep.name}: {sweep.runs} runs", [t for t in tables if t.rows], warnings)


def _shown(sweep: Sweep, wanted: Sequence[str]) -> list[str]:
    usual = [name for name in sweep.percentiles if name.endswith(_HEADLINES)]
    return [name for name in wanted or usual if name in sweep.percentiles]


def _gaps(sweep: Sweep, outputs: Sequence[str]) -> Iterator[str]:
    if sweep.failed:
        yield f"Failed, and left out: {sweep.failed}. {sweep.first_error}"
    if sweep.warned:
        yield f"Runs with warnings, which are in sweep.csv: {sweep.warned}. {sweep.first_warning}"
    for name in outputs:
        if missing := sweep.runs - sweep.failed - sweep.percentiles.get(name, {}).get("count", 0):
            yield f"Runs without a {name}, and left out of it: {missing}."


def sweep_files(sweep: Sweep, plots: bool, wanted: Sequence[str] = ()) -> dict[str, Content]:
    pictures = {}
    if plots and (outputs := _shown(sweep, wanted)):
        from vehsim.report.sweep_plot import plot_sweep  # Matplotlib is slow to import

        pictures["sweep.png"] = plot_sweep(sweep, outputs).png(dpi=130)
    keys = dict(flat_keys(sweep.scenario.as_typed)) | dict.fromkeys(sweep.varied, "varied")
    return {
        "report.html": report_page(sweep_report(sweep, wanted), input_grids(keys), pictures),
        "sweep.json": json_text(sweep.to_dict()),
        **pictures,
    }
