"""Make a stored figure's two other forms: one for a phone, and one for a card.

The build does not run the code that drew a figure, so both are cut from its pixels.
"""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

Pixels = NDArray[np.uint8]  # by row and column, the red, green and blue
Span = tuple[int, int]

# In pixels of a stored figure.
_GUTTER = 6  # the least space between two panels
_KEYS = 24  # the least space between two keys of a legend
_LABEL = 130  # the most that an axis's label and numbers are wide
_LEGEND = 40  # the most that a line of a legend is tall
_PHONE = 760  # the widest strip whose type a phone can show

_COLOURED = 40  # the least chroma that is not a grey
_SPARSE = 0.08  # a panel with a smaller share of colour has only lines and dots


def _pixels(figure: Image.Image) -> Pixels:
    on_white = Image.new("RGBA", figure.size, "white")
    on_white.alpha_composite(figure.convert("RGBA"))
    return np.asarray(on_white.convert("RGB"))


def _chroma(pixels: Pixels) -> Pixels:
    return np.ptp(pixels, axis=2)


def _inked(pixels: Pixels, axis: int, gap: int) -> list[Span]:
    """Return the runs of rows (axis 0) or columns (axis 1) that at least `gap` blank ones part."""
    (used,) = np.nonzero(pixels.min(axis=(1 - axis, 2)) < 245)
    runs = np.split(used, np.flatnonzero(np.diff(used) > gap) + 1)
    return [(int(run[0]), int(run[-1]) + 1) for run in runs if len(run)]


def _panels_and_legend(pixels: Pixels) -> list[Pixels]:
    """Part a figure from the lines of legend at its foot, which have colour as no label has."""
    legend: list[Pixels] = []
    for top, bottom in reversed(_inked(pixels, axis=0, gap=2)[1:]):
        if bottom - top > _LEGEND or _chroma(pixels[top:bottom]).max() < _COLOURED:
            break
        legend.insert(0, pixels[top:bottom])
        pixels = pixels[:top]
    return [pixels, *legend]


def _panels(strip: Pixels) -> list[Span]:
    """Return the columns of each panel, with those of the label on its left."""
    panels: list[Span] = []
    for left, right in _inked(strip, axis=1, gap=_GUTTER):
        if panels and panels[-1][1] - panels[-1][0] <= _LABEL:
            left, _ = panels.pop()
        panels.append((left, right))
    return panels


def _wrapped(strip: Pixels, pieces: list[Span]) -> list[Pixels]:
    """Set a strip's pieces in lines that fit a phone, as one would the words of a sentence."""
    lines: list[Span] = []
    for left, right in pieces:
        if lines and right - lines[-1][0] <= _PHONE:
            left, _ = lines.pop()
        lines.append((left, right))
    return [strip[:, left:right] for left, right in lines]


def stacked(figure: Image.Image) -> Image.Image | None:
    """Return a row of panels as a column, or None if it has no gutter to be cut at."""
    row, *legend = _panels_and_legend(_pixels(figure))
    parts = _wrapped(row, _panels(row))
    if len(parts) < 2:
        return None
    for line in legend:
        parts += _wrapped(line, _inked(line, axis=1, gap=_KEYS))
    width = max(_PHONE, *(part.shape[1] for part in parts))
    column = Image.new("RGB", (width, sum(len(part) + 2 * _GUTTER for part in parts)), "white")
    top = 0
    for part in parts:
        column.paste(Image.fromarray(part), ((width - part.shape[1]) // 2, top))
        top += len(part) + 2 * _GUTTER
    return column


def emblem(figure: Image.Image) -> Image.Image | None:
    """Return the coloured marks of the fullest panel on a clear ground, or None if it has none.

    Axes and words, which are grey and black, would be too small to read on a card.
    """
    row, *_ = _panels_and_legend(_pixels(figure))
    if _chroma(row).max() < _COLOURED:
        return None
    panel = max((row[:, a:b] for a, b in _panels(row)), key=lambda one: int(_chroma(one).sum()))
    if (_chroma(panel) >= _COLOURED).mean() < _SPARSE:
        panel = np.asarray(Image.fromarray(panel).filter(ImageFilter.MinFilter(3)))  # bolder
    chroma = _chroma(panel)[..., None].astype(float)
    hue = (panel - panel.min(axis=2, keepdims=True)) / np.maximum(chroma, 1)
    colour = 70 + 185 * hue  # light enough for a dark card
    opacity = np.clip(2.5 * (chroma - 20), 0, 255)
    marks = Image.fromarray(np.dstack([colour, opacity]).astype(np.uint8))
    return marks.crop(marks.getbbox())
