"""Lecture 2: the multivariate normal.

Labelled inputs are matched by label. The variables then come in the order of `mean`.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import cho_solve, solve_triangular

from simcourse.inputs.arrays import (
    Array,
    Seed,
    as_array,
    as_choice,
    as_count,
    as_rng,
    as_size,
    as_vector,
)
from simcourse.inputs.labels import match_labels
from simcourse.inputs.symmetric import as_symmetric

from .linalg import ROOT_METHODS, matrix_root


def mvn_logpdf(x: ArrayLike, mean: ArrayLike, cov: ArrayLike) -> Array | float:
    """Return the logarithm of the N(mean, cov) density.

    Parameters
    ----------
    x : (..., d) array_like
        One point, or one point in each row.
    mean : (d,) array_like
    cov : (d, d) array_like
        Positive definite.

    Examples
    --------
    >>> round(mvn_logpdf([0, 0], [0, 0], [[1, 0], [0, 1]]), 4)  # log(1 / 2π)
    -1.8379
    """
    mean, cov, x = match_labels({"mean": mean, "cov": cov, "x": x}, square="cov", table="x")
    root = matrix_root(cov)
    d = len(root)
    mean = as_vector("mean", mean, d)
    x = np.atleast_1d(as_array("x", x))
    if x.shape[-1] != d:
        raise ValueError(f"x has shape {x.shape}, but each point must be a row of length {d}.")
    z = solve_triangular(root, (x - mean).reshape(-1, d).T, lower=True)
    log_density = -(z**2).sum(axis=0) / 2 - np.log(np.diag(root)).sum() - d / 2 * np.log(2 * np.pi)
    return float(log_density[0]) if x.ndim == 1 else log_density.reshape(x.shape[:-1])


def sample_mvn(
    mean: ArrayLike, cov: ArrayLike, size: int, *, method: str = "cholesky", rng: Seed = None
) -> Array:
    """Draw from N(mean, cov), as mean + S z for a root S and standard normals z.

    Parameters
    ----------
    mean : (d,) array_like
    cov : (d, d) array_like
        Positive semidefinite; positive definite for "cholesky" and "conditional".
    size : int
        With one seed, a smaller sample is the start of a larger one.
    method : {"cholesky", "eigen", "symmetric", "svd", "conditional"}
        The root (see `matrix_root`), or "conditional" to draw one coordinate at a time.
    rng : Generator, int or None

    Returns
    -------
    (size, d) ndarray

    Examples
    --------
    >>> x = sample_mvn([4, 2], [[1, 2], [2, 9]], 100_000, rng=1)
    >>> np.cov(x.T).round()
    array([[1., 2.],
           [2., 9.]])
    """
    as_choice("method", method, (*ROOT_METHODS, "conditional"))
    mean, cov = match_labels({"mean": mean, "cov": cov}, square="cov")
    root = matrix_root(cov, "cholesky" if method == "conditional" else method)
    d = len(root)
    mean = as_vector("mean", mean, d)
    size = as_size(size, d)
    rng = as_rng(rng)
    if method == "conditional":
        cov = as_symmetric("cov", cov).matrix
        return mean + _one_at_a_time(cov, rng.standard_normal((size, d)))

    # Blocks of rows stay in the processor's cache. All have one shape, so a row is rounded
    # in the same way whatever the size. Only wide rows repay BLAS's threads, with taller blocks.
    rows = 2**14 // d if d <= 60 else 1024
    x = np.empty((size, d))
    z = np.zeros((rows, d))
    product = np.empty((rows, d))
    means = np.tile(mean, (min(rows, size), 1))
    root_t = np.ascontiguousarray(root.T)
    for start in range(0, size, rows):
        n = min(rows, size - start)
        rng.standard_normal(out=z[:n])
        np.matmul(z, root_t, out=product)
        np.add(product[:n], means[:n], out=x[start : start + n])
    return x


def _one_at_a_time(cov: Array, z: Array) -> Array:
    """Draw each coordinate in turn, then condition the later ones on it."""
    cov = cov.copy()
    x = np.zeros_like(z)  # a column holds its conditional mean until its turn comes
    for k in range(len(cov)):
        surprise = np.sqrt(cov[k, k]) * z[:, k]
        slopes = cov[k + 1 :, k] / cov[k, k]
        x[:, k] += surprise
        x[:, k + 1 :] += np.outer(surprise, slopes)
        cov[k + 1 :, k + 1 :] -= np.outer(slopes, cov[k, k + 1 :])
    return x


def sample_mvn_exact(mean: ArrayLike, cov: ArrayLike, size: int, *, rng: Seed = None) -> Array:
    """Draw rows whose sample mean and covariance (ddof=1) are exactly `mean` and `cov`.

    The rows are neither independent nor normal.

    Parameters
    ----------
    mean : (d,) array_like
    cov : (d, d) array_like
        Positive semidefinite.
    size : int
        More than d, or 0.
    rng : Generator, int or None

    Examples
    --------
    >>> np.cov(sample_mvn_exact([4, 2], [[1, 2], [2, 9]], 5).T)
    array([[1., 2.],
           [2., 9.]])
    """
    mean, cov = match_labels({"mean": mean, "cov": cov}, square="cov")
    root = matrix_root(cov, "symmetric")
    d = len(root)
    mean = as_vector("mean", mean, d)
    size = as_size(size, d)
    rng = as_rng(rng)
    if size == 0:
        return np.empty((0, d))
    if size <= d:
        raise ValueError(f"size must be at least {d + 1} to fix a {d}×{d} covariance, not {size}.")
    # QR centres and whitens in one step: its columns are orthogonal to the ones, and orthonormal.
    q, r = np.linalg.qr(np.column_stack([np.ones(size), rng.standard_normal((size, d))]))
    white = (q * np.sign(np.diag(r)))[:, 1:] * np.sqrt(size - 1)
    return mean + white @ root.T


def gibbs_mvn(
    mean: ArrayLike,
    cov: ArrayLike,
    size: int,
    *,
    burn_in: int = 0,
    start: ArrayLike | None = None,
    rng: Seed = None,
) -> Array:
    """Run a Gibbs chain on N(mean, cov). Successive rows are dependent.

    A sweep redraws each coordinate in turn given all the others, and gives one row.

    Parameters
    ----------
    mean : (d,) array_like
    cov : (d, d) array_like
        Positive definite.
    size : int
        Rows kept.
    burn_in : int
        Sweeps made and dropped before those.
    start : (d,) array_like, optional
        Where the chain starts; the mean by default. It is not one of the rows.
    rng : Generator, int or None

    Examples
    --------
    >>> chain = gibbs_mvn([0, 0], [[1, 0.9], [0.9, 1]], 50_000, burn_in=1000, rng=1)
    >>> np.corrcoef(chain.T).round(1)
    array([[1. , 0.9],
           [0.9, 1. ]])
    """
    mean, cov, start = match_labels({"mean": mean, "cov": cov, "start": start}, square="cov")
    root = matrix_root(cov)
    d = len(root)
    mean = as_vector("mean", mean, d)
    start = mean if start is None else as_vector("start", start, d)
    size = as_size(size, d)
    burn_in = as_count("burn_in", burn_in)
    sweeps = as_size(size + burn_in, d, "size + burn_in")
    rng = as_rng(rng)

    # In standard units, with P the inverse of the correlation matrix, coordinate i is redrawn as
    #     x[i] = (sqrt(P[i, i]) z[i] - sum of P[i, j] x[j] over j != i) / P[i, i].
    # Those before i are already new, so a sweep solves a triangular system: x = carry x + noise z.
    sd = np.linalg.norm(root, axis=1)
    p = cho_solve((root / sd[:, None], True), np.eye(d))
    carry = solve_triangular(p, -np.triu(p, 1), lower=True)
    noise = solve_triangular(p, np.diag(np.sqrt(np.diag(p))), lower=True)

    x = rng.standard_normal((sweeps, d)) @ noise.T
    x[:1] += carry @ ((start - mean) / sd)
    # Row t is the sum over k of carry^k times row t - k. Each pass doubles the terms included.
    lag = 1
    while lag < sweeps and np.abs(carry).max() > 1e-100:
        x[lag:] += x[:-lag] @ carry.T
        carry = carry @ carry
        lag *= 2
    return mean + sd * x[burn_in:]
