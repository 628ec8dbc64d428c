"""Read a notebook's code without running it: its statements, its questions and its ID."""

import ast
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager


@dataclass(frozen=True)
class Call:
    """A call such as ``check("name", answer)``, or ``sheet.written("label", points=4)``."""

    function: str  # "check", "problem" or "written"
    label: str
    answer: str  # an expression, for a check
    points: str  # an expression, if they are given
    on_sheet: bool


def statements(source: str) -> list[str]:
    """Return a cell's statements, with IPython's syntax as Python. May raise SyntaxError."""
    try:
        tree = ast.parse(TransformerManager().transform_cell(source))
        return [ast.unparse(each) for each in tree.body]
    except (ValueError, RecursionError, MemoryError) as error:  # a null byte, or deep nesting
        raise SyntaxError(str(error)) from None


def _calls(source: str) -> list[tuple[str, str, ast.Call]]:
    """Return each call in a cell, after the name of its object and that of its function."""
    with suppress(SyntaxError):
        body = re.sub(r"\A\s*%%.*", "", source)  # a cell magic such as %%time holds ordinary code
        nodes = (node for each in statements(body) for node in ast.walk(ast.parse(each)))
        named = ((ast.unparse(n.func).rpartition("."), n) for n in nodes if isinstance(n, ast.Call))
        return [(owner, function, node) for (owner, _, function), node in named]
    return []


def calls(source: str) -> list[Call]:
    """Return the calls by which a cell sets or checks a question."""
    found = []
    for owner, function, call in _calls(source):
        if call.args and isinstance(label := call.args[0], ast.Constant):
            given = {each.arg: ast.unparse(each.value) for each in call.keywords}
            answer = ", ".join(map(ast.unparse, call.args[1:])) or given.get("answer", "")
            answer = f"[{answer}]" if call.args[2:] else answer
            on_sheet = owner not in ("", "helpers", "exercises", "helpers.exercises")
            if answer if function == "check" else on_sheet and function in ("problem", "written"):
                points = given.get("points", "")
                found.append(Call(function, str(label.value), answer, points, on_sheet))
    return found


def typed_id(sources: list[str]) -> str:
    """Return the ID that is typed last. It serves only if its cell is too broken to run."""
    quoted = r"""(?:"(.*?)"|'(.*?)'|["“”](.*?)["“”]|['‘’](.*?)['‘’]|([0-9]+)\s*(?:#|$))"""
    typed = re.findall(rf"(?m)^\s*student_id\s*(?::\s*\w+\s*)?=\s*{quoted}", "\n".join(sources))
    return next((found for each in reversed(typed) if (found := "".join(each).strip())), "")


def sheet_options(sources: list[str]) -> dict[str, Any] | None:
    """Return the seed and version of a sheet, or None for any other notebook."""
    for source in sources:
        for _, function, call in _calls(source):
            if function == "Sheet":
                with suppress(ValueError):
                    given = (k for k in call.keywords if k.arg in ("seed", "version"))
                    return {"version": 1} | {str(k.arg): ast.literal_eval(k.value) for k in given}
    return None
