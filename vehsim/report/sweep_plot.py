"""For each figure of a sweep: its spread, the ranking, and its values over the leading keys."""

import numpy as np
from matplotlib.axes import Axes

from vehsim.report import style
from vehsim.report.content import folded
from vehsim.report.style import Sheet, legend, new_sheet
from vehsim.studies.sweep.findings import Sweep

_MOST_POINTS, _MOST_LEVELS, _MOST_BARS = 5000, 8, 8


def plot_sweep(sweep: Sweep, outputs: list[str]) -> Sheet:
    sheet, panels = new_sheet(sweep.name, len(outputs), 3)
    sheet.set_size_inches(13, 0.8 + 3.2 * len(outputs))
    for index, name in enumerate(outputs):
        spread, ranks, over = panels[3 * index : 3 * index + 3]
        _spread(spread, sweep, name)
        if ranking := sweep.ranking.get(name):
            _ranks(ranks, ranking)
            _over_the_keys(over, sweep, name)
        else:
            ranks.text(0, 0.5, "It does not vary.")
            ranks.set_axis_off()
            over.set_axis_off()
    return sheet


def _spread(panel: Axes, sweep: Sweep, name: str) -> None:
    known = sweep.table[name][~np.isnan(sweep.table[name])]
    bins = min(max(len(known) // 8, 10), 40)
    panel.hist(
        known if name in sweep.ranking else np.full_like(known, known.mean()), bins, color=style.SKY
    )
    marks = {"p5": (":", "5 and 95 %"), "p50": ("-", "median"), "p95": (":", None)}
    for level, (dashes, label) in marks.items():
        panel.axvline(sweep.percentiles[name][level], color=style.INK, ls=dashes, label=label)
    panel.ticklabel_format(axis="x", useOffset=False)
    panel.locator_params(axis="x", nbins=6)
    panel.set(xlabel=name, ylabel="Runs")
    legend(panel)


def _ranks(panel: Axes, ranking: dict[str, float]) -> None:
    keys = list(ranking)[:_MOST_BARS]
    panel.barh(
        [folded(key) for key in keys], [100 * ranking[key] for key in keys], color=style.BLUE
    )
    panel.set(
        xlabel="Share of the variance [%]", xlim=(0, 100), ylim=(max(len(keys), 3) - 0.5, -0.5)
    )


def _over_the_keys(panel: Axes, sweep: Sweep, name: str) -> None:
    """The second key gives the colours."""
    columns = {column.partition(" [")[0]: column for column in sweep.table}
    first, *others = (columns[key] for key in sweep.ranking[name])
    rows = np.sort(np.random.default_rng(0).permutation(sweep.runs)[:_MOST_POINTS])
    x, y = sweep.table[first][rows], sweep.table[name][rows]
    size = 30 if len(rows) < 100 else 5
    second = sweep.table[others[0]][rows] if others else np.zeros(len(rows))
    if len(levels := np.unique(second)) > _MOST_LEVELS:
        dots = panel.scatter(x, y, size, second, cmap="viridis", linewidths=0)
        panel.figure.colorbar(dots, ax=panel, label=folded(others[0]))
    else:
        words = sweep.labels.get(others[0]) if others else None
        for level, colour in zip(levels, style.SERIES, strict=False):
            label = style.plain(words[int(level)] if words else f"{level:g}", 20)
            panel.scatter(x[second == level], y[second == level], size, colour, lw=0, label=label)
        if others:
            legend(panel, title=others[0])
    if words := sweep.labels.get(first):
        panel.set_xticks(range(len(words)), [style.plain(word, 16) for word in words])
    panel.ticklabel_format(axis="y", useOffset=False)
    panel.set(xlabel=first, ylabel=folded(name))
    panel.margins(x=0.08)
