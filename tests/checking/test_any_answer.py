"""No answer makes `check` raise, whatever it is, returns or raises."""

import asyncio
import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import stats

from helpers import check
from simcourse.checking.samplers import drawing
from simcourse.checking.samplers.mystery import add_mystery
from simcourse.checking.verdicts import UNREADABLE
from tests.catalogue import EXERCISES

# One of each kind, with the shape that it wants; None stands for the size.
SHAPES = {
    "first_try": (None,),
    "gamma_poisson": (None,),
    "zero_inflated_normal": (None,),
    "mvn_cholesky": (None, 3),
    "dirichlet_shares": (None, 3),
    "hidden": (None,),
    "hidden_counts": (None,),
    "weldon_power": (2,),
    "fish_in_the_pond": (2,),
    "cholesky_by_rows": (None, None),
    "definiteness": (),
    "insurer_normal": (3,),
    "shared_pair_covariance": (2, 2),
    "three_normals_modes": (),
}
ON_PAPER = {"insurer_normal", "shared_pair_covariance", "three_normals_modes"}
METHODS = "array bool call float getattr getitem index iter len next repr str"


class MuteError(Exception):
    def __str__(self):
        raise RuntimeError


def broken(methods, error):
    def fail(*_, **__):
        raise error

    return Box(type("Broken", (), {f"__{name}__": fail for name in methods})())


class Box:
    """Keeps a broken object from Hypothesis, which would print it."""

    def __init__(self, inside):
        self.inside = inside


names = st.sampled_from(list(SHAPES))
errors = st.sampled_from(
    [SystemExit, GeneratorExit, StopIteration, MemoryError, asyncio.CancelledError, MuteError]
)
edges = st.sampled_from([0, 1, -1, 0.3, 1e-320, 1e-160, 1e19, 1e160, 1.7e308, -1.7e308])
floats = edges | st.floats()
leaves = st.one_of(
    floats,
    st.text(max_size=3),
    st.complex_numbers(),
    st.sampled_from([None, ..., 10**400, Fraction(1, 3), Decimal("NaN"), b"1", int, range(10**14)]),
    st.sampled_from([np.datetime64("2020"), np.ma.masked, np.zeros((0, 2)), stats.norm(), {1}]),
    st.builds(itertools.count),
    st.builds(broken, st.sets(st.sampled_from(METHODS.split()), min_size=1), errors),
)
objects = st.recursive(
    leaves, lambda x: st.lists(x, max_size=3) | st.dictionaries(st.text(max_size=2), x, max_size=2)
)


def unpacked(value):
    if isinstance(value, Box):
        return value.inside
    return [unpacked(v) for v in value] if isinstance(value, list) else value


@pytest.fixture(autouse=True, scope="module")
def short_checks():
    add_mystery("hidden", stats.gamma(2), p_zero=0.3)
    add_mystery("hidden_counts", stats.poisson(2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(drawing, "_FURTHER", (200, *[500] * 8, 5000))
        yield
    del EXERCISES["hidden"], EXERCISES["hidden_counts"]


def verdict(name, answer):
    result = check(name, answer, full=True)
    assert str(result).startswith(f"{name}: ")
    return result


def giving(name, make):
    return make(3, np.random.default_rng(0)) if name in ON_PAPER else lambda a, b=None: make(a, b)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(names, floats, floats, st.sampled_from([0.001, 0.3, 1]), st.booleans())
@example("weldon_power", 1.7e308, 0, 0.001, False)
@example("mvn_cholesky", 0, 1e160, 0.001, False)
def test_any_numbers_of_the_right_shape_are_judged_and_shown(name, low, high, share, smooth):
    def make(size, rng):
        rng = rng or np.random.default_rng(0)
        size = size if np.ndim(size) == 0 else len(size)
        shape = [size if n is None else n for n in SHAPES[name]]
        with np.errstate(all="ignore"):
            high_ones = high * rng.random(shape) if smooth else high
            return np.where(rng.random(shape) < share, high_ones, float(low))

    result = verdict(name, giving(name, make))
    assert UNREADABLE not in str(result)  # which would hide a fault of the checker's own
    if result.picture:
        assert result.picture().description


@settings(max_examples=150, deadline=None, derandomize=True)
@given(names, objects, st.booleans())
def test_any_object_gets_a_verdict_whether_given_or_returned(name, value, returned):
    value = unpacked(value)
    verdict(name, (lambda a, b=None: value) if returned else value)


@pytest.mark.parametrize("name", ["first_try", "weldon_power", "definiteness"])
@pytest.mark.parametrize("error", [GeneratorExit, asyncio.CancelledError, MuteError, SystemExit])
def test_any_exception_is_reported(name, error):
    def answer(a, b=None):
        raise error

    assert f"Your function raised {error.__name__}" in str(verdict(name, answer))


def test_a_students_strict_numpy_does_not_reach_the_checker():
    with np.errstate(all="raise"):
        result = verdict("weldon_power", lambda size, rng: (rng.random() * 1e300, 0))
    assert UNREADABLE not in str(result)
