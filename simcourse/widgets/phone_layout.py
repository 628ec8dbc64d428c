"""Lay a wide picture out for a phone, on which its type would shrink to a third."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from simcourse.plots.kit import Picture

WIDTH = 5.2  # inches, so that the smallest type is 12 px on a screen of 390
_TITLE = 42  # letters that fit across that


def _grid(picture: Picture) -> dict[str, Any]:
    """Put the panels one under another, or the first over two that are narrow."""
    panels = picture._panels
    if len(panels) == 1:
        return {"_inches": (WIDTH, 4.0)}
    if len(panels) == 2 and picture._widths[0] < picture._widths[1] / 2:
        return {"_inches": (WIDTH, 4.0)}  # the first is a slim bar
    if len(panels) == 3 and not picture._places:
        places = np.s_[0, :], (1, 0), (1, 1)
        return {"_inches": (WIDTH, 6.4), "_widths": (1, 1), "_heights": (1, 1), "_places": places}
    lead = 1.0 if picture._widths[0] == picture._widths[1] else 1.5 + 0.9 * (len(panels) - 2)
    heights = (lead, *[1] * (len(panels) - 1))
    return {"_inches": (WIDTH, 6.6), "_widths": (1,), "_heights": heights, "_places": ()}


def _broken(title: str, letters: int) -> str:
    """Break a long title after its last full stop or colon."""
    return re.sub(r"(.*[.:]) ", r"\1\n", title) if len(title) > letters else title


def upright(picture: Picture) -> Picture:
    grid = _grid(picture)
    beside_another = len(picture._panels) == 2 and "_widths" not in grid
    letters = _TITLE * 2 // 3 if beside_another else _TITLE
    panels = [replace(p, title=_broken(p.title, letters)) for p in picture._panels]
    return replace(picture, _panels=panels, _legend_beside=False, **grid)
