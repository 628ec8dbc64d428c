"""The exercises of lecture 2, on the multivariate normal: exact answers and known mistakes."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import multivariate_normal as mvn

from simcourse.checking import (
    Sign,
    add_estimate,
    add_exercise,
    add_lecture,
    add_mystery,
    add_pencil,
)
from simcourse.checking.matrices import Cases, Function, add_matrix
from simcourse.inputs.arrays import Array

from .. import datasets
from ._common import UNIFORMS_FOR_NORMALS, VARIANCE_AS_SD

TRANSPOSED = (
    "The factor is transposed, which gives SᵀS and not SSᵀ. A column z needs Sz, and a row zSᵀ."
)
NO_ROOT = "The covariance is Σ², as when Σ or Λ is used without its root."
INDEPENDENT = (
    "The coordinates are independent, as when only the diagonal of Σ is used, when each comes "
    "from normals of its own, or when reshape is used for .T."
)


def _transformed(mean: ArrayLike, root: Array, size: int, rng: np.random.Generator) -> Array:
    """Draw from a normal law that may be singular."""
    return np.asarray(np.add(mean, rng.standard_normal((size, root.shape[1])) @ root.T))


def _near(seen: Array, due: Array, n: int) -> bool:
    """Tell whether second moments from `n` draws could be those that are due."""
    return bool(np.all(abs(seen - due) < 6 * abs(due).max() / np.sqrt(n)))


def _root_mistakes(mean: ArrayLike, cov: Array) -> dict[str, Any]:
    L, values = np.linalg.cholesky(cov), np.linalg.eigvalsh(cov)
    # The eigen root's transpose gives Λ, in whichever order the routine lists the eigenvalues.
    orders = [np.roll(values, k) for k in range(len(cov))] + [values[::-1]]
    with_root = partial(partial, _transformed, mean)
    return {
        TRANSPOSED: [mvn(mean, L.T @ L), *(mvn(mean, np.diag(order)) for order in orders)],
        NO_ROOT: mvn(mean, cov @ cov),
        "The root is taken entry by entry, which is not a matrix root.": with_root(np.sqrt(cov)),
        INDEPENDENT: mvn(mean, np.diag(np.diag(cov))),
        "Only the diagonal of the factor is used, as when * is written for @.": (
            with_root(L * np.eye(len(L)))
        ),
        "The other triangle of the factor is not 0, as cho_factor leaves it. Use cholesky.": [
            with_root(root) for root in (L + np.triu(cov, 1), (L + np.triu(cov, 1)).T)
        ],
        "One normal is used for all the coordinates of a draw. Each needs its own.": (
            with_root(L.sum(axis=1, keepdims=True))
        ),
        "The factor is inverted, which removes a covariance where it should create one.": [
            with_root(np.linalg.inv(L)),
            with_root(np.linalg.inv(L).T),
        ],
        UNIFORMS_FOR_NORMALS: Sign(lambda x: _near(np.cov(x.T), cov / 12, len(x))),
    }


def _spectral_mistakes(cov: Array) -> dict[str, Any]:
    values, V = np.linalg.eigh(cov)
    D, with_root = np.diag(np.sqrt(values)), partial(partial, _transformed, 0)
    return {
        "The covariance has the right eigenvalues but the wrong axes, as from V.T @ D @ V, or "
        "from values that are reordered without their vectors. Those are the columns of V.": Sign(
            lambda x: (
                _near(np.linalg.eigvalsh(np.cov(x.T)), values, len(x))
                and not _near(np.cov(x.T), cov, len(x))
            )
        ),
        "The root is built with *, which multiplies entry by entry. Matrices need @.": [
            with_root(root)
            for root in (V * D * V.T, V @ D * V.T, (V @ D * V.T).T, V * D @ V.T, (V * D @ V.T).T)
        ],
    }


_cov = np.eye(3) + 1
for _name in "mvn_cholesky", "mvn_spectral":
    add_exercise(
        _name,
        mvn(np.zeros(3), _cov),
        mistakes=_root_mistakes(np.zeros(3), _cov)
        | (_spectral_mistakes(_cov) if _name == "mvn_spectral" else {})
        | {"These are standard normals. The root is never applied.": mvn(np.zeros(3))},
    )

_cov = np.array([[1, 2], [2, 9]])
add_exercise(
    "bug_bivariate",
    mvn([4, 2], _cov),
    mistakes=_root_mistakes([4, 2], _cov)
    | {
        "The mean is never added.": mvn([0, 0], _cov),
        "The mean is added before the factor is applied, so it is transformed too.": mvn(
            np.linalg.cholesky(_cov) @ [4, 2], _cov
        ),
    },
)


def _remembers_its_start(x: Array) -> bool:
    """Tell whether the last move is right, but comes from a point still on its way from 10."""
    earlier, later = x.T if x[:, 0].mean() > x[:, 1].mean() else x.T[::-1]
    move, error = later - 0.9 * earlier, 5 / np.sqrt(len(x))
    right_move = abs(move.mean()) < 0.44 * error and abs(move.var() / 0.19 - 1) < 1.5 * error
    variance = 1 - (earlier.mean() / 10) ** 2
    return right_move and earlier.mean() > 0.6 * error and abs(earlier.var() - variance) < 2 * error


_cov = np.array([[1, 0.9], [0.9, 1]])
add_exercise(
    "gibbs_endpoints",
    mvn([0, 0], _cov),
    mistakes={
        "The rows are the successive points of one chain. Run size chains side by side, and keep "
        "only the last point of each.": Sign(
            lambda x: np.corrcoef(x[1:, 0], x[:-1, 0])[0, 1] > 0.6
        ),
        "Too few sweeps: the chains still remember their start at 10. Each sweep multiplies what "
        "is left of it by ρ² = 0.81.": Sign(_remembers_its_start),
        VARIANCE_AS_SD: mvn([0, 0], 0.19 * _cov),
        "Each move has the variance 1 − ρ, where 1 − ρ² is due.": mvn([0, 0], _cov / 1.9),
        "Each move has the sd 1 − ρ, where √(1 − ρ²) is due.": mvn([0, 0], _cov / 19),
        "The coordinates are uncorrelated, as when both moves use the old values.": Sign(
            lambda x: _near(np.cov(x.T), np.eye(2), len(x))
        ),
        "Each move has variance 1, but conditioning reduces it.": mvn([0, 0], _cov / 0.19),
    },
)

_steps = np.arange(1, 4)
_free = np.minimum.outer(_steps, _steps)
_pinned = _free - np.outer(_steps, _steps) / 4
add_exercise(
    "pinned_walk",
    mvn(_steps / 2, _pinned),
    mistakes=_root_mistakes(_steps / 2, _pinned)
    | {
        "This is the free walk: nothing is conditioned on the end.": mvn(0 * _steps, _free),
        "The mean is conditioned on the end, but the covariance is not.": mvn(_steps / 2, _free),
        "The covariance is conditioned on the end, but the mean is not.": mvn(0 * _steps, _pinned),
        "These are the steps. The positions are their running sums.": (
            mvn(np.full(3, 0.5), np.eye(3) - 0.25)
        ),
        "The term for the end is added to the covariance, but conditioning subtracts it.": (
            mvn(_steps / 2, 2 * _free - _pinned)
        ),
        "The conditional mean is not divided by the variance of the end, which is 4.": (
            mvn(2 * _steps, _pinned)
        ),
        "The whole gap to the end is given to every position, where position k gets k/4 of it.": (
            mvn(np.full(3, 2), _free[::-1, ::-1])
        ),
    },
)

_penguins = datasets.load("penguins")
_species = _penguins.pop("species")
_measured = np.column_stack(list(_penguins.values()))
_gentoos = _measured[_species == "Gentoo"]
_cov = np.cov(_gentoos.T)


def _all_above(cov: Array) -> float:
    """Return the chance that four jointly normal variables all exceed their means.

    Plackett's identity gives its slope as the correlations grow from 0. SciPy's cdf is itself a
    simulation, whose fourth digit differs between versions.
    """
    R = cov / np.sqrt(np.outer(np.diag(cov), np.diag(cov)))
    nodes, weights = np.polynomial.legendre.leggauss(200)
    t = (nodes[:, None] + 1) / 2
    P = np.linalg.inv(np.eye(4) + t[..., None] * (R - np.eye(4)))
    i, j = np.triu_indices(4, 1)
    k, m = i[::-1], j[::-1]  # for each pair, the other two
    others = 1 / 4 - np.arcsin(P[:, k, m] / np.sqrt(P[:, k, k] * P[:, m, m])) / (2 * np.pi)
    slopes = R[i, j] / (2 * np.pi * np.sqrt(1 - (t * R[i, j]) ** 2)) * others
    return float(1 / 16 + weights @ slopes.sum(axis=1) / 2)


_L, _share = np.linalg.cholesky(_cov), _all_above(_cov)
add_estimate(
    "above_average_penguin",
    _share,
    mistakes={
        INDEPENDENT: 1 / 16,
        "This is about ½, the chance for one measurement alone. Does .all(axis=1) test all four? "
        "If so, they move as one, as when the factor is transposed or Σ is used without a root.": [
            1 / 2,
            _all_above(_L.T @ _L),
            _all_above(_cov @ _cov),
        ],
        "This is the chance that any of the four exceeds its mean, or that not all do. Use "
        ".all(axis=1).": 1 - _share,
        "This is the share among the 123 real Gentoos. The question is about the fitted normal.": (
            np.all(_gentoos > _gentoos.mean(axis=0), axis=1).mean()
        ),
        "The normal is fitted to all three species, where the Gentoos alone are due.": (
            _all_above(np.cov(_measured.T))
        ),
    },
)

add_pencil(
    "above_average_penguin_draws",
    _share * (1 - _share) / 0.0001**2,
    tolerance=0.05,
    mistakes={
        "The standard error falls like 1/√n, so it must be squared to find n.": (
            _share * (1 - _share) / 0.0001
        ),
        "This makes the 95% interval reach 0.0001. It is the standard error that should.": (
            _share * (1 - _share) * (1.96 / 0.0001) ** 2
        ),
        "One draw has the variance p(1 − p), and not p.": _share / 0.0001**2,
    },
)


def _tables(rng: np.random.Generator) -> Cases:
    cases: Cases = [(np.array([[1.0, 2], [2, 5], [3, 4], [6, 9]]),)]
    for n, d in (7, 2), (12, 3), (30, 4):
        mixed = rng.standard_normal((n, d)) @ (np.eye(d) + rng.random((d, d)))
        cases.append((mixed + rng.uniform(-5, 5, d),))
    return cases


def _lengths(root: Function, x: Array) -> Array:
    """Return the rows' lengths, once they are centred and `root(cov)` is undone."""
    white = np.linalg.solve(root(np.cov(x.T)), (x - x.mean(axis=0)).T)
    return np.asarray(np.linalg.norm(white, axis=0))


_whitened_length = partial(_lengths, np.linalg.cholesky)

add_matrix(
    "whitened_length",
    _tables,
    _whitened_length,
    label="the lengths",
    mistakes={
        "These are the squared lengths.": lambda x: _whitened_length(x) ** 2,
        "The rows are not centred. Subtract each column's mean first.": lambda x: np.linalg.norm(
            np.linalg.solve(np.linalg.cholesky(np.cov(x.T)), x.T), axis=0
        ),
        "Each column is only standardised, which leaves the correlations in.": [
            partial(_lengths, lambda cov: np.diag(np.sqrt(np.diag(cov)))),
            lambda x: np.linalg.norm((x - x.mean(axis=0)) / x.std(axis=0), axis=1),
        ],
        "The covariance itself is undone, where its root is due.": partial(_lengths, np.asarray),
        "The factor is transposed. A column x needs S⁻¹x, so a row needs the transpose of S⁻¹.": (
            partial(_lengths, lambda cov: np.linalg.cholesky(cov).T)
        ),
        "The root is applied, where it should be undone.": (
            partial(_lengths, lambda cov: np.linalg.inv(np.linalg.cholesky(cov)))
        ),
        "The covariance divides by n, where np.cov divides by n − 1.": (
            lambda x: _whitened_length(x) * np.sqrt(len(x) / (len(x) - 1))
        ),
    },
)

_factor = np.linalg.cholesky([[1, 2], [2, 9]])
add_pencil(
    "bug_bivariate_covariance",
    _factor.T @ _factor,
    mistakes={
        "That is the covariance that was meant, UᵀU. The code gives UUᵀ.": _factor @ _factor.T,
        "A transpose is missing: a column Mz has the covariance MMᵀ.": _factor.T @ _factor.T,
    },
)


def _sweeps(start: float, kept: float) -> float:
    """Return the sweeps that bring `start` below 0.001, if each keeps the share `kept`."""
    return float(np.ceil(np.log(0.001 / start) / np.log(kept)))


add_pencil(
    "gibbs_endpoints_sweeps",
    _sweeps(10 / 0.9, 0.81),
    tolerance=0,
    mistakes={
        "That is enough for X₂, but X₁ is half a sweep behind.": _sweeps(10, 0.81),
        "This counts moves. A sweep has two, so it keeps the share ρ².": _sweeps(10, 0.9),
        "That would do from a start at 1, but the chains start at 10.": [33, 34],
    },
)

add_pencil(
    "pinned_walk_variances",
    np.diag(_pinned),
    mistakes={
        "These belong to the free walk. Knowing the end lowers them.": _steps,
        "These are the parts that the end explains. The rest is due.": _steps**2 / 4,
        "These are the means, where the variances are due.": _steps / 2,
    },
)

_along, _variances = np.sqrt([8, 2]), np.array([1.8, 0.2])  # on the ellipse's two axes
add_pencil(
    "two_points_whitened",
    _along / np.sqrt(_variances),
    mistakes={
        "These are the lengths before whitening. The correlation changes them.": _along,
        "Σ itself is undone, where its root is due.": _along / _variances,
        "The axes are exchanged, as with a negative ρ.": _along / np.sqrt(_variances[::-1]),
    },
)

add_pencil(
    "reversed_conditional",
    {"mean": 4 + 2 / 9 * (8 - 2), "variance": 1 - 2**2 / 9},
    mistakes={
        "This solves x₂ = 2x₁ − 6 for x₁. But the remainder of that line is independent of X₁, "
        "and not of X₂. Predicting the other way takes a line of its own.": {"mean": 7},
        "The slope multiplies x₂ − μ₂, and not x₂ itself.": {"mean": 4 + 2 / 9 * 8},
        "The slope is the covariance over the variance of what is known, X₂.": {"mean": 16},
        "Knowing X₂ must leave X₁ less variance than it had.": {"variance": 1},
    },
)

add_pencil(
    "exact_scores",
    {"highest": 100 + 15 * 9 / np.sqrt(10), "sd": 15 * np.sqrt(5 * 0.9 - 20 * 0.1) / 5},
    mistakes={
        "That leaves the other nine at 100, so the mean would be too high.": {"highest": 145},
        "The sd is taken to divide by n, where ours divides by n − 1.": {"highest": 145},
        "That is for independent scores. These are negatively correlated.": {"sd": 15 / 5**0.5},
        "The covariances between the five are left out.": {"sd": 15 * np.sqrt(0.9 / 5)},
        "Each standardised score has the variance (n − 1)/n, and not 1.": {"sd": 5},
    },
)

# Row i holds the shares that gauge i takes from the others. The inflows are given by their sds.
_shares, _inflows = np.array([[0, 0, 0.7], [0.8, 0, 0], [0, 0, 0]]), np.diag([3, 4, 8])
_root = np.linalg.solve(np.eye(3) - _shares, _inflows)
add_mystery("canal_gauges", mvn([50, 70, 60], _root @ _root.T))

add_lecture(
    2,
    {
        "Three dimensions by Cholesky": ["mvn_cholesky"],
        "The same by the spectral root": ["mvn_spectral"],
        "A cloud that leans too far": ["bug_bivariate_covariance", "bug_bivariate"],
        "A title that lies": [],
        "The odder point": ["two_points_whitened"],
        "The other way round": ["reversed_conditional"],
        "Independent draws from Gibbs": ["gibbs_endpoints_sweeps", "gibbs_endpoints"],
        "Ten made-up scores": ["exact_scores"],
        "Above average in every way": ["above_average_penguin", "above_average_penguin_draws"],
        "The oddest penguin": ["whitened_length"],
        "The density, on paper": [],
        "A walk with a known end": ["pinned_walk_variances", "pinned_walk"],
        "The lost map": ["canal_gauges"],
    },
)
