"""A short tour of an explorer's settings, which the reading pages draw and play."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np


def span(first: float, last: float, step: float) -> list[float]:
    """Return the values from `first` to `last`, both included, upwards or downwards."""
    values = np.linspace(first, last, round(abs(last - first) / step) + 1)
    return [round(value, 9) for value in values.tolist()]


class Journey:
    """Legs that follow one another, each of which gives some controls a value or a run of values.

    The runs of one leg move together, and a control stays where it was left. `on` makes another
    explorer to take the journey with.
    """

    def __init__(self, title: str, *legs: Mapping[str, Any], on: Callable[[], Any] | None = None):
        self.title, self.on = title, on
        self.steps: list[dict[str, Any]] = []  # each with all that has been set so far
        so_far: dict[str, Any] = {}
        for leg in legs:
            for values in np.broadcast(*(np.array(run, object) for run in leg.values())):
                so_far = so_far | dict(zip(leg, values, strict=True))
                self.steps.append(so_far)
