"""The notebooks as stored. nbval runs them; these tests read them."""

import copy
import re

import nbformat
import pytest

from helpers import explorers
from simcourse.checking.registry import EXERCISES
from simcourse.checking.slips.search import CodeExercise
from simcourse.commands.refreshing import normalise
from tests.course_files import LECTURES, NOTEBOOKS, ROOT, SOLUTIONS, cells, stem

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
    "fig-gibbs-pairs": (2, r"5000 points in 2 dimensions.*rugs.*Exact law.*correlation 0.90"),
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
    "fig-shared-parameters": (3, r"1000 draws of x in 30 bins.*exact law.*Dashed, sample mean"),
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
    found = ((re.search(r'(?m)^check\("(\w+)", .+\)$', c.source), c) for c in cells(path, "code"))
    return {match[1]: cell.outputs[0].data["text/plain"] for match, cell in found if match}


@pytest.mark.parametrize("tag", FIGURES)
def test_each_slide_figure_has_one_cell_and_a_line_in_the_docs(tag):
    lecture, description = FIGURES[tag]
    (cell,) = (c for c in cells(NOTEBOOKS[lecture]) if tag in c.metadata.get("tags", []))
    assert re.search(description, cell.outputs[0].data["text/plain"])
    assert "image/png" in cell.outputs[0].data
    assert f"`{tag}`" in (ROOT / "docs/figures.md").read_text("utf-8")


@pytest.mark.parametrize("path", NOTEBOOKS + SOLUTIONS, ids=stem)
def test_a_notebook_is_run_normalised_and_compared_in_full(path):
    notebook = nbformat.read(path, as_version=4)
    normalise(tidy := copy.deepcopy(notebook))
    assert tidy == notebook, "Run: python course.py refresh"
    code = cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        assert "nbval" not in (cell.source + str(cell.metadata)).lower()
        for output in cell.outputs:
            assert output.output_type != "error"
            assert output.get("name") != "stderr"


@pytest.mark.parametrize("path", LECTURES, ids=stem)
def test_a_lecture_has_explorers_and_exercises_that_start_unattempted(path):
    lecture = cells(path)
    places = [k for k, cell in enumerate(lecture) if cell.source.startswith("explorers.")]
    assert len(places) >= 2
    for k in places:
        assert "A still picture" in lecture[k].outputs[0].data["text/html"]
        assert lecture[k + 1].source.startswith("**Things to try**")
    assert len(checks(path)) >= 4
    for name, verdict in checks(path).items():
        assert verdict.startswith(f"{name}: not attempted yet")
        (k,) = (k for k, cell in enumerate(lecture) if f'check("{name}"' in cell.source)
        start = next(
            j for j in range(k, 0, -1) if "exercise" in lecture[j].metadata.get("tags", [])
        )
        assert any("<summary>Hint</summary>" in cell.source for cell in lecture[start:k])


def test_every_exercise_and_explorer_is_in_a_lecture():
    asked = {name for path in NOTEBOOKS for name in checks(path)}
    assert asked == set(EXERCISES) - RETIRED
    code = "\n".join(cell.source for path in NOTEBOOKS for cell in cells(path, "code"))
    assert set(re.findall(r"explorers\.(\w+)", code)) == set(explorers.__all__) - {"Explorer"}


@pytest.mark.skipif(not SOLUTIONS, reason="the solutions folder has been removed")
@pytest.mark.parametrize("path", LECTURES, ids=stem)
def test_the_solutions_answer_the_same_exercises_in_the_same_order(path):
    solved = checks(path.parent / "solutions" / path.name)
    assert sorted(solved) == sorted(checks(path))
    # A pencil part may stand on either side of its sampler.
    coded = {name for name in solved if isinstance(EXERCISES[name], CodeExercise)}
    assert [n for n in solved if n in coded] == [n for n in checks(path) if n in coded]
    assert all(verdict.startswith(f"{name}: passed.") for name, verdict in solved.items())


@pytest.mark.parametrize("path", NOTEBOOKS + SOLUTIONS, ids=stem)
def test_a_notebook_teaches_with_the_family_that_the_browser_has(path):
    text = "\n".join(cell.source for cell in cells(path))
    assert re.findall(r"stats\.(?:[A-Z]\w+|make_distribution)", text) == []
