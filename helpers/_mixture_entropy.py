"""How much a draw from a continuous mixture tells of the component that it came from.

Every round evaluates each component once, on all the open intervals together, since a call of
SciPy costs far more than a point does.
"""

import warnings

import numpy as np
from scipy import special

from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import Law

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(10)
_TAILS = np.array([1e-11, 1e-7, 1e-3, 0.1, 0.5])
_TOLERANCE = 1e-11  # for each interval
_MOST_ROUNDS = 80
_MOST_INTERVALS = 100_000


def label_information(weights: Array, laws: list[Law]) -> float:
    """Return the entropy of the label, less the entropy that is left of it once X is known."""
    # Every component brings its own cuts, so that none is too narrow or too far to be found.
    with warnings.catch_warnings(action="ignore"):  # a cut need not be an exact quantile
        marks = [[law.low, *law.quantile(np.append(_TAILS, 1 - _TAILS)), law.high] for law in laws]
    cuts = np.unique(np.ravel(marks))
    cuts = cuts[np.isfinite(cuts)]
    low, high = cuts[:-1], cuts[1:]
    whole = _doubt(weights, laws, low, high)
    left = 0.0
    for _ in range(_MOST_ROUNDS):
        middle = _middle(low, high)
        low, high = np.stack([low, middle]), np.stack([middle, high])
        halves = _doubt(weights, laws, low, high)
        unsettled = np.abs(halves.sum(axis=0) - whole) > _TOLERANCE
        left += halves[:, ~unsettled].sum()
        low, high, whole = (each[:, unsettled].ravel() for each in (low, high, halves))
        if not 0 < len(low) <= _MOST_INTERVALS:
            break
    if len(low):
        warnings.warn("The entropy's integral has not settled.", RuntimeWarning, stacklevel=3)
    return float(special.entr(weights).sum() - left - whole.sum())


def _middle(low: Array, high: Array) -> Array:
    """Halve each interval: on the scale of logarithms, if it spans several powers of ten."""
    sizes = np.sort(np.abs([low, high]), axis=0)
    wide = (np.sign(low) == np.sign(high)) & (sizes[1] > 16 * sizes[0])
    return np.where(wide, np.sign(low) * np.sqrt(sizes).prod(axis=0), low / 2 + high / 2)


def _doubt(weights: Array, laws: list[Law], low: Array, high: Array) -> Array:
    """Return each interval's probability, times the mean entropy of the label given an X in it."""
    x = (low / 2 + high / 2)[..., None] + (high / 2 - low / 2)[..., None] * _NODES
    density, doubt, mass = np.zeros(x.shape), np.zeros(x.shape), np.zeros(low.shape)
    for w, law in zip(weights, laws, strict=True):
        part = w * law.at("pdf", x)
        density += part
        doubt += special.entr(part)
        # The cdf gives the probability even at a pole, where no quadrature could.
        mass += w * np.diff(law.at("cdf", [low, high]), axis=0)[0]
    doubt -= special.entr(density)
    usable = np.isfinite(doubt)
    total = np.where(usable, density, 0) @ _NODE_WEIGHTS
    mean = np.where(usable, doubt, 0) @ _NODE_WEIGHTS / np.where(total > 0, total, 1)
    return np.asarray(mass * mean)
