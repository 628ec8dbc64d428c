"""One legend for all the panels of a picture."""

import re
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .text import literal

_UNNAMED = re.compile(r"_child\d+|_nolegend_|")  # what matplotlib calls a mark with no label


def named_marks(ax: Axes) -> dict[str, Artist]:
    """Return the marks by name. Matplotlib's own list leaves out a name such as _a."""
    drawn = {*ax.lines, *ax.collections, *ax.patches}
    named = {str(mark.get_label()): mark for mark in ax.get_children() if mark in drawn}
    return {name: mark for name, mark in named.items() if not _UNNAMED.fullmatch(name)}


def add_legend(figure: Figure, keys: dict[str, Any], beside: bool) -> None:
    """Put one legend beside all the panels, or under them in as few rows as fit."""
    keys = _merged(keys)
    place: Any = "outside right center" if beside else "outside lower center"
    for columns in range(1 if beside else len(keys), 0, -1):
        legend = figure.legend(keys.values(), ["-"] * len(keys), loc=place, ncols=columns)
        for text, name in zip(legend.get_texts(), keys, strict=True):
            text.set_text(literal(name))
        if columns == 1 or legend.get_window_extent().width < 0.98 * figure.bbox.width:
            break
        legend.remove()
    for handle in legend.legend_handles:
        if handle and getattr(handle, "get_linestyle", str)() == "None":  # a cloud's faint dot
            handle.set(alpha=1, markersize=7)


def _merged(keys: dict[str, Any]) -> dict[str, Any]:
    """Give data and simulated values one key, where they look the same."""

    def look(mark: Any) -> str:
        return str(mark.get_facecolor() if hasattr(mark, "get_facecolor") else mark.get_color())

    twins = {name: "simulated" + name[4:] for name in keys if name.startswith("data")}
    twins = {a: b for a, b in twins.items() if b in keys and look(keys[a]) == look(keys[b])}
    return {
        f"data or {twins[name]}" if name in twins else name: mark
        for name, mark in keys.items()
        if name not in twins.values()
    }
