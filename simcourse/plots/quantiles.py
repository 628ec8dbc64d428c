"""The quantiles of a sample, against those of a distribution or of a second sample."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from simcourse.inputs.arrays import Array, as_vector, refuse_overflow
from simcourse.inputs.laws import Law
from simcourse.numerals import number, numbers

from .extent import as_limits, n_outside, settled, span
from .histograms import is_sample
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
    """Draw a Q–Q plot: the sorted sample against the quantiles of a distribution, or of a sample.

    The i-th smallest of n values stands above the quantile at (i − ½) / n. If the distribution
    is right, the points follow the line y = x. Of over 1,000 values, those in the tails are all
    drawn, and the crowded middle is thinned. Of two samples, the smaller sets n, and the larger
    gives its quantiles.

    Parameters
    ----------
    sample : (n,) array_like
    law : SciPy distribution, or (m,) array_like
        Continuous or discrete, or a `mixture_law`; or a second sample, of any size.
    band : bool
        Shade where each point falls with probability 95%, if the values are independent draws
        from `law`. Neighbours stray together, so some points often lie outside. Not for a
        second sample.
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
    >>> qq([1.0, 2.0, 6.0], [5.0, 0.0, 3.0])  # doctest: +ELLIPSIS
    Q–Q plot of 3 draws against a second sample of 3... From 1.00 to 6.00, against 0.00 to 5.00.
    """
    ordered = np.sort(settled(as_vector("sample", sample)))
    words = as_source(source)
    quantile: Callable[[Array], Array]
    if is_sample(law):
        if band:
            raise ValueError("band needs a distribution, but law is a sample. Leave band out.")
        second = np.sort(settled(as_vector("law", law)))
        n, quantile = min(len(ordered), len(second)), partial(_sample_quantile, second)
        rival, against = "second sample", f"a second sample of {len(second)}"
        described = np.quantile(second, _DESCRIBED, method="hazen")
    else:
        n, quantile = len(ordered), Law(law).quantile
        rival, against = words.law, f"the {words.law}"
        described = quantile(_DESCRIBED)
    ranks = _ranks(n)
    levels = (ranks - 0.5) / n
    expected, observed = quantile(levels), _sample_quantile(ordered, levels)
    refuse_overflow(expected, "the distribution's tails are too heavy to draw")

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
        f"Q–Q plot of {len(ordered)} {words.values} against {against}, with the line y = x. "
        "Quantiles at 1%, 25%, 50%, 75% and 99%: "
        f"{numbers(np.quantile(ordered, _DESCRIBED, method='hazen'), scale)}, "
        f"against {numbers(described, scale)}. "
        f"From {number(observed[0], scale)} to {number(observed[-1], scale)}, "
        f"against {number(expected[0], scale)} to {number(expected[-1], scale)}."
    )
    if band:
        low, high = _band(Law(law), ranks, n)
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
        f"quantile of the {rival}" if xlabel is None else xlabel,
        f"{words.sample} quantile" if ylabel is None else ylabel,
    )
    return replace(single(frame, marks, title, text), inches=(6.0, 3.8))


def _sample_quantile(ordered: Array, levels: Array) -> Array:
    """Return values of the sample itself, so that counts stay whole."""
    return ordered[(levels * len(ordered)).astype(int)]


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
