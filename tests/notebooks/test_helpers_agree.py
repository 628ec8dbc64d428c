"""A lecture writes a sampler out once, and then says that a helper gives the same draws."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import helpers
from tests.course_files import cells, lecture
from tests.notebooks.reading import tagged
from tests.notebooks.running import run

MU, SIGMA = np.array([4, 2]), np.array([[1, 2], [2, 9]])
PARTS = [0.4, 0.6], [stats.norm(-1, 2), stats.norm(5, 1)]


@cache
def written(number):
    """Return the names of a lecture's set-up, with the functions that it defines."""
    run(tagged(lecture(number), "setup")[0].source, names := {})
    for cell in cells(lecture(number), "code"):
        if cell.source.startswith("def ") and "plots." not in cell.source:
            run(cell.source.partition("\n\n\n")[0], names)
    return names


def seed():
    return np.random.default_rng(0)


@pytest.mark.parametrize(
    ("number", "ours", "helper", "arguments"),
    [
        (2, "draw_mvn", "sample_mvn", (MU, SIGMA)),
        (2, "draw_exact", "sample_mvn_exact", (MU, SIGMA)),
        (4, "draw_mixture", "sample_mixture", PARTS),
        (4, "draw_visits", "sample_gamma_poisson", (3, 1 / 3)),
        (5, "draw_weighted_sum", "sample_weighted_sum", PARTS),
        (5, "draw_chi_square", "sample_chi_square", (4,)),
        (5, "draw_t", "sample_student_t", (3,)),
        (5, "draw_binomial", "sample_binomial", (10, 0.3)),
        (5, "draw_negative_binomial", "sample_negative_binomial", (3, 0.3)),
    ],
)
def test_a_helper_draws_what_the_lecture_wrote(number, ours, helper, arguments):
    theirs = getattr(helpers, helper)(*arguments, 500, rng=0)
    assert_allclose(written(number)[ours](*arguments, 500, seed()), theirs)


def test_the_gibbs_chains_walk_one_path():
    theirs = helpers.gibbs_mvn([0, 0], [[1, 0.9], [0.9, 1]], 100, rng=0)
    assert_allclose(written(2)["gibbs"](0.9, 100, seed()), theirs)


@pytest.mark.parametrize(("days", "shared"), [(1, True), (500, False)])
def test_the_balance_gives_the_same_readings(days, shared):
    theirs = helpers.sample_normal_hierarchy(1, 5, 2, 500, shared=shared, rng=0)
    assert_allclose(written(3)["readings"](days, 500, seed())[2], theirs)


def test_the_insurer_pays_the_same_claims():
    names = written(4)
    names.update(p=0.7, amount=stats.gamma(2, scale=2))
    theirs = helpers.sample_zero_inflated(0.7, names["amount"], 500, rng=0)
    assert_allclose(names["draw_claims"](500, seed()), theirs)


def test_the_roots_are_the_same():
    cov = np.eye(3) + 1
    assert_allclose(written(1)["cholesky_by_columns"](cov)[0], helpers.cholesky(cov))
    assert_allclose(written(1)["eigen_roots"](cov)[1], helpers.matrix_root(cov, "symmetric"))
