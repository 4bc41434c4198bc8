"""The scenarios that a page can open: the user's, the shipped ones, and those that are uploaded."""

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from vehsim import shipped
from vehsim.inputs.document import Document
from vehsim.inputs.errors import InputError, Problem
from vehsim.inputs.toml import read_toml
from vehsim.simulation.scenario import Scenario


class Source(NamedTuple):
    stem: str
    written: dict[str, Any]
    warnings: Sequence[str]
    folder: Path | None = None
    """Where its files lie, if they were uploaded."""


def source_of(document: Document) -> Source:
    warnings = document.validate(Scenario).file_warnings
    return Source(document.path.stem, document.written, warnings, document.only_in)


def shipped_titles() -> Mapping[str, str]:
    """The shipped scenarios' titles by file stem, without the sizing jobs."""
    titles = shipped.titles().items()
    return {stem: title for stem, title in titles if "duty" not in read_toml(_shipped(stem))}


def shipped_source(stem: str) -> Source:
    if stem not in shipped_titles():
        raise InputError(Problem("", stem, "there is no such scenario. Choose one from the list."))
    return source_of(Document(_shipped(stem)))


def _shipped(stem: str) -> Path:
    return shipped.FOLDER / f"{stem}.toml"


def uploaded_source(names: Sequence[str], contents: Sequence[str], folder: Path) -> Source:
    """Save base-64 uploads in `folder`, and open their scenario. It may read no file elsewhere."""
    paths = [folder / (PureWindowsPath(name).name.strip(".") or "unnamed") for name in names]
    try:
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(base64.b64decode(content))
        tables = {path: read_toml(path) for path in paths if path.suffix.lower() == ".toml"}
        bases = {PureWindowsPath(str(table.get("base"))).name for table in tables.values()}
        scenarios = [
            p
            for p, table in tables.items()
            if p.name not in bases and {"manoeuvre", "name"} & set(table)
        ]
        if not (scenarios := scenarios or list(tables)):
            fault = "Choose a scenario's .toml file, together with the files that it refers to."
            raise InputError(Problem("", "", fault))
        return source_of(Document(scenarios[0], only_in=folder))
    except InputError as error:
        raise InputError(*(_reworded_for_upload(p, folder) for p in error.problems)) from None
    except (OSError, ValueError):
        raise InputError(Problem("", "", "The files cannot be taken. Check their names.")) from None


def _reworded_for_upload(problem: Problem, folder: Path) -> Problem:
    file, key, message = (part.replace(str(folder / "_")[:-1], "") for part in problem)
    remedy = "Choose it together with the scenario."
    for advice in (
        "A path is relative to the file that holds it.",
        "Check the name and the folder.",
    ):
        message = message.replace(advice, remedy)
    return Problem(file, key, message)
