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
    panels = picture.panels
    if len(panels) == 1:
        return {"inches": (WIDTH, 4.0)}
    if len(panels) == 2 and picture.widths[0] < picture.widths[1] / 2:
        return {"inches": (WIDTH, 4.0)}  # the first is a slim bar
    if len(panels) == 3 and not picture.places:
        places = np.s_[0, :], (1, 0), (1, 1)
        return {"inches": (WIDTH, 6.4), "widths": (1, 1), "heights": (1, 1), "places": places}
    lead = 1.0 if picture.widths[0] == picture.widths[1] else 1.5 + 0.9 * (len(panels) - 2)
    heights = (lead, *[1] * (len(panels) - 1))
    return {"inches": (WIDTH, 6.6), "widths": (1,), "heights": heights, "places": ()}


def _broken(title: str, letters: int) -> str:
    """Break a long title after its last full stop or colon."""
    return re.sub(r"(.*[.:]) ", r"\1\n", title) if len(title) > letters else title


def upright(picture: Picture) -> Picture:
    grid = _grid(picture)
    beside_another = len(picture.panels) == 2 and "widths" not in grid
    letters = _TITLE * 2 // 3 if beside_another else _TITLE
    panels = [replace(p, title=_broken(p.title, letters)) for p in picture.panels]
    return replace(picture, panels=panels, legend_beside=False, **grid)
