"""The module that knows the notebook format."""

import ast
import sys
from pathlib import Path

import pytest

from simcourse import notebook as nb

QUESTION = """**Predict:** is $a < b$?

<details><summary>A. x<sub>1</sub> &lt; 2</summary>

**No.** Not so.

</details>
<details><summary>B. Always</summary>

**Yes.** So.

</details>"""


def cell(kind, source, *tags, **more):
    lines = source.splitlines(keepends=True)
    return {"cell_type": kind, "source": lines, "metadata": {"tags": list(tags)}, **more}


def output(text, **stated):
    return {"data": {"text/plain": [text]}, "metadata": {"simcourse": stated} if stated else {}}


def test_it_imports_no_other_library():
    tree = ast.parse(Path(nb.__file__).read_bytes())
    names = {n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom) and not n.level}
    names |= {a.name for n in ast.walk(tree) if isinstance(n, ast.Import) for a in n.names}
    assert {name.partition(".")[0] for name in names} <= sys.stdlib_module_names


def test_only_a_numbered_notebook_is_a_lecture():
    names = ["04_a.ipynb", "12_b.ipynb", nb.START, nb.REVISION, "solutions/04_a.ipynb"]
    assert [nb.unit(name) for name in names] == [4, 12, None, None, None]


def test_the_set_up_cell_is_tagged_or_else_imports_the_helpers():
    first, second = cell("code", "slow()"), cell("code", "import os\nfrom helpers import check")
    marked = cell("code", "x = 1", "setup")
    assert nb.setup_cell({"cells": [first, second, marked]}) is marked
    assert nb.setup_cell({"cells": [first, second]}) is second
    assert nb.setup_cell({"cells": [first]}) is None


@pytest.mark.parametrize(("chosen", "read"), [("A", "A"), ("E", None), (3, None)])
def test_a_question_has_its_options_its_section_and_the_first_choice(chosen, read):
    asked = cell("markdown", QUESTION, "question", id="q")
    nb.set_first_choice(asked, chosen)
    (question,) = nb.questions({"cells": [cell("markdown", "# One\n\n## Two"), asked]})
    assert (question.cell_id, question.text) == ("q", "**Predict:** is $a < b$?")
    assert [(o.letter, o.text) for o in question.options] == [("A", "x1 < 2"), ("B", "Always")]
    assert (question.right, question.first_choice, question.section.text) == ("B", read, "Two")


def test_an_exercise_runs_to_its_last_check_and_any_title_links():
    cells = [
        cell("markdown", "### Exercise 5.3: The F", "exercise", id="a"),
        cell("code", "check('f', f)"),
        cell("markdown", "Later words"),
        cell("markdown", '### Exercise 5.4: A "mean"', "exercise", id="b"),
    ]
    first, second = nb.exercises({"cells": cells})
    assert (first.cells, first.names) == (cells[:2], ["f"])
    assert first.heading.fragment == "Exercise-5.3:-The-F"
    assert second.heading.anchor == 'Exercise-5.4:-A-"mean"'
    assert second.heading.fragment == "cell-id=b"
    assert nb.exercises({"cells": []}) == []


def test_a_comment_in_fenced_code_is_no_heading():
    text = "```python\n# comment\n```\n~~~\n# another\n~~~\n# Week #3 #"
    assert nb.title({"cells": [cell("code", "# code"), cell("markdown", text)]}) == "Week #3"


def test_a_verdict_is_read_from_metadata_and_else_from_the_old_words():
    shown = [
        output("a: passed.", name="a", outcome="provisional"),
        output("b: not right yet. Your mean is off."),
        output("c: not attempted yet."),
        output("d: passed.", name="d", outcome="some later outcome"),
        output("It passed."),
    ]
    found = nb.verdicts({"cells": [cell("code", "", outputs=shown)]})
    assert [(v.name, v.outcome) for v in found] == [
        ("a", "provisional"),
        ("b", "wrong"),
        ("c", "unattempted"),
    ]


@pytest.mark.parametrize("junk", [None, 3, "question", [None], {"tags": 3, "simcourse": [1]}])
def test_mangled_parts_read_as_absent(junk):
    parts = dict.fromkeys(["source", "metadata", "outputs"], junk)
    cells = [{"cell_type": kind, **parts} for kind in ("code", "markdown")]
    cells.append({"cell_type": "code", "outputs": [junk, {"data": junk, "metadata": junk}]})
    for notebook in {"cells": [*cells, junk], "metadata": junk}, {"cells": junk}:
        nb.keep_stills(notebook)
        assert nb.questions(notebook) == nb.exercises(notebook) == nb.verdicts(notebook) == []
        assert (nb.setup_cell(notebook), nb.title(notebook)) == (None, None)
        assert nb.edition(notebook) == 1
