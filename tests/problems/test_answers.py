"""Each kind's exact answer, against a simulation that knows only its statement."""

import numpy as np
import pytest

from simcourse.checking.verdicts import verdict
from tests.problems import simulations
from tests.problems.distance import gap, noise
from tests.problems.labs import fewer_draws, fitting, look_alike_data, mcmc, simulation_study
from tests.problems.versions import ESTIMATES, PENCILS, SAMPLERS, model_answer, some_versions

COUNT = 4  # versions of each kind, which hold each of its stories
PLACES = [0, *(pytest.param(place, marks=pytest.mark.slow) for place in range(1, COUNT))]


def simulate(name, exercise, size, rng):
    modules = simulations, fewer_draws, look_alike_data, mcmc, fitting, simulation_study
    (solve,) = (getattr(module, name) for module in modules if hasattr(module, name))
    return np.asarray(solve(exercise.statement, size, rng), float)


def flat(parts):
    return np.concatenate([np.ravel(value) for value in parts.values()])


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("name", PENCILS)
def test_a_pencil_answer_is_what_its_statement_gives(name, place):
    exercise, rng = some_versions(name, place + 1)[place], np.random.default_rng(place)
    runs = [simulate(name, exercise, 4000, rng).ravel() for _ in range(2)]
    if not np.allclose(*runs, rtol=1e-4):
        runs += [simulate(name, exercise, 4000, rng).ravel() for _ in range(18)]
    found = np.mean(runs, axis=0)
    # Six standard errors, and a little for a grid's spacing or a chain's ends.
    reach = 6 * np.std(runs, axis=0, ddof=1) / np.sqrt(len(runs)) + 0.003 * abs(found) + 1e-7

    def fits(parts):
        return np.all(abs(flat(parts) - found) <= reach)

    assert fits(exercise.parts), exercise.statement
    wrong_formulas = [exercise.parts | slip for _, slip in exercise.mistakes]
    assert np.mean([fits(parts) for parts in wrong_formulas]) < 0.5


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("name", SAMPLERS)
def test_a_samplers_distribution_is_what_its_statement_and_its_solution_give(name, place):
    exercise, rng, size = (
        some_versions(name, place + 1)[place],
        np.random.default_rng(place),
        30_000,
    )
    for draws in simulate(name, exercise, size, rng), model_answer(exercise)(size, rng):
        assert gap(draws, exercise.target) < noise(size), exercise.statement
        assert gap(1.2 * draws, exercise.target) > noise(size)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("name", ESTIMATES)
def test_an_estimates_value_is_what_its_statement_gives(name, place):
    exercise, rng = some_versions(name, place + 1)[place], np.random.default_rng(place)
    values = simulate(name, exercise, 30_000, rng)
    found, reach = values.mean(), 4.5 * values.std() / np.sqrt(len(values))
    assert abs(found - exercise.exact) < reach, exercise.statement
    wrong_formulas = [way for _, way in exercise.mistakes if not callable(way)]
    assert np.mean([abs(found - value) < reach for value in wrong_formulas]) < 0.5


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLERS + ESTIMATES)
def test_a_solutions_code_passes_its_check(name):
    exercise = some_versions(name, 1)[0]
    result = verdict(name, exercise, model_answer(exercise), rng=0, full=True)
    assert result.passed, result
