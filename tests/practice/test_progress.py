"""`progress` shows the latest verdict on each exercise, and what to do next."""

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from helpers import check, practice, progress
from helpers.exercises import add_lecture

pytestmark = pytest.mark.usefixtures("course", "restart")


def rows():
    return str(progress(9)).splitlines()


def question(cell_id, choice):
    folds = "".join(
        f"<details><summary>{letter}. So</summary>\n\n**{word}.**</details>"
        for letter, word in (("A", "Yes"), ("B", "No"))
    )
    metadata = {"tags": ["question"], "simcourse": {"first_choice": choice}}
    return new_markdown_cell(f"**Predict:** which?\n\n{folds}", id=cell_id, metadata=metadata)


@pytest.fixture
def lecture(tmp_path):
    cells = [
        new_markdown_cell("# 9. Last\n\n## Tails"),
        *(question(f"q{k}", choice) for k, choice in enumerate(["A", "B", None])),
        new_markdown_cell("### Exercise 9.1: Alone", metadata={"tags": ["exercise"]}),
        new_markdown_cell(
            '### Exercise 9.2: In <two> "parts"', id="two", metadata={"tags": ["exercise"]}
        ),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "09_last one.ipynb")
    nbformat.write(new_notebook(), tmp_path / "09_notes.ipynb")
    (tmp_path / "09_last one (broken).ipynb").write_text("{")


def test_at_first_nothing_is_tried():
    assert rows()[:4] == [
        "Lecture 9: 0 of 2 exercises passed.",
        "Exercise 9.1: Alone: ○ not tried",
        'Exercise 9.2: In <two> "parts": ○ not tried',
        "Exercise 9.3: A proof: ✎ on paper, with no check",
    ]


def test_the_latest_attempt_counts_after_a_restart(restart):
    for answer, state in (
        (7, "✗ not right yet"),
        (1, "✓ passed"),
        (..., "✓ passed"),
        (7, "✗ not right yet"),
    ):
        check("a", answer)
        restart()
        assert rows()[1] == f"Exercise 9.1: Alone: {state}"


def test_an_exercise_passes_only_with_all_its_parts():
    check("b", 2)
    assert rows()[2].endswith("partly done (b passed; c not tried)")
    check("c", 3)
    assert rows()[2].endswith("✓ passed")
    assert rows()[0] == "Lecture 9: 1 of 2 exercises passed."


@pytest.mark.usefixtures("lecture")
@pytest.mark.parametrize("which", [9, None])
def test_exercises_and_missed_questions_have_links(which):
    page = progress(which)._repr_html_()
    assert 'href="09_last%20one.ipynb#Exercise-9.1:-Alone"' in page
    assert 'href="09_last%20one.ipynb#cell-id=two"' in page
    assert "<two>" not in page
    assert [f"#cell-id=q{k}" in page for k in range(3)] == [False, True, False]
    assert "Question 2 of lecture 9, under “Tails”: you chose B." in str(progress(which))


@pytest.mark.usefixtures("lecture")
def test_it_lists_the_exercises_that_the_notebook_has():
    assert [row.partition(":")[0] for row in rows()[1:-1] if row.startswith("Exercise")] == [
        "Exercise 9.1",
        "Exercise 9.2",
    ]


def test_the_whole_course_says_what_to_do_next():
    check("d", 4)
    check("b", 2)
    shown = str(progress())
    assert shown.startswith("The course: 1 of 3 exercises passed.")
    assert "Lecture 9: 0 of 2: ○ 9.1 ◐ 9.2 ✎ 9.3" in " ".join(shown.split())
    assert "Finish Exercise 9.2" in shown
    assert "Try Exercise 9.1" in shown


def test_a_slip_recurs_only_in_another_exercise_or_problem():
    for answer in 10, 7, 10:
        check("a", answer)
    assert "Slips" not in str(progress())
    problem = practice("p")
    problem.check(problem._exercise.mistakes[0][1]["answer"])
    assert 'The numbers are added. (2 times, most lately in practice("p"))' in str(progress())


def test_a_bad_lecture_is_refused():
    with pytest.raises(ValueError, match=r"lecture must be one of \[8, 9\], not 7"):
        progress(7)
    with pytest.raises(TypeError, match="lecture"):
        progress("nine")
    for names in ["nowhere"], "a":
        with pytest.raises(ValueError, match="list of declared exercises"):
            add_lecture(8, {"Title": names})
