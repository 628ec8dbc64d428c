"""Right and wrong answers to every exercise, on which `check` is measured and tested."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import nbformat
import numpy as np
from scipy import stats

from simcourse.checking.declaring import OR_ELSE, Sign
from simcourse.checking.estimates import diagnosis
from simcourse.checking.estimates.judge import EstimateExercise
from simcourse.checking.matrices import MatrixExercise
from simcourse.checking.pencil import PencilExercise
from simcourse.checking.samplers.judge import (
    DRAWN_ONCE,
    FIXED_COUNTS,
    FORCED,
    IN_BLOCKS,
    PARTLY_RESEEDS,
    RESEEDS,
    SamplerExercise,
)
from simcourse.checking.samplers.mystery import MysteryExercise
from simcourse.inputs.arrays import Array
from simcourse.inputs.components import draw
from simcourse.paths import NOTEBOOKS
from tests.catalogue import EXERCISES
from tests.checking.sign_examples import example

Sampler = Callable[[int, np.random.Generator], Array]


class Wrong(NamedTuple):
    exercise: str
    label: str
    answer: Any
    mistake: str | None  # the feedback that is due; None if no mistake should be named

    def is_named_by(self, mistake: str | None) -> bool:
        return self.mistake in (mistake.split(OR_ELSE) if mistake else [None])


@cache
def right_answers() -> dict[str, Any]:
    """Return the answers of the solution notebooks, by exercise.

    One is a function with the exercise's name, or what a cell tagged `answer` hands to `check`.
    """
    found: dict[str, Any] = {"first_try": lambda size, rng: rng.normal(10, 2, size)}
    for path in sorted((NOTEBOOKS / "solutions").glob("*.ipynb")):
        names: dict[str, Any] = {}
        for cell in nbformat.read(path, as_version=4).cells:
            if {"setup", "answer"} & set(cell.metadata.get("tags", [])):
                names["check"] = found.__setitem__
                exec(cell.source, names)
        found = {name: names[name] for name in EXERCISES if callable(names.get(name))} | found
    return {name: found[name] for name in EXERCISES if name in found}


def _free(component: Any, size: int, rng: np.random.Generator) -> Array:
    # A generator of its own, since the one handed over may offer uniforms alone.
    return draw("the mistake", component, size, np.random.default_rng(rng.bit_generator))


def _stretched(
    right: Sampler, centre: Any, by: float, size: int, rng: np.random.Generator
) -> Array:
    return np.asarray(centre + by * (right(size, rng) - centre))


def _winter(n_land: int, size: int, rng: np.random.Generator) -> Array:
    return np.concatenate([rng.normal(-1, 2, n_land), rng.normal(5, 1, size - n_land)])


def _waits(n_easy: int, size: int, rng: np.random.Generator) -> Array:
    return np.concatenate([rng.exponential(1, n_easy), rng.exponential(10, size - n_easy)])


def _one_day(size: int, rng: np.random.Generator) -> Array:
    sd = np.sqrt(rng.exponential())
    return rng.normal(rng.normal(5, np.sqrt(2) * sd), sd, size)


def _one_p(size: int, rng: np.random.Generator) -> Array:
    p = rng.uniform(0.4, 0.8)
    return rng.binomial(rng.geometric(p / 2, size), p)


def _parts(weights: Any, means: Any, sds: Any, size: int, rng: np.random.Generator) -> Array:
    k = rng.choice(len(weights), size, p=weights)
    return np.asarray(rng.normal(np.array(means)[k], np.array(sds)[k]))


_STRUCTURE: list[tuple[str, str, Sampler]] = [
    ("bug_hierarchy", DRAWN_ONCE, _one_day),
    ("binomial_hierarchy", DRAWN_ONCE, _one_p),
    ("beta_binomial", DRAWN_ONCE, lambda n, rng: rng.binomial(10, rng.beta(2, 3), n)),
    ("gamma_poisson", DRAWN_ONCE, lambda n, rng: rng.poisson(rng.gamma(10, 2 / 3), n)),
    ("bug_mixture", DRAWN_ONCE, lambda n, rng: _winter(n * (rng.random() < 0.4), n, rng)),
    ("bug_mixture", IN_BLOCKS, lambda n, rng: _winter(rng.binomial(n, 0.4), n, rng)),
    ("exponential_mixture", IN_BLOCKS, lambda n, rng: _waits(round(0.3 * n), n, rng)),
    ("bug_mixture", FIXED_COUNTS, lambda n, rng: rng.permutation(_winter(int(0.4 * n), n, rng))),
    ("first_try", RESEEDS, lambda n, rng: np.random.default_rng(1).normal(10, 2, n)),
    ("first_try", FORCED, lambda n, rng: 10 + 2 * stats.zscore(rng.standard_normal(n))),
    (
        "first_try",
        PARTLY_RESEEDS,
        lambda n, rng: rng.normal(np.random.default_rng(1).normal(10, 2**0.5, n), 2**0.5),
    ),
]
# These get 5% wrong inside the model, where it shows far less than in the whole sample's scale.
_INNER_SCALES: list[tuple[str, Sampler]] = [
    ("bug_mixture", partial(_parts, [0.4, 0.6], [-1, 5], [2.1, 1])),
    ("three_normals", partial(_parts, [0.2, 0.5, 0.3], [0, -1, 2], [1, 1, 1.05])),
    (
        "exponential_mixture",
        lambda n, rng: rng.exponential(np.where(rng.random(n) < 0.3, 1.05, 10)),
    ),
    ("gamma_poisson", lambda n, rng: rng.poisson(rng.gamma(10, 0.7, n))),
]


def _of_sampler(name: str, exercise: SamplerExercise) -> Iterator[Wrong]:
    for message, way in exercise.mistakes:
        sampler = example(exercise, message) if isinstance(way, Sign) else way
        yield Wrong(name, "sampler, listed", partial(_free, sampler), message)
    laws = exercise.target.coordinates
    if name in right_answers() and not laws[0].discrete:
        # Stretch about the median, or about 0 where the support or a point mass is there.
        fixed = [0 if law.low == 0 or law.p_zero else law.quantile(0.5) for law in laws]
        centre = np.array([law.moments()[0] for law in laws] if len(laws) > 1 else fixed)
        for by in 0.95, 1.05:
            stretched = partial(_stretched, right_answers()[name], centre, by)
            yield Wrong(name, "sampler, scale", stretched, None)
    for exercise_name, message, sampler in _STRUCTURE:
        if exercise_name == name:
            yield Wrong(name, "sampler, structure", sampler, message)
    for exercise_name, sampler in _INNER_SCALES:
        if exercise_name == name:
            yield Wrong(name, "sampler, inner scale", sampler, None)


def _of_matrix(name: str, exercise: MatrixExercise) -> Iterator[Wrong]:
    for message, way in exercise.mistakes:
        yield Wrong(
            name,
            "matrix, listed",
            example(exercise, message) if isinstance(way, Sign) else way,
            message,
        )
    if np.asarray(exercise.right(*exercise.cases(np.random.default_rng(0))[0])).dtype != bool:
        yield Wrong(name, "matrix, scale", lambda *case: 1.05 * exercise.right(*case), None)


@cache
def _one_run(name: str, size: int) -> Any:
    return right_answers()[name](size, np.random.default_rng(0))


def _aiming_at(value: float, name: str, usual: int, size: int, rng: np.random.Generator) -> Any:
    """Stand in for an answer that estimates `value`: a share if the right one is, or a mean."""
    estimate, error = _one_run(name, usual)
    if 0 <= value <= 1 and np.isclose(estimate * usual, round(estimate * usual), rtol=0):
        share = rng.binomial(size, value) / size
        return share, np.sqrt(share * (1 - share) / size)
    error *= np.sqrt(usual / size)
    return rng.normal(value, error), error


def _scaled_error(name: str, by: float, power: float, size: int, rng: np.random.Generator) -> Any:
    estimate, error = right_answers()[name](size, rng)
    return estimate, by * size**power * error


def _of_estimate(name: str, exercise: EstimateExercise) -> Iterator[Wrong]:
    solved = name in right_answers()
    for message, way in exercise.mistakes:
        if callable(way) or solved:
            answer = way if callable(way) else partial(_aiming_at, way, name, exercise.size)
            yield Wrong(name, "estimate, listed", answer, message)
    if solved:
        for by in 0.5, 2:
            yield Wrong(name, "estimate, half or twice", partial(_scaled_error, name, by, 0), None)
        for power, slip in (0.5, diagnosis.NO_ROOT_N), (-0.5, diagnosis.N_FOR_ROOT_N):
            yield Wrong(name, "estimate, √n", partial(_scaled_error, name, 1, power), slip)


def _of_pencil(name: str, exercise: PencilExercise) -> Iterator[Wrong]:
    for message, parts in exercise.mistakes:
        yield Wrong(name, "pencil, listed", exercise.parts | parts, message)
    for part, value in exercise.parts.items():
        step = 1.7 * (exercise.tolerance or 0.01) * (np.abs(value).max() or 1)
        listed = [parts[part] for _, parts in exercise.mistakes if part in parts]
        off = value + (-step if any(exercise._near(value + step, v) for v in listed) else step)
        yield Wrong(name, "pencil, just outside", exercise.parts | {part: off}, None)


def wrong_answers() -> Iterator[Wrong]:
    """Yield an answer for each listed mistake, and others that are slightly off."""
    makers: dict[type, Any] = {
        SamplerExercise: _of_sampler,
        MysteryExercise: _of_sampler,
        MatrixExercise: _of_matrix,
        EstimateExercise: _of_estimate,
        PencilExercise: _of_pencil,
    }
    for name, exercise in EXERCISES.items():
        yield from makers[type(exercise)](name, exercise)
