"""A mystery's verdict says where a sampler departs, and gives nothing of the law away."""

import re

import numpy as np
import pytest
from scipy import stats

from helpers import mixture_law, mystery
from simcourse.checking.samplers.mystery import CLOSE, add_mystery
from tests.catalogue import EXERCISES
from tests.checking.no_clock import check

COV = np.array([[1, 0.5, 0], [0.5, 1, 0.3], [0, 0.3, 1]])
LAWS = {
    "humps": (mixture_law([0.3, 0.7], [stats.norm(2, 0.5), stats.norm(6, 1)]), 0),
    "claims": (stats.gamma(2, scale=300), 0.6),
    "counts": (stats.nbinom(3, 0.25), 0),
    "cloud": (stats.multivariate_normal([1, 2, 3], COV), 0),
}


@pytest.fixture(autouse=True, scope="module")
def mysteries():
    for name, (law, p_zero) in LAWS.items():
        add_mystery(name, law, p_zero=p_zero)
    yield
    for name in LAWS:
        del EXERCISES[name]


def humps(weight=0.3, second=6):
    return lambda n, r: np.where(r.random(n) < weight, r.normal(2, 0.5, n), r.normal(second, 1, n))


def claims(kept=0.4, shape=2):
    return lambda n, r: (r.random(n) < kept) * r.gamma(shape, 600 / shape, n)


def test_the_sample_is_fixed_and_each_copy_is_new():
    mystery("counts")[:] = 0
    assert mystery("counts")[:4].tolist() == [5, 2, 0, 23]
    assert mystery("counts").dtype == np.int64


def test_the_sample_has_the_law():
    assert stats.kstest(mystery("humps"), LAWS["humps"][0].cdf).pvalue > 0.001
    x = mystery("claims")
    assert stats.binomtest(int(np.sum(x == 0)), 2000, 0.6).pvalue > 0.001
    assert stats.kstest(x[x != 0], LAWS["claims"][0].cdf).pvalue > 0.001
    assert mystery("cloud").mean(axis=0) == pytest.approx([1, 2, 3], abs=0.1)
    assert np.cov(mystery("cloud").T) == pytest.approx(COV, abs=0.12)


@pytest.mark.parametrize(("name", "answer"), [("humps", humps()), ("claims", claims())])
def test_the_hidden_mechanism_passes(name, answer):
    assert check(name, answer).passed


@pytest.mark.parametrize(
    ("name", "answer", "words", "close"),
    [
        ("humps", humps(0.32), r"Too many draws are .*at most [2-4]", True),
        ("humps", humps(second=7), r"centre is too high.*Too many draws are above [67]", False),
        ("humps", lambda n, r: r.normal(4.8, 2.03, n), "Too many draws are above 2", False),
        ("humps", lambda n, r: r.choice(mystery("humps"), n), "values repeat", False),
        ("claims", claims(0.5), "Too few draws are exactly 0", False),
        ("claims", claims(shape=1), "variance is too large", False),
        (
            "counts",
            lambda n, r: r.poisson(9, n),
            "spread is too small.*few draws are at most 5",
            False,
        ),
        ("cloud", lambda n, r: r.multivariate_normal([1.05, 2, 3], COV, n), "Look at X₁", True),
        ("cloud", lambda n, r: r.normal([1.05, 2, 3], 1, (n, 3)), "X₁ and X₂ is too low", False),
        ("counts", lambda n, r: r.gamma(3, 3, n), "Some draws have fractions", False),
        (
            "cloud",
            lambda n, r: r.multivariate_normal(
                [1, 2, 3], COV * [[1, 1, 1], [1, 1, 0], [1, 0, 1]], n
            ),
            r"dependence between them is wrong.* covariance of X₂ and X₃ is too low\.$",
            False,
        ),
    ],
)
def test_the_verdict_says_where_and_shows_no_law(name, answer, words, close):
    result = check(name, answer)
    assert re.search(words, str(result)), result
    assert (CLOSE in str(result)) == close
    page = result._shown()["text/plain"]
    assert "the mystery sample" in page
    assert not re.search("expected|exact distribution|is due|normal|gamma|binomial", page)


def test_round_values_in_another_structure_are_not_told_only_to_round():
    other_order = COV[[0, 2, 1]][:, [0, 2, 1]]
    nearly = 0.9 * COV + 0.1 * other_order
    result = check("cloud", lambda n, r: r.multivariate_normal([1, 2, 3], nearly, n))
    assert "the structure may be wrong" in str(result)


def test_a_mean_that_the_sample_allows_is_not_called_off():
    mean = 9.1  # where the law's is 9, and the sample's has an error of 0.13
    result = check("counts", lambda n, r: r.negative_binomial(3, 3 / (3 + mean), n))
    assert not result.passed
    assert "centre" not in str(result)


def test_a_bad_name_or_declaration_is_refused(scratch_name):
    for name in "first_try", "nowhere", ["humps"]:
        with pytest.raises(ValueError, match=r"one of the mysteries .*'humps'"):
            mystery(name)
    for law, size in (stats.dirichlet([1, 2]), 2000), (stats.norm(), 10):
        with pytest.raises(ValueError, match="A mystery needs"):
            add_mystery(scratch_name, law, size=size)
    assert scratch_name not in EXERCISES
