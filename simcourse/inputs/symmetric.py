"""Decide whether a matrix is symmetric, semidefinite or definite, up to round-off.

Decisions are made on the scale of correlations, so that none depends on units. But conditioning
subtracts one covariance from another, which leaves round-off that is small only beside the
largest variance. That is forgiven too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, as_matrix, precision, round_off
from .labels import rows_as_columns

_DOUBLE = precision(0.0)
_FAINT = 1e-4  # an error in a correlation that it would take 10⁸ draws to see
_IF_COMPUTED = (
    " If you computed it, round-off may have grown too large: use np.linalg.solve in place of inv, "
    "or add a little to the diagonal of the matrix that you solve with."
)


class Symmetric(NamedTuple):
    matrix: Array
    eps: float  # the machine epsilon of the type that it came in
    noise: float = 0.0  # the size of the round-off by which its two triangles differed


def as_symmetric(name: str, value: ArrayLike) -> Symmetric:
    """Return the average of a matrix and its transpose, which may differ by round-off only."""
    value = rows_as_columns(name, value)
    a, eps = as_matrix(name, value, square=True), precision(value)
    if np.array_equal(a, a.T):
        return Symmetric(a, eps)
    half = a / 2  # so that no sum overflows
    average, gap, sd = half + half.T, np.abs(half - half.T), np.sqrt(np.abs(np.diag(a)))
    scale = np.maximum(np.outer(sd, sd / 2), np.abs(half))
    if np.all(gap <= round_off(eps) * scale):
        return Symmetric(average, eps)

    # Inverting a matrix magnifies round-off by its condition number.
    unit = np.where(sd > 0, sd, 1)
    with np.errstate(all="ignore"):
        condition = np.linalg.cond(np.clip(average / unit / unit[:, None], -2, 2))
        relative = np.clip(10 * eps * condition, round_off(eps), _FAINT)
    explained = gap <= np.maximum(relative * scale, 10 * eps * np.maximum.outer(sd, sd) ** 2)
    symmetric = Symmetric(average, eps, gap[explained].max())
    leeway = _leeway(symmetric)
    unequal = np.argwhere(~explained & (gap > np.outer(leeway, leeway)))
    if len(unequal):
        i, j = unequal[0]
        raise ValueError(
            f"{name} is not symmetric: {name}[{i}, {j}] = {a[i, j]} but "
            f"{name}[{j}, {i}] = {a[j, i]}. Make the two entries equal."
            + (_IF_COMPUTED if gap.max() < _FAINT * sd.max() ** 2 else "")
        )
    return symmetric


def _leeway(symmetric: Symmetric) -> Array:
    """Return t such that entry (i, j) may be wrong by t[i] t[j], through round-off alone."""
    a, eps, noise = symmetric
    variances = np.maximum(np.diag(a), 0)
    largest = variances.max()
    floor = round_off(eps) * largest
    # An error must be slight beside the variable's own variance, and beside the total.
    slack = np.minimum(10 * _FAINT * variances, max(floor, np.sum(np.sqrt(_DOUBLE) * variances)))
    # A variance below the floor may be nothing but round-off. Without a sign of any, it is more
    # likely a variable in small units, whose correlations must hold like any others.
    if noise or variances.min() == 0:
        slack[variances <= floor] = floor
    everywhere = np.clip(10 * len(a) * noise, 1e-13 * largest, _FAINT * largest)
    return np.sqrt(np.maximum(slack, everywhere))


def spectrum(name: str, symmetric: Symmetric) -> tuple[Array, Array, Array]:
    """Return a unit for each variable, and in those units the eigenvalues and eigenvectors.

    The smallest come first, and those at round-off size become 0. The units are the standard
    deviations, unless those are spoilt. Refuse a matrix that is not positive semidefinite.
    """
    a, eps, _ = symmetric
    try:
        units, values, vectors = _correlation_spectrum(name, a, eps)
    except ValueError as refusal:
        units = _leeway(symmetric)
        if not units.all() or np.abs(a).max() / 2 > np.diag(a).max():
            raise
        values, vectors = np.linalg.eigh(a / units / units[:, None])
        if values[0] < -1:  # the leeway, added to the variances, would not make up for it
            slight = np.linalg.eigvalsh(a)[0] > -_FAINT * np.diag(a).max()
            raise ValueError(f"{refusal}{_IF_COMPUTED if slight else ''}") from None
    # Storing entries as float32 moves an eigenvalue by about eps, however large the others are.
    if values[0] < max(4 * eps, 10 * _DOUBLE * values[-1]):
        values[values < 10 * eps * values[-1]] = 0
    return units, values, vectors


def _correlation_spectrum(name: str, a: Array, eps: float) -> tuple[Array, Array, Array]:
    refusal = f"{name} is not positive semidefinite, so not positive definite either"
    variances = np.diag(a)
    if variances.min() < 0:
        i = variances.argmin()
        raise ValueError(
            f"{refusal}: {name}[{i}, {i}] = {a[i, i]:g}. A variance must be 0 or more."
        )
    sd = np.sqrt(variances)
    too_large = np.argwhere(np.abs(a) / (1 + 2 * round_off(eps)) > np.outer(sd, sd))
    if len(too_large):
        i, j = too_large[0]
        raise ValueError(
            f"{refusal}: it is indefinite, since {name}[{i}, {j}] = {a[i, j]:g} implies a "
            f"correlation beyond ±1. Keep that entry within ±{sd[i] * sd[j]:g}."
        )
    unit = np.where(sd > 0, sd, 1)
    values, vectors = np.linalg.eigh(a / unit / unit[:, None])
    if values[0] < -round_off(eps) * values[-1]:
        raise ValueError(
            f"{refusal}: it is indefinite, since its correlation matrix has the eigenvalue "
            f"{values[0]:.3g}. The correlations contradict each other; weaken some of them."
        )
    return sd, values, vectors


def require_definite(name: str, symmetric: Symmetric, *, failed: bool) -> None:
    """Refuse, with the reason, a matrix whose Cholesky factorisation failed or came close to."""
    _, values, _ = spectrum(name, symmetric)
    if failed or values[0] == 0:
        raise ValueError(
            f"{name} is singular: positive semidefinite but not positive definite, so it has no "
            "Cholesky factor, inverse or density. To take its root or sample from it, give "
            "matrix_root or sample_mvn the method 'eigen', 'symmetric' or 'svd'."
        )
