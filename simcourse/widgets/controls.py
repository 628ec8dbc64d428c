"""The widgets that the explorers share. Labels take the width they need, so none is cut off."""

import math
from collections.abc import Mapping
from typing import Any

import ipywidgets as widgets

from simcourse.inputs.arrays import as_count


def _look(label: str, width: str) -> dict[str, Any]:
    style = {"description_width": "max-content"}
    return {"description": label, "style": style, "layout": {"width": width}}


def slider(label: str, value: float, low: float, high: float, step: float) -> widgets.Widget:
    look = _look(label, f"{14 + 0.45 * len(label):.1f}em")
    if isinstance(step, int):
        return widgets.IntSlider(value, low, high, step, **look)
    digits = ".1f" if step >= 0.1 else ".2f"
    return widgets.FloatSlider(value, min=low, max=high, step=step, readout_format=digits, **look)


def log_slider(
    label: str, value: float, low: float, high: float, readout: str = ".3r"
) -> widgets.Widget:
    look = _look(label, f"{14 + 0.45 * len(label):.1f}em")
    # Steps are counted from the low end. Ten to a decade pass close to 1, 2 and 5.
    ends = {"min": round(math.log10(low), 1), "max": round(math.log10(high), 1)}
    return widgets.FloatLogSlider(value, step=0.1, readout_format=readout, **ends | look)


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
