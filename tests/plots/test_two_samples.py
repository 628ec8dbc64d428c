"""A sample against another, in a Q–Q plot and in a histogram."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from helpers import plots
from tests.plots.artists import axes, bars, drawn, legend, notes


@pytest.mark.parametrize("form", [list, pd.Series])
def test_samples_of_one_size_are_paired_in_order(form):
    (ax,) = axes(plots.qq([5, 1, 2], form([30, 10, 0])))
    assert_allclose(drawn(ax, "sample")[0], [[0, 1], [10, 2], [30, 5]])
    assert ax.get_xlabel() == "quantile of the second sample"


def test_the_larger_sample_gives_its_quantiles_whichever_it_is():
    small, large = [7, 3], np.arange(10)  # whose quartiles are 2 and 7
    assert_allclose(drawn(axes(plots.qq(small, large))[0], "sample")[0], [[2, 3], [7, 7]])
    picture = plots.qq(large, small)
    assert_allclose(drawn(axes(picture)[0], "sample")[0], [[3, 2], [7, 7]])
    assert picture.description.startswith("Q–Q plot of 10 draws against a second sample of 2,")


def test_an_outline_has_the_same_bins_and_its_own_total():
    picture = plots.histogram([0, 0, 1, 2], others={"simulated": [-1, 1, 1, 1, 3]})
    (ax,) = axes(picture)
    edges, heights = bars(ax)
    x, y = drawn(ax, "simulated")[0].T
    assert_allclose(edges, np.arange(-1.5, 4))
    assert_allclose(heights, [0, 0.5, 0.25, 0.25, 0])
    assert_allclose(x[::2], edges)
    assert_allclose(y[1:-1:2], [0.2, 0, 0.6, 0, 0.2])
    assert ax.get_ylim()[1] > 0.6
    assert "Outlined, simulated: 5 values, mean 1.00, sd 1.41" in picture.description


def test_an_outline_is_told_from_the_distributions_beside_it():
    x, second = np.random.default_rng(0).normal(size=(2, 50))
    picture = plots.histogram(x, stats.norm(), others={"second": second, "t": stats.t(3)})
    assert set(legend(picture)) == {"sample", "exact distribution", "second", "t"}
    assert len({line.get_color() for line in axes(picture)[0].lines}) == 3


def test_an_outline_owns_up_to_its_outliers():
    x = np.linspace(0, 1, 50)
    picture = plots.histogram(x, others={"simulated": [*x, 1e6]})
    assert notes(axes(picture)[0]) == ["1 outside the plot"]
    assert picture.description.endswith("Outside the plot: 1.")


@pytest.mark.parametrize("bad", [[], [1, np.nan], np.ones((3, 2))])
def test_a_bad_second_sample_is_refused_by_name(bad):
    with pytest.raises(ValueError, match="law"):
        plots.qq([1, 2], bad)
    with pytest.raises(ValueError, match=r"others\['simulated'\]"):
        plots.histogram([1, 2], others={"simulated": bad})


def test_two_samples_have_no_band():
    with pytest.raises(ValueError, match="band needs a distribution"):
        plots.qq([1, 2], [1, 2], band=True)
