"""A picture is a grid of panels. It is drawn only when shown, so pictures can be combined."""

import base64
import html
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, TypeAlias

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator, StrMethodFormatter
from PIL import Image

from simcourse.inputs.arrays import as_count

from .legend import add_legend, named_marks
from .style import DPI, PIXELS_PER_INCH, SLIDE_INCHES, SMALLEST, styled
from .text import literal

Mark: TypeAlias = Callable[[Axes], object]
Limits: TypeAlias = tuple[float, float]


@dataclass(frozen=True)
class Frame:
    """The part of a panel that stays still when its data change. A label of None hides an axis."""

    x: Limits = (0, 1)
    y: Limits = (0, 1)
    xlabel: str | None = None
    ylabel: str | None = None
    equal: bool = False
    log: str = ""
    whole: bool = False  # ticks of x at whole numbers only
    names: tuple[str, ...] = ()  # written under x = 0, 1, ... in place of numbers
    backdrop: tuple[Mark, ...] = ()
    square: bool = False  # a square box, whatever the units
    bare: str = ""  # the axes whose ticks have no numbers, since a neighbour shows them
    small: bool = False  # fewer ticks and smaller labels, for a crowded chart
    decimals: int | None = None  # of the ticks of y, to keep their width as the limits change

    def apply(self, ax: Axes) -> None:
        ax.set(xscale="log" if "x" in self.log else "linear", xlim=self.x)
        ax.set(yscale="log" if "y" in self.log else "linear", ylim=self.y)
        ax.set_aspect("equal" if self.equal else "auto")
        ax.set_box_aspect(1 if self.square else None)
        ax.minorticks_off()
        for name, axis in ("x", ax.xaxis), ("y", ax.yaxis):
            if name not in self.log:
                whole, least = self.whole and name == "x", 2 if self.small else 3
                axis.set_major_locator(
                    MaxNLocator("auto", integer=whole, steps=[1, 2, 5, 10], min_n_ticks=least)
                )
            if name in self.bare:
                axis.set_tick_params(label1On=False)
                axis.get_offset_text().set_visible(False)
            # Stated outright, since the number of ticks follows it even outside the style.
            axis.set_tick_params(labelsize=SMALLEST)
            if self.small:
                axis.label.set_fontsize(SMALLEST)
        digits = max(len(f"{abs(tick):g}") for tick in ax.get_xticks()) if self.square else 0
        if digits > (2 if self.small else 4):
            ax.tick_params("x", labelrotation=90)  # long numbers would overlap in a small panel
        if self.decimals is not None:
            ax.yaxis.set_major_formatter(StrMethodFormatter(f"{{x:z.{self.decimals}f}}"))
        if self.names:
            ax.set_xticks(range(len(self.names)), [literal(name) for name in self.names])
        for axis, side, label in (ax.xaxis, "bottom", self.xlabel), (ax.yaxis, "left", self.ylabel):
            axis.set_label_text(literal(label or ""))
            axis.set_visible(label is not None)
            ax.spines[side].set_visible(label is not None)
        for mark in self.backdrop:
            mark(ax)


@dataclass(frozen=True)
class Panel:
    frame: Frame
    marks: Sequence[Mark] = ()
    title: str = ""

    def paint(self, ax: Axes) -> None:
        # A fixed height spares matplotlib a slow search for one.
        ax.set_title(literal(self.title), y=1)
        for mark in self.marks:
            mark(ax)


@dataclass(frozen=True, repr=False, eq=False)
class Picture:
    """A figure and its description. Make one with the functions of `helpers.plots`.

    Attributes
    ----------
    description : str
        What the figure shows, computed from its data.
    """

    description: str
    panels: Sequence[Panel]
    widths: Sequence[float] = (1,)
    heights: Sequence[float] = (1,)
    inches: tuple[float, float] = (8.0, 3.6)
    places: Sequence[Any] = ()  # each panel's index into the grid, if not one cell after another
    legend_beside: bool = False  # which leaves the whole height to square panels

    def figure(self) -> Figure:
        """Return a new matplotlib figure of this picture, to adjust or to save."""
        with styled():
            figure = Figure(self.inches, dpi=DPI, layout="constrained")
            FigureCanvasAgg(figure)
            grid = figure.add_gridspec(
                len(self.heights),
                len(self.widths),
                width_ratios=self.widths,
                height_ratios=self.heights,
            )
            keys: dict[str, Any] = {}
            for k, panel in enumerate(self.panels):
                ax = figure.add_subplot(grid[self.places[k] if self.places else k])
                panel.frame.apply(ax)
                panel.paint(ax)
                keys |= named_marks(ax)
            if keys:
                add_legend(figure, keys, self.legend_beside)
            # A panel of fixed shape moves its labels as it is fitted, so it takes more passes.
            layout = ConstrainedLayoutEngine(h_pad=0.06, w_pad=0.06)
            fixed = any(panel.frame.equal or panel.frame.square for panel in self.panels)
            for _ in range(3 if fixed else 1):
                layout.execute(figure)
            figure.set_layout_engine("none")
            for ax, panel in zip(figure.axes, self.panels, strict=True):
                if not panel.frame.names:
                    _thin_ticks(ax)
        return figure

    def _png(self) -> bytes:
        with styled():
            image = pixels(self.figure(), draw=True).convert("RGB")
        # A palette makes the stored notebooks a third of the size.
        palette = image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        palette.save(file := io.BytesIO(), "png")
        return file.getvalue()

    @property
    def page_size(self) -> list[int]:
        """The width and the height on a page, in pixels."""
        return [round(inches * PIXELS_PER_INCH) for inches in self.inches]

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        # JupyterLab takes alt text from HTML only. The PNG serves viewers that show no HTML.
        png = base64.b64encode(self._png()).decode()
        image = (
            f'<img src="data:image/png;base64,{png}" alt="{html.escape(self.description)}" '
            f'width="{self.page_size[0]}" style="max-width:100%;height:auto">'
        )
        return {"text/plain": self.description, "text/html": image, "image/png": png}

    def __repr__(self) -> str:
        return self.description


def _thin_ticks(ax: Axes) -> None:
    """Drop every other tick of x if long numbers in a narrow panel would run together."""
    low, high = ax.get_xlim()
    labels = [label for label in ax.get_xticklabels() if low <= label.get_position()[0] <= high]
    boxes = [label.get_window_extent() for label in labels]
    if ax.xaxis.get_visible() and len(boxes) > 2 and any(a.x1 > b.x0 for a, b in pairwise(boxes)):
        ax.set_xticks([label.get_position()[0] for label in labels[::2]])


def pixels(figure: Figure, *, draw: bool) -> Image.Image:
    """Return a view of the figure's pixels, which its next drawing changes."""
    canvas: Any = figure.canvas
    if draw:
        canvas.draw()
    return Image.frombuffer("RGBX", canvas.get_width_height(), canvas.buffer_rgba())


def single(frame: Frame, marks: Sequence[Mark], title: str, description: str) -> Picture:
    """Return a picture of one panel."""
    lead = f"{' '.join(str(title).split())}. " if title else ""
    return Picture(lead + description, [Panel(frame, marks, title)])


def overlay(picture: Picture, *marks: Mark) -> Picture:
    """Add marks to a picture of one panel."""
    (panel,) = picture.panels
    both = replace(panel, marks=[*panel.marks, *marks])
    return replace(picture, panels=[both])


def _inner(parts: Sequence[Panel], k: int, columns: int) -> Panel:
    """Return panel k of a shared grid, less the axis that the one below or to its left shows."""
    frame = parts[k].frame
    below = parts[k + columns].frame if k + columns < len(parts) else Frame()
    if frame.xlabel and frame.xlabel == below.xlabel:
        frame = replace(frame, xlabel="", bare="x")
    if k % columns and frame.ylabel and frame.ylabel == parts[k - 1].frame.ylabel:
        frame = replace(frame, ylabel="", bare=frame.bare + "y")
    return replace(parts[k], frame=frame)


def panels(*pictures: Picture, columns: int | None = None, share: bool = False) -> Picture:
    """Put pictures side by side, with one legend.

    Parameters
    ----------
    *pictures : Picture
        Each of one panel.
    columns : int, optional
        Panels in a row; all of them by default.
    share : bool
        Give every panel the same limits, so that they can be compared by eye.

    Examples
    --------
    >>> from helpers.plots import histogram
    >>> panels(histogram([1.0, 3.0]), histogram([2.0, 6.0]), share=True)  # doctest: +ELLIPSIS
    Panel 1: Histogram of 2 draws of x... Panel 2: Histogram of 2 draws of x...
    """
    if not pictures or not all(isinstance(p, Picture) and len(p.panels) == 1 for p in pictures):
        raise TypeError("panels takes pictures of one panel each, as in panels(a, b).")
    columns = len(pictures) if columns is None else as_count("columns", columns)
    if columns == 0:
        raise ValueError("columns must be 1 or more, not 0.")
    parts = [picture.panels[0] for picture in pictures]
    if share:
        x, y = (sorted(v for part in parts for v in getattr(part.frame, axis)) for axis in "xy")
        limits: dict[str, Any] = {"x": (x[0], x[-1]), "y": (y[0], y[-1])}
        parts = [replace(part, frame=replace(part.frame, **limits)) for part in parts]
        if len(parts) > columns:
            parts = [_inner(parts, k, columns) for k in range(len(parts))]
    rows = -(-len(parts) // columns)
    height = max(picture.inches[1] for picture in pictures) * (1 + 0.45 * (rows - 1))
    height = min(height, max(SLIDE_INCHES, 1.8 * rows))
    squares = all(part.frame.equal and part.frame.xlabel is not None for part in parts)
    beside = squares and rows > 1 and columns == 2
    width = 8.8 if beside else 9.6
    if squares and (rows, columns) == (1, 2):  # only their height holds them back
        height = 4.8
    text = " ".join(f"Panel {k}: {picture.description}" for k, picture in enumerate(pictures, 1))
    text = text if len(pictures) > 1 else pictures[0].description
    return Picture(text, parts, (1,) * columns, (1,) * rows, (width, height), legend_beside=beside)
