"""The slips in drawing normal vectors through a root of their covariance matrix."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcourse.checking import Sign
from simcourse.inputs.arrays import Array

from .slips import UNIFORMS_FOR_NORMALS

Sampler = Callable[[int, np.random.Generator], Array]

TRANSPOSED = (
    "The factor is transposed, which gives SᵀS and not SSᵀ, where S is the factor. A column z of "
    "normals needs Sz, and a row zSᵀ."
)
NO_ROOT = "The covariance is Σ², as when Σ or its eigenvalues are used without a root."
INDEPENDENT = (
    "The coordinates are independent, as when only the diagonal of Σ is used, when each comes "
    "from normals of its own, or when reshape is used for .T."
)


def with_root(mean: ArrayLike, root: Array) -> Sampler:
    """Return a sampler of a normal distribution that may be singular."""
    return lambda size, rng: np.add(mean, rng.standard_normal((size, root.shape[1])) @ root.T)


def with_cov(mean: ArrayLike, cov: Array) -> Sampler:
    """Return a sampler for a slip. To measure a dozen of SciPy's joint normals takes 0.1 s."""
    return with_root(mean, np.linalg.cholesky(cov))


def near(seen: Array, due: Array, n: int) -> bool:
    """Tell whether second moments from `n` draws could be those that are due."""
    return bool(np.all(abs(seen - due) < 6 * abs(due).max() / np.sqrt(n)))


def root_mistakes(mean: ArrayLike, cov: Array) -> dict[str, Any]:
    L, values = np.linalg.cholesky(cov), np.linalg.eigvalsh(cov)
    # The eigen root's transpose gives Λ, in whichever order the routine lists the eigenvalues.
    orders = [np.roll(values, k) for k in range(len(cov))] + [values[::-1]]
    uncleared = L + np.triu(cov, 1)
    mistakes = {
        TRANSPOSED: [
            with_cov(mean, L.T @ L),
            *(with_cov(mean, np.diag(order)) for order in orders),
        ],
        NO_ROOT: with_cov(mean, cov @ cov),
        INDEPENDENT: with_cov(mean, np.diag(np.diag(cov))),
        "Only the diagonal of the factor is used, as when * is written for @.": (
            with_root(mean, L * np.eye(len(L)))
        ),
        "The other triangle of the factor is not 0, as cho_factor leaves it. Use cholesky.": [
            with_root(mean, uncleared),
            with_root(mean, uncleared.T),
        ],
        "One normal is used for all the coordinates of a draw. Each needs its own.": (
            with_root(mean, L.sum(axis=1, keepdims=True))
        ),
        "The factor is inverted, which removes a covariance where it should create one.": [
            with_root(mean, np.linalg.inv(L)),
            with_root(mean, np.linalg.inv(L).T),
        ],
        UNIFORMS_FOR_NORMALS: Sign(lambda x: near(np.cov(x.T), cov / 12, len(x))),
    }
    if cov.min() >= 0:
        entrywise = with_root(mean, np.sqrt(cov))
        mistakes["The root is taken entry by entry, which is not a matrix root."] = entrywise
    return mistakes


def spectral_mistakes(mean: ArrayLike, cov: Array) -> dict[str, Any]:
    values, V = np.linalg.eigh(cov)
    D = np.diag(np.sqrt(values))
    return {
        "The covariance has the right eigenvalues but the wrong axes, as from V.T @ D @ V, or "
        "from values that are reordered without their vectors. Those are the columns of V, and "
        "the diagonal D holds the values' roots.": Sign(
            lambda x: (
                near(np.linalg.eigvalsh(np.cov(x.T)), values, len(x))
                and not near(np.cov(x.T), cov, len(x))
            )
        ),
        "The root is built with *, which multiplies entry by entry. Matrices need @.": [
            with_root(mean, root)
            for root in (V * D * V.T, V @ D * V.T, (V @ D * V.T).T, V * D @ V.T, (V * D @ V.T).T)
        ],
    }
