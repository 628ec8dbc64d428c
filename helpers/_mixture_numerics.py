"""Quantiles and expectations of weighted distributions, where SciPy's general methods go astray."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate

from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import Law

_EPS = np.finfo(float).eps


def quantile(weights: Array, laws: list[Law], q: ArrayLike, eps: float, *, upper: bool) -> Any:
    """Return the least x with cdf(x) ≥ q, or if `upper` with sf(x) ≤ q. Weights may err by eps."""
    q, discrete = np.asarray(q, float), laws[0].discrete
    ends = min(law.low for law in laws) - discrete, max(law.high for law in laws)  # as SciPy's
    x, inside = np.select([q == upper, q == (not upper)], ends, np.nan), (q > 0) & (q < 1)
    q = q[inside][:, None]
    tail, right = np.minimum(q, 1 - q), (q > 0.5) != upper

    def excess(x: Array) -> Array:
        """Return something with the sign of cdf(x) less its target."""
        # A component that x has passed counts as its weight less its tail: 1 - tail would lose it.
        cdfs = np.stack([law.at("cdf", x) for law in laws], axis=-1)
        tails = cdfs - (passed := cdfs > 0.5)
        for k in np.flatnonzero((close := cdfs > 0.99).any(axis=(0, 1))):
            tails[close[..., k], k] = -laws[k].at("sf", x[close[..., k]])
        whole = (passed != right[..., None]) @ weights
        gap = np.where(right, tail - whole, whole - tail)
        y = gap + tails @ weights + discrete * (1e-13 * tail + _EPS * q)
        # At a sum of weights the tails alone decide, however small they are.
        if (tie := np.abs(gap) < np.minimum(8 * eps, 1e-6 * whole)).any():
            gained, owed = np.full((2, tie.sum()), -np.inf)
            for w, law, past in zip(np.log(weights), laws, passed[tie].T, strict=True):
                for logs, name, side in (gained, "logcdf", ~past), (owed, "logsf", past):
                    logs[side] = np.logaddexp(logs[side], w + law.log_tail(name, x[tie][side]))
            y[tie] = np.where(gained == owed, 0, gained - owed) + discrete * 1e-13
        return np.asarray(y)

    with np.errstate(all="ignore"):
        middles = np.array([law.quantile([0.25, 0.75]) for law in laws])
        low, high = np.full_like(q, middles.min()), np.full_like(q, middles.max())
        reach = width = max(np.ptp(middles), discrete, 1e-300)
        while np.isfinite(reach):
            past, short = (excess(low) >= 0) & (low > ends[0]), excess(high) < 0
            if not np.any(past | short):
                break
            low, high = np.where(past, low - reach, low), np.where(short, high + reach, high)
            reach *= 4
        found = _first(lambda x: excess(x) >= 0, np.maximum(low, ends[0]), high)
        centred = (np.abs(found) < _EPS * width) & (excess(0 * q) == 0)  # as by symmetry
        x[inside] = np.where(centred & (excess(found) == 0), 0, found)[:, 0] + 0.0
    return x[()]


def _first(holds: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Return, in each row, the smallest float from `low` to `high` from which on a test holds."""

    def rank(x: Array) -> Array:  # read as integers, the bits of positive floats count them
        return np.abs(x).view(np.int64) * np.where(x < 0, -1, 1)

    def value(n: Array) -> Array:
        return np.copysign(np.abs(n).view(float), n)

    # Searching by rank takes at most 64 halvings at any scale, and finds a jump exactly. A call
    # of SciPy costs much the same for one point as for dozens, so a few rows get many cuts each.
    pieces = int(np.clip(512 // max(len(low), 1), 2, 16))
    short, enough = rank(low) - 1, rank(high)
    while np.any(short + 1 < enough):
        step = np.maximum(enough // pieces - short // pieces, 1)
        cuts = np.minimum(short + step * np.arange(1, pieces), enough)
        reached = holds(value(cuts)) | (cuts == enough)
        enough = np.where(reached, cuts, enough).min(axis=1, keepdims=True)
        short = np.where(cuts < enough, cuts, short).max(axis=1, keepdims=True)
    return value(enough)


def expectation(law: Law, f: Callable[..., Any], low: float, high: float, **options: Any) -> float:
    """Return E[f(X); low ≤ X ≤ high]. The options are quad's."""
    if law.discrete:
        return _sum(law, f, max(low, law.low), min(high, law.high))
    # Over probabilities from each end, not over x, nothing is too narrow or too far to be found.
    options = {"epsabs": 0, "epsrel": 1e-9, "limit": 200, "points": ()} | options
    total = 0.0
    for tail, inverse, ends in ("cdf", "ppf", [low, high]), ("sf", "isf", [high, low]):
        start, stop = np.minimum(law.at(tail, ends), 0.5)
        if start < stop:
            x = law.method(inverse)
            total += integrate.quad(lambda u, x: f(x(u)), start, stop, (x,), **options)[0]
    return total


def _sum(law: Law, f: Callable[..., Any], low: float, high: float) -> float:
    def terms(k: Array) -> Array:
        p = law.at("pmf", k := k[(low <= k) & (k <= high)])
        return np.asarray(f(k[p > 0]) * p[p > 0] if p.any() else 0)

    if law.table is not None:
        return float(terms(law.some_values()).sum())
    total, middle = 0.0, np.round(np.clip(law.quantile(0.5), low, high) - law.shift)
    for size in 2 ** np.arange(7, 23):  # outwards from the middle, until nothing is left
        steps = np.arange(size // 2 if size > 128 else 0, size)
        more = terms(middle + np.append(steps, -1 - steps) + law.shift)
        total += more.sum()
        edges = middle + law.shift + np.array([-size, size - 1])
        left = law.at("pmf", edges) @ ((low < edges) & (edges < high)) * size
        if np.abs(more).sum() <= 1e-13 * abs(total) and left < 1e-16:
            return float(total)
    warnings.warn("The sum has not settled after 8 million terms.", RuntimeWarning, stacklevel=2)
    return float(total)
