"""For each mistake that is known by a sign, an answer that makes it."""

from functools import partial

import numpy as np
from scipy.stats import norm

from helpers import gibbs_mvn, sample_zero_inflated
from problem_bank.slips import UNIFORMS_FOR_NORMALS


def _root(a, least=0):
    values, V = np.linalg.eigh(a)
    return V * np.sqrt(np.where(values > least, values, 0))


def _general_root(a):
    values, V = np.linalg.eig(a)
    return np.asarray(V.real * np.sqrt(values.real.clip(0)))


def _raised_to_a_floor(table):
    values, V = np.linalg.eigh(table)
    mended = V * values.clip(0.001) @ V.T
    return mended / np.sqrt(np.outer(np.diag(mended), np.diag(mended)))


def _ten_sweeps(size, rng):
    x2 = np.full(size, 10.0)
    for _ in range(10):
        x1 = rng.normal(0.9 * x2, np.sqrt(0.19))
        x2 = rng.normal(0.9 * x1, np.sqrt(0.19))
    return np.column_stack([x1, x2])


def _wrong_axes(target, size, rng):
    mean = [law.moments()[0] for law in target.coordinates]
    values, V = np.linalg.eigh(target.cov)
    return mean + rng.standard_normal((size, target.width)) @ (V * np.sqrt(values[::-1])).T


def _from_uniforms(target, size, rng):
    mean = [law.moments()[0] for law in target.coordinates]
    return mean + rng.random((size, target.width)) @ np.linalg.cholesky(target.cov).T


_BY_FIRST_WORDS = {
    "The entries above the diagonal are": lambda a: np.linalg.cholesky(a) + np.triu(a, 1),
    "The root is taken entry by": lambda a: np.tril(np.sqrt(abs(a))),
    "The root is transposed: SᵀS is": lambda a: _root(a).T,
    "SSᵀ is Λ, so √Λ scales": lambda a: (
        np.sqrt(np.linalg.eigvalsh(a).clip(0))[:, None] * np.linalg.eigh(a)[1]
    ),
    "It fails only where an eigenvalue": _general_root,
    "It fails only in small units,": partial(_root, least=1e-10),
    "SSᵀ has the right eigenvalues but": lambda a: (
        np.linalg.eigh(a)[1].T * np.sqrt(np.linalg.eigvalsh(a).clip(0))
    ),
    "S is diagonal, as when a": lambda a: np.diag(np.diag(_root(a))),
    "This is Qᵀy. The triangular system": lambda x, y: np.linalg.qr(x).Q.T @ y,
    "The error grows like κ², as": lambda x, y: np.linalg.solve(x.T @ x, x.T @ y),
    "The eigenvalues are raised to a": _raised_to_a_floor,
    "The rows are the successive points": lambda size, rng: gibbs_mvn(
        [0, 0], [[1, 0.9], [0.9, 1]], size, rng=rng
    ),
    "Too few sweeps: the chains still": _ten_sweeps,
    "The coordinates are uncorrelated, as when": lambda size, rng: rng.standard_normal((size, 2)),
    "The negative draws are lost, but": lambda size, rng: sample_zero_inflated(
        0.3, norm(2, 2), size, rng=rng
    ).clip(0),
}


def example(exercise, message):
    if message == UNIFORMS_FOR_NORMALS:
        return partial(_from_uniforms, exercise.target)
    if message.startswith("The covariance has the right eigenvalues"):
        return partial(_wrong_axes, exercise.target)
    for words, answer in _BY_FIRST_WORDS.items():
        if message.startswith(words):
            return answer
    return partial(_missing, message)


def _missing(message, *arguments):
    raise LookupError(f"{__file__} needs an answer that makes this mistake: {message}")
