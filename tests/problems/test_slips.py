"""Every version's known slips are told from the right answer, and named."""

from functools import partial

import numpy as np
import pytest

from simcourse.checking import Sign
from simcourse.checking.verdicts import verdict
from simcourse.inputs.components import draw
from tests.problems.distance import gap, noise
from tests.problems.versions import (
    ESTIMATES,
    PENCILS,
    SAMPLERS,
    every_version,
    model_answer,
    some_versions,
)


def assert_named(name, exercise, answer, message):
    result = verdict(name, exercise, answer, rng=0, full=True)
    assert not result.passed, (exercise.statement, message)
    assert message in (result.mistake or ""), (exercise.statement, str(result))


@pytest.mark.parametrize("count", [1, pytest.param(30, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", PENCILS)
def test_a_pencil_slip_is_named_though_it_is_rounded(name, count):
    rounded = np.vectorize(lambda value: float(f"{value:.3g}"))
    for exercise in some_versions(name, count):
        keep = rounded if exercise.tolerance else np.asarray
        right = {part: keep(value) for part, value in exercise.parts.items()}
        assert verdict(name, exercise, right, rng=0).passed, exercise.statement
        for message, slip in exercise.mistakes:
            wrong = right | {part: keep(value) for part, value in slip.items()}
            assert_named(name, exercise, wrong, message)


def is_apart(way, target):
    """Tell whether a slip's CDF is off by 0.003, which a million draws show. Most are far off."""
    return any(
        gap(draw("the slip", way, size, np.random.default_rng(0)), target) > 0.003 + noise(size)
        for size in (500, 8000, 100_000, 1_000_000)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLERS)
def test_a_samplers_slips_are_far_from_it_in_every_version(name):
    for exercise in every_version(name):
        for message, way in exercise.mistakes:
            # A version is offered only if the slips that are distributions are far enough.
            if not (isinstance(way, Sign) or hasattr(way, "rvs")):
                assert is_apart(way, exercise.target), (exercise.statement, message)


def standard_error(exercise):
    return model_answer(exercise)(exercise.size, np.random.default_rng(0))[1]


def shows(way, times, exercise, error):
    """Tell whether a slip, run `times` as long, is off by half an `error`, or claims too little."""
    value, claimed = way(int(times * exercise.size), np.random.default_rng(0))
    too_sure = times >= 1 and claimed * np.sqrt(times) < 0.8 * error
    return too_sure or abs(value - exercise.exact) > 0.5 * error + 4 * claimed


@pytest.mark.slow
@pytest.mark.parametrize("name", ESTIMATES)
def test_an_estimates_slips_are_far_from_it_in_every_version(name):
    for exercise in every_version(name):
        error = standard_error(exercise)
        for message, way in exercise.mistakes:
            if callable(way):
                apart = any(shows(way, times, exercise, error) for times in (0.1, 1, 10, 100))
            else:
                apart = abs(way - exercise.exact) > 0.5 * error
            assert apart, (exercise.statement, message)


def freely(way, size, rng):
    # A generator of its own, since the one handed over may offer uniforms alone.
    return draw("the slip", way, size, np.random.default_rng(rng.bit_generator))


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLERS)
def test_check_names_a_samplers_slip(name):
    for place, exercise in enumerate(some_versions(name, 2)):
        slips = [(message, way) for message, way in exercise.mistakes if not isinstance(way, Sign)]
        message, way = slips[-place]
        assert_named(name, exercise, partial(freely, way), message)


@pytest.mark.slow
@pytest.mark.parametrize("name", ESTIMATES)
def test_check_names_an_estimates_slips(name):
    (exercise,) = some_versions(name, 1)
    error = standard_error(exercise)

    def aiming_at(value, size, rng):
        if exercise.exact < 1 and 0 <= value <= 1:
            hits = rng.binomial(size, value) / size
            return hits, np.sqrt(hits * (1 - hits) / size)
        spread = error * np.sqrt(exercise.size / size)
        return rng.normal(value, spread), spread

    for message, way in exercise.mistakes:
        assert_named(name, exercise, way if callable(way) else partial(aiming_at, way), message)
