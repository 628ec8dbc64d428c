"""The widgets that the explorers share. Labels take the width they need, so none is cut off."""

from collections.abc import Mapping
from typing import Any

import ipywidgets as widgets

from simcourse.inputs.arrays import as_count


def _look(label: str, width: str = "") -> dict[str, Any]:
    width = width or f"{14 + 0.45 * len(label):.1f}em"  # a slider's
    style = {"description_width": "max-content"}
    return {"description": label, "style": style, "layout": {"width": width}}


def slider(label: str, value: float, low: float, high: float, step: float) -> widgets.Widget:
    look = _look(label)
    if isinstance(step, int):
        return widgets.IntSlider(value, low, high, step, **look)
    digits = ".1f" if step >= 0.1 else ".2f"
    return widgets.FloatSlider(value, min=low, max=high, step=step, readout_format=digits, **look)


class _Stops(widgets.SelectionSlider):
    """A slider over listed numbers. One that code sets between two of them joins the list."""

    options: Any

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "value":
            stops = [stop for _, stop in self.options]
            value = min(max(value, stops[0]), stops[-1])
            if value not in stops:
                self.options = _labelled(sorted([*stops, value]))
        super().__setattr__(name, value)


def _labelled(stops: list[float]) -> list[tuple[str, float]]:
    return [(f"{stop:,g}", stop) for stop in stops]


def round_stops(first: float, last: float) -> list[float]:
    """Return ten round numbers to a decade, from `first` to `last`, upwards or downwards."""
    decade = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
    stops = [float(f"{digits}e{power}") for power in range(-3, 7) for digits in decade]
    return sorted((x for x in stops if (x - first) * (x - last) <= 0), reverse=first > last)


def log_slider(label: str, value: float, low: float, high: float) -> widgets.Widget:
    """Return a slider over round stops. FloatLogSlider would hold 1.995 while it showed 2.00."""
    return _Stops(options=_labelled(round_stops(low, high)), value=value, **_look(label))


def menu(label: str, options: Mapping[str, Any]) -> widgets.Widget:
    return widgets.Dropdown(options=list(options.items()), **_look(label, "max-content"))


def tick_box(label: str) -> widgets.Widget:
    return widgets.Checkbox(indent=False, **_look(label, "max-content"))


def sampling(size: int, seed: int, label: str = "draws") -> dict[str, widgets.Widget]:
    """Return the boxes for a sample's size and seed."""
    return {"size": _box(label, "size", size, 10, 20_000), "seed": seed_box(seed)}


def seed_box(seed: int) -> widgets.Widget:
    return _box("seed", "seed", seed, 0, 2**32 - 1)


def _box(label: str, name: str, value: int, low: int, high: int) -> widgets.Widget:
    if not low <= as_count(name, value) <= high:
        raise ValueError(f"An explorer's {name} must be from {low} to {high}, not {value}.")
    return widgets.BoundedIntText(
        int(value), low, high, **_look(label, f"{5.4 + 0.55 * len(label):.1f}em")
    )


def in_words(control: Any, value: Any) -> str:
    """Say what a control would show with `value`, or raise ValueError if it cannot have it."""
    if isinstance(control, widgets.Checkbox):
        shown = "yes" if value else "no"
    elif labels := [label for label, option in getattr(control, "options", ()) if option == value]:
        shown = labels[0]
    elif hasattr(control, "min") and control.min <= value <= control.max:
        shown = format(value, getattr(control, "readout_format", "d")).replace("-", "−")
    else:
        raise ValueError(f"A journey needs {control.description} = {value}, which is out of range.")
    return f"{control.description}: {shown}"
