"""Axes that suit an explorer's opening settings, and zoom out in a step or two when they must.

Between steps they stand still, so a change of shape can be seen. The exact distribution chooses
the step, so a new sample of it never does. A journey is known beforehand, and needs no steps.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from simcourse.plots.kit import GREY, SMALLEST, Frame, Limits, Picture, note

_ROOM = 1.15  # above a peak, for bars that overshoot it


@dataclass(frozen=True)
class _Shade:
    """A mark that greys whatever lies beyond the opening limits."""

    x: Limits
    y: Limits
    peak: float | None

    def __call__(self, ax: Axes) -> None:
        (left, right), (low, high) = self.x, self.y
        ax.add_patch(Rectangle((0, 0), 1, 1, transform=ax.transAxes, fc="0.93", zorder=0))
        ax.add_patch(Rectangle((left, low), right - left, high - low, fc="white", zorder=0))
        look = {"ha": "left", "va": "top", "size": SMALLEST, "color": GREY}
        note(0.015, 0.985, "zoomed out", transform=ax.transAxes, **look)(ax)


def top_for(peak: float, tops: Sequence[float]) -> Limits:
    """Return limits up to the first top that holds the peak."""
    return 0, next((top for top in tops if _ROOM * peak <= top), tops[-1])


def zoomed(
    picture: Picture, y: Limits, x: Limits | None = None, *, peak: float | None = None
) -> Picture:
    """Shade what the last panel shows beyond the opening limits `y` and `x`, if anything.

    Give the `peak` that chose its top, and a journey will zoom out no further than that needs.
    """
    *others, last = picture.panels
    x = x or last.frame.x
    if (x, y) == (last.frame.x, last.frame.y):
        return picture
    last = replace(last, frame=replace(last.frame, backdrop=(_Shade(x, y, peak),)))
    return replace(picture, panels=[*others, last])


def _needed_y(frame: Frame) -> Limits:
    for mark in frame.backdrop:
        if isinstance(mark, _Shade) and mark.peak:
            return frame.y[0], min(frame.y[1], _ROOM * mark.peak)
    return frame.y


def _widest(limits: Sequence[Limits]) -> Limits:
    return min(low for low, _ in limits), max(high for _, high in limits)


def _holding_all(frames: Sequence[Frame]) -> Frame:
    return replace(
        frames[0],
        x=_widest([frame.x for frame in frames]),
        y=_widest([_needed_y(frame) for frame in frames]),
        backdrop=tuple(mark for mark in frames[0].backdrop if not isinstance(mark, _Shade)),
    )


def on_one_set_of_axes(pictures: Sequence[Picture]) -> list[Picture]:
    """Return the pictures of a journey, all on the smallest axes that hold every one."""
    through_time = zip(*(picture.panels for picture in pictures), strict=True)
    frames = [_holding_all([panel.frame for panel in panels]) for panels in through_time]

    def steadied(picture: Picture) -> Picture:
        pairs = zip(picture.panels, frames, strict=True)
        return replace(picture, panels=[replace(panel, frame=frame) for panel, frame in pairs])

    return [steadied(picture) for picture in pictures]
