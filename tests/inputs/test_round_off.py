"""Covariances as people compute them: round-off is forgiven, and a real fault is not."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

from helpers import cholesky, is_positive_definite, matrix_root, mvn_logpdf, sample_mvn

ROBUST = ["eigen", "symmetric", "svd"]


def kernel(s, t, length):
    return np.exp(-(np.subtract.outer(s, t) ** 2) / (2 * length**2))


def squared(root):
    return root @ root.T


@pytest.mark.parametrize("method", ROBUST)
@pytest.mark.parametrize("dust", [-4e-16, 0, 4e-16])
def test_conditioning_on_one_of_two_variables(method, dust):
    root = matrix_root([[dust, 0], [-4e-16, 8.2]], method)
    assert_allclose(squared(root), np.diag([0, 8.2]), atol=1e-14)


def test_a_variance_lost_in_round_off_is_singular_and_not_indefinite():
    with pytest.raises(ValueError, match=r"singular.*'eigen'"):
        cholesky(np.diag([1, -1e-17]))


@pytest.mark.parametrize("d", [2, 3, 5, 30])
@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_schur_complements(d, scale):
    rng = np.random.default_rng(d)
    for known in rng.integers(1, d, 60):
        factor = rng.standard_normal((d, d + 2)) * rng.uniform(0.2, 5, (d, 1))
        s = scale * squared(factor)
        given = s - s[:, :known] @ np.linalg.inv(s[:known, :known]) @ s[:known]
        exact = linalg.block_diag(
            np.zeros((known, known)), linalg.inv(linalg.inv(s)[known:, known:])
        )
        for cov in given, (given + given.T) / 2:
            assert_allclose(squared(matrix_root(cov, "eigen")), exact, atol=1e-8 * scale)


@pytest.mark.parametrize("variance", [1e-8, 1, 1e6])
@pytest.mark.parametrize("points", [11, 201])
@pytest.mark.parametrize(("seen", "length", "noise"), [(6, 1, 0), (6, 2, 1e-10), (21, 1, 1e-4)])
def test_gaussian_process_posteriors(variance, points, seen, length, noise):
    s, t = np.linspace(0, 10, seen), np.linspace(0, 10, points)
    k = variance * (kernel(s, s, length) + noise * np.eye(seen))
    across, prior = variance * kernel(s, t, length), variance * kernel(t, t, length)
    stable = squared(linalg.solve_triangular(np.linalg.cholesky(k), across, lower=True).T)
    for explained in stable, across.T @ linalg.solve(k, across), across.T @ linalg.inv(k) @ across:
        root = matrix_root(prior - explained, "symmetric")
        assert_allclose(squared(root), prior - stable, atol=1e-9 * variance)


@pytest.mark.parametrize("condition", [1e6, 1e8, 1e10])
@pytest.mark.parametrize("d", [3, 10, 60])
def test_the_inverse_of_an_ill_conditioned_matrix(condition, d):
    rng, values = np.random.default_rng(d), np.geomspace(1, condition, d)
    for _ in range(20):
        q = np.linalg.qr(rng.standard_normal((d, d)))[0]
        inverse = np.linalg.inv(q * values @ q.T)
        assert_allclose(squared(cholesky(inverse)), q / values @ q.T, atol=1e-14 * condition)
    by_steps, by_root = (
        sample_mvn(np.zeros(d), inverse, 5, method=m, rng=1) for m in ("conditional", "cholesky")
    )
    assert_allclose(by_steps, by_root, atol=1e-8)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("ratio", [1, 1e6, 1e10, 5e10])
@pytest.mark.parametrize(
    ("small", "words"),
    [
        ([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], "contradict each other"),
        (1.51 * np.eye(3) - 0.51, "contradict each other"),
        ([[1, 1.01], [1.01, 1]], "beyond ±1"),
        ([[1, 0.3], [0.2, 1]], "not symmetric"),
    ],
)
def test_a_fault_among_small_variables_is_still_refused(dtype, ratio, small, words):
    with pytest.raises(ValueError, match=words):
        matrix_root(linalg.block_diag(ratio, small).astype(dtype), "eigen")


def test_a_fault_between_a_large_and_a_small_variable_is_still_refused():
    with pytest.raises(ValueError, match="not symmetric"):
        cholesky([[1e10, 3e4], [3.1e4, 1]])
    with pytest.raises(ValueError, match="beyond ±1"):
        matrix_root([[1e10, 1.01e5], [1.01e5, 1]], "eigen")


def test_forgiving_round_off_leaves_small_variables_their_own_law():
    small = 1e-10 * np.array([[1, 0.5], [0.5, 1]])
    cov = squared(matrix_root(linalg.block_diag(-1e-17, 1, small), "eigen"))
    assert_allclose(cov[2:, 2:], small, rtol=1e-6)


@pytest.mark.parametrize(("points", "jitter"), [(100, 1e-4), (100, 1e-5), (600, 1e-4)])
def test_a_float32_kernel_with_jitter_is_positive_definite(points, jitter):
    t, zero = np.linspace(0, 4 * np.pi, points), np.zeros(points)
    cov = np.float32(3.19 * kernel(t, t, 1.47) + jitter * np.eye(points))
    exact = -np.linalg.slogdet(2 * np.pi * np.float64(cov))[1] / 2
    assert mvn_logpdf(zero, zero, cov) == pytest.approx(exact)
    assert np.linalg.matrix_rank(matrix_root(cov, "eigen")) == points
    if (points, jitter) == (100, 1e-4):
        assert exact == pytest.approx(292.941, abs=1e-3)


@pytest.mark.parametrize("d", [2, 3, 10, 50])
def test_a_singular_float32_matrix_is_still_singular(d):
    factors = np.random.default_rng(d).standard_normal((50, d, d - 1), np.float32)
    assert not any(is_positive_definite(squared(factor)) for factor in factors)
