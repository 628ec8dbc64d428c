"""Join controls to a function that makes a picture from their values."""

import base64
import html
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from simcourse.notebook import WIDGET
from simcourse.paths import FRONTEND
from simcourse.plots.kit import Picture

from .canvas import Canvas
from .controls import in_words
from .journeys import Journey

_STYLE = f"<style>{(FRONTEND / 'explorer.css').read_text('utf-8')}</style>"
# Each frame is a new element, which Firefox and Safari leave empty for an instant. This keeps the
# last frame behind it.
_LEAVE_BEHIND = "this.parentNode.style.backgroundImage = `url(${this.src})`"


class Explorer:
    """A picture that follows its controls. Make one with the functions of `helpers.explorers`.

    Attributes
    ----------
    controls : dict
        The widgets by name. Setting one's `value` moves it.
    """

    def __init__(
        self,
        scene: Callable[..., Picture],
        controls: Mapping[str, Any],
        journeys: Sequence[Journey] = (),
    ) -> None:
        self._scene = scene
        self.controls = dict(controls)
        self.journeys = journeys
        self._picture = self.compose()
        self._canvas = Canvas(self._picture)
        self._screen = widgets.HTML()  # since an Image widget has no alt text
        row = list(controls.values())
        for control in row:
            control.observe(self._update, "value")
        if "seed" in controls:
            row.append(widgets.Button(description="Draw anew", layout={"width": "max-content"}))
            row[-1].on_click(self._draw_anew)
        style = widgets.HTML(_STYLE, layout={"display": "none"})
        panel = widgets.Box(row).add_class("simcourse-controls")
        self._box = widgets.VBox([panel, self._screen, style]).add_class("simcourse-explorer")
        self._update()

    @property
    def description(self) -> str:
        """What the picture shows now, or why the settings give none."""
        return self._alt

    def compose(self, **step: Any) -> Picture:
        return self._scene(**{name: one.value for name, one in self.controls.items()} | step)

    def in_words(self, step: Mapping[str, Any]) -> list[str]:
        return [in_words(one, step.get(name, one.value)) for name, one in self.controls.items()]

    def _draw(self, step: Mapping[str, Any], kind: str) -> tuple[bytes, str]:
        """Return a frame and its alt text, with the values of `step` in place of the controls'."""
        try:
            self._picture = self.compose(**step)
        except ValueError as error:
            return self._canvas.say(str(error), kind), str(error)
        return self._canvas.show(self._picture, kind), self._picture.description

    def _update(self, _change: object = None) -> None:
        # The browser sends a slider's next value only when this returns, so no backlog builds up.
        self._frame, self._alt = self._draw({}, "jpeg")
        width, height = self._picture.page_size
        self._screen.value = (
            f'<img src="data:image/jpeg;base64,{base64.b64encode(self._frame).decode()}" '
            f'alt="{html.escape(self._alt)}" width="{width}" height="{height}" decoding="sync" '
            f'onload="{_LEAVE_BEHIND}">'
        )

    def _draw_anew(self, _button: object) -> None:
        seed = self.controls["seed"]
        seed.value = (seed.value + 1) % (seed.max + 1)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """Offer the live widget, and a still picture for where there is no kernel."""
        still = self._picture._repr_mimebundle_()
        caption = html.escape(self._picture.description)
        still["text/html"] = (
            f'<div class="simcourse-still">{still["text/html"]}<p><small><b>A still picture: run '
            f"this cell to move it.</b> {caption}</small></p></div>"
        )
        # Written out, since ipywidgets 7 has no method that returns it.
        live = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return {WIDGET: live, **still}

    def __repr__(self) -> str:
        return self.description
