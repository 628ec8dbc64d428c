"""The exercises of lecture 2, on the multivariate normal: exact answers and known mistakes."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.stats import multivariate_normal as mvn

from helpers import datasets
from problem_bank.root_slips import INDEPENDENT, near
from problem_bank.slips import VARIANCE_AS_SD
from simcourse.checking import (
    Exercise,
    Sign,
    estimate_exercise,
    matrix_exercise,
    mystery_exercise,
    pencil_exercise,
    sampler_exercise,
)
from simcourse.checking.matrices import Cases, Function
from simcourse.inputs.arrays import Array

from .kinds import (
    forced_scores,
    given_the_other,
    normal_vectors,
    sweeps_to_forget,
    tied_walk,
    two_distances,
)

EXERCISES: dict[str, Exercise] = {}

_three = normal_vectors((0, 0, 0), np.eye(3) + 1)
_by_eigh = (
    "The symmetric root is V√ΛVᵀ. Use eigh: where an eigenvalue is repeated, eig gives "
    "eigenvectors that are not orthogonal."
)
EXERCISES["mvn_cholesky"] = _three
EXERCISES["mvn_spectral"] = replace(_three, steps=f"{_three.steps} {_by_eigh}")
EXERCISES["bug_bivariate"] = normal_vectors((4, 2), [[1, 2], [2, 9]])
EXERCISES["two_points_whitened"] = two_distances(0.8, along=2, across=1)
EXERCISES["reversed_conditional"] = given_the_other((4, 2), (1, 9), covariance=2, seen=8)
EXERCISES["gibbs_endpoints_sweeps"] = sweeps_to_forget(0.9, start=10, within=0.001)
EXERCISES["exact_scores"] = forced_scores(10, mean=100, sd=15, first=5)
EXERCISES["pinned_walk"] = tied_walk(4, variance=1, end=2)


def _remembers_its_start(x: Array) -> bool:
    """Tell whether the last move is right, but comes from a point still on its way from 10."""
    earlier, later = x.T if x[:, 0].mean() > x[:, 1].mean() else x.T[::-1]
    move, error = later - 0.9 * earlier, 5 / np.sqrt(len(x))
    right_move = abs(move.mean()) < 0.44 * error and abs(move.var() / 0.19 - 1) < 1.5 * error
    variance = 1 - (earlier.mean() / 10) ** 2
    return right_move and earlier.mean() > 0.6 * error and abs(earlier.var() - variance) < 2 * error


_cov = np.array([[1, 0.9], [0.9, 1]])
EXERCISES["gibbs_endpoints"] = sampler_exercise(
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
            lambda x: near(np.cov(x.T), np.eye(2), len(x))
        ),
        "Each move has variance 1, but conditioning reduces it.": mvn([0, 0], _cov / 0.19),
    },
    steps="""
        Keep one array of length size for each coordinate, starting at 10. In each sweep, redraw all
        of X₁ with the mean ρX₂ and the sd √(1 − ρ²). Then redraw X₂ in the same way, from the new
        X₁. Return only the last pair, as two columns.
        """,
)


_penguins = datasets.load("penguins")
_species = _penguins.pop("species")
_measured = np.column_stack(list(_penguins.values()))
_gentoos = _measured[_species == "Gentoo"]
_fitted = np.cov(_gentoos.T)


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


_L, _chance = np.linalg.cholesky(_fitted), _all_above(_fitted)
EXERCISES["above_average_penguin"] = estimate_exercise(
    _chance,
    mistakes={
        INDEPENDENT: 1 / 16,
        "This is about ½, the chance for one measurement alone. Does .all(axis=1) test all four? "
        "If so, they move as one, as when the factor is transposed or Σ is used without a root.": [
            1 / 2,
            _all_above(_L.T @ _L),
            _all_above(_fitted @ _fitted),
        ],
        "This is the chance that any of the four exceeds its mean, or that not all do. Use "
        ".all(axis=1).": 1 - _chance,
        "This is the proportion among the 123 real Gentoos. The question is about the fitted "
        "normal.": np.all(_gentoos > _gentoos.mean(axis=0), axis=1).mean(),
        "The normal is fitted to all three species, where the Gentoos alone are due.": (
            _all_above(np.cov(_measured.T))
        ),
        "No bird counts. Is the mark gentoo.mean(), one number for the whole table? Each column "
        "needs its own mean: use axis=0.": 0,
    },
    steps=(
        "Each row is one bird, drawn from the normal with gentoo.mean(axis=0) and np.cov(gentoo, "
        "rowvar=False). It is a hit if all four entries exceed those same four means, column by "
        "column. Average the hits."
    ),
)

EXERCISES["above_average_penguin_draws"] = pencil_exercise(
    _chance * (1 - _chance) / 0.0001**2,
    tolerance=0.05,
    mistakes={
        "The standard error falls like 1/√n, so it must be squared to find n.": (
            _chance * (1 - _chance) / 0.0001
        ),
        "This makes the 95% interval reach 0.0001. It is the standard error that should.": (
            _chance * (1 - _chance) * (1.96 / 0.0001) ** 2
        ),
        "One draw has the variance p(1 − p), and not p.": _chance / 0.0001**2,
    },
    steps="""
        The standard error of a proportion is √(p(1 − p)/n). For p put in your simulated estimate,
        which is about a quarter. Set that equal to 0.0001, square both sides, and solve for n.
        """,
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

EXERCISES["whitened_length"] = matrix_exercise(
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
        "One mean is subtracted from the whole table. Each column needs its own: use axis=0.": (
            lambda x: np.linalg.norm(
                np.linalg.solve(np.linalg.cholesky(np.cov(x.T)), (x - x.mean()).T), axis=0
            )
        ),
    },
    steps="""
        Subtract each column's own mean. Factor np.cov(X.T) as LLᵀ, and solve Lz = x for each
        centred row x. Return the length of each z, and not its square.
        """,
)

_factor = np.linalg.cholesky([[1, 2], [2, 9]])
EXERCISES["bug_bivariate_covariance"] = pencil_exercise(
    _factor.T @ _factor,
    mistakes={
        "That is the covariance that was meant, UᵀU. The code gives UUᵀ.": _factor @ _factor.T,
        "A transpose is missing: a column Mz has the covariance MMᵀ.": _factor.T @ _factor.T,
    },
    steps=(
        "The code draws μ + Uz, where U is the upper Cholesky factor of [[1, 2], [2, 9]]. Its last "
        "entry is √(9 − 2²). The covariance is the matrix product U Uᵀ, in that order: entry (i, "
        "j) is the dot product of rows i and j of U."
    ),
)


_steps = np.arange(1, 4)
EXERCISES["pinned_walk_variances"] = pencil_exercise(
    _steps - _steps**2 / 4,
    mistakes={
        "These belong to the free walk. Knowing the end lowers them.": _steps,
        "These are the parts that the end explains. The rest is due.": _steps**2 / 4,
        "These are the means, where the variances are due.": _steps / 2,
    },
    steps=(
        "For the free walk, Xₖ has the variance k, and the covariance k with X₄. Knowing X₄, and "
        "no other position, lowers the variance by that covariance squared, divided by the "
        "variance of X₄. The value of X₄ plays no part."
    ),
)


# Row i holds the proportions that gauge i takes from the others. Inflows are given by their sds.
_parts, _inflows = np.array([[0, 0, 0.7], [0.8, 0, 0], [0, 0, 0]]), np.diag([3, 4, 8])
_root = np.linalg.solve(np.eye(3) - _parts, _inflows)
EXERCISES["canal_gauges"] = mystery_exercise("canal_gauges", mvn([50, 70, 60], _root @ _root.T))
