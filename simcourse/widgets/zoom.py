"""Axes that suit an explorer's opening settings, and zoom out in a step or two when they must.

Between steps they stand still, so a change of shape can be seen. The exact law chooses the step,
so a new sample of the same law never does.
"""

from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from simcourse.plots.kit import GREY, SMALLEST, Limits, Picture, note


def top_for(peak: float, tops: Sequence[float]) -> Limits:
    """Return limits up to the first top that holds the peak, with room for bars that overshoot."""
    return 0, next((top for top in tops if 1.15 * peak <= top), tops[-1])


def zoomed(picture: Picture, y: Limits, x: Limits | None = None) -> Picture:
    """Shade what the last panel shows beyond the opening limits `y` and `x`, if anything."""
    *others, last = picture._panels
    x = x or last.frame.x
    if (x, y) == (last.frame.x, last.frame.y):
        return picture

    def shade(ax: Axes) -> None:
        ax.add_patch(Rectangle((0, 0), 1, 1, transform=ax.transAxes, fc="0.93", zorder=0))
        ax.add_patch(Rectangle((x[0], y[0]), x[1] - x[0], y[1] - y[0], fc="white", zorder=0))
        look = {"ha": "left", "va": "top", "size": SMALLEST, "color": GREY}
        note(0.015, 0.985, "zoomed out", transform=ax.transAxes, **look)(ax)

    last = replace(last, frame=replace(last.frame, backdrop=(shade,)))
    return replace(picture, _panels=[*others, last])
