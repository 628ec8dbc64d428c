"""Find what was handed in, in a folder or a learning platform's zip, and whose it is.

A zip is read in place and never unpacked, so it cannot write anywhere.
"""

import json
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from simcourse import notebook as nb
from simcourse.files import Refusal

from .platforms import NOBODY, NOTEBOOK, Owner, is_receipt, owners

LARGEST_ZIP = 2_000_000_000  # bytes, unpacked
LARGEST_FILE = 50_000_000
MOST_FILES = 20_000

_UTF_8 = 0x800  # a zip's flag


@dataclass(frozen=True)
class Submission:
    file: str  # its path, as handed in
    size: int
    read: Callable[[], bytes]
    owner: Owner = NOBODY


class Unreadable(Exception):
    """Says why a file cannot be marked."""


def content(submission: Submission) -> bytes:
    if submission.size > LARGEST_FILE:
        raise Unreadable(f"it is larger than {LARGEST_FILE // 10**6} MB")
    try:
        return submission.read()
    except Exception as error:  # zipfile passes on whatever its decompressors raise
        raise Unreadable(f"it cannot be opened ({error})") from None


def as_notebook(data: bytes) -> nb.Notebook:
    """Read leniently: what a validator would refuse may still hold answers."""
    try:
        try:
            notebook = json.loads(data, strict=False)
        except UnicodeDecodeError:  # saved again by an editor, in an old encoding
            notebook = json.loads(data.decode("cp1252", "replace"), strict=False)
    except (ValueError, RecursionError):
        notebook = None
    if not (isinstance(notebook, dict) and nb.cells(notebook)):
        raise Unreadable("it is not a notebook, or is cut short")
    return notebook


def as_utf_8(name: str) -> str:
    """Return a name from a zip that does not say its encoding, as macOS's do not."""
    with suppress(UnicodeError):
        return name.encode("cp437").decode()
    return name


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename if member.flag_bits & _UTF_8 else as_utf_8(member.filename)
    return name.replace("\\", "/")


def _tidily_named(files: list[Submission]) -> list[Submission]:
    """Give each file a name of its own that a table can hold, however its accents are composed."""
    named: dict[str, Submission] = {}
    for each in sorted(files, key=lambda each: each.file):
        name = unicodedata.normalize("NFC", each.file.encode(errors="replace").decode())
        name = re.sub(r"[\x00-\x1f\x7f]", " ", name).strip()
        while name in named:
            name = re.sub(r"(\.\w+)?$", r" (2)\g<0>", name, count=1)
        named[name] = replace(each, file=name)
    return list(named.values())


def _handed_in(files: list[Submission], usual_name: str, title: str) -> list[Submission]:
    """Leave out what a system adds, and what lies beside its owner's notebook."""

    def hidden(file: str) -> bool:
        return any(re.match(r"\.[^.]|__MACOSX$|Thumbs\.db$", part) for part in file.split("/"))

    files = _tidily_named([each for each in files if not hidden(each.file)])
    receipts = []
    for each in files:
        with suppress(Unreadable):
            receipts += [content(each).decode(errors="replace")] if is_receipt(each.file) else []
    whose = owners([each.file for each in files], usual_name, title, "\n".join(receipts))
    files = [replace(each, owner=owner) for each, owner in zip(files, whose, strict=True)]
    if any(each.platform == "Brightspace" for each in whose):
        files = [f for f in files if f.owner.platform or not f.file.endswith("index.html")]
    with_notebook = {each.owner.name for each in files if NOTEBOOK.search(each.file)} - {""}
    return [f for f in files if NOTEBOOK.search(f.file) or f.owner.name not in with_notebook]


@contextmanager
def submissions_in(
    source: Path, usual_name: str, leaving_out: list[Path], title: str = ""
) -> Iterator[list[Submission]]:
    if source.is_dir():
        ours = [path.resolve() for path in leaving_out]
        found = [
            Submission(path.relative_to(source).as_posix(), path.stat().st_size, path.read_bytes)
            for path in source.rglob("*")
            if path.is_file() and not any(map(path.resolve().is_relative_to, ours))
        ]
        yield _handed_in(found, usual_name, title)
        return
    try:
        archive = zipfile.ZipFile(source)
    except (OSError, zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise Refusal(f"{source} is neither a folder nor a zip that can be read.") from None
    with archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        if len(members) > MOST_FILES or sum(each.file_size for each in members) > LARGEST_ZIP:
            raise Refusal(
                f"{source} unpacks to more than {LARGEST_ZIP // 10**9} GB or {MOST_FILES:,} files. "
                "If that is as it should be, unpack it yourself and mark the folder."
            )
        found = [Submission(_name(m), m.file_size, partial(archive.read, m)) for m in members]
        yield _handed_in(found, usual_name, title)
