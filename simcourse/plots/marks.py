"""The things drawn inside a panel, and the limits that hold them."""

from collections.abc import Mapping
from itertools import cycle
from operator import methodcaller
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import ArrayLike
from scipy import special

from simcourse.inputs.arrays import Array
from simcourse.inputs.symmetric import as_symmetric, spectrum

from .extent import n_outside
from .picture import Mark
from .style import BLUE, GREY, INK, RED, SKY, SMALLEST
from .text import literal

CONTOURS = (0.5, 0.95)  # the probability inside each contour
_ANGLES = np.linspace(0, 2 * np.pi, 121)
CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def curve(x: ArrayLike, y: ArrayLike, label: str = "", **style: Any) -> Mark:
    return methodcaller("plot", x, y, label=str(label), **{"color": RED} | style)


def polyline(points: Array, label: str = "", **style: Any) -> Mark:
    return curve(points[:, 0], points[:, 1], label, **style)


def dots(points: Array, label: str = "", *, among: int = 0, **style: Any) -> Mark:
    """Draw points: the more there are, the smaller and fainter."""
    crowd = max(len(points), among, 100) / 100
    look = {"color": BLUE, "marker": "o", "ms": 5.5 / crowd**0.2, "alpha": 0.85 / crowd**0.25}
    look["zorder"] = 2.5 if crowd == 1 else 2  # a few points go over the lines, and a crowd under
    return polyline(points, label, ls="none", mew=0, **look | style)


def bars(
    edges: Array, heights: Array, label: str = "sample", *, sideways: bool = False, color: str = SKY
) -> Mark:
    left, right, floor = edges[:-1], edges[1:], np.zeros(len(heights))
    corners = np.array([(left, floor), (left, heights), (right, heights), (right, floor)])
    shapes: Any = corners.transpose(2, 0, 1)[:, :, :: -1 if sideways else 1]

    def draw(ax: Axes) -> None:
        # White edges would wipe out bars that are narrow on the page.
        across = np.ptp(ax.get_ylim() if sideways else ax.get_xlim()) / (right[0] - left[0])
        look: dict[str, Any] = {"fc": color, "ec": "white", "lw": 0.5 if across < 110 else 0}
        ax.add_collection(PolyCollection(shapes, label=label, **look), False)

    return draw


def rules(places: Mapping[str, Array], *, level: bool = False) -> list[Mark]:
    """Draw black lines, upright or level, with a kind of dash for each name."""
    method = "axhline" if level else "axvline"
    return [
        methodcaller(method, place, color=INK, ls=dashes, lw=1.5, label=str(name))
        for (name, where), dashes in zip(places.items(), cycle(("--", ":", "-.")))
        for place in where
    ]


def note(x: float, y: float, text: str, **style: Any) -> Mark:
    """Write text, centred unless told otherwise."""
    return methodcaller("text", x, y, literal(text), **{"ha": "center", "va": "center"} | style)


def corner_note(text: str) -> Mark:
    """Write in the top right corner of a panel, whatever its limits."""
    box = {"fc": "white", "ec": "none", "alpha": 0.85, "pad": 1.5}
    look = {"ha": "right", "va": "top", "size": SMALLEST, "color": GREY, "bbox": box, "zorder": 4}
    return lambda ax: note(0.99, 0.99, text, transform=ax.transAxes, **look)(ax)


def count_outside(points: Array) -> Mark:
    """Say how many points lie beyond the limits, which `panels` may yet widen."""

    def draw(ax: Axes) -> None:
        if count := n_outside(points, ax.get_xlim(), ax.get_ylim()):
            corner_note(f"{count} outside" + ("" if ax.get_box_aspect() else " the plot"))(ax)

    return draw


def contours(mean: Array, cov: Array, label: str) -> tuple[list[Mark], Array]:
    """Return the exact contours of a bivariate normal, and the points of the outer one."""
    units, values, vectors = spectrum("cov", as_symmetric("cov", cov))
    rank = 2 if values[0] > 0 else 1  # a flat ellipse is a stretch of one normal
    ellipse = CIRCLE @ (vectors * np.sqrt(values)) @ vectors.T * units
    radii = np.sqrt(special.chdtri(rank, 1 - np.array(CONTOURS)))
    rings = [mean + radius * ellipse for radius in radii]
    return [polyline(ring, label) for ring in rings], rings[-1]
