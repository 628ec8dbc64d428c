"""Keep a student's names and the lecture's apart, once `update` has moved their cells together.

An answer that stood at the end could bind `Sigma` as it pleased, and use whatever the lecture had
defined. Moved up, it would spoil the lecture below, or miss a name. So wherever a name would now
mean something else, its own definition is repeated first.
"""

import ast
import re
from collections import ChainMap
from collections.abc import Iterator
from dataclasses import dataclass, field

from simcourse.notebook import Cell

from .editions import syntax, text

_FUNCTIONS = ast.FunctionDef, ast.ClassDef
_SCOPES = *_FUNCTIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp


@dataclass(eq=False)
class _Statement:
    code: str
    binds: set[str]
    reads: set[str]
    is_function: bool  # which reads its names only when it is called
    meant: dict[str, "_Statement"] = field(default_factory=dict)  # what defines each name it reads


def _names(node: ast.AST) -> tuple[set[str], set[str]]:
    """Return the names that a piece of code binds, and those that it reads."""
    match node:
        case ast.Name(id=name, ctx=ast.Store()) | ast.arg(arg=name):
            return {name}, set()
        case ast.Name():
            return set(), {node.id}
        case ast.alias():
            return {node.asname or node.name.partition(".")[0]}, set()
    parts = [_names(child) for child in ast.iter_child_nodes(node)]
    binds, reads = ({name for part in parts for name in part[k]} for k in (0, 1))
    if isinstance(node, _SCOPES):
        return {node.name} if isinstance(node, _FUNCTIONS) else set(), reads - binds
    return binds, reads if isinstance(node, ast.Assign) else reads - binds


def _statements(cell: Cell) -> Iterator[_Statement]:
    code = re.sub(r"(?m)^[%!].*", "", text(cell)) if cell["cell_type"] == "code" else ""
    for node in tree.body if (tree := syntax(code)) else []:
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in list(node.names):  # one by one, since each edition imports others too
                node.names = [alias]
                yield _Statement(ast.unparse(node), *_names(node), False)
            continue
        code, (binds, reads) = ast.unparse(node), _names(node)
        is_function = isinstance(node, _FUNCTIONS)
        in_place = r"(?m)^ *(\w+)(?:\[.*\] \S*= |\.append\(| [-+*/@]= )"
        changes = set() if is_function else set(re.findall(in_place, code))
        # Any generator will do, and the lecture's cells seed their own.
        yield _Statement(code, binds | changes, (reads | changes) - {"rng"}, is_function)


def _as_they_stood(cells: list[Cell]) -> dict[str, list[_Statement]]:
    """Return each cell's statements, by its text, with the definitions that stood above them."""
    found = [(text(cell), list(_statements(cell))) for cell in cells]
    everything = [statement for _, statements in found for statement in statements]
    first = {name: s for s in reversed(everything) for name in s.binds}
    above: dict[str, _Statement] = {}
    for statement in everything:
        known = ChainMap(above, first) if statement.is_function else above
        statement.meant = {name: known[name] for name in statement.reads if name in known}
        above |= dict.fromkeys(statement.binds, statement)
    return dict(found)


def _supply(statement: _Statement, current: dict[str, _Statement]) -> Iterator[str]:
    """Yield the definitions to repeat before `statement`, and note each in `current`.

    Each follows those that it needs in turn. That chain may be too long for recursion.
    """

    def needs(user: _Statement) -> Iterator[tuple[str, _Statement]]:
        return ((name, user.meant[name]) for name in sorted(user.reads & user.meant.keys()))

    stack = [(statement, False, needs(statement))]
    seen: set[_Statement] = set()  # those under way, and functions that were in order
    while stack:
        user, is_stale, pending = stack[-1]
        for name, wanted in pending:
            stale = name not in current or current[name].code != wanted.code
            if wanted not in seen and (stale or wanted.is_function):
                seen.add(wanted)
                stack.append((wanted, stale, needs(wanted)))
                break
        else:
            stack.pop()
            if is_stale:
                seen.remove(user)
                current.update(dict.fromkeys(user.binds, user))
                yield user.code


def repeats(old: list[Cell], merged: list[Cell], shipped: dict[str, Cell]) -> dict[str, str]:
    """Return the code that must run just before a cell of `merged`, by that cell's id."""
    theirs = _as_they_stood(old)
    binds = {key: {n for s in _statements(c) for n in s.binds} for key, c in shipped.items()}
    answers = {n for key, c in shipped.items() if "NotImplemented" in text(c) for n in binds[key]}
    lectures: dict[str, _Statement] = {}  # what each name means to the lecture
    current: dict[str, _Statement] = {}  # and what it would hold in a run from the top
    needed: dict[str, list[str]] = {}

    for cell in merged:
        key = cell["id"]
        own = key not in shipped or text(cell) != text(shipped[key])
        for statement in theirs.get(text(cell), []) if own else _statements(cell):
            if not own:
                statement.meant = lectures if statement.is_function else dict(lectures)
            if not statement.is_function:
                needed.setdefault(key, []).extend(_supply(statement, current))
            current.update(dict.fromkeys(statement.binds, statement))
            for_the_lecture = statement.binds & (binds.get(key, set()) | answers)
            lectures.update(dict.fromkeys(for_the_lecture, statement))
    return {key: "\n".join(lines) for key, lines in needed.items() if lines}
