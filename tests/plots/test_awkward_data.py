"""Counts, heavy tails, round-off and unlike units, which people's own data have."""

import io

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy import stats

from helpers import covariance, mixture_law, plots, sample_mvn, sample_student_t
from simcourse.plots.picture import pixels
from simcourse.plots.style import styled
from tests.plots.artists import axes, bars, drawn, notes

HEADS = np.random.default_rng(1).binomial(100, 0.5, 20_000)
CAUCHY = sample_student_t(1, 10_000, rng=2)
COV = covariance([1, 1], 0.6)
POINTS = sample_mvn([0, 0], COV, 500, rng=1)
WILD = np.vstack([POINTS, [1e6, 0]])


@pytest.mark.parametrize("bins", [7, 30, 200])
@pytest.mark.parametrize(
    ("x", "step"),
    [
        (HEADS, 1),
        (HEADS / 100, 0.01),
        (np.float32(HEADS / 10), 0.1),
        (2 * HEADS - 101, 2),
        (HEADS + 0.5, 1),
        (HEADS * 0.1 * 10, 1),
        (np.append(HEADS, 50.3), 1),
    ],
    ids=["counts", "shares", "float32", "odd", "halves", "round-off", "a stray"],
)
def test_evenly_spaced_values_get_bins_that_hold_equally_many(x, step, bins):
    edges, heights = bars(axes(plots.histogram(x, bins=bins))[0])
    steps = (edges - x.min()) / step + 0.5
    assert_allclose(steps, np.round(steps), atol=0.02)
    assert len(set(np.diff(np.round(steps)))) == 1
    assert len(heights) <= bins
    assert heights @ np.diff(edges) == pytest.approx(1)
    assert heights.max() * step < 0.085  # the tallest probability is 0.0796


def test_counts_follow_a_continuous_law_in_every_kind_of_plot():
    law, both = stats.norm(50, 5), np.column_stack([HEADS, HEADS[::-1]])
    for picture in (
        plots.histogram(HEADS, law),
        plots.histogram(HEADS, law, xlim=(33, 70.2)),
        plots.pairs(both, [50, 50], 25 * np.eye(2)),
        plots.regression(both, [50, 50], 25 * np.eye(2)),
    ):
        edges, heights = bars(axes(picture)[0])
        assert_allclose(heights, np.diff(law.cdf(edges)) / np.diff(edges), atol=0.006)


def test_two_samples_of_counts_get_the_same_bins_from_the_same_limits():
    for x in HEADS, HEADS + 1:
        edges, _ = bars(axes(plots.histogram(x, bins=20, xlim=(29.5, 69.5)))[0])
        assert_allclose(edges, np.linspace(29.5, 69.5, 21))


def test_a_kernel_density_of_counts_is_no_comb():
    x = np.random.default_rng(1).poisson(3, 50_000)
    heights = drawn(axes(plots.density(x))[0], "kernel density")[0][:, 1]
    assert heights.max() == pytest.approx(stats.poisson.pmf(3, 3), abs=0.02)


def table(*values):
    return stats.rv_discrete(values=(values, [0.2, 0.5, 0.3]))


@pytest.mark.parametrize(
    ("law", "values", "chances"),
    [
        (table(0.5, 1.5, 2.5), [0.5, 1.5, 2.5], [0.2, 0.5, 0.3]),
        (table(0.1, 0.2, 0.4), [0.1, 0.2, 0.3, 0.4], [0.2, 0.5, 0, 0.3]),
        (table(0, 500, 1000)(loc=7), [7, 507, 1007], [0.2, 0.5, 0.3]),
        (stats.binom(2, 0.5, loc=0.25), [0.25, 1.25, 2.25], [0.25, 0.5, 0.25]),
        (
            mixture_law([0.6, 0.4], [stats.randint(0, 1), stats.binom(2, 0.5)]),
            [0, 1, 2],
            [0.7, 0.2, 0.1],
        ),
        (
            mixture_law([0.5, 0.5], [stats.bernoulli(0.2), stats.bernoulli(0.6, loc=0.5)]),
            [0, 0.5, 1, 1.5],
            [0.4, 0.2, 0.1, 0.3],
        ),
    ],
)
def test_a_discrete_law_is_drawn_at_its_own_values(law, values, chances):
    (ax,) = axes(
        plots.histogram(np.repeat(values, np.round(100 * np.array(chances)).astype(int)), law)
    )
    edges, heights = bars(ax)
    assert_allclose([(edges[1:] + edges[:-1]) / 2, heights], [values, chances], atol=1e-12)
    assert_allclose(drawn(ax, "exact distribution")[0].T, [values, chances], atol=1e-12)


def test_a_discrete_law_with_no_common_step_is_refused():
    with pytest.raises(ValueError, match="no common step"):
        plots.histogram([0, 1], table(0, 1, np.pi))


@pytest.mark.parametrize("plot", [plots.histogram, plots.density])
def test_heavy_tails_leave_the_bulk_in_view(plot):
    picture = plot(CAUCHY, stats.t(1))
    (ax,) = axes(picture)
    assert drawn(ax, "exact distribution")[0][:, 1].max() == pytest.approx(1 / np.pi, abs=1e-3)
    if plot is plots.histogram:
        (low, *_, high), heights = bars(ax)
    else:
        (low, high), heights = ax.get_xlim(), drawn(ax, "kernel density")[0][:, 1]
    assert heights.max() == pytest.approx(1 / np.pi, abs=0.04)
    outside = np.sum((low > CAUCHY) | (high < CAUCHY))
    assert 0 < outside < 1000
    assert f"Outside the plot: {outside}." in picture.description
    assert notes(ax) == [f"{outside} outside the plot"]


@pytest.mark.parametrize(
    ("make", "panel"),
    [
        (lambda: plots.scatter(WILD), 0),
        (lambda: plots.scatter(WILD, WILD.mean(axis=0), np.cov(WILD.T)), 0),
        (lambda: plots.pairs(WILD, [0, 0], COV), 2),
        (lambda: plots.pairs(WILD, [0, 0], COV, upper="contours"), 2),
        (lambda: plots.regression(WILD, [0, 0], COV), 2),
        (lambda: plots.strips({"a": WILD[:, 0]}), 0),
        (lambda: plots.zero_inflated(WILD[:, 0], 0.5, stats.norm()), 1),
    ],
)
def test_one_wild_point_is_counted_and_squashes_nothing(make, panel):
    picture = make()
    ax = axes(picture)[panel]
    assert max(ax.viewLim.size) < 25
    assert "Outside the plot: 1." in picture.description
    assert any(text.startswith("1 outside") for text in notes(ax))


@pytest.mark.parametrize("law", [stats.norm(), stats.laplace(), stats.chi2(1), stats.uniform()])
def test_ordinary_tails_are_shown_whole(law):
    assert "Outside" not in plots.histogram(law.rvs(20_000, random_state=1)).description


def test_a_law_far_narrower_than_the_sample_keeps_its_peak():
    (ax,) = axes(plots.histogram(POINTS[:, 0], stats.norm(0.1234, 1e-4)))
    assert drawn(ax, "exact distribution")[0][:, 1].max() == pytest.approx(stats.norm.pdf(0) * 1e4)


def test_a_far_mark_stretches_the_axis_until_the_bars_would_vanish():
    (ax,) = axes(plots.histogram(HEADS, marks={"seen": 7}))
    assert ax.get_xlim()[0] < 7
    assert bars(ax)[0][0] > 25
    (ax,) = axes(plots.histogram(HEADS, marks={"seen": 7000}))
    assert ax.get_xlim()[1] < 80
    assert notes(ax) == ["seen: 7000.00 →"]


@pytest.mark.parametrize(
    "size", [1e20, *(pytest.param(s, marks=pytest.mark.slow) for s in (1, 1e-20))]
)
@pytest.mark.parametrize(
    "plot",
    [
        plots.histogram,
        lambda x: plots.zero_inflated(x, 0.1, stats.expon()),
        lambda x: plots.scatter(np.column_stack([x, x])),
        lambda x: plots.strips({"a": x}),
        lambda x: plots.intervals(x, 0, x[0]),
        lambda x: plots.lines(x, {"a": x}),
        lambda x: plots.lines([1, 2, 3], {"a": x / x[0]}, log="y"),
    ],
)
def test_data_constant_but_for_round_off_are_drawn_as_constant(plot, size):
    exact = np.full(3, 0.3 * size)
    near, same = plot(exact * [1, 1 + 4e-16, 1]), plot(exact)
    assert near.description == same.description
    assert_allclose(axes(near)[-1].viewLim, axes(same)[-1].viewLim)


def test_what_refuses_constant_data_refuses_nearly_constant_data():
    near = np.array([[0.3, 1], [0.1 + 0.2, 2], [0.3, 4]])
    with pytest.raises(ValueError, match="two different values"):
        plots.density(near[:, 0])
    for chart in plots.pairs, plots.regression:
        with pytest.raises(ValueError, match="must vary"):
            chart(near, [0, 0], COV)


def test_points_on_a_line_need_no_density_contours():
    line = POINTS[:, [0, 0]]
    above = axes(plots.pairs(line, [0, 0], np.ones((2, 2)), upper="contours"))[1]
    assert_allclose(above.lines[-1].get_xydata(), line)


UNLIKE = np.array([[-1, -1], [0, 1], [1, 0]]) * [1e-3, 1e4]
TINY = np.array([1, 2, 3]) * 1e-12


@pytest.mark.parametrize(
    ("picture", "words"),
    [
        (plots.scatter(UNLIKE), "sds (0.0010, 10000.00)"),
        (plots.pairs(UNLIKE, [0, 0], np.diag([4e-6, 1e8])), "sds (0.0020, 10000.00)"),
        (plots.regression(UNLIKE[:, ::-1], [0, 0], np.eye(2), bin_width=99), "slope 5e-08"),
        (plots.histogram(TINY), "mean 2e-12, sd 1e-12, from 1e-12 to 3e-12"),
        (plots.histogram(1e200 * TINY), "mean 2e+188, sd 1e+188"),
        (plots.histogram([1e9 + 0.25, 1e9 + 0.75]), "mean 1000000000.5, sd 0.35"),
        (plots.histogram(TINY, marks={"m": 2.5e-12}), "m: (2.5e-12)"),
        (plots.histogram(TINY, stats.cauchy(0, 1e-4)), "(-0.00010, 0.00000, 0.00010)"),
        (plots.lines([0.001, 0.002], {"a": 0.0004}), "0.0010 to 0.0020. a: level at 0.00040"),
        (plots.lines([1, 2], {"a": [1, 1e-5]}, log="y"), "ends at 0.000010"),
        (plots.zero_inflated([0, 1], 0.999, stats.expon()), "probability is 0.9990"),
        (plots.unit_interval([0.001, 0.999], [0.5]), "cut at (0.0010)"),
        (plots.circle_image(np.diag([1, 0.001])), "semi-axes (1.00, 0.0010)"),
        (plots.simplex([[0.001, 0.5, 0.499], [0.003, 0.4, 0.597]]), "proportions (0.0020, "),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_number_has_significant_digits(picture, words):
    assert words in picture.description


@pytest.mark.parametrize(("weight", "mean"), [(0.1, 50), (0.02, 50), (0.05, -80)])
def test_a_small_far_component_is_shown(weight, mean):
    law = mixture_law([1 - weight, weight], [stats.norm(), stats.norm(mean)])
    edges, heights = bars(axes(plots.histogram(law.rvs(5000, 1), law))[0])
    far = abs(edges[1:] - mean) < 20
    assert (heights * np.diff(edges))[far].sum() == pytest.approx(weight, abs=0.012)


@pytest.mark.parametrize("sds", [(10, 1e4), (1e-3, 1e4), (1, 1e-6)])
def test_the_regression_chart_suits_its_bins_to_each_column(sds):
    points = POINTS * sds
    top, _, _, right = axes(plots.regression(points, [0, 0], covariance(sds, 0.6)))
    for ax, sideways in (top, False), (right, True):
        assert 8 <= len(bars(ax, sideways)[1]) <= 100


def test_a_saved_figure_keeps_the_ticks_that_it_was_laid_out_for():
    picture = plots.histogram(POINTS[:, 0], stats.norm())
    picture.figure().savefig(file := io.BytesIO(), format="png")
    saved = np.asarray(Image.open(file).convert("RGB"))
    with styled():
        assert np.array_equal(saved, pixels(picture.figure(), draw=True).convert("RGB"))


@pytest.mark.parametrize(
    ("points", "width"),
    [(POINTS, 0.02), (POINTS, 50), (POINTS * [100, 0.01], 0.3), (np.round(5 * POINTS), 2.5)],
)
def test_the_regression_chart_keeps_any_width_that_was_asked_for(points, width):
    picture = plots.regression(points, [0, 0], np.cov(points.T), bin_width=width)
    top, _, _, right = axes(picture)
    assert_allclose(np.append(np.diff(bars(top)[0]), np.diff(bars(right, True)[0])), width)
    assert f"bin width {width} and densities" in picture.description


def test_the_regression_chart_refuses_a_width_that_it_cannot_keep():
    with pytest.raises(ValueError, match=r"bin_width = 0\.3 is too fine .* leave it out"):
        plots.regression(POINTS * [1, 1e4], [0, 0], COV, bin_width=0.3)
