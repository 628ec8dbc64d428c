"""The quantiles of a sample, against those of a distribution."""

from dataclasses import replace
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from simcourse.inputs.arrays import Array, as_vector, refuse_overflow
from simcourse.inputs.laws import Law
from simcourse.numerals import number, numbers

from .extent import as_limits, n_outside, settled, span
from .marks import count_outside, curve, dots
from .picture import Frame, Picture, single
from .style import RED
from .words import as_source, outside_summary

_MOST_POINTS = 1000
_DESCRIBED = np.array([0.01, 0.25, 0.5, 0.75, 0.99])


def qq(
    sample: ArrayLike,
    law: Any,
    *,
    band: bool = False,
    source: str = "draws",
    title: str = "",
    xlabel: str | None = None,
    ylabel: str | None = None,
    xlim: ArrayLike | None = None,
    ylim: ArrayLike | None = None,
) -> Picture:
    """Draw a Q–Q plot: the sorted sample against the quantiles of a distribution.

    The i-th smallest of n values stands above the quantile at (i − ½) / n. If the distribution
    is right, the points follow the line y = x. Of over 1,000 values, those in the tails are all
    drawn, and the crowded middle is thinned.

    Parameters
    ----------
    sample : (n,) array_like
    law : SciPy distribution
        Continuous or discrete, or a `mixture_law`.
    band : bool
        Shade where each point falls with probability 95%, if the values are independent draws
        from `law`. Neighbours stray together, so some points often lie outside.
    source : {"draws", "data", "simulated"}
        What to call the sample. With the last two, the distribution is called the fitted model.
    title, xlabel, ylabel : str
    xlim, ylim : (low, high), optional
        Without these every point is in view, since the tails are what a Q–Q plot is for.

    Examples
    --------
    >>> from scipy import stats
    >>> qq([1.0, 2.0, 6.0], stats.norm(3, 2))  # doctest: +ELLIPSIS
    Q–Q plot of 3 draws against the exact distribution... From 1.00 to 6.00, against 1.07 to 4.93.
    """
    ordered = np.sort(settled(as_vector("sample", sample)))
    distribution = Law(law)
    words = as_source(source)
    n = len(ordered)
    ranks = _ranks(n)
    expected = distribution.quantile((ranks - 0.5) / n)
    refuse_overflow(expected, "the distribution's tails are too heavy to draw")
    observed = ordered[ranks - 1]

    x = as_limits("xlim", xlim) or span(expected)
    y = as_limits("ylim", ylim) or span(observed, expected)
    points = np.column_stack([expected, observed])
    diagonal = span(x, y, margin=0)
    marks = [
        curve(diagonal, diagonal, "y = x", lw=1.5),
        dots(points, words.sample, alpha=0.85, ms=5, zorder=2.5),
    ]

    scale = np.ptp(expected)
    text = (
        f"Q–Q plot of {n} {words.values} against the {words.law}, with the line y = x. "
        "Quantiles at 1%, 25%, 50%, 75% and 99%: "
        f"{numbers(np.quantile(ordered, _DESCRIBED, method='hazen'), scale)}, "
        f"against {numbers(distribution.quantile(_DESCRIBED), scale)}. "
        f"From {number(observed[0], scale)} to {number(observed[-1], scale)}, "
        f"against {number(expected[0], scale)} to {number(expected[-1], scale)}."
    )
    if band:
        low, high = _band(distribution, ranks, n)
        look: dict[str, Any] = {"fc": RED, "alpha": 0.15, "label": "95% band"}
        # Counts stand in columns, and each column needs the whole of its band.
        columns, first, ties = np.unique(expected, return_index=True, return_counts=True)
        bounds = low[first], high[first + ties - 1]
        marks.append(methodcaller("fill_between", columns, *bounds, **look))
        strays = np.sum((observed < low) | (observed > high))
        text += f" Outside the pointwise 95% band: {strays} of the {len(ranks)} points drawn."
    if xlim is not None or ylim is not None:
        marks.append(count_outside(points))
        text += outside_summary(n_outside(points, x, y))

    frame = Frame(
        x,
        y,
        f"quantile of the {words.law}" if xlabel is None else xlabel,
        f"{words.sample} quantile" if ylabel is None else ylabel,
    )
    return replace(single(frame, marks, title, text), inches=(6.0, 3.8))


def _ranks(n: int) -> Array:
    """Return which of n sorted values to draw, counted from 1."""
    if n <= _MOST_POINTS:
        return np.arange(1, n + 1)
    lower = np.unique(np.geomspace(1, n / 2, _MOST_POINTS // 2).round().astype(int))
    return np.union1d(lower, n + 1 - lower)


def _band(distribution: Law, ranks: Array, n: int) -> tuple[Array, Array]:
    """The i-th smallest of n uniforms is Beta(i, n + 1 − i), and quantiles keep the order."""
    low, high = (special.betaincinv(ranks, n + 1 - ranks, p) for p in (0.025, 0.975))
    return distribution.quantile(low), distribution.quantile(high)
