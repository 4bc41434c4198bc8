"""The rows of a text table or a spreadsheet, as cells of text."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from vehsim.inputs.cells import is_value
from vehsim.inputs.errors import InputError, Problem, choices
from vehsim.inputs.text import read_text

MAX_ROWS = 3_000_000
MAX_BYTES = 600_000_000
SAMPLE_ROWS = 400
LONGEST_PREAMBLE = 10_000

Rows = Callable[[], Iterator[list[str]]]
"""Starts again from the first row on each call."""

_DELIMITERS = ("\t", ";", "|", ",", " ")
_Row = TypeVar("_Row")


def open_rows(path: Path, sheet: str | None, is_log: bool) -> Rows:
    """A row of a log is expected to hold two values at least; of any other table, one."""
    least = 2 if is_log else 1
    if path.suffix.lower() in (".xlsx", ".xlsm") and path.is_file():
        rows = _workbook_rows(path, sheet, least, is_log)
        return lambda: iter(rows)
    if path.suffix.lower() in (".xls", ".ods"):
        raise InputError(
            Problem(str(path), "", "this format is not read. Save it as .xlsx or .csv.")
        )
    text = read_text(path, MAX_BYTES)
    _check_size(path, text.count("\n"))
    if "\0" in text:
        raise InputError(Problem(str(path), "", "is not text. Export the table as .csv or .xlsx."))
    for _, sample in samples(_lines(text), is_log):
        shares = {mark: _share_of_values(sample, mark, least) for mark in _DELIMITERS}
        delimiter = max(shares, key=shares.__getitem__)
        if shares[delimiter][0]:
            break
    return lambda: (_split(line, delimiter) for line in _lines(text))


def samples(rows: Iterable[_Row], is_log: bool) -> Iterator[tuple[int, list[_Row]]]:
    """The first rows; for a log, then later ones with their offset, in case its preamble is long.

    They overlap by half, so that a header is never parted from its data.
    """
    rows, half = iter(rows), SAMPLE_ROWS // 2
    sample = list(islice(rows, SAMPLE_ROWS))
    yield 0, sample
    for offset in range(half, LONGEST_PREAMBLE if is_log else 0, half):
        if not (more := list(islice(rows, half))):
            return
        sample = sample[half:] + more
        yield offset, sample


def _check_size(path: Path, rows: int) -> None:
    if rows > MAX_ROWS:
        message = f"has more than the limit of {MAX_ROWS:,} rows. Shorten it, or lower its rate."
        raise InputError(Problem(str(path), "", message))


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1


def _split(line: str, delimiter: str) -> list[str]:
    """Line by line, so that a stray quote in a title cannot swallow the table."""
    if delimiter == " ":
        line = " ".join(line.split())
    cells = line.split(delimiter)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _share_of_values(lines: list[str], delimiter: str, least: int) -> tuple[int, bool, float, int]:
    """How well a delimiter suits the later half of the sample, where the data is.

    First by the rows that have values; then by whether a header has as many cells, which tells a
    lone column's decimal comma from a separator; then by the share of cells that are values; and
    last by the columns that it finds under a header.
    """
    rows = [_split(line, delimiter) for line in lines if line.strip()]
    earlier, later = rows[: len(rows) // 2], rows[len(rows) // 2 :]
    heads = [row for row in earlier if not any(map(is_value, row))]
    fits = not heads or not later or any(len(head) == len(later[-1]) for head in heads)
    rows = [[cell for cell in row if cell] for row in later]
    # A cell that holds a space or a tab between two numbers is a sign of the wrong delimiter.
    counts = [sum(is_value(cell) and not _is_two_numbers(cell) for cell in row) for row in rows]
    return (
        sum(count >= least for count in counts),
        fits or least > 1,
        sum(counts) / max(sum(map(len, rows)), 1),
        len(later[-1]) if heads and later and least == 1 else 0,
    )


def _is_two_numbers(cell: str) -> bool:
    _, *groups = cell.split()
    return ":" not in cell and any(
        len(group.replace(",", ".").split(".")[0]) != 3 for group in groups
    )


def _workbook_rows(path: Path, sheet: str | None, least: int, is_log: bool) -> list[list[str]]:
    try:
        import openpyxl
    except ImportError:
        remedy = "needs an extra. Install it: pip install 'vehsim[excel]'"
        raise InputError(Problem(str(path), "", remedy)) from None
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                raise InputError(Problem(str(path), "", "is too large. Export the table as .csv."))
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
        page = book[_sheet_name(path, book, sheet, least)]
        page.reset_dimensions()  # some programs write wrong ones
        rows = [
            [_as_shown(cell) if is_log else _cell_text(cell.value) for cell in row]
            for row in islice(page.rows, MAX_ROWS + 1)
        ]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in any of the libraries beneath
        message = f"is no readable workbook ({error}). Save it again, or export it as .csv."
        raise InputError(Problem(str(path), "", message)) from None
    _check_size(path, len(rows))
    return rows


def _sheet_name(path: Path, book: Any, wanted: str | None, least: int) -> str:
    def has_numbers(page: Any) -> bool:
        page.reset_dimensions()
        rows = islice(page.values, SAMPLE_ROWS)
        return sum(sum(is_value(_cell_text(cell)) for cell in row) >= least for row in rows) >= 2

    if wanted is not None:
        if wanted in book.sheetnames:
            return wanted
        raise InputError(Problem(str(path), "sheet", choices(wanted, book.sheetnames)))
    names = [page.title for page in book.worksheets if has_numbers(page)]
    if len(names) > 1:
        listed = ", ".join(f'"{name}"' for name in names)
        raise InputError(
            Problem(str(path), "sheet", f"{listed} each hold a table. Set sheet to one.")
        )
    return str(names[0] if names else book.sheetnames[0])


def _as_shown(cell: Any) -> str:
    """A cell that shows 6% holds 0.06, unless its format has the sign as a literal."""
    is_percent = type(cell.value) in (int, float) and "%" in cell.number_format
    if is_percent and "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", cell.number_format):
        return f"{100 * cell.value:.15g}%"
    return _cell_text(cell.value)


def _cell_text(value: object) -> str:
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else str(value).strip()
