"""What is typed into a page's form gets the verdict that Python gives, word for word."""

import json
import math
from itertools import permutations

import numpy as np
import pytest

from helpers.exercises import pencil_exercise
from simcourse.checking import comparisons
from simcourse.checking.pencil import PencilExercise
from simcourse.checking.verdicts import verdict
from simcourse.paths import FRONTEND
from simcourse.site.pencil_tables import pencil_versions
from tests.catalogue import EXERCISES, KINDS
from tests.chromium import browser  # noqa: F401
from tests.site.hosting import hosted

pytestmark = pytest.mark.slow

ANSWER_EACH = """async ([table, answers]) => {
  const { pencilForm } = await import("./form.js");
  const form = pencilForm(JSON.parse(table), {}, () => {});
  return answers.map((typed) => {
    form.querySelectorAll("input").forEach((box, k) => (box.value = typed[k]));
    form.dispatchEvent(new Event("submit"));
    return [...form.querySelectorAll("[role=status] p")].map((said) => said.textContent);
  });
}"""
READ = """async (typed) => {
  const { readNumber } = await import("./numbers.js");
  try {
    return readNumber(typed);
  } catch (error) {
    return error.message;
  }
}"""
# Forms of answer that the course may lack.
UNUSUAL = [
    pencil_exercise(6.2e-16),
    pencil_exercise(0, steps="Think."),
    pencil_exercise([[4, 3e-16], [0, -9]]),
    pencil_exercise([[1, 2, 3], [4, 5, 6]], tolerance=0),
    pencil_exercise([10, 9, 100, -2], tolerance=0.05),
    pencil_exercise({"mean": [1, 2], "{cov} $&": [[4, 3], [3, 9]], "p": [0.3]}, steps="{Think}."),
    pencil_exercise(
        {"a": 1, "b": 2, "c": 3}, mistakes={"One.": {"a": 5, "b": 6}, "Two.": {"a": 5}}
    ),
]


@pytest.fixture(scope="module")
def blank(browser):  # noqa: F811
    with hosted(FRONTEND / "pages/modules") as host, browser.new_page() as page:
        page.goto(host.url)
        yield page


def changed(value, k, entry):
    value = value.copy()
    value.flat[k] = entry
    return value


def near_the_edges(due, match, tolerance):
    """Yield values on each side of the tolerance, and on the table's very limits."""
    for k, value in enumerate(due.flat):
        for factor in -1.0001, -0.9999, 0.9999, 1.0001:
            yield changed(due, k, value * (1 + factor * tolerance))
        for low, high in match[k]:
            for edge in low, high, np.nextafter(low, -np.inf), np.nextafter(high, np.inf):
                yield changed(due, k, edge)


def answers_to(exercise, table):
    right = exercise.parts
    yield right
    for order in permutations(right.values()):
        if [value.shape for value in order] == [value.shape for value in right.values()]:
            yield dict(zip(right, order, strict=True))
    for _, slip in exercise.mistakes:
        yield from (slip, right | slip)
        for factor in 0.99, 1.01:
            yield right | {p: v * (1 + factor * exercise.tolerance) for p, v in slip.items()}
    yield {name: 1.37 * due + 0.5 for name, due in right.items()}
    for (name, due), part in zip(right.items(), table["parts"], strict=True):
        yield {name: due}
        values = [due + 1, np.flip(due), *near_the_edges(due, part["right"], exercise.tolerance)]
        if due.ndim == 2:
            values.append(due + np.eye(*due.shape))
        for slip in part["slips"]:
            low, high = np.transpose([intervals[-1] for intervals in slip["match"]])
            values += [(low + high) / 2, high, np.nextafter(high, np.inf)]
        yield from (right | {name: np.reshape(value, due.shape)} for value in values)


def typed(exercise, answer):
    boxes = []
    for name, due in exercise.parts.items():
        boxes += map(repr, np.ravel(answer[name]).tolist()) if name in answer else [""] * due.size
    return boxes


def said_by_python(name, exercise, answer):
    result = verdict(name, exercise, answer)
    words = str(result).removeprefix(f"{name}: ")
    return [words[0].upper() + words[1:], *filter(None, [result.steps])]


def test_the_page_and_python_give_the_same_words(blank):
    exercises = [(n, e) for n, e in EXERCISES.items() if isinstance(e, PencilExercise)]
    problems = [(n, e) for n, kind in KINDS.items() for e in pencil_versions(kind, 3)]
    assert exercises
    assert problems
    everything = []
    for name, exercise in [*exercises, *problems, *(("unusual", each) for each in UNUSUAL)]:
        table = exercise.comparisons(name)
        answers = list(answers_to(exercise, table))
        boxes = [typed(exercise, answer) for answer in answers]
        on_the_page = blank.evaluate(ANSWER_EACH, [json.dumps(table, allow_nan=False), boxes])
        for answer, said in zip(answers, on_the_page, strict=True):
            assert said == said_by_python(name, exercise, answer), (name, answer)
        heard = " ".join(said[0] for said in on_the_page)
        assert [text for text, _ in exercise.mistakes if text not in heard] == [], name
        everything.append(heard)
    usual = [v for k, v in vars(comparisons).items() if k.isupper() and isinstance(v, str)]
    others = ["Passed.", "still to come", "whole number", "only on the diagonal"]
    assert [words for words in usual + others if words not in " ".join(everything)] == []


@pytest.mark.parametrize(
    ("value", "forms"),
    [
        (0.25, ["0.25", "0,25", "0,250", "1/4", " 1 / 4 ", ",25", "¼", "25%", "2,5E-1", "+.25"]),
        (-0.25, ["-1/4", "−0,25", "1/-4", "- 0.25", "－０．２５"]),
        (3.5, ["3 1/2", "3½", "7,0/2", "3.500"]),
        (-3.5, ["-3 1/2"]),
        (12500, ["12500.", "12 500", "12\u202f500,0", "12,500.0"]),
        (1250000, ["1,250,000"]),
        (0.5**0.5, ["1/sqrt(2)", "√2/2", "sqrt(1/2)", "0,5√2", "0.5 * sqrt(2)"]),
        (math.pi / 4, ["pi/4", "π / 4", "0.25Pi", "np.pi/4", "(1/4)*pi"]),
        (1.9e7, ["1.9*10^7", "1,9 × 10⁷", "1.9x10^7", "1.9·10**7", "19/10^-6", "19/10⁻⁶"]),
        (1 - 3 * math.exp(-2), ["1 - 3e^-2", "1-3*exp(-2)", "1 − 3/e²", "-(3/e^2 - 1)"]),
        ((2 * math.pi) ** -0.5, ["1/sqrt(2pi)", "1/√(2π)", "(2*pi)^(-1/2)"]),
        (math.log(2) / 3, ["ln(2)/3", "ln 2 / 3", "log(2)/3"]),
        (-9, ["-3^2", "-3²", "1 - 4 - 6", "3 * -3", "3(1 - 4)", "-1 - 2*4"]),
    ],
)
def test_a_number_is_read_as_people_type_it(blank, value, forms):
    assert [blank.evaluate(READ, form) for form in forms] == pytest.approx([value] * len(forms))


def test_round_off_does_not_spoil_a_whole_number(blank):
    assert blank.evaluate(READ, "1.1*10^2") == 110


@pytest.mark.parametrize(
    ("words", "forms"),
    [
        ("could be 1.500 or 1500", ["1,500", "-1,500", "3/1,500"]),
        ("divides by 0", ["1/0", "0/0"]),
        ("too large", ["1e999", "9^999"]),
        (
            "Type one number",
            ["abc", "1, 2", "1 2", "1,2,3", "1.2.3", "1/", "/2", "-", "%", "(1", "1)"],
        ),
        ("Type one number", ["3₂", "0x10", "Infinity", "NaN", "√-1", "sqrt(-1)", "--1", "1-5%"]),
        ("Type one number", ["2e", "2 e-3", "pi2", "2^", "1+", "log10(2)", "alert(1)"]),
        ("in two ways", ["1/2√2", "1/2pi", "1/2*3", "1/2/3", "√2π", "e^2pi", "2^3^2", "ln 2^2"]),
    ],
)
def test_what_cannot_be_read_is_never_guessed(blank, words, forms):
    assert [form for form in forms if words not in str(blank.evaluate(READ, form))] == []
