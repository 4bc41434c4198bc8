"""One open page: its widgets, and what follows when one of them changes."""

import re
import secrets
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from bokeh.document import Document
from bokeh.models import AutocompleteInput, Button, Column, FileInput, Row, Select

from vehsim.inputs.errors import InputError, Problem
from vehsim.simulation.errors import SimulationError
from vehsim.simulation.run import simulate
from vehsim.studies.variants import Variants
from vehsim.ui import looks, sources
from vehsim.ui.controls import Control
from vehsim.ui.downloads import DOWNLOADS, Shown
from vehsim.ui.drawing import Drawing
from vehsim.ui.keys import Key, first_keys, keys_of
from vehsim.ui.plots import Plot
from vehsim.ui.sources import Source
from vehsim.ui.view import CHARTS, View, drawings_of, figures_html, view_of
from vehsim.ui.worker import Worker

_GIVEN, _UPLOADED, _DEFAULT = " own", " uploaded", "saloon-dry"
_COMPILING = "Running. The first time takes 10 to 15 s."
_HOW_TO_REMOVE = re.compile(r'; \w+ = "" removes it from a base, or with --set')


class Session:
    def __init__(self, page: Document, user_source: Source | None) -> None:
        self.token = secrets.token_urlsafe()
        self.shown: Shown | None = None
        self._page, self._uploads = page, tempfile.TemporaryDirectory(prefix="vehsim-")
        self._user_sources = {_GIVEN: user_source} if user_source else {}
        self._worker = Worker(
            lambda stage, share: self._later(self._show_status, f"{stage}… {share:.0%}")
        )
        self._view: View | None = None
        self._pinned: View | None = None
        self._controls: dict[str, Control] = {}
        self._build()
        self._open(partial(self._source_named, self._choice.value))

    def close(self) -> None:
        self._worker.do(self._uploads.cleanup)

    def _build(self) -> None:
        wide: dict[str, Any] = {
            "sizing_mode": "stretch_width",
            "margin": 0,
            "stylesheets": [looks.WIDGETS],
        }
        self._choice = Select(
            options=self._options(),
            value=_GIVEN if self._user_sources else _DEFAULT,
            name="scenario",
            align="center",
            **wide,
        )
        self._choice.on_change(
            "value", lambda attr, old, new: self._open(partial(self._source_named, new))
        )
        self._upload = FileInput(
            multiple=True,
            name="upload",
            width=220,
            margin=0,
            align="center",
            stylesheets=[looks.WIDGETS],
        )
        self._upload.on_change("filename", self._take_upload)
        self._upload.on_change("value", self._take_upload)
        self._search = AutocompleteInput(
            placeholder="Find any key…",
            search_strategy="includes",
            case_sensitive=False,
            max_completions=12,
            name="search",
            **wide,
        )
        self._search.on_change("value", lambda attr, old, new: self._add_control(new))
        self._pin = Button(label="Pin this run", button_type="primary", name="pin", **wide)
        self._pin.on_click(self._pin_or_unpin)
        reset = Button(label="Reset", name="reset", **wide)
        reset.on_click(lambda: self._open(partial(self._source_named, self._choice.value)))
        self._status, self._figures = looks.text(""), looks.text("", name="figures")
        self._control_list = Column(looks.text(""), sizing_mode="stretch_width")
        self._plots = {name: Plot(name) for name in CHARTS}
        self._plots["path"].keep_to_scale()
        links = (
            f'<a href="download/{self.token}/{suffix}" download>{label}</a>'
            for suffix, (label, _) in DOWNLOADS.items()
        )
        buttons = Row(
            self._pin, reset, spacing=8, sizing_mode="stretch_width", margin=(0, 0, 10, 0)
        )
        stretched: dict[str, Any] = {"sizing_mode": "stretch_width"}
        for root in (
            Row(self._choice, self._upload, spacing=12, name="opening", **stretched),
            looks.text(f"<nav>Download{''.join(links)}</nav>", name="downloads"),
            Column(
                buttons, self._search, self._status, self._control_list, name="keys", **stretched
            ),
            self._figures,
            Row(
                *(plot.view for plot in self._plots.values()),
                name="plots",
                stylesheets=[looks.GRID],
                **stretched,
            ),
        ):
            self._page.add_root(root)
        self._page.title, self._page.template = "vehsim", looks.TEMPLATE

    def _options(self) -> list[Any]:
        yours = [(name, f"{source.stem} (yours)") for name, source in self._user_sources.items()]
        return [*yours, *sources.shipped_titles().items()]

    def _source_named(self, name: str) -> Source:
        return self._user_sources.get(name) or sources.shipped_source(name)

    def _take_upload(self, attr: str, old: Any, new: Any) -> None:
        """The names and the contents arrive one after the other."""
        self._later(self._open_upload)

    def _open_upload(self) -> None:
        names, contents = self._upload.filename, self._upload.value
        if contents and len(names) == len(contents):
            self._open(partial(sources.uploaded_source, names, contents, Path(self._uploads.name)))

    def _open(self, find: Callable[[], Source]) -> None:
        def work() -> None:
            try:
                source = find()
                variants = Variants(source.written)
            except Exception:
                self._is_opening = False
                raise
            self._later(self._show_keys, source, variants, keys_of(variants))

        self._is_opening = True
        self._show_status("Opening…")
        self._worker.do(partial(self._guarded, work))

    def _show_keys(self, source: Source, variants: Variants, keys: dict[str, Key]) -> None:
        if source.folder and self._user_sources.get(_UPLOADED) is not source:
            self._user_sources[_UPLOADED] = source
            self._choice.update(options=self._options(), value=_UPLOADED)
        self._source, self._variants, self._keys = source, variants, keys
        self._texts: dict[str, str] = {}
        self._is_opening = False
        self._controls = {name: Control(keys[name], self._change) for name in first_keys(keys)}
        self._control_list.children = [control.view for control in self._controls.values()]
        self._search.completions = list(keys)
        self._show_status("Running…" if self._view else _COMPILING)
        self._run()

    def _add_control(self, name: str) -> None:
        if name in self._keys:
            control = self._controls.setdefault(name, Control(self._keys[name], self._change))
            self._control_list.children = [
                control.view,
                *(v for v in self._control_list.children if v is not control.view),
            ]
            self._search.value = ""

    def _change(self, key: Key, text: str) -> None:
        self._texts[key.name] = text
        self._run()

    def _pin_or_unpin(self) -> None:
        self._pinned = None if self._pinned else self._view
        self._pin.label = "Unpin" if self._pinned else "Pin this run"
        self._run()

    def _run(self) -> None:
        if self._is_opening:  # a run of the old scenario would take the opening's place
            return
        source, variants, pinned = self._source, self._variants, self._pinned
        texts = [(self._keys[name], text) for name, text in self._texts.items()]

        def work() -> None:
            changes = {
                key.name: key.typed_from(text) if text.strip() else None for key, text in texts
            }
            written = variants.typed(changes)
            scenario = variants.scenario(changes).as_if_typed(written, source.warnings)
            view = view_of(simulate(scenario))
            self._later(
                self._show_run, Shown(source, written, view.result), view, drawings_of(view, pinned)
            )

        self._worker.do(partial(self._guarded, work))

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except InputError as error:
            self._later(self._show_problems, error.problems)
        except Exception as error:  # whatever it is, the page must go on
            reason = str(error) if isinstance(error, SimulationError) else repr(error)
            self._later(self._show_problems, [Problem("", "", reason)])

    def _show_run(self, shown: Shown, view: View, drawings: dict[str, Drawing]) -> None:
        self.shown, self._view = shown, view
        self._show_problems([])
        for name, plot in self._plots.items():
            plot.show(drawings.get(name))

    def _show_problems(self, problems: Sequence[Problem]) -> None:
        """Show each problem beside its key's field, or at the top if there is no such field."""
        problems = [
            p._replace(message=_HOW_TO_REMOVE.sub(" by emptying its field", p.message))
            for p in problems
        ]
        beside = {p.key: p.message for p in problems if p.key in self._controls and not p.file}
        others = [str(problem) for problem in problems if problem.key not in beside]
        for name, control in self._controls.items():
            control.show_error(beside.get(name, ""))
        self._figures.text = figures_html(self._view, self._pinned, others, bool(problems))
        self._show_status("")

    def _show_status(self, status: str) -> None:
        self._status.text = f'<p class="status">{status}</p>'

    def _later(self, change: Callable[..., None], *arguments: Any) -> None:
        """Queue a change of the page from any thread. The browser gets it as one update."""

        def held() -> None:
            self._page.hold("combine")
            try:
                change(*arguments)
            finally:
                self._page.unhold()

        if self._page.session_context:
            self._page.add_next_tick_callback(held)
