"""A lecture's table shows the latest verdict on each of its exercises."""

import pytest

from helpers import check, progress
from simcourse.checking import progress as module
from simcourse.checking.pencil import add_pencil
from simcourse.checking.progress import add_lecture
from simcourse.checking.registry import EXERCISES, LECTURES


@pytest.fixture(autouse=True)
def lecture():
    for value, name in enumerate("abc", 1):
        add_pencil(name, value)
    add_lecture(9, {"Alone": ["a"], "In <two> parts": ["b", "c"], "A proof": []})
    yield
    del LECTURES[9]
    for name in "abc":
        del EXERCISES[name]
        module.VERDICTS.pop(name, None)


def rows():
    return str(progress(9)).splitlines()


def test_at_first_nothing_is_tried_and_the_table_says_what_it_knows():
    assert rows()[:4] == [
        "Lecture 9: 0 of 2 exercises passed.",
        "Exercise 9.1: Alone: not tried",
        "Exercise 9.2: In <two> parts: not tried",
        "Exercise 9.3: A proof: on paper, with no check",
    ]
    assert "since the kernel started" in rows()[4]


def test_the_latest_verdict_counts():
    for answer, state in (
        (7, "not right yet"),
        (1, "passed"),
        (7, "not right yet"),
        (..., "not tried"),
    ):
        check("a", answer)
        assert rows()[1] == f"Exercise 9.1: Alone: {state}"


def test_an_exercise_passes_only_with_all_its_parts():
    check("b", 2)
    assert rows()[2].endswith(": not right yet (b passed; c not tried)")
    check("c", 3)
    assert rows()[2].endswith("parts: passed")
    assert rows()[0] == "Lecture 9: 1 of 2 exercises passed."


def test_each_row_links_to_its_heading():
    page = progress(9)._repr_html_()
    assert '<a href="#Exercise-9.1:-Alone">Exercise 9.1: Alone</a>' in page
    assert "<two>" not in page


def test_a_bad_lecture_is_refused():
    with pytest.raises(ValueError, match=r"lecture must be one of \[.*9\], not 8"):
        progress(8)
    with pytest.raises(TypeError, match="lecture"):
        progress("nine")
    for names in ["nowhere"], "a":
        with pytest.raises(ValueError, match="list of declared exercises"):
            add_lecture(8, {"Title": names})
