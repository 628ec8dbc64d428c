"""Lab A: its exact values, its new exercises, its explorer and its recipe."""

import re
import warnings
from functools import cache, partial

import numpy as np
import pytest
from scipy import integrate, stats

from helpers import explorers
from tests.checking.no_clock import check
from tests.course_files import cells, lecture
from tests.explorers.test_lessons import axes
from tests.notebooks.running import recipe

RIVER = stats.gumbel_r(4, 0.5)
FLOOD = RIVER.sf(9)


def area(function, low=0, high=1):
    return integrate.quad(function, low, high, epsabs=0)[0]


def covariance(first, second):
    return area(lambda u: first(u) * second(u)) - area(first) * area(second)


def correlation(first, second):
    variances = covariance(first, first) * covariance(second, second)
    return covariance(first, second) / np.sqrt(variances)


def relative_sd(target, proposal, low, high):
    """Return the sd of an importance sampling term for P(X > low), in units of that chance."""
    square = area(lambda x: target.pdf(x) ** 2 / proposal.pdf(x), low, high)
    return np.sqrt(square / target.sf(low) ** 2 - 1)


def test_the_text_quotes_the_exact_values():
    mirrored = correlation(np.exp, lambda u: np.exp(1 - u))
    related = correlation(np.exp, lambda u: u)
    normal, plain = stats.norm(), np.sqrt((1 - FLOOD) / FLOOD)
    worth = 10_000 * (plain / relative_sd(RIVER, stats.expon(9), 9, 30)) ** 2
    waves = stats.gamma(4, scale=0.125)
    with_waves = area(lambda height: waves.pdf(height) * RIVER.sf(9 - height), 0, 20)
    quotes = [
        f"correlation is ${mirrored:.4f}$",
        f"gain is {1 / (1 + mirrored):.1f}-fold",
        f"= {related:.4f}$, and the exact gain is {1 / (1 - related**2):.1f}-fold",
        f"= {1e6 * normal.sf(4):.2f}$ per million",
        f"sd is {relative_sd(normal, stats.norm(4), 4, 12):.3f} times",
        f"draw's is {np.sqrt(normal.cdf(4) / normal.sf(4)):.1f} times",
        f"{(1 - FLOOD) ** 10_000:.0%} of such runs",
        f"{plain:.0f} times $p$",
        f"need {(100 * plain) ** 2 / 1e6:.0f} million years",
        f"about {round(worth / 1e6, -1):.0f} million plain years",
        f"{1e6 * (FLOOD - RIVER.sf(10)):.1f} ± 0.2",
        f"{RIVER.sf(10) / FLOOD:.1%} of the floods",
        f"only {RIVER.sf(13) / FLOOD:.2%} of the floods",
        f"integration gives {1e6 * with_waves:.0f}.",
        f"one year in {round(1 / FLOOD, -3):,.0f}",
        f"one year in {round(1 / with_waves, -2):.0f}",
    ]
    text = "\n".join(cell.source for cell in cells(lecture("A"), "markdown"))
    assert [quote for quote in quotes if quote not in text] == []


def level_pairs(size, rng, combine=lambda u: (RIVER.ppf(u) + RIVER.isf(u)) / 2):
    values = combine(rng.random(size))
    return values.mean(), values.std() / np.sqrt(len(values))


def wet_days(size, rng, mean=50, factor=1, hits_only=False, weighted=True):
    rain = rng.exponential(mean, (size, 5))
    ratios = stats.expon.pdf(rain, scale=10) / stats.expon.pdf(rain, scale=mean)
    terms = (rain.sum(axis=1) > 250) * (factor * ratios.prod(axis=1) if weighted else 1.0)
    terms = terms[terms > 0] if hits_only else terms
    return terms.mean(), terms.std() / np.sqrt(len(terms))


def test_the_pencil_answers_agree_with_other_routes():
    rho = correlation(lambda u: u**2, lambda u: (1 - u) ** 2)
    assert check("antithetic_gain", [rho, 1 / (1 + rho)]).passed

    # A table with just the statement's averages, sds and correlation.
    first, second = np.tile([[1, 1, -1, -1], [1, -1, 1, -1]], 100)
    rain, cost = 830 + 200 * first, 12 + 6 * (0.8 * first + 0.6 * second)
    line = np.polyfit(rain, cost, 1)
    error = np.std(cost - np.polyval(line, rain)) / np.sqrt(len(cost))
    assert check("pumping_control", [line[0], np.polyval(line, 810), error]).passed


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("antithetic_gain", [-0.875, 16], "costs two values"),
        ("antithetic_gain", [-0.0778, ...], "the covariance"),
        ("antithetic_gain", [(1 / 30) / (4 / 45), ...], "not taken off"),
        ("antithetic_gain", [-0.875, 1 / (1 - 0.875**2)], "control variate"),
        ("pumping_control", [0.024, 12 + 0.024 * 20, 0.18], "wrong way"),
        ("pumping_control", [960 / 36, ..., ...], "rain on the cost"),
        ("pumping_control", [0.024, 11.52, 0.3 * 0.36], "square root"),
    ],
)
def test_a_slip_on_paper_is_named(name, answer, words):
    assert words in check(name, answer).mistake


@pytest.mark.parametrize("rho", [-0.875, ...])
def test_a_gain_that_is_upside_down_gets_one_diagnosis(rho):
    assert check("antithetic_gain", [rho, 0.125]).mistake.endswith("The gain is one over it.")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "answer"),
    [("antithetic_level", level_pairs), ("five_wet_days", partial(wet_days, mean=55))],
)
def test_another_right_answer_passes(name, answer):
    assert check(name, answer).passed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "slip", "words"),
    [
        ("antithetic_level", {"combine": lambda u: RIVER.ppf(np.append(u, 1 - u))}, "independent"),
        ("antithetic_level", {"combine": lambda u: RIVER.ppf(u) + RIVER.isf(u)}, "not halved"),
        (
            "antithetic_level",
            {"combine": lambda u: (RIVER.ppf(u) + RIVER.ppf(1e6 * u % 1)) / 2},
            "from one uniform",
        ),
        ("five_wet_days", {"mean": 15}, "over ten times"),
        ("five_wet_days", {"weighted": False}, "under the proposal"),
        ("five_wet_days", {"hits_only": True}, "as zeros"),
        ("five_wet_days", {"factor": 5 / 5**5}, "each of the five"),
        ("five_wet_days", {"factor": (10 / 50) ** 5}, "do not cancel"),
    ],
)
def test_a_slip_in_code_is_named(name, slip, words):
    answer = {"antithetic_level": level_pairs, "five_wet_days": wet_days}[name]
    assert words in check(name, partial(answer, **slip)).mistake


@cache
def explorer():
    return explorers.importance_weights()


def seen(step):
    """Return how many of the 40 intervals miss, their mean centre, and their mean half-width."""
    pattern = r"(\d+) missed it. Estimates: mean ([\d.]+),.*half-width (\d+(?:\.\d+)?)"
    return tuple(map(float, re.search(pattern, explorer().compose(**step).description).groups()))


def test_the_intervals_are_shortest_just_beyond_the_wall():
    runs = {step["centre"]: seen(step) for step in explorer().journeys[0].steps}
    assert runs[4] == (40, 0, 0)
    widths = {centre: width for centre, (_, _, width) in runs.items() if 7 <= centre <= 12}
    assert min(widths, key=widths.get) in (9, 9.5)
    assert widths[12] > 5 * widths[9.5]


def test_a_narrow_proposal_sinks_the_intervals():
    first, *_, last = explorer().journeys[1].steps
    assert seen(first)[0] <= 6
    drawn = axes(explorer().compose(**last), panel=1)
    (misses,) = (line.get_ydata() for line in drawn.lines if line.get_label() == "misses it")
    assert len(misses) > 20
    assert max(misses) < 1e6 * FLOOD


def test_more_draws_do_not_cure_a_thin_tail():
    assert all(seen(step)[0] > 20 for step in explorer().journeys[2].steps)


@pytest.fixture(scope="module")
def estimate():
    return recipe("A")["importance_estimate"]


def flood_draws(proposal, size, rng):
    x = proposal.ppf(rng.random(size))
    return x > 9, RIVER.logpdf(x) - proposal.logpdf(x)


def warns(estimate, *draws):
    with warnings.catch_warnings(record=True, action="always") as caught:
        estimate(*draws)
    return bool(caught)


@pytest.mark.filterwarnings("error")
def test_the_recipes_intervals_cover_with_a_good_proposal(estimate):
    rng, proposal = np.random.default_rng(0), stats.laplace(9, 1)
    found, errors = np.transpose([estimate(*flood_draws(proposal, 1000, rng)) for _ in range(400)])
    assert 0.91 < np.mean(abs(found - FLOOD) < 1.96 * errors) < 0.985


@pytest.mark.parametrize("sd", [0.1, 0.15])
@pytest.mark.parametrize("size", [200, 2000, 20_000])
def test_the_recipe_warns_of_a_thin_tail(estimate, sd, size):
    rng, proposal = np.random.default_rng(0), stats.norm(9, sd)
    assert sum(warns(estimate, *flood_draws(proposal, size, rng)) for _ in range(40)) >= 38


@pytest.mark.filterwarnings("error")
def test_the_recipe_finds_a_chance_whose_square_underflows(estimate):
    z = np.random.default_rng(0).normal(30, 1, 20_000)
    found, error = estimate(z > 30, 450 - 30 * z)
    assert abs(found - stats.norm.sf(30)) < 4 * error < 0.25 * found


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("unit", [1e-300, 1, 1e300])
def test_with_equal_weights_the_recipe_gives_the_plain_mean_of_tied_values(estimate, unit):
    values = np.random.default_rng(0).integers(-2, 4, 1000)
    found = np.array(estimate(unit * values, np.zeros(1000))) / unit
    assert found == pytest.approx([values.mean(), stats.sem(values)])


@pytest.mark.filterwarnings("error")
def test_a_weight_of_zero_counts_as_a_draw_and_a_huge_one_may_go_unused(estimate):
    values, log_weights = np.tile([[1, 1, 0, 1], [0, -np.inf, 5000, 0]], 100)
    assert estimate(values, log_weights)[0] == pytest.approx(0.5)


@pytest.mark.parametrize(("values", "mean"), [(range(10), 4.5), ([1] + [0] * 999, 0.001)])
def test_the_recipe_warns_of_ten_rows_or_one_hit(estimate, values, mean):
    with pytest.warns(UserWarning, match="effective sample size"):
        assert estimate(values, np.zeros(len(values)))[0] == pytest.approx(mean)


@pytest.mark.parametrize(
    ("values", "log_weights", "words"),
    [
        ([1, np.nan], [0, 0], "NaN"),
        ([1, 1], [0, np.nan], "NaN"),
        ([1, 1], [0, np.inf], "infinite"),
        ([1], [0], "two draws"),
        ([1, 1], [[0], [0]], "for each draw"),
        ([0, 0], [0, 0], "Every term is 0"),
        ([1, 1], [-2000, -2001], "range"),
        ([1, 1], [2000, 2001], "range"),
    ],
)
def test_the_recipe_says_why_it_cannot_answer(estimate, values, log_weights, words):
    with pytest.raises(ValueError, match=words):
        estimate(values, log_weights)
