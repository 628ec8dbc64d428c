"""What students really hand in: all of it gets a verdict, and none a traceback."""

import random
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from helpers import sample_mvn
from tests.catalogue import EXERCISES
from tests.checking.no_clock import check


def yielding(size, rng):
    yield from rng.normal(10, 2, size)


@pytest.mark.parametrize(
    "answer",
    [
        pytest.param(
            lambda size, rng: [rng.normal(10, 2) for _ in range(size)], marks=pytest.mark.slow
        ),
        lambda size, rng: rng.normal(10, 2, (size, 1)),
        lambda size, rng: rng.normal(10, 2, size).astype("float32"),
        lambda size, rng: pd.DataFrame({"x": rng.normal(10, 2, size)}),
        lambda size, rng: pd.Series(rng.normal(10, 2, size), dtype="Float64"),
        lambda size, rng: stats.norm.rvs(10, 2, size, random_state=rng),
        lambda size, *, rng: rng.normal(10, 2, size),
        lambda size, rng: rng.spawn(1)[0].normal(10, 2, size),
        yielding,
    ],
)
def test_any_form_of_a_right_answer_passes(answer):
    result = check("first_try", answer)
    assert result.passed, result
    assert "ignores rng" not in str(result)


def test_a_data_frame_of_rows_passes():
    def answer(size, rng):
        return pd.DataFrame(rng.multivariate_normal([4, 2], [[1, 2], [2, 9]], size))

    assert check("bug_bivariate", answer).passed


@pytest.mark.slow
@pytest.mark.parametrize(("sd", "passes"), [(2, True), (4, False)])
def test_a_generator_of_their_own_is_judged_with_a_note(sd, passes):
    own, plain = np.random.default_rng(1), random.Random(1)
    for answer in (
        lambda size, rng: own.normal(10, sd, size),
        lambda size: [plain.gauss(10, sd) for _ in range(size)],
    ):
        result = check("first_try", answer)
        assert result.passed == passes
        assert "ignores rng" in str(result)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "was given None"),
        (np.zeros(5), "needs your function itself"),
        (lambda size, rng: None, "returned None"),
        (lambda size, rng: np.full(size, np.nan), "NaN or infinity, in 11 of 11"),
        (lambda size, rng: rng.random(1000), "returned shape (1000,), not (11,)"),
        (lambda size, rng: rng.random(), "returned shape ()"),
        (lambda size, rng: [[1], [1, 2]], "different shapes"),
        (lambda size, rng: ["a"] * size, "where a real number is due"),
        (lambda size, rng: [None] * size, "None where a real number is due"),
        (lambda size, rng: rng.random(size) * 1j, "where a real number is due"),
        (lambda: 1, "must take two arguments"),
    ],
)
def test_what_cannot_be_judged_gets_a_plain_message(answer, words):
    result = check("first_try", answer)
    assert words in str(result)
    assert not result
    assert result.attempted


def test_draws_in_columns_are_pointed_out():
    assert "transpose it" in str(check("mvn_cholesky", lambda size, rng: rng.random((3, size))))


def test_an_exception_is_shown_at_their_line():
    def answer(size, rng):
        spread = -2
        return rng.normal(10, spread, size)

    _, *where = str(result := check("first_try", answer)).splitlines()
    assert "ValueError: scale < 0" in str(result)
    line = answer.__code__.co_firstlineno + 2
    assert where[0] == f"Line {line}, in answer: return rng.normal(10, spread, size)"
    assert not any(re.match(r"Line \d+, in", text) for text in where[1:])


@pytest.mark.parametrize("name", list(EXERCISES))
def test_a_stub_is_not_attempted(name):
    def stub(*arguments):
        raise NotImplementedError

    result = check(name, stub if EXERCISES[name].takes_code else ...)
    assert str(result).startswith(f"{name}: not attempted yet.")
    assert (result.passed, result.attempted) == (False, False)


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(ValueError, match="Did you mean 'three_normals'"):
        check("3 normal", print)
    with pytest.raises(TypeError, match="name comes first"):
        check(print, "three_normals")


@pytest.mark.parametrize(
    "answer",
    [
        lambda size, rng: rng.chisquare(3, size),
        lambda size, rng: np.random.default_rng(rng).standard_normal(size),
        lambda size, rng: rng.spawn(1)[0].standard_normal(size),
        lambda size, rng: stats.chi2.rvs(3, size=size, random_state=rng),
    ],
)
def test_uniforms_alone_means_it(answer):
    assert "allows uniforms alone" in str(check("chi_square_from_uniforms", answer))


def test_uniforms_may_come_through_scipy():
    def answer(size, rng):
        return (stats.norm.ppf(stats.uniform.rvs(size=(size, 3), random_state=rng)) ** 2).sum(1)

    assert check("chi_square_from_uniforms", answer).passed


def test_their_printing_is_shown_once(capsys):
    result = check("first_try", lambda size, rng: print("<hi>") or rng.normal(10, 2, size))
    assert str(result).endswith("Called with size = 11, your function printed:\n<hi>")
    assert result._shown()["text/html"].count("<pre>&lt;hi&gt;</pre>") == 1
    assert capsys.readouterr().out == ""


def test_their_text_cannot_break_the_page():
    def answer(size, rng):
        raise ValueError("a <b> c")

    assert "a &lt;b&gt; c" in check("first_try", answer)._shown()["text/html"]


def test_an_error_inside_a_helper_shows_only_the_students_line():
    def singular(size, rng):
        return sample_mvn([0, 0], [[1, 1], [1, 1]], size, rng=rng)

    lines = re.findall(r"Line \d+, in (\w+)", str(check("first_try", singular)))
    assert lines == ["singular"]
