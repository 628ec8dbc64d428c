"""A description must follow the data, since nbval sees nothing else, and ignore round-off."""

import numpy as np
import pytest
from scipy import stats

from helpers import plots, sample_mvn

COV = np.array([[1, 2], [2, 9]])
POINTS = sample_mvn([4, 2], COV, 300, rng=1)
MAKERS = {
    "histogram": lambda p: plots.histogram(p[:, 0]),
    "small units": lambda p: plots.histogram(p[:, 0] / 1e5),
    "density": lambda p: plots.density(p[:, 0]),
    "zero_inflated": lambda p: plots.zero_inflated(p[:, 1].clip(0), 0.3, stats.expon()),
    "scatter": plots.scatter,
    "qq": lambda p: plots.qq(p[:, 0], stats.norm(4, 1)),
    "pairs": lambda p: plots.pairs(p, [4, 2], COV),
    "regression": lambda p: plots.regression(p, [4, 2], COV),
    "lines": lambda p: plots.lines(range(300), {"y": p[:, 0]}),
    "circle_image": lambda p: plots.circle_image(p[:2]),
}


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_a_description_sees_two_percent_but_not_round_off(make):
    assert make(1.02 * POINTS).description != make(POINTS).description
    assert make((1 + 1e-14) * POINTS).description == make(POINTS).description


def test_a_description_names_the_overlay():
    text = plots.histogram([1, 2], stats.norm(3, 2), others={"wide": stats.cauchy(10)}).description
    assert "exact distribution: mean 3.00, sd 2.00" in text
    assert "wide: quartiles (9.00, 10.00, 11.00)" in text
    assert "sds (1.00, 3.00), correlation 0.67" in plots.scatter(POINTS, [4, 2], COV).description


def test_round_off_tips_neither_a_sign_nor_a_half():
    texts = {
        plots.histogram([-0.125 + e, 0.125 + e, 1 + e, -1]).description for e in (-1e-15, 1e-15)
    }
    assert len(texts) == 1
    assert len({plots.histogram([0.125 + e]).description for e in (-1e-15, 1e-15)}) == 1


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: plots.histogram([]), "x must be a non-empty"),
        (lambda: plots.histogram([1, np.nan]), "NaN"),
        (lambda: plots.histogram(POINTS), r"not of shape \(300, 2\)"),
        (lambda: plots.histogram([1, 2], stats.gamma), "with its parameters"),
        (lambda: plots.histogram([1, 2], bins=0), "bins must be"),
        (lambda: plots.histogram([1, 2], xlim=(3, 1)), "low < high"),
        (lambda: plots.density([1, 1]), "two different values"),
        (lambda: plots.qq([1, 2], "normal"), "must be a SciPy distribution"),
        (lambda: plots.zero_inflated([0, 1], 0.3, stats.poisson(1)), "Use histogram"),
        (lambda: plots.scatter(POINTS.T), "one point in each row"),
        (lambda: plots.scatter(POINTS, [4, 2]), "both mean and cov"),
        (lambda: plots.pairs(POINTS, [4, 2], np.eye(3)), "cov has shape"),
        (lambda: plots.regression(0 * POINTS, [4, 2], COV), "must vary"),
        (lambda: plots.simplex([[1, 2, 3]]), "sum to 1"),
        (lambda: plots.lines([1, 2], [1, 2]), "must be a dict"),
        (lambda: plots.lines([1, 2], {"y": [1, 2, 3]}), "2 heights"),
        (lambda: plots.lines([0, 1], {"y": [1, 2]}, log="x"), "logarithmic"),
        (lambda: plots.graph({"X": ["θ"], "θ": []}), "must come before"),
        (lambda: plots.unit_interval([0.2, 0.2], [0.5]), "sum to 0.4"),
        (lambda: plots.panels([plots.histogram([1])]), "one panel each"),
    ],
)
def test_bad_input_is_refused_before_anything_is_drawn(make, words):
    with pytest.raises((TypeError, ValueError), match=words):
        make()
