"""Take out of a cell the code whose job a form, a player or a link does on a reading page."""

import ast
from collections.abc import Callable, Collection


def _statements(source: str) -> list[ast.stmt]:
    try:
        return ast.parse(source).body
    except (SyntaxError, ValueError):  # a magic, say, and then the cell stays as it is
        return []


def _called(statement: ast.stmt) -> str:
    """Return the function that a statement only calls, such as "check", or else ""."""
    match statement:
        case ast.Expr(ast.Call(function)):
            return ast.unparse(function)
    return ""


def _is_blank(value: ast.expr) -> bool:
    if isinstance(value, ast.List | ast.Tuple):
        return any(map(_is_blank, value.elts))
    if isinstance(value, ast.Call):  # such as np.array([..., ...])
        return any(map(_is_blank, value.args))
    return isinstance(value, ast.Constant) and value.value is Ellipsis


def _is_stub(function: ast.FunctionDef) -> bool:
    return ast.unparse(function.body[-1]).startswith("raise NotImplementedError")


def _without(source: str, unwanted: Callable[[ast.stmt], bool]) -> str:
    """Return the source less some statements, or "" if only comments would be left."""
    statements = _statements(source)
    lines = {each: set(range(each.lineno, (each.end_lineno or 0) + 1)) for each in statements}
    kept = {number for each in statements if not unwanted(each) for number in lines[each]}
    dropped = {number for each in statements for number in lines[each]} - kept
    if not dropped:
        return source
    left = [line for number, line in enumerate(source.split("\n"), 1) if number not in dropped]
    return "\n".join(left).strip() if kept else ""


def stubs(source: str) -> dict[str, str]:
    """Return, by name, the signature of each function that is left for the student to write."""
    return {
        statement.name: f"{statement.name}({ast.unparse(statement.args)})"
        for statement in _statements(source)
        if isinstance(statement, ast.FunctionDef) and _is_stub(statement)
    }


def without_stubs(source: str, names: Collection[str]) -> str:
    return _without(
        source,
        lambda each: isinstance(each, ast.FunctionDef) and each.name in names and _is_stub(each),
    )


def without_checks(source: str) -> str:
    """Drop the calls of `check`, and the blanks that they wait for."""
    return _without(
        source,
        lambda each: (
            _called(each) == "check" or (isinstance(each, ast.Assign) and _is_blank(each.value))
        ),
    )


def without_explorers(source: str) -> str:
    return _without(source, lambda each: _called(each).startswith("explorers."))
