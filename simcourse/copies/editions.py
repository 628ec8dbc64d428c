"""Tell which edition of a notebook a student's copy began as.

editions.json lists every edition of every notebook, oldest first, as its cells' ids and digests.
A cell whose digest is not there is the student's own work. One more digest, under the id "*",
covers what is not text: tags, slide types and pasted pictures.
"""

import ast
import hashlib
import io
import json
import tokenize
import warnings
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from simcourse.notebook import Cell, Notebook, cell_id, edition, tags
from simcourse.paths import SUBJECT

Edition: TypeAlias = dict[str, str]  # each cell's id and digest, in order

RECORD = SUBJECT / "cli" / "editions.json"
_SETTINGS = "*"  # which no cell may have as its id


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


def edition_of(notebook: Notebook) -> Edition:
    return {cell_id(cell): digest(cell) for cell in notebook["cells"]}


def _settings(notebook: Notebook) -> str:
    """Sum up the cells' tags, slide types and pasted pictures."""
    settings = [
        [tags(cell), cell["metadata"].get("slideshow"), cell.get("attachments") or None]
        for cell in notebook["cells"]
    ]
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()[:10]


def serialise(notebook: Notebook) -> bytes:
    """Return a notebook's file, laid out as Jupyter does it."""
    content = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"
    return content.encode(errors="backslashreplace")


def history(name: str, shipped: Notebook) -> list[str]:
    """Return a line for each edition. The last is the shipped one, even if nobody recorded it."""
    lines = json.loads(RECORD.read_bytes()).get(name, [])
    parts = edition_of(shipped) | {_SETTINGS: _settings(shipped)}
    newest = " ".join(f"{key}:{value}" for key, value in parts.items())
    return lines if lines[-1:] == [newest] else [*lines, newest]


def _read(line: str) -> tuple[Edition, str | None]:
    """Return an edition's cells, and the digest of its settings, which the earliest lack."""
    cells = {key: value for key, _, value in (pair.rpartition(":") for pair in line.split())}
    return cells, cells.pop(_SETTINGS, None)


def editions(name: str, shipped: Notebook) -> list[Edition]:
    return [_read(line)[0] for line in history(name, shipped)]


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
    lines, stated = history(name, shipped), edition(notebook)
    known = [_read(line)[0] for line in lines]
    if stated > len(known):
        raise Unusable("is from a newer edition than the course that is installed here")

    # The cells decide, since an editor may drop the stated number, and the ids too.
    digests = [digest(cell) for cell in notebook["cells"]]
    ids = {cell_id(cell) for cell in notebook["cells"]}
    present, settings = set(digests), _settings(notebook)

    def likeness(number: int) -> tuple[int, bool, bool, bool]:
        base, its_settings = _read(lines[number - 1])
        cells = list(base.values())
        shared = sum(each in present for each in cells)
        return shared, cells == digests, settings == its_settings, number == stated

    number = max(range(1, len(known) + 1), key=likeness)
    base = known[number - 1]
    shared = sum(key in ids or value in present for key, value in base.items())
    if shared <= min(len(base), len(digests)) / 4:
        raise Unusable("does not look like a copy of the course's notebook of that name")
    return Copy(notebook, shipped, known, number)
