"""Choose the limits of an axis, for data that may be nearly constant or have far outliers."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from simcourse.inputs.arrays import Array, as_vector

from .picture import Limits


def is_flat(low: ArrayLike, high: ArrayLike) -> Array:
    """Return whether only round-off parts two values, or too little for an axis to show."""
    size = np.maximum(np.abs(low), np.abs(high))
    return np.asarray(np.subtract(high, low) <= np.maximum(1e-12 * size, 1e-280))


def settled(x: Array) -> Array:
    """Make each column constant that is so but for round-off, as 0.3 and 0.1 + 0.2 are."""
    return np.where(is_flat(x.min(axis=0), x.max(axis=0)), x[0], x)


def span(*values: ArrayLike, margin: float = 0.05) -> Limits:
    """Return limits that hold all the values."""
    together = np.concatenate([np.ravel(v) for v in values])
    low, high = together.min(), together.max()
    room = max(0.5, 0.05 * abs(high)) if is_flat(low, high) else margin * (high - low)
    return float(low - room), float(high + room)


def bulk(x: Array) -> Array:
    """Return the values to make room for: all, unless a few would squash the rest to a sliver."""
    if len(x) < 10:
        return x
    tenth = len(x) // 10
    low, high = np.partition(x, [tenth, -1 - tenth])[[tenth, -1 - tenth]]
    if is_flat(low, high):  # most are one value, so the others set the scale
        rest = (x < low) | (x > high)
        return np.append(x[~rest], bulk(x[rest]))
    if np.ptp(x) <= 10 * (high - low):
        return x
    reach = 1.25 * (high - low)  # 4.5 sds from the mean of a normal
    kept = (low - reach <= x) & (x <= high + reach)
    for gaps in low - x, x - high:
        if np.sum(far := gaps > reach) >= max(10, len(x) / 100):
            # A second mode stands clear of the first, where a heavy tail only thins out.
            near, further = np.quantile(gaps[far], [0.25, 0.75])
            if further - near < near / 2 and further < 50 * (high - low):
                kept |= far & (gaps <= further + 3 * (further - near))
    return x[kept]


def n_outside(points: Array, *limits: Limits) -> int:
    """Count the rows that lie beyond the limits, of which each column has a pair."""
    low, high = np.transpose(limits)
    return int(np.any((points < low) | (points > high), axis=1).sum())


def as_limits(name: str, limits: ArrayLike | None) -> Limits | None:
    if limits is None:
        return None
    low, high = as_vector(name, limits, 2)
    if not low < high:
        raise ValueError(f"{name} must be (low, high) with low < high, not ({low:g}, {high:g}).")
    return span([low, high], margin=0)


def as_places(marks: Mapping[str, ArrayLike] | None) -> dict[str, Array]:
    """Return the places of named dashed lines."""
    if not isinstance(marks, Mapping | None):
        raise TypeError("marks must be a dict from a name to a place, such as {'mean': 2.6}.")
    return {name: as_vector(f"marks[{name!r}]", where) for name, where in (marks or {}).items()}
