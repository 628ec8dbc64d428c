"""The versions of the course's kinds of problem."""

import random
import re
from collections import defaultdict
from functools import cache
from itertools import count, islice, product

import numpy as np

from simcourse.checking.estimates.judge import EstimateExercise
from simcourse.checking.pencil import PencilExercise
from simcourse.checking.samplers.judge import SamplerExercise
from tests import catalogue

KINDS = {
    name: kind
    for name, kind in catalogue.KINDS.items()
    if kind.function.__module__.startswith("problem_bank.")
}


def _offered(name):
    """Yield every version that is offered, in an order that is shuffled but fixed."""
    kind = KINDS[name]
    rows = list(product(*kind.parameters.values()))
    random.Random(0).shuffle(rows)
    # A parameter that picks the story is a word or a truth value. Let the stories take turns.
    seen = defaultdict(count)
    rows.sort(key=lambda row: next(seen[tuple(v for v in row if isinstance(v, str | bool))]))
    for row in rows:
        if exercise := kind.offered(dict(zip(kind.parameters, row, strict=True))):
            yield exercise


@cache
def every_version(name):
    return list(_offered(name))


@cache
def some_versions(name, number):
    return list(islice(_offered(name), number))


def _of_type(cls):
    return [name for name in KINDS if isinstance(some_versions(name, 1)[0], cls)]


PENCILS = _of_type(PencilExercise)
SAMPLERS = _of_type(SamplerExercise)
ESTIMATES = _of_type(EstimateExercise)


def answer(exercise):
    """Return the numbers that settle a version's answer: for a sampler, its moments."""
    if isinstance(exercise, PencilExercise):
        return [float(x) for part in exercise.parts.values() for x in np.ravel(part)]
    if isinstance(exercise, SamplerExercise):
        moments = [law.moments() for law in exercise.target.coordinates]
        return np.append(moments, exercise.target.cov).tolist()
    return [exercise.exact]


def model_answer(exercise):
    """Run the code of a worked solution as it stands, and return its function."""
    (code,) = re.findall(r"```python\n(.*?)```", exercise.solution, re.DOTALL)
    names = {}
    exec(code, names)
    return names["answer"]
