"""The notebooks as stored. nbval runs them; these tests read them."""

import base64
import copy
import re

import nbformat
import pytest

from helpers import explorers
from simcourse import notebook
from simcourse.commands.refreshing import normalise
from tests.catalogue import EXERCISES
from tests.course_files import (
    DROPPED,
    NOTEBOOKS,
    OUR_LABS,
    OUR_LECTURES,
    ROOT,
    SOLUTIONS,
    cells,
    lecture,
    stem,
)

FIGURES = {
    "fig-bivariate-scatter": (
        2,
        r"of 100 points.*of 1000 points.*means \(4.00, 2.00\), sds \(1.00, 3.00\)",
    ),
    "fig-scatter-and-marginals": (
        2,
        r"500 points.*\(-5.00, 10.00\).*0.50.*Kernel density.*Kernel density",
    ),
    "fig-four-correlations": (
        2,
        r"correlation 0.50.*correlation 0.99.*correlation -0.80.*correlation 0.00",
    ),
    "fig-gibbs-pairs": (
        2,
        r"5000 points in 2 dimensions.*rugs.*Exact (law|distribution).*correlation 0.90",
    ),
    "fig-gibbs-regression": (
        2,
        r"5000 points.*bin width 0.3.*True line: intercept 0.00, slope 0.90",
    ),
    "fig-trivariate-pairs": (
        2,
        r"5000 points in 3 dimensions.*rugs.*Exact.*\(-0.75, 0.40, -0.10\)",
    ),
    "fig-trivariate-contours": (
        2,
        r"5000 points in 3 dimensions.*contours above.*sds \(2.00, 1.00, 1.00\)",
    ),
    "fig-shared-parameters": (
        3,
        r"1000 draws of x in 30 bins.*exact (law|distribution).*Dashed, sample mean",
    ),
    "fig-fresh-parameters": (
        3,
        r"1000 draws of x in 30 bins.*mean 5.00, sd 1.73.*Dashed, sample mean",
    ),
    "fig-normal-mixture": (4, r"1000 draws.*30 bins.*mean 2.60, sd 3.29.*Dashed.*\(-1.00, 5.00\)"),
    "fig-weighted-sum": (5, r"1000 draws.*30 bins.*mean 2.60, sd 1.00.*Dashed, sample mean"),
}
# Still declared for old answers, but asked in no lecture.
RETIRED = set()


def checks(path):
    """Return the outcome that each exercise's check has stored."""
    found = [cell for cell in cells(path) if notebook.checked(cell)]
    return {verdict.name: verdict.outcome for verdict in notebook.verdicts({"cells": found})}


@pytest.mark.parametrize("tag", FIGURES)
def test_each_slide_figure_has_one_cell_which_the_readme_shows(tag):
    number, description = FIGURES[tag]
    (cell,) = (c for c in cells(lecture(number)) if tag in c.metadata.get("tags", []))
    assert re.search(description, cell.outputs[0].data["text/plain"])
    assert "image/png" in cell.outputs[0].data
    assert f"`{tag}`" in (ROOT / "docs/figures.md").read_text("utf-8")
    file, address = f"docs/figures/{tag}.png", f"notebooks/{lecture(number).name}#cell-id={cell.id}"
    assert f'<a href="{address}"><img src="{file}"' in (ROOT / "README.md").read_text("utf-8")
    assert (ROOT / file).read_bytes() == base64.b64decode(cell.outputs[0].data["image/png"])


@pytest.mark.parametrize("path", NOTEBOOKS + SOLUTIONS, ids=stem)
def test_a_notebook_is_run_normalised_and_compared_in_full(path):
    stored = nbformat.read(path, as_version=4)
    normalise(tidy := copy.deepcopy(stored))
    assert tidy == stored, "Run: python course.py refresh"
    code = cells(path, "code")
    counts = [None if "progress" in notebook.tags(c) else k for k, c in enumerate(code, 1)]
    assert [cell.execution_count for cell in code] == counts
    for cell in code:
        assert "nbval" not in (cell.source + str(cell.metadata)).lower()
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"


@pytest.mark.parametrize("path", OUR_LECTURES + OUR_LABS, ids=stem)
def test_a_lecture_has_explorers_and_exercises_that_start_unattempted(path):
    found = cells(path)
    places = [k for k, cell in enumerate(found) if cell.source.startswith("explorers.")]
    assert len(places) >= (1 if path in OUR_LABS else 2)
    for k in places:
        assert notebook.is_still(found[k].outputs[0])
        assert found[k + 1].source.startswith("**Things to try**")
    assert len(checks(path)) >= 4
    assert set(checks(path).values()) == {"unattempted"}
    for exercise in notebook.exercises({"cells": found}):
        hinted = any("<summary>Hint</summary>" in cell.source for cell in exercise.cells)
        assert hinted or not exercise.names, exercise.heading


@pytest.mark.skipif(bool(DROPPED), reason="a lecture has been dropped")
def test_every_exercise_and_explorer_is_in_a_lecture():
    asked = {name for path in NOTEBOOKS for name in checks(path)}
    assert asked == set(EXERCISES) - RETIRED
    code = "\n".join(cell.source for path in NOTEBOOKS for cell in cells(path, "code"))
    assert set(re.findall(r"explorers\.(\w+)", code)) == set(explorers.__all__) - {"Explorer"}


@pytest.mark.parametrize("path", SOLUTIONS, ids=stem)
def test_the_solutions_pass_their_lectures_exercises(path):
    solved, asked = checks(path), path.parents[1] / path.name
    assert set(solved.values()) <= {"passed"}
    if asked.exists():
        assert sorted(solved) == sorted(checks(asked))


@pytest.mark.parametrize("path", NOTEBOOKS + SOLUTIONS, ids=stem)
def test_a_notebook_teaches_with_the_family_that_the_browser_has(path):
    text = "\n".join(cell.source for cell in cells(path))
    assert re.findall(r"stats\.(?:[A-Z]\w+|make_distribution)", text) == []
