"""The pictures that hold a model against data."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from helpers import plots, sample_mvn
from simcourse.plots.style import BLUE, RED
from tests.plots.artists import axes, drawn, legend

MEAN, COV = [0, 500], np.diag([1, 1e4])
POINTS = sample_mvn(MEAN, COV, 50, rng=1)
X = POINTS[:, 0]
WITH_A_LAW = {
    "histogram": lambda **k: plots.histogram(X, stats.norm(), **k),
    "density": lambda **k: plots.density(X, stats.norm(), **k),
    "zero_inflated": lambda **k: plots.zero_inflated(X.clip(0), 0.5, stats.halfnorm(), **k),
    "scatter": lambda **k: plots.scatter(POINTS, MEAN, COV, **k),
    "pairs": lambda **k: plots.pairs(POINTS, MEAN, COV, **k),
    "regression": lambda **k: plots.regression(POINTS, MEAN, COV, bin_width=5, **k),
}


@pytest.mark.parametrize("source", ["data", "simulated"])
@pytest.mark.parametrize("make", WITH_A_LAW.values(), ids=WITH_A_LAW)
def test_data_are_never_called_draws_nor_a_fit_exact(make, source):
    picture = make(source=source)
    written = [text.get_text() for ax in axes(picture) for text in ax.texts] + legend(picture)
    for words in picture.description.lower(), " ".join(written):
        assert source in words
        assert "fitted" in words
        assert not re.search("draws|exact|sample|true", words)


def test_nothing_gives_the_data_away_in_a_line_up():
    data, simulated = (plots.scatter(POINTS, source=source) for source in ("data", "simulated"))
    assert data._png() == simulated._png()
    assert plots.panels(*[data] * 9, columns=3, share=True).inches[1] <= 5.6


def test_data_and_simulated_share_a_key_only_if_they_share_a_look():
    both = (plots.histogram(X, source=source) for source in ("simulated", "data"))
    assert legend(plots.panels(*both)) == ["data or simulated"]
    assert legend(plots.lines([1, 2], {"data": 1, "simulated": 2})) == ["data", "simulated"]


def test_groups_have_their_own_looks_and_correlations():
    points = [[0, 5], [1, 6], [2, 7], [5, 0], [6, 1], [7, 2]]
    picture = plots.scatter(points, groups=list("bbbaaa"))
    a, b = axes(picture)[0].lines
    assert_allclose(a.get_xydata(), points[3:])
    assert a.get_marker() != b.get_marker()
    assert len({a.get_color(), b.get_color(), BLUE, RED}) == 4
    assert re.findall(r"correlation (\S+)\.", picture.description) == ["-0.81", "1.00", "1.00"]


def test_strips_show_each_value_each_mean_and_the_marks():
    picture = plots.strips({"one": [3, 1], "two": [4, 4, 10]}, marks={"truth": 20})
    (ax,) = axes(picture)
    x, y = drawn(ax, "sample")[0].T
    assert list(zip(np.round(x), y, strict=True)) == [(0, 1), (0, 3), (1, 4), (1, 4), (1, 10)]
    assert x[2] != x[3]
    assert_allclose(drawn(ax, "mean")[0][::3, 1], [2, 6])
    assert drawn(ax, "truth")[0][0, 1] == 20 < ax.get_ylim()[1]
    assert [label.get_text() for label in ax.get_xticklabels()] == ["one", "two"]


def test_intervals_mark_those_that_miss():
    picture = plots.intervals([0, 3, -2, 1, 50], [1, 1, 1, 1, 0], 0, ylim=(-5, 5))
    (ax,) = axes(picture)
    assert_allclose(drawn(ax, "covers it")[0], [(1, 0), (4, 1)])
    assert_allclose(drawn(ax, "misses it")[0], [(2, 3), (3, -2), (5, 50)])
    assert_allclose(ax.lines[1].get_ydata(), [-1, 1, np.nan, 0, 2, np.nan])
    assert [line.get_xdata()[0] for line in ax.lines if line.get_marker() == "^"] == [5]
    assert "3 missed it" in picture.description


@pytest.mark.parametrize("plot", [plots.scatter, plots.pairs, plots.regression])
def test_a_labelled_mean_and_cov_follow_the_columns_of_the_points(plot):
    frame = pd.DataFrame(POINTS, columns=["a", "b"])
    cov = pd.DataFrame(np.diag([1e4, 1]), ["b", "a"], ["b", "a"])
    text = plot(frame, pd.Series({"b": 500, "a": 0}), cov).description
    assert "means (0.00, 500.00), sds (1.00, 100.00)" in text
    with pytest.raises(ValueError, match="by label"):
        plot(frame, pd.Series({"b": 500, "c": 0}), cov)


def test_a_pairs_chart_takes_its_names_from_a_data_frame():
    frame = pd.DataFrame(POINTS, columns=["length", "mass"])
    corner = axes(plots.pairs(frame, MEAN, COV))[2]
    assert (corner.get_xlabel(), corner.get_ylabel()) == ("length", "mass")


def test_blue_is_a_sample_and_orange_red_the_exact_law():
    def colors(picture):
        return [line.get_color() for line in axes(picture)[0].lines]

    assert colors(plots.lines([1, 2], {"seen": 1}, exact={"exact": 2})) == [BLUE, RED]
    for picture in (
        plots.lines([1, 2], dict.fromkeys("abcdef", 1), marks={"zero": 0}),
        plots.error_growth([1, 10], dict.fromkeys("abc", 1)),
        plots.histogram(X, others={"rival": stats.norm()}),
        plots.graph({"X": []}),
    ):
        assert not {BLUE, RED} & set(colors(picture))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: plots.histogram(X, source="real"), "source must be one of"),
        (lambda: plots.histogram(X, marks=[1]), "marks must be a dict"),
        (lambda: plots.scatter(POINTS, groups=["a"]), "one label for each of the 50"),
        (lambda: plots.scatter(POINTS, groups=X), "50 labels"),
        (lambda: plots.pairs(POINTS, MEAN, COV, names=["a"]), "the 2 columns"),
        (lambda: plots.strips([X]), "groups must be a dict"),
        (lambda: plots.intervals([1, 2], [1, -1], 0), "0 or more"),
        (lambda: plots.intervals([1, 2], [1, 1, 1], 0), "each of the 2"),
    ],
)
def test_bad_input_names_its_cause(make, words):
    with pytest.raises((TypeError, ValueError), match=words):
        make()
