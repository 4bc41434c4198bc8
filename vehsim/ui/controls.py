"""A slider, a field, a switch or a list for one key, with room for its error."""

from collections.abc import Callable
from contextlib import suppress
from html import escape
from typing import Any

from bokeh.models import Column, Div, Row, Select, Slider, Switch, TextInput

from vehsim.inputs.numbers import split_number
from vehsim.ui import looks
from vehsim.ui.keys import Key


class Control:
    """`changed` is called with the key and its new text."""

    def __init__(self, key: Key, changed: Callable[[Key, str], None]) -> None:
        self.key, self._changed, self._slider_is_following = key, changed, False
        tip = escape(f"{key.name}: {key.description}")
        label = looks.text(f'<span class="label" title="{tip}">{escape(key.label)}</span>')
        self._error: Div = looks.text("", visible=False)
        self._slider: Slider | None = None
        self._field: Any
        shared: dict[str, Any] = {"name": key.name, "margin": 0, "align": "center"}
        if isinstance(key.read, bool) or isinstance(key.example, bool):
            self._field = Switch(active=bool(key.read), stylesheets=[looks.WIDGETS], **shared)
            self._field.on_change("active", lambda attr, old, new: changed(key, str(new).lower()))
        else:
            shared |= {"width": 132, "stylesheets": [looks.WIDGETS]}
            if options := key.options:
                listed = [""] * (key.read is None) + options
                self._field = Select(options=listed, value=str(key.read or ""), **shared)
            else:
                self._field = TextInput(value=key.text, placeholder=str(key.example), **shared)
            self._field.on_change("value", self._on_edit)
        rows = [Row(label, self._field, sizing_mode="stretch_width")]
        if isinstance(self._field, TextInput) and (scale := key.scale):
            self._unit = scale.unit
            self._slider = Slider(
                start=scale.low,
                end=scale.high,
                step=scale.step,
                value=scale.start,
                title=None,
                show_value=False,
                tooltips=False,
                name=f"{key.name} slider",
                bar_color=looks.ACCENT,
                sizing_mode="stretch_width",
                margin=(2, 4, 0, 2),
                stylesheets=[looks.WIDGETS],
            )
            self._slider.on_change("value", self._on_slide)
            rows.append(self._slider)
        self.view = Column(*rows, self._error, sizing_mode="stretch_width", margin=(0, 0, 10, 0))

    def show_error(self, message: str) -> None:
        self._error.update(
            text=f'<p class="error" role="alert">{escape(message)}</p>', visible=bool(message)
        )

    def _on_slide(self, attr: str, old: float, new: float) -> None:
        if not self._slider_is_following:
            self._field.value = self.key.text_at(new, self._unit)

    def _on_edit(self, attr: str, old: str, new: str) -> None:
        """The slider follows the field, and widens for a value beyond it."""
        with suppress(ValueError):
            number, unit = split_number(new)
            if self._slider and self._unit and not unit:  # the field shows the unit that it takes
                self._field.value = self.key.text_at(number, self._unit)
                return
            slider = self._slider if self._slider and unit == self._unit else None
            if slider and 1e-6 * slider.step < abs(number - slider.value) < 1e15:
                self._slider_is_following = True
                start, end = min(slider.start, number), max(slider.end, number)
                slider.update(start=start, end=end, value=number)
                self._slider_is_following = False
        self._changed(self.key, new)
