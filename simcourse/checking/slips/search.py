"""Find a slip that nobody declared: make one small edit to the answer, and see if that mends it.

The edits are tried on a copy. One is reported only if the copy then gets through the tests.
"""

import ast
import copy
import inspect
import linecache
from contextlib import suppress
from typing import Any, Protocol, runtime_checkable

import numpy as np

from simcourse.checking.running.calling import Answer, Unjudgeable
from simcourse.checking.running.limits import clock, held_back, is_theirs

from .small_edits import Edit, small_edits

Definition = ast.FunctionDef | ast.Lambda

PATIENCE = 1.5  # seconds


@runtime_checkable
class CodeExercise(Protocol):
    """An exercise that is answered by a function, which its `judge` is given as an `Answer`."""

    edit_ranks: int  # only edits of a lower rank are tried

    def survives(self, answer: Answer, rng: np.random.Generator, effort: int) -> bool:
        """Tell whether an answer gets through a quick test, with an effort of 0, 1 or 2."""


def mending_edit(function: Any, exercise: CodeExercise, rng: np.random.Generator) -> str | None:
    """Say where one small edit would make a wrong answer right, if one is found in time."""

    def gets_through(candidate: Any, efforts: int) -> bool:
        with suppress(Unjudgeable):
            return all(
                exercise.survives(Answer(candidate, (0.5, 1, 3)[effort]), rng, effort)
                for effort in range(efforts)
            )
        return False

    definition, until = _definition(function), clock() + PATIENCE
    # A fault that the quick tests miss would seem to be mended by any edit at all.
    if not (definition and exercise.edit_ranks and PATIENCE) or gets_through(function, 2):
        return None
    names = function.__globals__ | inspect.getclosurevars(function).nonlocals
    for edit in sorted(small_edits(definition), key=lambda edit: edit.rank):
        if clock() > until or edit.rank >= exercise.edit_ranks:
            break
        if (edited := _edited(definition, edit, names)) and gets_through(edited, 3):
            return _advice(edit, function.__code__.co_filename)
    return None


def _advice(edit: Edit, filename: str) -> str:
    """Say what was tried and seen, with no reason: an edit can be right by luck."""
    old, new = edit.old, ast.unparse(ast.parse(edit.new)).replace("\n", "; ")
    return (
        f"Line {old.lineno}: {linecache.getline(filename, old.lineno).strip()}\n"
        f"With `{new}` for `{ast.unparse(old)}` there, a copy of your function passed the tests. "
        "Make that one change only if you can say why it is right."
    )


def _definition(function: Any) -> Definition | None:
    """Return the syntax of a student's function, if its source can be found."""
    if not inspect.isfunction(function) or not is_theirs(function.__code__.co_filename):
        return None
    code = function.__code__
    with suppress(SyntaxError, ValueError):
        found = [
            node
            for node in ast.walk(ast.parse("".join(linecache.getlines(code.co_filename))))
            if isinstance(node, Definition)
            and getattr(node, "name", "<lambda>") == code.co_name
            and [*getattr(node, "decorator_list", []), node][0].lineno == code.co_firstlineno
        ]
        # Such a function changes things outside itself, so no altered copy of it may run.
        shared = ast.Global | ast.Nonlocal | ast.With
        if len(found) == 1 and not any(isinstance(node, shared) for node in ast.walk(found[0])):
            return found[0]
    return None


def _edited(definition: Definition, edit: Edit, names: dict[str, Any]) -> Any:
    """Return the function with the edit made, or None if that is no function."""
    with suppress(Exception), held_back():  # the compiler's errors and warnings
        if isinstance(edit.old, ast.expr):
            new: ast.AST = ast.parse(edit.new, mode="eval").body
        else:
            new = ast.If(ast.Constant(1), ast.parse(edit.new).body, [])
        # To deepcopy, the new node is the copy that it has already made of the old.
        tree = copy.deepcopy(definition, {id(edit.old): new})
        vars(tree)["decorator_list"] = []  # they left it as it is, or it would not be here
        name, scope = getattr(tree, "name", "edited"), {"np": np} | names
        source = f"{name} = " * isinstance(tree, ast.Lambda) + ast.unparse(tree)
        exec(compile(source, "<edited>", "exec"), scope)
        return scope[name]
    return None
