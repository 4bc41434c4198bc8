"""Every design that a search tried, over each key that it adjusted."""

import numpy as np

from vehsim.report.charts import colours
from vehsim.report.plots import style
from vehsim.studies.optimise.findings import Optimum
from vehsim.studies.sweep.parameters import as_text

_MOST_KEYS = 8


def plot_optimum(found: Optimum) -> style.Sheet:
    keys = list(found.values.items())[:_MOST_KEYS]
    columns = min(len(keys), 2)
    sheet, panels = style.new_sheet(
        "The designs that were tried", found.name, -(-len(keys) // columns), columns
    )
    sheet.set_figheight(sheet.get_figheight() + 0.8)
    aims = np.array([each.aim for each in found.tried])
    margins = 100 * np.array([each.least_margin for each in found.tried])
    has_failed = np.isnan(aims) & np.isnan(margins)
    is_feasible = np.array([each.is_feasible for each in found.tried])
    best = [each.values for each in found.tried].index(
        [each.value for each in found.values.values()]
    )
    for index, ((key, chosen), panel) in enumerate(zip(keys, panels, strict=False)):
        values = [each.values[index] for each in found.tried]
        places = np.array([v if type(v) is float else style.plain(as_text(v), 24) for v in values])
        aim = found.aim["name"] if found.aim else ""
        shows_margin = not aim or (aim == key and found.requirements)  # or it would be a diagonal
        merits = margins if shows_margin else aims
        if has_failed.any():
            along_the_foot = places[has_failed], np.full(has_failed.sum(), 0.02)
            panel.plot(
                *along_the_foot,
                "x",
                color=colours.GREY,
                markersize=4,
                label="failed",
                transform=panel.get_xaxis_transform(),
            )
        for rows, colour, label in (
            (~is_feasible & ~has_failed, colours.GREY, "misses a requirement"),
            (is_feasible, colours.BLUE, "meets all" if found.requirements else "tried"),
        ):
            if rows.any():
                panel.plot(places[rows], merits[rows], ".", color=colour, markersize=4, label=label)
        word = "chosen" if found.feasible else "nearest"
        panel.plot(
            places[best : best + 1], merits[best], "*", color=colours.RED, markersize=14, label=word
        )
        panel.set_xlabel(style.plain(key, 56) + f" [{chosen.unit}]" * bool(chosen.unit))
        panel.set_ylabel("Least margin [%]" if shows_margin else style.plain(aim, 40))
        panel.margins(0.05)
    for panel in panels[len(keys) :]:
        panel.set_visible(False)
    style.legend(panels[0])
    return sheet
