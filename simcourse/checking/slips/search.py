"""Find a slip that nobody declared: make one small edit to the answer, and see if that mends it.

The edits are tried on a copy. One is reported only if the copy then gets through the tests.
"""

import ast
import copy
import gc
import inspect
import linecache
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, Protocol, runtime_checkable

import numpy as np

from simcourse.checking.running.calling import Answer, Unjudgeable
from simcourse.checking.running.limits import clock, held_back, is_theirs

from .in_arithmetic import FAR_FETCHED, Rewrite, rewrites

Definition = ast.FunctionDef | ast.Lambda

PATIENCE = 1.5  # seconds


@runtime_checkable
class CodeExercise(Protocol):
    """An exercise that is answered by a function, which its `judge` is given as an `Answer`."""

    sharp: bool  # whether a wrong edit is most unlikely to get through

    def survives(self, answer: Answer, rng: np.random.Generator, effort: int) -> bool:
        """Tell whether an answer gets through a quick test, with an effort of 0, 1 or 2."""


def mending_edit(function: Any, exercise: CodeExercise, rng: np.random.Generator) -> str | None:
    """Say where one small edit would make a wrong answer right, if one is found in time."""

    def gets_through(candidate: Any, efforts: int) -> bool:
        with suppress(Unjudgeable), np.errstate(all="ignore"), _no_collecting():
            return all(
                exercise.survives(Answer(candidate, (0.2, 1, 3)[effort]), rng, effort)
                for effort in range(efforts)
            )
        return False

    definition, until = _definition(function), clock() + PATIENCE
    # A fault that the quick tests miss would seem to be mended by any edit at all.
    if not definition or gets_through(function, 2):
        return None
    names = function.__globals__ | inspect.getclosurevars(function).nonlocals
    for rewrite in sorted(rewrites(definition), key=lambda rewrite: rewrite.rank):
        if clock() > until or (rewrite.rank >= FAR_FETCHED and not exercise.sharp):
            break
        for edited in _edited(definition, rewrite, names):
            if gets_through(edited, 3):
                return _advice(rewrite, function.__code__.co_filename)
    return None


@contextmanager
def _no_collecting() -> Iterator[None]:
    """Hold the garbage collector back: one pause could use up a quick test's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _advice(rewrite: Rewrite, filename: str) -> str:
    old = rewrite.old[0]
    line, part = linecache.getline(filename, old.lineno).strip(), ast.unparse(old).splitlines()[0]
    return (
        f"Line {old.lineno}: {line}\nLook at `{part:.70}` there. {rewrite.hint} "
        "With that one change, a copy of your function passed the tests."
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


def _edited(definition: Definition, rewrite: Rewrite, names: dict[str, Any]) -> Iterator[Any]:
    """Yield the function with the edit made, if that is still a function."""
    # To deepcopy, the new node is the copy that it has already made of the old.
    tree = copy.deepcopy(definition, {id(old): rewrite.new for old in rewrite.old})
    vars(tree)["decorator_list"] = []  # they left the function as it is, or it would not be here
    name = getattr(tree, "name", "edited")
    source = (
        ast.unparse(tree) if isinstance(tree, ast.FunctionDef) else f"{name} = {ast.unparse(tree)}"
    )
    scope = names | {"_np": np}
    try:
        with held_back():  # the compiler's warnings
            exec(compile(source, "<edited>", "exec"), scope)
    except Exception:
        return
    yield scope[name]
