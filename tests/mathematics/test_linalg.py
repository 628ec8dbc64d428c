import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from helpers import cholesky, covariance, gram_root, is_positive_definite, lu, matrix_root

ROBUST = ["eigen", "symmetric", "svd"]
A = np.array([[1, 2], [2, 9]])
IMPOSSIBLE = [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]


@st.composite
def covariances(draw, singular=False, most=110):
    """Sizes on both sides of a block, with each variable in units of its own."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    d = draw(st.integers(1 + singular, most))
    rank = draw(st.integers(1, d - 1)) if singular else d + 5
    units = 10.0 ** (draw(st.integers(-60, 60)) + draw(st.integers(0, 6)) * rng.uniform(-1, 1, d))
    factor = units[:, None] * rng.standard_normal((d, rank))
    return factor @ factor.T


def assert_root(root, cov):
    scale = np.outer(*[np.sqrt(np.diag(cov))] * 2)
    assert_allclose(root @ root.T / scale, cov / scale, atol=1e-9)


@given(covariances())
def test_cholesky_agrees_with_lapack(cov):
    sd = np.sqrt(np.diag(cov))[:, None]
    assert_allclose(cholesky(cov) / sd, np.linalg.cholesky(cov) / sd, atol=1e-9)
    assert not np.triu(cholesky(cov), 1).any()
    assert is_positive_definite(cov)


@given(st.one_of(covariances(most=20), covariances(True, most=20)), st.sampled_from(ROBUST))
def test_the_other_roots_work_at_any_rank(cov, method):
    assert_root(matrix_root(cov, method), cov)


@given(covariances(singular=True, most=60))
def test_cholesky_refuses_a_singular_matrix_and_names_the_remedy(cov):
    assert not is_positive_definite(cov)
    with pytest.raises(ValueError, match=r"singular.*'eigen', 'symmetric' or 'svd'"):
        cholesky(cov)


def test_the_roots_found_by_hand():
    assert_allclose(cholesky(A), [[1, 0], [2, np.sqrt(5)]])
    assert_allclose(matrix_root(np.eye(3) + 1, "symmetric"), np.eye(3) + 1 / 3)
    assert_allclose(matrix_root(A, "symmetric"), scipy.linalg.sqrtm(A))


@pytest.mark.parametrize("method", ["eigen", "svd"])
def test_the_eigen_root_has_a_fixed_order_and_signs(method, monkeypatch):
    cov = covariance([2, 1, 3], [[1, -0.75, 0.4], [-0.75, 1, -0.1], [0.4, -0.1, 1]])
    values, vectors = scipy.linalg.eigh(cov)
    expected = (vectors * np.sign(vectors[0]) * np.sqrt(values))[:, ::-1]
    assert_allclose(matrix_root(cov, method), expected)

    svd, signs = np.linalg.svd, np.array([-1, 1, -1])

    def other_lapack(a):
        u, s, vt = svd(a)
        return u * signs, s, signs[:, None] * vt

    monkeypatch.setattr(np.linalg, "svd", other_lapack)
    assert_allclose(matrix_root(cov, method), expected)


@pytest.mark.parametrize("silently", [True, False])
def test_an_svd_that_does_not_converge_is_taken_another_way(silently, monkeypatch):
    def failing(a, **_):
        if not silently:
            raise np.linalg.LinAlgError
        return a * np.nan, a[0] * np.nan, a * np.nan

    monkeypatch.setattr(np.linalg, "svd", failing)
    assert_allclose(matrix_root([[5, 4], [4, 5]], "symmetric"), [[2, 1], [1, 2]])
    assert_root(gram_root(A, "svd"), A.T @ A)


@pytest.mark.parametrize("method", ROBUST)
@pytest.mark.parametrize("cov", [np.ones((3, 3)), np.diag([2, 0, 1]), np.zeros((2, 2))])
def test_constant_variables_have_roots(cov, method):
    root = matrix_root(cov, method)
    assert_allclose(root @ root.T, cov, atol=1e-14)
    assert not is_positive_definite(cov)


@pytest.mark.parametrize("method", ["cholesky", *ROBUST])
@pytest.mark.parametrize(
    "bad",
    [1e-10 * np.array([[1, 2], [2, 1]]), IMPOSSIBLE, np.diag([1, -1e-10]), [[0, 1e-4], [1e-4, 1]]],
)
def test_an_indefinite_matrix_is_refused_in_any_units(bad, method):
    assert not is_positive_definite(bad)
    with pytest.raises(ValueError, match="cov is not positive semidefinite"):
        matrix_root(bad, method)


def test_a_small_variance_is_still_a_variance():
    assert is_positive_definite(np.diag([1, 1e-10]))
    assert_allclose(cholesky(np.diag([1, 1e-10])), np.diag([1, 1e-5]))


@pytest.mark.parametrize("function", [cholesky, is_positive_definite, matrix_root])
@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
def test_asymmetry_is_refused_naming_the_entries(function, scale):
    with pytest.raises(ValueError, match=r"not symmetric: \w+\[0, 1\] = .* but \w+\[1, 0\] = 0"):
        function(scale * np.array([[1, 0.5], [0, 1]]))


def test_round_off_is_judged_by_the_inputs_own_precision():
    lopsided, negative = A + np.array([[0, 1e-6], [0, 0]]), np.ones((3, 3)) - 3e-7 * np.eye(3)
    assert_allclose(cholesky(lopsided.astype("float32")), cholesky(A), rtol=1e-5)
    assert_allclose(matrix_root(negative.astype("float32"), "symmetric"), 3**-0.5, rtol=1e-5)
    assert_allclose(cholesky(A + np.array([[0, 1e-15], [0, 0]])), cholesky(A))
    for bad in lopsided, negative:
        with pytest.raises(ValueError, match="is not"):
            matrix_root(bad, "symmetric")


@given(st.integers(1, 12), st.integers(0, 1000))
def test_lu_agrees_with_lapack_when_that_exchanges_no_rows(d, seed):
    a = np.random.default_rng(seed).uniform(-1, 1, (d, d)) + (d + 1) * np.eye(d)
    exchanges, *factors = scipy.linalg.lu(a)
    assert_array_equal(exchanges, np.eye(d))
    assert_allclose(lu(a), factors, atol=1e-12)


@pytest.mark.parametrize("pivot", [0, 1e-20])
def test_lu_refuses_to_divide_by_a_tiny_pivot(pivot):
    with pytest.raises(ValueError, match="zero or tiny pivot"):
        lu([[pivot, 1], [1, 1]])


def test_covariance_from_one_correlation_or_a_table():
    assert_allclose(covariance([1, 3], 2 / 3), A)
    assert_allclose(covariance([2, 0, 1], np.eye(3)), np.diag([4, 0, 1]))
    assert_allclose(covariance([2, 5], [[1, -0.3], [-0.3, 1]]), [[4, -3], [-3, 25]])


@pytest.mark.parametrize(
    ("sd", "corr", "words"),
    [
        ([1, -1], 0, "sd holds -1"),
        ([1, 1], 1.1, "between -1 and 1"),
        ([1, 1, 1], -0.6, "corr is not positive semidefinite"),
        ([1, 1, 1], IMPOSSIBLE, "eigenvalue -0.8"),
        ([1, 1], A, "ones on its diagonal"),
        ([1, 1], np.eye(3), "sd calls for"),
        ([1e200, 1], 0, "overflows"),
    ],
)
def test_covariance_refuses(sd, corr, words):
    with pytest.raises(ValueError, match=words):
        covariance(sd, corr)


@given(st.integers(1, 12), st.integers(1, 6), st.integers(-50, 50), st.sampled_from(["qr", "svd"]))
def test_gram_root_of_tall_and_wide_tables(n, d, power, method):
    x = 10.0**power * np.random.default_rng(n).standard_normal((n, d))
    root = gram_root(x, method)
    assert root.shape == (d, d)
    assert_root(root, x.T @ x)


def test_the_qr_root_is_choleskys_and_outlives_the_product():
    x = np.random.default_rng(0).standard_normal((20, 4))
    assert_allclose(gram_root(x), np.linalg.cholesky(x.T @ x), atol=1e-12)
    x = np.vstack([np.ones(2), 1e-9 * np.eye(2)])  # x.T @ x rounds to a singular matrix
    for method in "qr", "svd":
        assert_allclose(np.linalg.svdvals(gram_root(x, method)), [np.sqrt(2), 1e-9], rtol=1e-5)
