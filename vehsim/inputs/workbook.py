"""The cells of an `.xlsx` workbook, as the text that they show."""

import io
import re
import zipfile
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from vehsim.inputs.cells import is_value
from vehsim.inputs.errors import InputError, Problem, choices
from vehsim.inputs.table_limits import MAX_BYTES, MAX_ROWS, SAMPLE_ROWS


def workbook_rows(path: Path, sheet: str | None, least: int, is_log: bool) -> list[list[str]]:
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
