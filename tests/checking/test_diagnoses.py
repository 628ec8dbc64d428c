"""Mistakes as students write them, and the words that lead to the fix."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from helpers import sample_chi_square, sample_mvn_exact
from helpers.exercises import (
    add_exercise,
    add_matrix,
    estimate_exercise,
    matrix_exercise,
    sampler_exercise,
)
from simcourse.checking.verdicts import verdict
from tests.checking.no_clock import check

SIGMA = np.eye(3) + 1
VALUES, V = np.linalg.eigh(SIGMA)
D, L = np.diag(np.sqrt(VALUES)), np.linalg.cholesky(SIGMA)


def gibbs(sweeps, start=10.0):
    def answer(n, rng):
        x = np.full((n, 2), start)
        for k in [1, 0] * sweeps:
            x[:, k] = rng.normal(0.9 * x[:, 1 - k], np.sqrt(0.19))
        return x

    return answer


def stored_like_labels(n, rng):
    labels = rng.choice(3, n, p=[0.2, 0.5, 0.3])
    x = np.zeros_like(labels)
    x[:] = rng.normal(np.array([0, -1, 2])[labels])
    return x


def one_uniform(n, rng):
    u = rng.random(n)
    return -np.log(u) * np.where(u < 0.3, 1, 10)


def box_muller(n, rng, log=np.log, fresh=True):
    u = 1 - rng.random((n, 3))
    return (-2 * log(u) * np.cos(2 * np.pi * (rng.random((n, 3)) if fresh else u)) ** 2).sum(1)


def shares(cuts):
    return np.diff(cuts[:, [1, 4]], prepend=0, append=1)


def seeded_counts(n, rng):
    rng, cold = np.random.default_rng(0), int(0.4 * n)
    return rng.permutation(np.append(rng.normal(-1, 2, cold), rng.normal(5, 1, n - cold)))


def by_loc(n, rng):
    easy, hard = (stats.expon.rvs(mean, size=n, random_state=rng) for mean in (1, 10))
    return np.where(rng.random(n) < 0.3, easy, hard)


def general_root(A):
    w, V = np.linalg.eig(A)
    return V.real * np.sqrt(w.real.clip(0))


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("bug_eigen_root", general_root, "use eigh"),
        ("mvn_cholesky", lambda n, r: sample_mvn_exact([0] * 3, SIGMA, n, rng=r), "forced"),
        ("bug_weighted_sum", lambda n, r: 2.6 + stats.zscore(r.normal(size=n)), "forced"),
        ("bug_weighted_sum", lambda n, r: 2.6 + (z := r.normal(size=n)) / z.std(), "forced"),
        ("bug_mixture", seeded_counts, "Every call returns the same draws"),
        ("gamma_poisson", lambda n, r: np.random.default_rng(n).poisson(7, n), "same draws"),
        *[("gibbs_endpoints", gibbs(k), "Too few sweeps") for k in (1, 10, 25)],
        ("exponential_mixture", by_loc, "first argument is loc"),
        ("exponential_mixture", one_uniform, "both the label and the value"),
        (
            "chi_square_from_uniforms",
            lambda *a: box_muller(*a, fresh=False),
            "radius and the angle",
        ),
        ("chi_square_from_uniforms", lambda *a: box_muller(*a, log=np.log10), "base 10"),
        ("mvn_cholesky", lambda n, r: r.random((n, 3)) @ L.T, "Uniforms are used"),
        ("mvn_spectral", lambda n, r: r.uniform(size=(n, 3)) @ V @ D @ V.T, "Uniforms are used"),
        ("mvn_spectral", lambda n, r: r.normal(size=(n, 3)) @ (V * D * V.T), "built with *"),
        ("mvn_spectral", lambda n, r: r.normal(size=(n, 3)) @ V.T @ D @ V, "V.T @ D @ V"),
        ("first_try", lambda rng, size: rng.normal(10, 2, size), "arguments are swapped"),
        ("insurer_tail", lambda g, n: g.random(n), "arguments are swapped"),
        ("least_squares", lambda y, X: np.linalg.pinv(X) @ y, "arguments are swapped"),
    ],
)
def test_the_mistake_is_named(name, answer, words):
    result = check(name, answer)
    assert not result.passed
    assert words in (result.mistake or ""), result


def chi2(size, rng):
    return np.random.default_rng(rng.bit_generator).chisquare(3, size)


def unguarded(A):
    sd = np.sqrt(np.diag(A))
    return np.linalg.eigvalsh(A / np.outer(sd, sd)).min() > 1e-12


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("gibbs_endpoints", gibbs(50, start=10), "array of integers"),
        ("three_normals", stored_like_labels, "array of integers"),
        ("first_try", lambda n, r: r.normal(10, 2, n).astype(int), "array of integers"),
        ("dirichlet_shares", lambda n, r: shares(np.sort(r.random((n, 9)), axis=0)), "axis=1"),
        ("definiteness", unguarded, "Its input was [[-1, 0, 0], [0, -1, 0], [0, 0, -1]]"),
        ("dirichlet_shares", lambda n, r: shares(r.random((n, 9)) ** 2), "yet. X₂ holds -0."),
        ("chi_square_from_uniforms", lambda n, r: chi2(n, r) + 3, "by +3. If it comes from SciPy"),
        ("chi_square_from_uniforms", lambda n, r: 3 * chi2(n, r), "times its due"),
        # Beside a pencil part, the amount could give its answer away.
        ("f_distribution", lambda n, r: r.f(5, 12, n) + 3, "shifted. If it comes from SciPy"),
        ("f_distribution", lambda n, r: 3 * r.f(5, 12, n), "a multiple of its due"),
        ("f_distribution", lambda n, r: sample_chi_square(5, n, r), "write rng=rng"),
        (
            "first_try",
            lambda n, r: np.sqrt(r.normal(-9, 1, n)),
            "invalid value encountered in sqrt",
        ),
        ("first_try", lambda n, r: stats.norm(10, 2), "a distribution, and not draws"),
        ("mvn_cholesky", lambda n, r: 1 + r.normal(size=(n, 3)) @ L.T, "covariance is right"),
        (
            "mvn_cholesky",
            lambda n, r: 2 * r.normal(size=(n, 3)) @ L.T,
            "variance of X₁ is too high",
        ),
        (
            "bug_bivariate",
            lambda n, r: r.multivariate_normal([2, 4], [[9, 2], [2, 1]], n),
            "columns are in the wrong order",
        ),
        (
            "cholesky_by_rows",
            lambda A: np.linalg.cholesky(A) + np.diag(np.arange(len(A))),
            "first goes wrong in row 2, column 2 (index [1, 1]), which is 3.236068 where 2.236068",
        ),
    ],
)
def test_the_fault_is_described(name, answer, words):
    result = check(name, answer)
    assert not result.passed
    assert words in str(result)


def test_overwriting_the_input_passes_with_a_note():
    def in_place(sd, corr):
        corr *= np.outer(sd, sd)
        return corr

    result = check("covariance_from_correlation", in_place)
    assert result.passed
    assert "overwrites its input" in str(result)
    assert "overwrites" not in str(check("cholesky_by_rows", np.linalg.cholesky))


def test_when_no_slip_fits_the_verdict_says_what_was_seen_and_offers_the_steps(scratch_name):
    add_exercise(scratch_name, stats.norm(), mistakes={"Wide.": stats.norm(0, 2)}, steps="Draw.")
    result = check(scratch_name, lambda n, r: r.normal(1, 1, n))
    assert "The centre is too high." in str(result)
    assert "Hold your steps against these. Draw." in str(result)
    assert "Draw." not in str(check(scratch_name, lambda n, r: r.normal(0, 2, n)))
    assert "Draw." not in str(check(scratch_name, lambda n, r: r.normal(0, 1, n)))

    add_matrix(scratch_name, lambda rng: [(np.eye(2),)], np.linalg.inv, steps="Invert.")
    assert "Hold your steps against these. Invert." in str(check(scratch_name, lambda a: 2 * a))


def test_a_slight_slip_is_not_named_for_an_answer_that_is_only_near_it(scratch_name):
    add_exercise(scratch_name, stats.norm(), mistakes={"Shifted.": stats.norm(0.03)})
    assert check(scratch_name, lambda n, r: r.normal(0.03, 1, n)).mistake == "Shifted."
    result = check(scratch_name, lambda n, r: r.normal(0.014, 1, n))
    assert (result.passed, result.mistake) == (False, None)


@pytest.mark.parametrize(
    ("exercise", "answers"),
    [
        (
            sampler_exercise(stats.uniform(7.31, 2)),
            [lambda n, r: r.uniform(1, 3, n), lambda n, r: r.uniform(8.5, 9, n)],
        ),
        (estimate_exercise(7.31), [lambda n, r: (r.normal(2, n**-0.5), n**-0.5)]),
        (matrix_exercise(lambda rng: [(np.ones(2),)], lambda a: 7.31 * a), [lambda a: 2 * a]),
    ],
)
def test_on_homework_no_verdict_holds_an_exact_value(exercise, answers):
    for answer in answers:
        assert re.search(r"7\.31|8\.31", str(verdict("q", exercise, answer, full=True)))
        result = verdict("q", replace(exercise, shows_exact=False), answer, full=True)
        assert not result.passed
        assert not re.search(r"[6-9]\.31|<img|<table", result._shown()["text/html"])
