"""Shows a report as one self-contained page, which prints well."""

import base64
import struct
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from vehsim.inputs.table import REMOVED, as_toml
from vehsim.inputs.text import one_line
from vehsim.report.content import Grid, Report
from vehsim.version import __version__

_NARROW_PICTURE = 1400  # pixels: two such fit side by side
_LONGEST_VALUE = 400  # characters: a pedal's table may have thousands of pairs


class _Picture(NamedTuple):
    name: str
    png: bytes
    width: int
    height: int


def report_page(report: Report, inputs: Sequence[Grid], pictures: Mapping[str, bytes]) -> str:
    """`pictures` are PNG files by their names."""
    shown = [
        _Picture(name, png, *struct.unpack(">II", png[16:24])) for name, png in pictures.items()
    ]
    across = [own for own in shown if own.width > _NARROW_PICTURE or len(shown) == 1]
    wide = max((n for n, grid in enumerate(report.tables, 1) if _is_wide(grid)), default=0)
    return render(
        "report.html",
        report=report,
        wide_tables=report.tables[:wide],
        narrow_tables=report.tables[wide:],
        wide_pictures=across,
        narrow_pictures=sorted(set(shown) - set(across), key=lambda own: (-own.height, own.name)),
        inputs=inputs,
    )


def render(template: str, **values: Any) -> str:
    pages = jinja2.Environment(
        loader=jinja2.PackageLoader("vehsim.report"),
        autoescape=True,
        finalize=lambda value: one_line(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    pages.filters["base64"] = lambda data: Markup(base64.b64encode(data).decode())
    return pages.get_template(template).render(version=__version__, **values)


def _is_wide(grid: Grid) -> bool:
    """Whether it needs the whole width of the page."""
    widths = [max(len(row[n]) for row in grid.rows if row[1:]) for n in range(len(grid.headings))]
    return len(widths) > 4 or len(grid.rows) > 25 or sum(widths) > 60


def flat_keys(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each dotted key with its value as it was typed. Of a path, only the file's name is told."""
    for name, value in table.items():
        if isinstance(value, list) and value and all(isinstance(own, Mapping) for own in value):
            value = dict(enumerate(value))
        if isinstance(value, Mapping):
            yield from flat_keys(value, f"{prefix}{name}.")
        elif value != REMOVED:
            plain = value.name if isinstance(value, Path) else value
            text = plain if isinstance(plain, str) else as_toml(plain)
            yield f"{prefix}{name}", text[:_LONGEST_VALUE] + "…" * (len(text) > _LONGEST_VALUE)


def input_grids(keys: Mapping[str, str]) -> list[Grid]:
    """A small table for each part. A brake's own parts stay together."""
    parts: dict[str, list[tuple[str, str]]] = {}
    for dotted_key, value in keys.items():
        *path, name = dotted_key.split(".")
        depth = path.index("brake") + 1 if "brake" in path else 2 if len(path) > 1 else 1
        depth += path[1:2] == ["steps"] or path[1:2] == ["changes"]
        if path:
            rows = parts.setdefault(".".join(path[:depth]), [])
            rows.append((".".join([*path[depth:], name]), value))
    return [Grid([part, ""], rows, "<<") for part, rows in parts.items()]
