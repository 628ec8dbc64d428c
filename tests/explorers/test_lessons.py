"""Each explorer shows what its lecture says it will."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from helpers import explorers


def moved(explorer, **values):
    for name, value in values.items():
        explorer.controls[name].value = value
    return explorer


def points(explorer, panel=0, line=0):
    return explorer._picture.figure().axes[panel].lines[line].get_xydata()


def test_the_steps_end_in_lapacks_factor():
    a = np.eye(5) + np.minimum.outer(range(5), range(5))
    (ax,) = moved(explorers.cholesky_steps(a), step=15)._picture.figure().axes
    found = np.zeros((5, 5))
    for text in ax.texts[-15:]:
        x, y = text.get_position()
        found[-y, x - 6] = float(text.get_text())
    assert_allclose(found, np.linalg.cholesky(a), rtol=5e-3)


def test_a_step_highlights_what_it_reads_and_writes():
    explorer = explorers.cholesky_steps()
    assert explorer.description.endswith("(a₃₂ − ℓ₃₁·ℓ₂₁) / ℓ₂₂ = (5 − (−1)·1) / 3 = 2.")
    read, written = (
        {tuple(path.get_extents().get_points().mean(axis=0)) for path in cells.get_paths()}
        for cells in explorer._picture.figure().axes[0].collections
    )
    assert read == {(1, -2), (5, -2), (5, -1), (6, -1)}  # L starts at x = 5, and rows go down
    assert written == {(6, -2)}


def test_the_steps_stop_at_a_negative_pivot():
    explorer = explorers.cholesky_steps([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])
    assert "A is not positive definite" in explorer.description
    assert "−15.2 is not positive" in explorer.description


@pytest.mark.parametrize(
    ("r", "words"),
    [
        (-0.48, "Positive definite.*inside"),
        (-0.5, "Singular.*A sample"),
        (-0.52, "Indefinite.*No such"),
    ],
)
def test_three_equal_correlations_stop_at_minus_a_half(r, words):
    assert re.search(words, moved(explorers.three_correlations(), r12=r, r13=r, r23=r).description)


def test_turning_the_root_moves_the_points_and_keeps_its_square():
    explorer = explorers.rotated_root()
    before = points(explorer)
    assert_allclose(points(moved(explorer, degrees=180)), -before, atol=1e-12)
    text = moved(explorer, degrees=70, mirror=True).description
    assert "SSᵀ has rows (1.00, 2.00) and (2.00, 9.00)" in text


def test_the_morph_runs_from_z_to_the_sample():
    explorer = explorers.morph()
    end, z = points(explorer), points(moved(explorer, t=0))
    assert_allclose(end, (4, 2) + z @ np.linalg.cholesky([[4, 2.1], [2.1, 2.25]]).T)


def test_an_invalid_setting_is_explained_in_the_picture():
    explorer = explorers.morph()
    frames = {moved(explorer, rho=rho)._screen.frame for rho in (0.7, 1, -1)}
    assert len(frames) == 2
    assert "Choose the eigen or the symmetric root" in explorer.description
    assert "correlation -1.00" in moved(explorer, method="eigen").description


def test_the_gibbs_path_moves_one_coordinate_at_a_time():
    explorer = moved(explorers.gibbs_path(), sweeps=2.5)
    path = points(explorer, line=2)
    assert path[0].tolist() == [-3, 3.5]
    assert (np.diff(path, axis=0) != 0).tolist() == [[True, False], [False, True]] * 2 + [
        [True, False]
    ]
    assert "X₁ has just moved" in explorer.description


@pytest.mark.parametrize(
    ("gap", "w", "modes"), [(2, 0.5, "One"), (2.1, 0.5, "Two"), (3, 0.1, "One")]
)
def test_modes_are_counted(gap, w, modes):
    explorer = moved(explorers.normal_mixture(), w=w, mean1=5 - gap, sd1=1)
    assert explorer.description.startswith(modes)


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
    ax = moved(getattr(explorers, name)(size=20_000), **values)._picture.figure().axes[panel]
    x, y = ax.lines[0].get_xydata().T
    assert_allclose(y, law.pmf(x) if hasattr(law, "pmf") else law.pdf(x), atol=1e-9)
    boxes = [path.get_extents() for path in ax.collections[0].get_paths()]
    areas = np.cumsum([box.width * box.height for box in boxes])
    exact = law.cdf([box.x1 for box in boxes]) - law.cdf(boxes[0].x0)
    assert abs(areas - exact).max() < 2 * stats.kstwo(20_000).isf(1e-3)


def test_the_variance_splits_as_on_paper():
    text = moved(explorers.variance_split(size=20_000), alpha=3, rate=2).description
    between, within = map(float, re.search(r"groups: \((.*?), (.*?)\)", text).groups())
    assert (between, within) == pytest.approx((1.5, 0.5), rel=0.08)  # five standard errors
    assert "Exact ρ = 0.75" in text


def test_the_claims_have_the_mass_and_the_mean_that_are_set():
    text = moved(explorers.zero_inflation(size=20_000), p=0.4, rate=1).description
    share, mean = map(float, re.search(r"share of (\S+);.*bins: mean (\S+),", text).groups())
    assert (share, mean) == pytest.approx((0.4, 2), rel=0.04)


@pytest.mark.parametrize(
    ("name", "change", "line"), [("morph", {"rho": 0.75}, 0), ("dirichlet", {"a1": 3.3}, 1)]
)
def test_a_small_move_keeps_the_random_numbers(name, change, line):
    explorer = getattr(explorers, name)()
    before = points(explorer, line=line)
    after = points(moved(explorer, **change), line=line)
    assert 0 < abs(after - before).mean() < 0.1 * before.std()


@pytest.mark.parametrize(
    ("name", "settings", "peak"),
    [
        ("normal_mixture", {"mean1": 5, "sd1": 0.7, "sd2": 0.7}, stats.norm.pdf(0, 0, 0.7)),
        ("sum_of_terms", {"n": 1}, stats.expon.pdf(0)),
    ],
)
def test_a_sharp_peak_zooms_out_and_says_so(name, settings, peak):
    explorer = moved(getattr(explorers, name)(), **settings)
    (ax,) = explorer._picture.figure().axes
    assert ax.get_ylim()[1] > peak
    assert [text.get_text() for text in ax.texts] == ["zoomed out"]


def test_each_gibbs_coordinate_has_a_trace_of_its_own():
    explorer = explorers.gibbs_path()
    traces = [points(explorer, panel, line=-1)[:, 1] for panel in (1, 2)]
    assert_allclose(np.transpose(traces), points(explorer, line=2))


def both_exceed(threshold):
    def given_the_first(z):
        return stats.norm.pdf(z) * stats.norm.sf(threshold, 0.7 * z, np.sqrt(1 - 0.7**2))

    return integrate.quad(given_the_first, threshold, np.inf)[0]


@pytest.mark.parametrize(("n", "threshold"), [(100, 0), (100_000, 0), (100, 2), (1000, 3)])
def test_the_intervals_miss_as_often_as_the_binomial_law_says(n, threshold):
    explorer = moved(explorers.monte_carlo_error(size=20_000), n=n, threshold=threshold)
    p, share = both_exceed(threshold), np.arange(n + 1) / n
    assert points(explorer)[0, 1] == pytest.approx(p)
    missing = abs(share - p) > 1.96 * np.sqrt(share * (1 - share) / n)
    misses = int(re.search(r"(\d+) of 20000", explorer.description)[1])
    chance = stats.binom.pmf(np.arange(n + 1), n, p) @ missing
    assert stats.binomtest(misses, 20_000, chance).pvalue > 1e-4


def test_a_hundred_times_the_draws_narrows_the_intervals_tenfold_on_the_same_axis():
    explorer = explorers.monte_carlo_error()
    before = explorer._picture
    after = moved(explorer, n=10_000)._picture
    wide, narrow = (float(p.description.split()[-1][:-1]) for p in (before, after))
    assert wide / narrow == pytest.approx(10, rel=0.03)
    assert before._panels[0].frame == after._panels[0].frame
