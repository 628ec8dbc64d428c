"""Redraw a picture quickly, by keeping its axes, labels and legend as pixels."""

import gc
import io
import textwrap
from collections.abc import Sequence
from typing import Any, cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from simcourse.plots.kit import INK, Picture, pixels, styled

_KEPT = 16  # backgrounds, of 3 MB each
_AWAKE = 3  # canvases that keep their pixels: as many as a lecture has explorers
_surfaces: dict["Canvas", "_Surface"] = {}  # the one that was used last comes last
# JPEG is several times faster than PNG, and this one blurs no colours. WebP is far smaller.
_KINDS: dict[str, Any] = {
    "jpeg": {"quality": 92, "subsampling": 0},
    "webp": {"quality": 70, "method": 2},
}


def _marks_on(ax: Axes) -> Sequence[Artist]:
    return sorted([*ax.collections, *ax.patches, *ax.lines, *ax.texts], key=Artist.get_zorder)


def _wipe(ax: Axes) -> None:
    ax.title.set_text("")
    for artist in _marks_on(ax):
        artist.remove()


def encode(figure: Figure, kind: str = "jpeg", *, draw: bool = False) -> bytes:
    pixels(figure, draw=draw).save(file := io.BytesIO(), kind, **_KINDS[kind])
    return file.getvalue()


class Canvas:
    """Draws any picture that has the same panels and legend as the first.

    ipywidgets keeps every explorer for good, even when its cell has been run again. So only the
    canvases that were used last keep their pixels, and another gets them back when it is next used.
    """

    def __init__(self, first: Picture) -> None:
        self._first = first

    def _surface(self) -> "_Surface":
        surface = _surfaces.pop(self, None) or _Surface(self._first)
        _surfaces[self] = surface
        if len(_surfaces) > _AWAKE:
            del _surfaces[next(iter(_surfaces))]
            gc.collect()  # a figure is full of cycles, and Python cannot see how large it is
        return surface

    @property
    def _figure(self) -> Figure:
        with styled():
            return self._surface()._figure

    def show(self, picture: Picture, kind: str = "jpeg") -> bytes:
        with styled():
            return self._surface().show(picture, kind)

    def say(self, message: str, kind: str) -> bytes:
        """Write a message over the empty axes."""
        with styled():
            return self._surface().say(message, kind)


class _Surface:
    """A figure and its backgrounds. Use it inside `styled`, which also keeps threads apart."""

    def __init__(self, first: Picture) -> None:
        self._figure = first.figure()
        self._agg = cast(FigureCanvasAgg, self._figure.canvas)
        self._backgrounds: dict[object, Any] = {}  # by the limits of the axes
        self._limits: object = None
        self._set_frames(first)

    def _set_frames(self, picture: Picture) -> None:
        limits = tuple((p.frame.x, p.frame.y, p.frame.xlabel) for p in picture.panels)
        both = list(zip(self._figure.axes, picture.panels, strict=True))
        if limits not in self._backgrounds:
            if len(self._backgrounds) == _KEPT:
                del self._backgrounds[next(iter(self._backgrounds))]
            for ax, panel in both:
                _wipe(ax)
                panel.frame.apply(ax)
            self._agg.draw()
            self._backgrounds[limits] = self._agg.copy_from_bbox(self._figure.bbox)
            for ax, _ in both:
                _wipe(ax)
        elif limits != self._limits:
            for ax, panel in both:
                ax.set_xlim(panel.frame.x)
                ax.set_ylim(panel.frame.y)
        self._limits = limits

    def show(self, picture: Picture, kind: str) -> bytes:
        self._set_frames(picture)
        self._agg.restore_region(self._backgrounds[self._limits])
        for ax, panel in zip(self._figure.axes, picture.panels, strict=True):
            panel.paint(ax)
            for artist in ax.title, *_marks_on(ax):
                ax.draw_artist(artist)
            _wipe(ax)
        return encode(self._figure, kind)

    def say(self, message: str, kind: str) -> bytes:
        self._agg.restore_region(self._backgrounds[self._limits])
        box = {"fc": "white", "ec": INK, "lw": 2, "boxstyle": "round,pad=0.8"}
        lines = textwrap.fill(message, 60)
        text = self._figure.text(0.5, 0.58, lines, ha="center", va="center", bbox=box)
        self._figure.draw_artist(text)
        text.remove()
        return encode(self._figure, kind)
