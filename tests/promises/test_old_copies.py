"""A student's copy of any release survives `update`."""

import ast
import json
import re
import subprocess
import sys
from functools import cache

import nbformat
import pytest

from helpers import progress
from helpers.cli import main
from simcourse.checking import record
from simcourse.copies import editions
from simcourse.notebook import setup_cell
from tests.course_files import ROOT, cells, lecture
from tests.notebooks.reading import checked, exercises
from tests.notebooks.running import run
from tests.promises.released import NOTEBOOKS, RELEASES, SOURCES, notebook, outputs, verdicts

# An instructor may have dropped a lecture, or the solutions.
KEPT = [(release, name) for release, name in NOTEBOOKS if (ROOT / "notebooks" / name).exists()]
LECTURES = [(release, name) for release, name in KEPT if f"solutions/{name}" in SOURCES[release]]


def worked_copy(release, name):
    """Return a lecture with the solutions typed into its stubs, and the cells that hold them."""
    copy = notebook(release, name)
    setup, *code = [
        c.source for c in notebook(release, f"solutions/{name}").cells if c.cell_type == "code"
    ]
    stubs = [c for c in copy.cells if c.source.endswith("raise NotImplementedError")]
    for stub in stubs:
        start = stub.source.partition("(")[0] + "("
        (stub.source,) = [source for source in code if source.startswith(start)]
    pencils = [cell for cell in copy.cells if checked(cell) and "..." in cell.source]
    for pencil in pencils:
        (pencil.source,) = [source for source in code if f'check("{checked(pencil)[0]}"' in source]
    imports = nbformat.v4.new_code_cell(setup)
    copy.cells.insert(copy.cells.index(stubs[0]), imports)
    note = nbformat.v4.new_markdown_cell("Ask Zoë about σ².")
    copy.cells.insert(5, note)
    return copy, stubs + pencils, [imports, note]


def test_the_record_starts_with_what_was_released():
    for release, name in KEPT:
        shipped = json.loads((ROOT / "notebooks" / name).read_bytes())
        since_its_first = [each for each in RELEASES if name in SOURCES[each]]
        recorded = editions.editions(name, shipped)[since_its_first.index(release)]
        assert list(recorded.items()) == list(editions.edition_of(notebook(release, name)).items())


@pytest.mark.parametrize(("release", "name"), LECTURES)
def test_the_set_up_still_imports_all_that_an_answer_may_have_used(release, name):
    def imported(edition):
        setup = setup_cell(edition).source
        return {n.asname or n.name for n in ast.walk(ast.parse(setup)) if isinstance(n, ast.alias)}

    assert imported(notebook(release, name)) <= imported(
        nbformat.read(ROOT / "notebooks" / name, 4)
    )


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("formatted", [False, True])
def test_untouched_copies_become_todays_notebooks(release, formatted, tmp_path):
    (tmp_path / "solutions").mkdir()
    names = [name for name in SOURCES[release] if (release, name) in KEPT]
    for name in names:
        nbformat.write(notebook(release, name), tmp_path / name)
    if formatted:
        style = ["--isolated", "--line-length=70", "--config=format.quote-style='single'"]
        said = subprocess.check_output([sys.executable, "-m", "ruff", "format", *style, tmp_path])
        assert b"files reformatted" in said
    assert main(["update", str(tmp_path)]) == 0
    for name in names:
        found, today = (nbformat.read(root / name, 4) for root in (tmp_path, ROOT / "notebooks"))
        assert [c.source for c in found.cells] == [c.source for c in today.cells]


@cache
def todays_outputs(name):
    return outputs(nbformat.read(ROOT / "notebooks" / name, 4))


@pytest.mark.slow
@pytest.mark.parametrize(("release", "name"), LECTURES)
def test_answers_survive_and_still_pass(release, name, tmp_path, capsys):
    copy, answers, added = worked_copy(release, name)
    nbformat.write(copy, tmp_path / name)
    old = (tmp_path / name).read_bytes()
    assert main(["update", str(tmp_path)]) == 0
    assert "Could not" not in capsys.readouterr().out
    assert old in [path.read_bytes() for path in tmp_path.rglob("*.ipynb")]

    updated = nbformat.read(tmp_path / name, 4)
    nbformat.validate(updated)
    today = nbformat.read(ROOT / "notebooks" / name, 4).cells
    ids = {cell.id for cell in today}
    expected = {c.id: c.source for c in [*today, *answers, *added]}
    moved = {cell.id: expected.pop(cell.id) for cell in answers if cell.id not in ids}
    assert expected.items() <= {c.id: c.source for c in updated.cells}.items()
    assert set(moved.values()) <= {c.source for c in updated.cells}
    under_an_exercise = {cell.id for each in exercises(updated.cells) for cell in each}
    assert {answer.id for answer in answers} & ids <= under_an_exercise

    shown = outputs(updated)
    assert len(answers) >= 4
    passed = verdicts(shown)
    assert all(passed[(checked(a) or [a.source[4:].partition("(")[0]])[0]] for a in answers)
    taught = [c.id for c in today[:-1] if c.cell_type == "code" and not checked(c)]
    assert {key: shown[key] for key in taught} == {key: todays_outputs(name)[key] for key in taught}


@pytest.mark.parametrize("release", [r for r in RELEASES if "pareto_claims" in str(SOURCES[r])])
def test_an_answer_to_a_part_that_has_moved_passes_and_counts(release, tmp_path, monkeypatch):
    name, _ = lecture(5).name, lecture("A")
    copy = notebook(release, name)
    (stub,) = (cell for cell in copy.cells if cell.source.startswith("def pareto_claims"))
    stub.source = "def pareto_claims(size, rng):\n    return 2 / (1 - rng.random(size)) ** (1 / 3)"
    nbformat.write(copy, tmp_path / name)
    assert main(["update", str(tmp_path)]) == 0
    once = (tmp_path / name).read_bytes()
    assert main(["update", str(tmp_path)]) == 0
    assert (tmp_path / name).read_bytes() == once

    updated, today = nbformat.reads(once, 4), {cell.id for cell in cells(lecture(5))}
    note, answer, its_check = (cell.source for cell in updated.cells if cell.id not in today)
    assert re.search(r"\[Exercise A\.\d: .*\]\(lab_a_fewer_draws\.ipynb#Exercise-A", note)
    assert answer == stub.source
    monkeypatch.setattr(record, "_RECORD", [record.Record(tmp_path)])
    assert "passed" in run(f"{setup_cell(updated).source}\n{answer}\n{its_check}", {})
    assert str(progress("A")).startswith("Lab A: 1 of")
    assert str(progress(5)).startswith("Lecture 5: 0 of 8")
