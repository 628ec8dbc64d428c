"""A kind is declared through the public interface, and a seed picks its version."""

import hashlib

import numpy as np
import pytest
from scipy import stats

from helpers import practice
from helpers.exercises import add_kind, estimate_exercise, pencil_exercise, sampler_exercise

pytestmark = pytest.mark.usefixtures("course", "restart")
TEXTS = {"solution": "So."}


def test_a_seed_picks_by_sha_256_of_format_1():
    def pick(name):
        return 2 + int(hashlib.sha256(f"1\np\nÅsa\n0\n{name}".encode()).hexdigest(), 16) % 28

    assert str(practice("p", seed="Åsa")).startswith(f"What is {pick('a')} times {pick('b')}?")


@pytest.mark.parametrize("same", [(7, "7", 7.0, np.int32(7)), ("Å", "A\N{COMBINING RING ABOVE}")])
def test_one_seed_written_in_several_ways_is_one_problem(same):
    assert len({str(practice(seed=seed)) for seed in same}) == 1


def test_a_seed_ignores_the_record_and_seeds_differ():
    before = [str(practice(seed=seed)) for seed in range(20)]
    practice().solution()
    assert [str(practice(seed=seed)) for seed in range(20)] == before
    assert len(set(before)) > 15


def paper(x):
    return pencil_exercise(x, mistakes={"Squared.": x * x}, statement=f"{x}", **TEXTS)


def sampler(x):
    slips = {"A rate.": stats.expon(scale=1 / x)}
    return sampler_exercise(stats.expon(scale=x), mistakes=slips, statement=f"{x}", **TEXTS)


def estimate(x):
    return estimate_exercise(x, mistakes={"Squared.": x * x}, statement=f"{x}", **TEXTS)


@pytest.mark.parametrize("function", [paper, sampler, estimate])
def test_a_version_whose_slip_is_nearly_right_is_never_set(function):
    add_kind("k", function, parameters={"x": [1, 1.015, 2, 3, 4]}, where=lambda x: x != 3)
    assert {str(practice("k", seed=seed)).split()[0] for seed in range(30)} == {"2", "4"}


def test_a_problem_names_its_slip_and_works_its_solution():
    add_kind("k", paper, parameters={"x": [5]})
    problem = practice("k")
    assert problem.name == "k"
    assert problem.check(25).mistake.startswith("Squared. Or else: A square root is missing")
    assert problem.check(5).passed
    assert str(problem.solution()) == "So."


@pytest.mark.parametrize(
    ("function", "parameters", "error", "words"),
    [
        (paper, {"x": {1, 2}}, TypeError, "a list or a range"),
        (paper, {"x": []}, ValueError, "is empty"),
        (paper, {"y": [2]}, TypeError, r"must take the parameters \['y'\]"),
        (paper, {"x": [1]}, ValueError, "no version to offer"),
        (lambda x: pencil_exercise(x), {"x": [2]}, TypeError, "a statement and a solution"),
    ],
)
def test_a_bad_kind_is_refused(function, parameters, error, words):
    def declare_and_use():
        add_kind("k", function, parameters=parameters)
        practice("k")

    with pytest.raises(error, match=words):
        declare_and_use()
