"""Any cell, at any time, gives what the text describes."""

import ast
import symtable
from collections import defaultdict
from functools import cache

import pytest

from simcourse.stamping import FINDER
from tests.course_files import OUR_LABS, OUR_LECTURES, SOLUTIONS, START, cells, stem
from tests.notebooks.reading import checked, exercises, tagged, tags, with_answers
from tests.notebooks.running import run

needs_solutions = pytest.mark.skipif(not SOLUTIONS, reason="the solutions have been removed")


def code(path):
    return [cell for cell in cells(path, "code") if {"progress", FINDER}.isdisjoint(tags(cell))]


def answers_to(path):
    return with_answers(cells(path), cells(path.parent / "solutions" / path.name))


@cache
def run_all(path):
    names = {}
    return {cell.id: run(cell.source, names) for cell in code(path)}, names


def bound_and_needed(source):
    """Return the globals that a cell binds, and those that it or its functions read later."""
    top = symtable.symtable(source, "cell", "exec")
    bound = {s.get_name() for s in top.get_symbols() if s.is_assigned()}
    needed = {s.get_name() for s in top.get_symbols() if s.is_referenced()} - bound
    scopes = [(scope, scope.get_name() in bound) for scope in top.get_children()]
    for scope, outlives_the_cell in scopes:
        used = {s.get_name() for s in scope.get_symbols() if s.is_global()}
        needed |= used if outlives_the_cell else used - bound
        scopes += [(inner, outlives_the_cell) for inner in scope.get_children()]
    # From Python 3.12, a comprehension's variables are listed with the cell's own.
    loops = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.comprehension)]
    inner = {n.id for loop in loops for n in ast.walk(loop.target) if isinstance(n, ast.Name)}
    return bound - inner, needed - inner


def names_with_two_meanings(sources):
    binders, shared = defaultdict(list), set()
    for key, source in sources.items():
        bound, needed = bound_and_needed(source)
        shared |= needed
        for name in bound:
            binders[name].append(key)
    return {n: keys for n, keys in binders.items() if n in shared - {"rng"} and len(keys) > 1}


def test_a_name_that_changes_its_meaning_would_be_noticed():
    sources = dict(enumerate(["x = k = 1", "def f():\n    return x", "x = k = 2; print(k)"]))
    assert names_with_two_meanings(sources) == {"x": [0, 2]}


@needs_solutions
@pytest.mark.parametrize("path", OUR_LECTURES + OUR_LABS, ids=stem)
def test_no_name_changes_its_meaning_with_or_without_the_answers(path):
    sources = {cell.id: cell.source for cell in code(path)}
    assert names_with_two_meanings(sources) == {}
    assert names_with_two_meanings(sources | answers_to(path)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("path", [START, *OUR_LECTURES, *OUR_LABS], ids=stem)
def test_each_cell_runs_again_from_the_final_state(path):
    first, names = run_all(path)
    final, again = dict(names), {}
    for cell in code(path):
        again[cell.id] = run(cell.source, names)
        names.update(final)
    assert again == first


@needs_solutions
@pytest.mark.slow
@pytest.mark.parametrize("path", OUR_LECTURES + OUR_LABS, ids=stem)
def test_each_worked_answer_passes_inside_its_lecture_and_changes_nothing_else(path):
    answers, names = answers_to(path), {}
    for cell in code(path):
        shown = run(answers.get(cell.id, cell.source), names)
        names["rng"].random()  # as a student's own cell may
        if checked(cell):
            assert shown.startswith(f"{checked(cell)[-1]}: passed."), shown
        elif cell.id not in answers:
            assert shown == run_all(path)[0][cell.id], cell.source


@needs_solutions
@pytest.mark.slow
@pytest.mark.parametrize("path", OUR_LECTURES + OUR_LABS, ids=stem)
def test_each_exercise_and_explorer_runs_after_the_set_up_alone(path):
    (setup,), answers = tagged(path, "setup"), answers_to(path)
    explorers = [[cell] for cell in code(path) if cell.source.startswith("explorers.")]
    for group in *exercises(cells(path)), *explorers:
        run(setup.source, names := {})
        for cell in (cell for cell in group if cell.cell_type == "code"):
            shown = run(answers.get(cell.id, cell.source), names)
            if checked(cell):
                assert shown.startswith(f"{checked(cell)[-1]}: passed."), shown
            elif cell.id not in answers:
                assert shown == run_all(path)[0][cell.id], cell.source
