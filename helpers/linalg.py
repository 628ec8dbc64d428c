"""Lecture 1: Cholesky, and other square roots of a matrix."""

import contextlib
import math
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import ArrayLike

from simcourse.inputs.arrays import (
    Array,
    as_array,
    as_choice,
    as_matrix,
    as_vector,
    precision,
    refuse_overflow,
    round_off,
)
from simcourse.inputs.labels import keep_labels, match_labels
from simcourse.inputs.symmetric import Symmetric, as_symmetric, require_definite, spectrum

ROOT_METHODS = ("cholesky", "eigen", "symmetric", "svd")
_BLOCK = 48


def cholesky(a: ArrayLike) -> Array:
    """Return the lower-triangular L, with a positive diagonal, such that ``L @ L.T == a``.

    Parameters
    ----------
    a : (d, d) array_like
        A symmetric positive definite matrix.

    Examples
    --------
    >>> cholesky([[4, 2], [2, 10]])
    array([[2., 0.],
           [1., 3.]])
    """
    return _cholesky("a", as_symmetric("a", a))


def _cholesky(name: str, symmetric: Symmetric) -> Array:
    """Run the lecture's algorithm, a block of columns at a time."""
    a, eps, _ = symmetric
    d = len(a)
    columns = np.zeros((d, d))  # columns[j] is column j of L, since NumPy is fastest along rows
    with np.errstate(over="ignore", invalid="ignore"):  # an overflow ends in a refused pivot
        for start in range(0, d, _BLOCK):
            stop = start + _BLOCK
            # One matrix product subtracts what all the earlier blocks account for.
            done = columns[:start, start:]
            block = a[start:stop, start:] - done[:, :_BLOCK].T @ done
            for j, column in enumerate(block):
                column -= block[:j, j] @ block[:j]
                if not column[j] > 0:
                    require_definite(name, symmetric, failed=True)
                column /= math.sqrt(column[j])
            columns[start:stop, start:] = block
            columns[start:stop, start:stop] = np.triu(block[:, :_BLOCK])
    # Round-off can leave a singular matrix with a tiny positive pivot. Its eigenvalues decide.
    if np.any(np.diag(columns) ** 2 < eps ** (1 / 3) * np.diag(a)):
        require_definite(name, symmetric, failed=False)
    return columns.T


def lu(a: ArrayLike) -> tuple[Array, Array]:
    """Return (L, U) with ``L @ U == a``, by elimination without exchanging rows.

    Parameters
    ----------
    a : (d, d) array_like
        A square matrix that needs no row exchanges, as no positive definite matrix does.

    Returns
    -------
    L, U : ndarray
        L is lower triangular with ones on its diagonal. U is upper triangular, and its
        diagonal holds the pivots.

    Examples
    --------
    >>> L, U = lu([[1, 2], [2, 9]])
    >>> U
    array([[1., 2.],
           [0., 5.]])
    """
    matrix = as_matrix("a", a, square=True)
    lower = np.eye(len(matrix))
    upper = matrix.copy()
    with np.errstate(all="ignore"):  # a zero pivot is reported below
        for j in range(len(matrix) - 1):
            if upper[j + 1 :, j].any():
                lower[j + 1 :, j] = upper[j + 1 :, j] / upper[j, j]
                upper[j + 1 :, j + 1 :] -= np.outer(lower[j + 1 :, j], upper[j, j + 1 :])
                upper[j + 1 :, j] = 0
        growth = np.abs(lower) @ np.abs(upper)
    if not growth.max() / 1e8 <= np.abs(matrix).max():  # half the digits are gone
        raise ValueError(
            "a has a zero or tiny pivot, so elimination fails without exchanging rows. "
            "Use scipy.linalg.lu, which exchanges them."
        )
    return lower, upper


def is_positive_definite(a: ArrayLike) -> bool:
    """Tell whether ``x @ a @ x > 0`` for every x but 0, that is, whether `cholesky` succeeds.

    Parameters
    ----------
    a : (d, d) array_like
        A symmetric matrix. Any other is refused.

    Examples
    --------
    >>> is_positive_definite([[1, 2], [2, 9]]), is_positive_definite([[1, 2], [2, 4]])
    (True, False)
    """
    symmetric = as_symmetric("a", a)
    try:
        _cholesky("a", symmetric)
    except ValueError:
        return False
    return True


def covariance(sd: ArrayLike, corr: ArrayLike) -> Array:
    """Return the covariance matrix with entries ``corr[i, j] * sd[i] * sd[j]``.

    Parameters
    ----------
    sd : (d,) array_like
        Standard deviations, 0 or more. The result has their order, and remembers their labels.
    corr : float or (d, d) array_like
        A correlation matrix, or one correlation for every pair.

    Examples
    --------
    >>> covariance([1, 3], 0.5)
    array([[1. , 1.5],
           [1.5, 9. ]])
    """
    given = match_labels({"sd": sd, "corr": corr}, square="corr")
    sd, corr = given
    sd = as_vector("sd", sd)
    if sd.min() < 0:
        raise ValueError(f"sd holds {sd.min():g}, but a standard deviation must be 0 or more.")
    table = as_array("corr", corr)
    eps = precision(corr)
    identity = np.eye(len(sd))
    if table.ndim == 0:
        if abs(table) > 1 + round_off(eps):
            raise ValueError(f"corr must lie between -1 and 1, not {table}.")
        table = np.where(identity, 1, table)
    else:
        table = as_symmetric("corr", corr).matrix
    if table.shape != identity.shape:
        raise ValueError(f"corr has shape {table.shape}, but sd calls for {identity.shape}.")
    if np.abs(np.diag(table) - 1).max() > round_off(eps):
        raise ValueError(f"corr must have ones on its diagonal, not {np.diag(table)}.")
    units, values, vectors = spectrum("corr", Symmetric(table, eps))
    if values[0] == 0 and eps > precision(0.0):
        # The result is float64, where float32's round-off would look like a real fault.
        table = (vectors * values) @ vectors.T * np.outer(units, units)
        table = (table + table.T) / 2
    with np.errstate(all="ignore"):
        cov = refuse_overflow(table * np.outer(sd, sd), "sd is too large; use larger units")
    return keep_labels(cov, *given)


def matrix_root(cov: ArrayLike, method: str = "cholesky") -> Array:
    """Return a square root of `cov`: a matrix S with ``S @ S.T == cov``.

    Parameters
    ----------
    cov : (d, d) array_like
        Symmetric and positive semidefinite. The Cholesky root needs it positive definite.
    method : {"cholesky", "eigen", "symmetric", "svd"}
        The roots L, V√Λ, V√ΛVᵀ and U√D. The SVD of a covariance matrix is its eigen
        decomposition, so "svd" and "eigen" agree: their columns run from longest to shortest,
        and the first non-zero entry of each is positive.

    Examples
    --------
    >>> matrix_root([[5, 4], [4, 5]], "symmetric")
    array([[2., 1.],
           [1., 2.]])
    """
    as_choice("method", method, ROOT_METHODS)
    symmetric = as_symmetric("cov", cov)
    if method == "cholesky":
        return _cholesky("cov", symmetric)
    # Decomposing cov itself would lose any variance below eps times the largest. So take a
    # root on the scale of correlations, restore the units, and turn it into the root asked for.
    units, values, vectors = spectrum("cov", symmetric)
    root = units[:, None] * vectors * np.sqrt(values)
    axes, _, turn = _svd(root)
    eigen_root = root @ turn.T
    return eigen_root @ axes.T if method == "symmetric" else _fix_signs(eigen_root)


def gram_root(x: ArrayLike, method: str = "qr") -> Array:
    """Return S with ``S @ S.T == x.T @ x``, without forming that product.

    Parameters
    ----------
    x : (n, d) array_like
    method : {"qr", "svd"}
        Rᵀ from x = QR, which is the Cholesky factor if there is one, or VD from x = UDVᵀ.

    Examples
    --------
    >>> gram_root([[3, 0], [4, 5]])
    array([[5., 0.],
           [4., 3.]])
    """
    as_choice("method", method, ("qr", "svd"))
    x = as_matrix("x", x)
    n, d = x.shape
    x = np.pad(x, [(0, max(d - n, 0)), (0, 0)])  # rows of zeros make S square and add nothing
    if method == "qr":
        r = np.asarray(np.linalg.qr(x, mode="r"))
        return np.tril(r.T * np.where(np.diag(r) < 0, -1, 1))
    _, singular_values, vt = _svd(x, full_matrices=False)
    return _fix_signs(vt.T * singular_values)


def _svd(a: Array, **options: Any) -> Any:
    """Take the SVD, by a slower algorithm if NumPy's fails. In a browser, that fails with NaN."""
    with contextlib.suppress(np.linalg.LinAlgError):
        factors = np.linalg.svd(a, **options)
        if np.isfinite(factors[0]).all():
            return factors
    return scipy.linalg.svd(a, lapack_driver="gesvd", **options)


def _fix_signs(root: Array) -> Array:
    """Make each column's first clear entry positive, since LAPACK may return either sign."""
    first = np.argmax(np.abs(root) > 1e-6 * np.abs(root).max(axis=0), axis=0)
    return root * np.where(root[first, np.arange(len(root))] < 0, -1, 1) + 0.0  # no -0.0
