"""A quick, seeded part of `python course.py rates`, and the faults that it does not cover."""

import re
from collections import Counter

import numpy as np
import pytest
from scipy import signal, stats

from helpers import gibbs_mvn, sample_mvn
from helpers.exercises import add_exercise
from simcourse.checking.catalogue import has_pencil_part
from simcourse.checking.samplers.judge import SamplerExercise
from tests.catalogue import EXERCISES, LECTURES
from tests.checking.listed_answers import right_answers, wrong_answers
from tests.checking.no_clock import check
from tests.course_files import ROOT

SIGMA = np.eye(3) + 1
NAMES = list(EXERCISES)  # before any test declares one of its own
WRONG = list(wrong_answers())


@pytest.mark.slow
@pytest.mark.parametrize("name", right_answers())
def test_a_right_answer_passes(name):
    result = check(name, right_answers()[name], rng=1)
    assert result.passed, result
    assert result.mistake is None


def test_every_declared_slip_is_among_the_wrong_answers():
    declared = Counter((name, text) for name in NAMES for text, _ in EXERCISES[name].mistakes)
    assert Counter((w.exercise, w.mistake) for w in WRONG if "listed" in w.label) == declared


def case(wrong):
    quick = wrong.label.startswith(("matrix", "pencil", "sampler, structure"))
    marks = [] if quick else [pytest.mark.slow]
    return pytest.param(wrong, marks=marks, id=f"{wrong.exercise}-{wrong.label}")


@pytest.mark.parametrize("wrong", list(map(case, WRONG)))
def test_a_wrong_answer_is_caught_and_named_only_if_it_fits(wrong):
    result = check(wrong.exercise, wrong.answer, rng=1)
    assert not result.passed
    assert wrong.is_named_by(result.mistake), result


def coin(n, rng, p):
    return rng.random(n) < p


def counting_trials(n, rng):
    p = rng.uniform(0.4, 0.8, n)
    return rng.binomial(rng.geometric(p / 2) + 1, p)


def both_at_once(n, rng):
    x = np.full((n, 2), 10.0)
    for _ in range(120):
        x = 0.9 * x[:, ::-1] + np.sqrt(0.19) * rng.standard_normal((n, 2))
    return x


def one_cut_late(n, rng):
    return np.diff(np.sort(rng.random((n, 9)))[:, [2, 5]], prepend=0, append=1)


# Written as students write them, apart from the laws that the exercises declare.
@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        (
            "bug_weighted_sum",
            lambda n, r: 0.4 * r.normal(-1, 4, n) + 0.6 * r.normal(5, 1, n),
            "as an sd",
        ),
        (
            "exponential_mixture",
            lambda n, r: r.exponential(np.where(coin(n, r, 0.3), 1, 0.1)),
            "as a scale",
        ),
        (
            "exponential_mixture",
            lambda n, r: r.exponential(np.where(coin(n, r, 0.7), 1, 10)),
            "swapped",
        ),
        (
            "three_normals",
            lambda n, r: r.normal([0, -1, 2], 1, (n, 3)) @ [0.2, 0.5, 0.3],
            "weighted sum",
        ),
        (
            "mvn_cholesky",
            lambda n, r: r.standard_normal((n, 3)) @ np.linalg.cholesky(SIGMA),
            "transposed",
        ),
        ("binomial_hierarchy", counting_trials, "Trials are counted"),
        ("gamma_poisson", lambda n, r: r.poisson(r.gamma(10, 0.6 / 0.4, n)), "1 − p"),
        ("zero_inflated_normal", lambda n, r: coin(n, r, 0.3) * r.normal(2, 2, n), "1 − p"),
        ("gibbs_endpoints", both_at_once, "old values"),
        ("dirichlet_shares", one_cut_late, "one place too far"),
    ],
)
def test_a_students_slip_is_named(name, answer, words):
    assert words in check(name, answer).mistake


def chain(n, rng):
    return 10 + 2 * signal.lfilter([np.sqrt(1 - 0.05**2)], [1, -0.05], rng.standard_normal(n))


def mirrored(n, rng):
    z = rng.standard_normal(n - n // 2)
    return 10 + 2 * np.concatenate([z, -z])[:n]


def same_sizes(n, rng):
    return (
        10
        + 2 * np.repeat(abs(rng.standard_normal(n)), 2)[:n] * rng.choice([-1, 1], n)
        + rng.normal(0, 1e-6, n)
    )


def stratified(n, rng):
    return stats.norm(10, 2).ppf((rng.permutation(n) + rng.random(n)) / n)


def one_outlier(n, rng):
    return np.append(rng.normal(10, 2, n - 1), 40)


def skewed(n, rng):
    return 10 + (rng.gamma(400, 1, n) - 400) / 10


def normal_margins_only(n, rng):
    x = sample_mvn([0, 0, 0], SIGMA, n, rng=rng)
    x[:, 2] = np.sqrt(2) * rng.standard_normal(n)
    return x


def sticky_labels(n, rng):
    land = np.repeat(coin(n // 20 + 1, rng, 0.4), 20)[:n]
    return np.where(land, rng.normal(-1, 2, n), rng.normal(5, 1, n))


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("first_try", lambda n, r: r.normal(10.05, 2, n), "The centre is too high."),
        ("first_try", lambda n, r: r.normal(9.9, 2, n), "The centre is too low."),
        ("first_try", lambda n, r: r.normal(10, 1.9, n), "The spread is too small."),
        ("first_try", lambda n, r: r.laplace(10, np.sqrt(2), n), "tails are too heavy"),
        ("first_try", lambda n, r: 10 + r.uniform(-1, 1, n) * np.sqrt(12), "tails are too light"),
        ("first_try", skewed, "the shape is not"),
        ("first_try", one_outlier, "holds 40, which is too far out"),
        ("first_try", lambda n, r: r.normal(10, 2, n).round(3), "values repeat"),
        ("first_try", lambda n, r: r.choice(r.normal(10, 2, n), n), "values repeat"),
        ("first_try", lambda n, r: np.full(n, 1e300), "values repeat"),
        ("first_try", lambda n, r: np.sort(r.normal(10, 2, n)), "sorted order"),
        ("first_try", chain, "related to the one 1 before it"),
        ("first_try", mirrored, "not independent"),
        ("first_try", same_sizes, "related to the one 1 before it"),
        ("first_try", stratified, "more evenly"),
        ("bug_mixture", sticky_labels, "not right yet"),
        ("shifted_cauchy", lambda n, r: 10 + 1.2 * r.standard_cauchy(n), "spread is too large"),
        ("shifted_cauchy", lambda n, r: 10.3 + r.standard_cauchy(n), "centre is too high"),
        ("f_distribution", lambda n, r: r.f(5, 12, n) - 0.05, "nothing below 0"),
        ("beta_binomial", lambda n, r: r.binomial(13, r.beta(2, 3, n)), "nothing above 10"),
        ("gamma_poisson", lambda n, r: r.negative_binomial(10, 0.6, n) + 0.5, "whole numbers"),
        ("zero_inflated_normal", lambda n, r: coin(n, r, 0.69) * r.normal(2, 2, n), "exactly 0"),
        ("mvn_spectral", normal_margins_only, "dependence between them"),
        ("mvn_spectral", lambda n, r: gibbs_mvn([0, 0, 0], SIGMA, n, rng=r), "not independent"),
        ("shared_pair", lambda n, r: sample_mvn([0, 0], [[2, 1], [1, 2]], n, rng=r), "tails"),
        ("dirichlet_shares", lambda n, r: r.random((n, 3)), "must sum to 1"),
    ],
)
@pytest.mark.slow
def test_an_unknown_fault_is_described_and_not_named(name, answer, words):
    result = check(name, answer)
    assert words in str(result)
    assert (result.passed, result.mistake) == (False, None)
    assert 'alt="' in result._shown()["text/html"]


def test_the_table_sets_the_exact_values_against_the_samples(scratch_name):
    add_exercise(scratch_name, stats.nbinom(10, 0.6))
    lines = str(check(scratch_name, lambda n, r: np.full(n, 3))).splitlines()
    assert lines[1:] == [
        "  mean: expected 6.67, observed 3.00",
        "  variance: expected 11.11, observed 0.00",
        "  P(X = 0): expected 0.006, observed 0.000",
    ]


@pytest.mark.parametrize(
    "name",
    [n for n, e in EXERCISES.items() if isinstance(e, SamplerExercise) and has_pencil_part(n)],
)
@pytest.mark.slow
def test_a_sampler_with_a_pencil_part_shows_no_moment(name):
    right = right_answers()[name]
    for answer in right, lambda n, r: 1.3 * right(n, r) + 1:
        shown = check(name, answer)._shown()
        assert "<table" not in shown["text/html"]
        assert not re.search(r"(mean|sd|variance|by|is) \(?[-+]?\d|times", shown["text/plain"])


@pytest.mark.parametrize(
    ("name", "mean", "variance"),
    [
        ("binomial_hierarchy", 2, 3.6),
        ("exponential_mixture", 7.3, 87.31),
        ("three_normals", 0.1, 2.69),
        ("gamma_poisson", 20 / 3, 100 / 9),
        ("zero_inflated_normal", 1.4, 3.64),
        ("chi_square_from_uniforms", 3, 6),
        ("f_distribution", 1.2, 1.08),
    ],
)
def test_the_declared_laws_have_the_moments_found_on_paper(name, mean, variance):
    assert EXERCISES[name].target.coordinates[0].moments() == pytest.approx((mean, variance))


@pytest.mark.parametrize(
    "law",
    [
        stats.Binomial(n=5, p=0.3),
        stats.bernoulli(0.02),
        stats.Uniform(a=0, b=2),
        stats.dirichlet([1, 2]),
    ],
)
def test_an_instructor_can_declare_an_exercise(scratch_name, law):
    def right(n, rng):
        return law.rvs(n, random_state=rng) if hasattr(law, "rvs") else law.sample(n, rng=rng)

    add_exercise(scratch_name, law, mistakes={"Doubled.": lambda n, rng: 2 * right(n, rng)})
    assert check(scratch_name, right).passed
    assert check(scratch_name, lambda n, rng: 2 * right(n, rng)).mistake == "Doubled."


@pytest.mark.parametrize(
    ("law", "options", "words"),
    [
        ("normal", {}, "SciPy distribution"),
        (stats.norm(0, -1), {}, "parameters that SciPy rejects"),
        (stats.poisson(2), {"p_zero": 0.3}, "continuous distribution"),
        (stats.norm(), {"mistakes": {"m": 3}}, r"mistakes\['m'\]"),
        (stats.norm(), {"mistakes": {"m": stats.dirichlet([1, 2])}}, "must give 1 number"),
    ],
)
def test_a_bad_declaration_is_refused(scratch_name, law, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        add_exercise(scratch_name, law, **options)
    assert scratch_name not in EXERCISES


def test_a_wrong_joint_law_is_caught_when_every_marginal_is_right(scratch_name):
    def half_the_simplex(n, rng):
        # Keep three of the six orderings. Each share still takes each rank equally often.
        ranks = (np.arange(3) + rng.integers(3, size=(n, 1))) % 3
        return np.take_along_axis(np.sort(rng.dirichlet([1, 1, 1], n)), ranks, axis=1)

    add_exercise(scratch_name, stats.dirichlet([1, 1, 1]))
    assert "the right distribution alone, but the dependence" in str(
        check(scratch_name, half_the_simplex)
    )


def test_the_declarations_in_the_docs_work(monkeypatch):
    code = "".join(
        re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/exercises.md").read_text("utf-8"))
    )
    for name in re.findall(r'add_\w+\(\s*"(\w+)"', code):
        monkeypatch.setitem(EXERCISES, name, None)  # so that it is removed afterwards
    monkeypatch.setitem(LECTURES, 6, {})
    exec(code.replace("\ncheck(", "\nassert check("), {})
    result = check("three_buses", lambda n, rng: 3 * rng.exponential(1 / 4, n))
    assert "tripled" in result.mistake
    assert "expected" not in str(result)  # it is listed beside a pencil part
    assert "tripled" in check("bus_moments", [3 / 4, 9 / 16]).mistake
    assert "whole table" in check("centre_columns", lambda X: X - X.mean()).mistake
    assert "rows are centred" in check("centre_columns", lambda X: X - X.mean(1)[:, None]).mistake
