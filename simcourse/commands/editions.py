"""Tell which edition of a notebook a student's copy began as.

editions.json lists every edition of every notebook, oldest first, as its cells' ids and digests.
A cell whose digest is not there is the student's own work.
"""

import ast
import hashlib
import io
import json
import tokenize
import warnings
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

from simcourse.paths import SUBJECT

Notebook: TypeAlias = dict[str, Any]
Cell: TypeAlias = dict[str, Any]
Edition: TypeAlias = dict[str, str]  # each cell's id and digest, in order

RECORD = SUBJECT / "cli" / "editions.json"


class Unusable(Exception):
    """A copy has to be left as it is. The message completes a sentence that names it."""


def parse(content: bytes) -> Notebook:
    """Read a notebook without nbformat, which refuses a byte-order mark and makes up ids."""
    try:
        notebook = json.loads(content)
        usable = notebook["nbformat"] == 4 and isinstance(notebook["cells"], list)
        for part in notebook, *notebook["cells"]:
            part["metadata"] = {**(part.get("metadata") or {})}
        for cell in notebook["cells"]:
            digest(cell)
    except json.JSONDecodeError as error:
        raise Unusable(f"is damaged: its JSON breaks at line {error.lineno}") from None
    except UnicodeDecodeError:
        raise Unusable("is damaged, or was not saved as UTF-8") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        usable = False
    if not usable:
        raise Unusable("is damaged, and cannot be read as a notebook")
    return notebook


def text(cell: Cell) -> str:
    """Return a cell's source, less the white space that editors change."""
    return "\n".join(line.rstrip() for line in "".join(cell["source"]).splitlines()).strip("\n")


def syntax(code: str) -> ast.Module | None:
    """Parse a student's code, if it is Python, and without warning of what is in it."""
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.unparse(tree := ast.parse(code))  # which fails if it is too deep to be walked
            return tree
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _shape(node: object) -> str:
    """Write a syntax tree alike on every Python: their trees differ only in empty parts."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):
        node = [part for part in node.values if getattr(part, "value", None) != ""]
    if isinstance(node, ast.AST):
        parts = [f"{name}={_shape(part)}" for name, part in ast.iter_fields(node) if part]
        return f"{type(node).__name__}({' '.join(parts)})"
    return f"[{' '.join(map(_shape, node))}]" if isinstance(node, list) else str(node)


def digest(cell: Cell) -> str:
    """Sum a cell up. For code, only its syntax and its comments count, and not its layout."""
    return _digest(cell["cell_type"], text(cell))


@cache
def _digest(kind: str, content: str) -> str:
    if kind == "code" and (tree := syntax(content)):
        tokens = tokenize.generate_tokens(io.StringIO(content).readline)
        comments = [token.string.lstrip("# ") for token in tokens if token.type == tokenize.COMMENT]
        content = "\n".join([_shape(tree), *comments])
    marked = f"{kind}\n{content}".encode(errors="backslashreplace")
    return hashlib.sha256(marked).hexdigest()[:10]


def id_of(cell: Cell) -> str:
    return str(cell.get("id") or cell["metadata"].get("id", ""))  # Colab keeps it in the metadata


def edition_of(notebook: Notebook) -> Edition:
    return {id_of(cell): digest(cell) for cell in notebook["cells"]}


def stated_number(notebook: Notebook) -> int:
    """Return the edition that a notebook says it is. The first says nothing."""
    mark = notebook["metadata"].get("simcourse")
    number = mark.get("edition") if isinstance(mark, dict) else None
    return number if isinstance(number, int) else 1


def state_number(notebook: Notebook, number: int) -> None:
    notebook["metadata"]["simcourse"] = {"edition": number}


def serialise(notebook: Notebook) -> bytes:
    """Return a notebook's file, laid out as Jupyter does it."""
    content = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"
    return content.encode(errors="backslashreplace")


def editions(name: str, shipped: Notebook) -> list[Edition]:
    """Return a notebook's editions. The last is the shipped one, even if nobody recorded it."""
    lines = json.loads(RECORD.read_bytes()).get(name, [])
    found = [dict(pair.split(":") for pair in line.split()) for line in lines]
    newest = edition_of(shipped)
    recorded = found and list(found[-1].items()) == list(newest.items())
    return found if recorded else [*found, newest]


@dataclass(frozen=True)
class Copy:
    """A student's notebook, beside the course's."""

    notebook: Notebook
    shipped: Notebook
    editions: list[Edition]
    number: int  # of the edition that it began as, from 1

    @property
    def outdated(self) -> bool:
        return self.number < len(self.editions)


def examine(name: str, content: bytes, shipped_content: bytes) -> Copy:
    notebook, shipped = parse(content), parse(shipped_content)
    known, stated = editions(name, shipped), stated_number(notebook)
    if stated > len(known):
        raise Unusable("is from a newer edition than the course that is installed here")

    # The cells decide, since an editor may drop the stated number, and the ids too.
    digests = [digest(cell) for cell in notebook["cells"]]
    ids = {id_of(cell) for cell in notebook["cells"]}

    def likeness(number: int) -> tuple[int, bool, bool]:
        cells = list(known[number - 1].values())
        return sum(each in digests for each in cells), cells == digests, number == stated

    number = max(range(1, len(known) + 1), key=likeness)
    base = known[number - 1]
    shared = sum(key in ids or value in digests for key, value in base.items())
    if shared <= min(len(base), len(digests)) / 4:
        raise Unusable("does not look like a copy of the course's notebook of that name")
    return Copy(notebook, shipped, known, number)
