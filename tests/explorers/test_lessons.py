"""Each explorer shows what its lecture says it will, along the journeys that the pages play."""

import re
from functools import cache

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import integrate, stats

from helpers import explorers


@cache
def made(name):
    """One explorer for all the tests, none of which moves it."""
    return getattr(explorers, name)()


def picture(name, **values):
    return made(name).compose(**values)


def along(name, number, **values):
    """Return the picture at the last step of a journey that has these values."""
    journey = made(name).journeys[number - 1]
    step = [step for step in journey.steps if values.items() <= step.items()][-1]
    return (journey.on() if journey.on else made(name)).compose(**step)


def every_step(name, number):
    return [picture(name, **step) for step in made(name).journeys[number - 1].steps]


def moved(explorer, **values):
    for name, value in values.items():
        explorer.controls[name].value = value
    return explorer


def axes(picture, panel=0):
    """Draw one panel, without the time that laying out a figure takes."""
    ax, panel = Figure().add_subplot(), picture.panels[panel]
    panel.frame.apply(ax)
    panel.paint(ax)
    return ax


def points(picture, panel=0, line=0):
    return axes(picture, panel).lines[line].get_xydata()


def test_the_steps_end_in_lapacks_factor():
    a = np.eye(5) + np.minimum.outer(range(5), range(5))
    ax = axes(moved(explorers.cholesky_steps(a), step=15)._picture)
    found = np.zeros((5, 5))
    for text in ax.texts[-15:]:
        x, y = text.get_position()
        found[-y, x - 6] = float(text.get_text())
    assert_allclose(found, np.linalg.cholesky(a), rtol=5e-3)


def test_a_step_highlights_what_it_reads_and_writes():
    opening = picture("cholesky_steps")
    assert opening.description.endswith("(a₃₂ − ℓ₃₁·ℓ₂₁) / ℓ₂₂ = (5 − (−1)·1) / 3 = 2.")
    read, written = (
        {tuple(path.get_extents().get_points().mean(axis=0)) for path in cells.get_paths()}
        for cells in axes(opening).collections
    )
    assert read == {(1, -2), (5, -2), (5, -1), (6, -1)}  # L starts at x = 5, and rows go down
    assert written == {(6, -2)}


def test_the_steps_stop_at_a_negative_pivot():
    assert "not positive" not in along("cholesky_steps", 3, step=5).description
    text = along("cholesky_steps", 3).description
    assert "A is not positive definite" in text
    assert "−15.2 is not positive" in text


def test_the_steps_off_the_diagonal_read_below_it():
    read = [re.search(r"a(\w\w)", step.description)[1] for step in every_step("cholesky_steps", 2)]
    assert read == ["₂₁", "₃₁", "₄₁", "₃₂", "₄₂", "₄₃"]


def test_the_third_correlation_meets_the_edge_at_058():
    assert "inside" in along("three_correlations", 1, r23=0.58).description
    assert "outside" in along("three_correlations", 1, r23=0.6).description


@pytest.mark.parametrize(
    ("r", "words"),
    [
        (-0.48, "Positive definite.*inside"),
        (-0.5, "Singular.*A sample"),
        (-0.52, "Indefinite.*No such"),
    ],
)
def test_three_equal_correlations_stop_at_minus_a_half(r, words):
    assert re.search(words, along("three_correlations", 3, r12=r, r13=r, r23=r).description)


def test_turning_the_root_moves_the_points_and_keeps_its_square():
    assert_allclose(points(along("rotated_root", 2)), -points(picture("rotated_root")), atol=1e-12)
    mirrored = picture("rotated_root", degrees=70, mirror=True)
    for step in mirrored, *every_step("rotated_root", 1), *every_step("rotated_root", 3):
        assert "SSᵀ has rows (1.00, 2.00) and (2.00, 9.00)" in step.description


def test_the_morph_runs_from_z_to_the_sample():
    z, end = (points(along("morph", 1, method="cholesky", t=t)) for t in (0, 1))
    assert_allclose(end, (4, 2) + z @ np.linalg.cholesky([[4, 2.1], [2.1, 2.25]]).T)


def test_under_choleskys_root_the_correlation_moves_points_only_up_and_down():
    before, after = points(picture("morph")), points(along("morph", 2))
    assert np.isclose(before, after).all(axis=0).tolist() == [True, False]


def test_an_invalid_setting_is_explained_in_the_picture():
    explorer = explorers.morph()
    frames = {moved(explorer, rho=rho)._frame for rho in (0.7, 1, -1)}
    assert len(frames) == 2
    assert "Choose the eigen or the symmetric root" in explorer.description
    assert "correlation -1.00" in moved(explorer, method="eigen").description


def test_the_gibbs_path_moves_one_coordinate_at_a_time():
    early = along("gibbs_path", 1, sweeps=2.5)
    path = points(early, line=2)
    assert path[0].tolist() == [-3, 3.5]
    assert (np.diff(path, axis=0) != 0).tolist() == [[True, False], [False, True]] * 2 + [
        [True, False]
    ]
    assert "X₁ has just moved" in early.description


@pytest.mark.parametrize(
    ("gap", "w", "modes"), [(2, 0.5, "One"), (2.1, 0.5, "Two"), (3, 0.1, "One")]
)
def test_modes_are_counted(gap, w, modes):
    assert picture("normal_mixture", w=w, mean1=5 - gap, sd1=1).description.startswith(modes)


@pytest.mark.parametrize(
    ("name", "number", "values", "words"),
    [
        ("three_correlations", 2, {}, "Singular"),
        ("morph", 3, {}, "correlation 1.00"),
        ("variance_split", 3, {}, "Exact ρ = 0.00"),
        ("normal_mixture", 1, {"mean1": 3}, "One mode"),
        ("normal_mixture", 2, {"w": 0.5}, "Two modes"),
        ("normal_mixture", 2, {}, "One mode"),
        ("zero_inflation", 3, {}, "Overall mean 1.20"),
        ("gamma_poisson", 1, {}, "Variance / mean = 1.01"),
    ],
)
def test_a_journey_arrives_where_its_lecture_says(name, number, values, words):
    assert words in along(name, number, **values).description


@pytest.mark.parametrize(
    ("name", "number", "words"),
    [
        ("variance_split", 2, "Exact ρ = 0.67"),
        ("zero_inflation", 2, "area 0.30"),
        ("mixture_or_sum", 1, "Weighted sum: variance 1.00"),
        ("dirichlet", 3, "Beta(3, 11)"),
    ],
)
def test_what_a_journey_is_said_to_keep_stays(name, number, words):
    assert {words in step.description for step in every_step(name, number)} == {True}


def test_the_search_ends_on_the_narrowest_sum():
    texts = [step.description for step in every_step("mixture_or_sum", 2)]
    variances = [float(re.search(r"sum: variance (\d\.\d+)", text)[1]) for text in texts]
    assert variances[-1] == min(variances) == 0.8


LAWS = [
    ("shared_or_fresh", {"rate": 2, "mu0": 3, "alpha": 4}, 1, stats.laplace(3, np.sqrt(1.25))),
    ("normal_mixture", {"w": 1}, 0, stats.norm(-1, 2)),
    ("gamma_poisson", {"r": 4}, 0, stats.gamma(4, scale=1.5)),
    ("gamma_poisson", {"r": 4}, 1, stats.nbinom(4, 0.4)),
    ("mixture_or_sum", {}, 1, stats.norm(2.6, 1)),
    ("sum_of_terms", {"n": 4}, 0, stats.gamma(4, -2, 0.5)),
    ("sum_of_terms", {"n": 2, "law": "uniform"}, 0, stats.triang(0.5, -(6**0.5), 2 * 6**0.5)),
    ("sum_of_terms", {"n": 4, "law": "fair coin"}, 0, stats.binom(4, 0.5, loc=-2)),
    ("sum_of_terms", {"n": 4, "law": "Cauchy"}, 0, stats.cauchy(0, 2)),
    ("dirichlet", {"a2": 1}, 1, stats.beta(3, 5)),
]


@pytest.mark.parametrize(("name", "values", "panel", "law"), LAWS)
def test_the_bars_and_the_curve_both_follow_the_exact_law(name, values, panel, law):
    ax = axes(picture(name, size=20_000, **values), panel)
    x, y = ax.lines[0].get_xydata().T
    assert_allclose(y, law.pmf(x) if hasattr(law, "pmf") else law.pdf(x), atol=1e-9)
    boxes = [path.get_extents() for path in ax.collections[0].get_paths()]
    areas = np.cumsum([box.width * box.height for box in boxes])
    exact = law.cdf([box.x1 for box in boxes]) - law.cdf(boxes[0].x0)
    assert abs(areas - exact).max() < 2 * stats.kstwo(20_000).isf(1e-3)


def test_the_variance_splits_as_on_paper():
    text = picture("variance_split", size=20_000, alpha=3, rate=2).description
    between, within = map(float, re.search(r"groups: \((.*?), (.*?)\)", text).groups())
    assert (between, within) == pytest.approx((1.5, 0.5), rel=0.08)  # five standard errors
    assert "Exact ρ = 0.75" in text


def test_the_claims_have_the_mass_and_the_mean_that_are_set():
    text = picture("zero_inflation", size=20_000, p=0.4, rate=1).description
    share, mean = map(float, re.search(r"proportion of (\S+);.*bins: mean (\S+),", text).groups())
    assert (share, mean) == pytest.approx((0.4, 2), rel=0.04)


@pytest.mark.parametrize(
    ("name", "change", "line"), [("morph", {"rho": 0.75}, 0), ("dirichlet", {"a1": 3.2}, 1)]
)
def test_a_small_move_keeps_the_random_numbers(name, change, line):
    before, after = points(picture(name), line=line), points(picture(name, **change), line=line)
    assert 0 < abs(after - before).mean() < 0.1 * before.std()


@pytest.mark.parametrize(
    ("name", "settings", "peak"),
    [
        ("normal_mixture", {"mean1": 5, "sd1": 0.7, "sd2": 0.7}, stats.norm.pdf(0, 0, 0.7)),
        ("sum_of_terms", {"n": 1}, stats.expon.pdf(0)),
    ],
)
def test_a_sharp_peak_zooms_out_and_says_so(name, settings, peak):
    ax = axes(picture(name, **settings))
    assert ax.get_ylim()[1] > peak
    assert [text.get_text() for text in ax.texts] == ["zoomed out"]


def test_each_gibbs_coordinate_has_a_trace_of_its_own():
    opening = picture("gibbs_path")
    traces = [points(opening, panel, line=-1)[:, 1] for panel in (1, 2)]
    assert_allclose(np.transpose(traces), points(opening, line=2))


def both_exceed(threshold):
    def given_the_first(z):
        return stats.norm.pdf(z) * stats.norm.sf(threshold, 0.7 * z, np.sqrt(1 - 0.7**2))

    return integrate.quad(given_the_first, threshold, np.inf)[0]


@pytest.mark.parametrize(("n", "threshold"), [(100, 0), (100_000, 0), (100, 2), (1000, 3)])
def test_the_intervals_miss_as_often_as_the_binomial_law_says(n, threshold):
    shown = picture("monte_carlo_error", size=20_000, n=n, threshold=threshold)
    p, share = both_exceed(threshold), np.arange(n + 1) / n
    assert points(shown)[0, 1] == pytest.approx(p)
    missing = abs(share - p) > 1.96 * np.sqrt(share * (1 - share) / n)
    misses = int(re.search(r"(\d+) of 20000", shown.description)[1])
    chance = stats.binom.pmf(np.arange(n + 1), n, p) @ missing
    assert stats.binomtest(misses, 20_000, chance).pvalue > 1e-4


def test_a_hundred_times_the_draws_narrows_the_intervals_tenfold_on_the_same_axis():
    before, after = (along("monte_carlo_error", 1, n=n) for n in (100, 10_000))
    wide, narrow = (float(p.description.split()[-1][:-1]) for p in (before, after))
    assert wide / narrow == pytest.approx(10, rel=0.03)
    assert before.panels[0].frame == after.panels[0].frame
