"""The look that all plots share."""

import io
import textwrap
import warnings
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from vehsim.inputs.text import one_line

# The Okabe-Ito colours, which stay apart for colour-blind readers.
BLUE, SKY, ORANGE, RED = "#0072B2", "#56B4E9", "#E69F00", "#D55E00"
GREEN, PURPLE, YELLOW, GREY, INK = "#009E73", "#CC79A7", "#F0E442", "#999999", "#222222"
BROWN, MINT, VIOLET, SAND = "#8C510A", "#9BD9B5", "#7B5EA7", "#D8C59A"

SERIES = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY, INK, BROWN)
_BRAKE_COLOURS = {"front": BLUE, "front_left": BLUE, "front_right": SKY, "dyno": BLUE}
_BRAKE_COLOURS |= {"rear": ORANGE, "rear_left": ORANGE, "rear_right": BROWN}


class Sheet(Figure):
    """A figure that needs neither pyplot nor a display, and shows itself in a notebook."""

    def png(self, dpi: int = 150) -> bytes:
        buffer = io.BytesIO()
        with warnings.catch_warnings():
            # A title in a script that the font lacks is no reason to alarm anyone.
            warnings.filterwarnings("ignore", "Glyph .* missing")
            self.savefig(buffer, format="png", dpi=dpi)
        return buffer.getvalue()

    def _repr_png_(self) -> bytes:
        return self.png(dpi=100)


def new_sheet(title: str, rows: int, columns: int = 1, **shared: Any) -> tuple[Sheet, list[Axes]]:
    size = (7.5 if columns == 1 else 6 * columns, 1.6 + 2.5 * rows)
    sheet = Sheet(figsize=size, layout="constrained")
    heading = textwrap.fill(one_line(title), min(66 * columns, 110), max_lines=2)
    sheet.suptitle(heading, fontweight="bold", parse_math=False)
    panels: list[Axes] = list(sheet.subplots(rows, columns, squeeze=False, **shared).flat)
    for panel in panels:
        panel.grid(color="#e6e6e6")
        panel.set_axisbelow(True)
        panel.spines[["top", "right"]].set_visible(False)
        panel.margins(x=0)
    return sheet, panels


def legend(panel: Axes, columns: int = 4, title: str | None = None) -> None:
    """Above the panel, where it hides no curve."""
    panel.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        title=title,
        title_fontsize="small",
        alignment="left",
        frameon=False,
        fontsize="small",
        borderaxespad=0.1,
        columnspacing=1.2,
    )


def plain(text: str, longest: int) -> str:
    """A user's text as a label: short, and with nothing that Matplotlib takes for a formula."""
    line = one_line(text)
    if len(line) > longest:  # variants of a name differ at one end or the other
        line = f"{line[: longest // 2]}…{line[1 - longest // 2 :]}"
    return line.replace("$", r"\$")


def show_zero(panel: Axes, least: float = 0.0) -> None:
    """The axis reaches up to `least`, so that rounding errors are not magnified."""
    low, high = panel.dataLim.intervaly
    low, high = min(low, 0.0), max(high, least)  # with nothing drawn, both become zero
    room = 0.06 * (high - low) or 1.0
    panel.set_ylim(low - room if low < -room / 100 else 0.0, high + room)


def brake_line(brake: str) -> dict[str, Any]:
    """The colour and label of a brake's curves."""
    return {"color": _BRAKE_COLOURS[brake], "label": brake.replace("_", " ")}
