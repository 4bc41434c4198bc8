"""`sweep.csv`, which grows in the order of the runs and so can be taken up where it ends."""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from vehsim.inputs.errors import InputError, Problem
from vehsim.storage.results import json_text, read_json, write_results
from vehsim.storage.tables import text_cell

TABLE, KIND = "sweep.csv", "sweep"
_NEXT = "sweep-next.csv"
_REMEDY = "choose another --out, or give --restart to drop it."


class Plan(NamedTuple):
    header: list[str]
    fingerprint: str
    runs: int


@contextmanager
def journal(folder: Path, plan: Plan, restart: bool) -> Iterator[tuple[BinaryIO, int]]:
    """The file, open at its end, and the number of runs that it holds.

    A finished sweep stays whole until the one that replaces it has finished too.
    """
    folder.mkdir(parents=True, exist_ok=True)
    table = folder / TABLE
    is_wanted = read_json(_state_of(table)).get("fingerprint") == plan.fingerprint and not restart
    if is_wanted or not _is_finished(table):
        with _opened(table, plan, restart) as (file, done):
            if not done:
                write_results(folder, KIND, {})
            yield file, done
        return
    with _opened(folder / _NEXT, plan, restart) as opened:
        yield opened
    write_results(folder, KIND, {})
    _state_of(table).unlink()  # first, so that no table is ever under another one's state
    (folder / _NEXT).replace(table)
    _state_of(folder / _NEXT).replace(_state_of(table))


def _state_of(table: Path) -> Path:
    return table.with_name(f"{table.stem}-state.json")


def _is_finished(table: Path) -> bool:
    if not table.is_file():
        return False
    with table.open("rb") as file:
        return bool(_saved_rows(file)[0] == read_json(_state_of(table)).get("runs", -1))


@contextmanager
def _opened(table: Path, plan: Plan, restart: bool) -> Iterator[tuple[BinaryIO, int]]:
    state, header = read_json(_state_of(table)), _line(plan.header)
    for path in (table, _state_of(table)):
        if "fingerprint" not in state and path.exists() and path.stat().st_size:
            raise _refusal(
                path, "is not from a sweep of vehsim's. Move it, or choose another --out."
            )
    with table.open("a+b") as file:
        _claim(file, table.parent)
        done, end = _saved_rows(file)
        if restart or done == 0:
            file.truncate(0)
            _state_of(table).write_text(
                json_text({"fingerprint": plan.fingerprint, "runs": plan.runs})
            )
            file.write(header)
            file.flush()
            yield file, 0
            return
        file.seek(0)
        is_same = state["fingerprint"] == plan.fingerprint
        if done is None or (is_same and file.readline() != header):
            raise _refusal(table, f"has been edited since it was written. Restore it, {_REMEDY}")
        if not is_same:
            fault = "is an unfinished sweep of another scenario or other values."
            raise _refusal(table, f"{fault} Undo the change to go on with it, {_REMEDY}")
        file.truncate(end)
        yield file, done


def _saved_rows(file: BinaryIO) -> tuple[int | None, int]:
    """How many whole rows there are, or None if they are not numbered in order; and their end."""
    file.seek(0)
    rows, end = 0, len(file.readline())
    for line in file:
        if not line.endswith(b"\n"):  # a kill may have cut the last one short
            break
        if not line.startswith(b"%d," % (rows + 1)):
            return None, end
        rows, end = rows + 1, end + len(line)
    return rows, end


def _line(cells: list[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(map(text_cell, cells))
    return text.getvalue().encode()


def _refusal(path: Path, fault: str) -> InputError:
    return InputError(Problem(str(path), "", fault))


def _claim(file: BinaryIO, folder: Path) -> None:
    """Two sweeps in one folder would double rows. Windows has no such lock."""
    try:
        import fcntl

        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        fault = "another sweep is writing here. Wait for it, or choose another folder."
        raise InputError(Problem(str(folder), "--out", fault)) from None
    except (ImportError, OSError):
        pass
