"""Small matrices, written into a picture."""

from collections.abc import Mapping

import numpy as np

from simcourse.inputs.arrays import Array
from simcourse.plots.kit import INK, Frame, Picture, curve, note, numbers, single


def short(value: float) -> str:
    """Write a number in three digits at most, with a proper minus sign."""
    return f"{round(float(value), 9):z.3g}".replace("-", "−")


def matrices(named: Mapping[str, Array]) -> Picture:
    """Return a panel of 2×2 matrices, one under another."""
    marks, text = [], []
    for k, (name, matrix) in enumerate(named.items()):
        y = 1 - (k + 0.5) / len(named)
        marks.append(note(0.27, y, f"{name} =", ha="right", size=16))
        for x, column in zip((0.6, 0.9), matrix.T, strict=True):
            entries = "\n".join(f"{round(v, 9):z.2f}" for v in column).replace("-", "−")
            marks.append(note(x, y, entries, ha="right", size=16, linespacing=1.5))
        for x, lip in (0.32, 0.02), (0.96, -0.02):
            bracket = x + lip * np.array([1, 0, 0, 1]), y + 0.16 * np.array([1, 1, -1, -1])
            marks.append(curve(*bracket, color=INK, lw=1.2))
        text.append(f"{name} has rows {numbers(matrix[0])} and {numbers(matrix[1])}.")
    return single(Frame(), marks, "", " ".join(text))
