"""Marking's folder, which remembers finished work, and loses nothing that a person has written."""

import hashlib
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO, Any

from simcourse.files import Refusal, create_if_absent, replace, require_writable

NOTES, FIRST_NOTES = ".marking-2", ".marking-1"  # by the format of the folder
KEPT = "edited"


def digest(*parts: bytes) -> str:
    joined = b"".join(hashlib.sha256(part).digest() for part in parts)
    return hashlib.sha256(joined).hexdigest()[:32]


def _put(path: Path, content: bytes) -> None:
    while not create_if_absent(path, content):
        if (old := path.read_bytes()) == content or replace(path, old, content):
            return


class Folder:
    def __init__(self, path: Path) -> None:
        self.path, self.notes = path, path / NOTES

    def recall(self, name: str) -> dict[str, Any]:
        with suppress(OSError, ValueError, TypeError):
            return dict(json.loads((self.notes / name).read_bytes()))
        return {}

    def remember(self, name: str, what: dict[str, Any] | bytes) -> None:
        _put(self.notes / name, what if isinstance(what, bytes) else json.dumps(what).encode())

    def _receipt(self, path: Path, content: bytes, notes: str = NOTES) -> Path:
        """Return the empty file whose being there says that we wrote this content in that place."""
        name = digest(path.name.encode(errors="replace"), content)
        return self.path / notes / f"{name}.written"

    def is_edited(self, path: Path) -> bool:
        content = path.read_bytes()
        return not any(self._receipt(path, content, each).exists() for each in (NOTES, FIRST_NOTES))

    def set_aside(self, path: Path) -> None:
        content, wanted = path.read_bytes(), self.path / KEPT / path.name
        for copy in count(1):
            kept = wanted.with_stem(f"{wanted.stem}-{copy}")
            if create_if_absent(kept, content) or kept.read_bytes() == content:
                break
        if not path.name.startswith("grades"):  # whose edits are in the decisions by now
            print(f"{path.name} was not this run's to change, so it is kept as {KEPT}/{kept.name}.")

    def write(self, name: str, content: bytes) -> Path:
        """Write a file anew. If a person has edited it, keep a copy."""
        path = self.path / name
        self._receipt(path, content).touch()
        if path.exists() and path.read_bytes() != content and self.is_edited(path):
            self.set_aside(path)
        try:
            _put(path, content)
        except PermissionError:
            raise Refusal(f"Cannot write {path}. Close it, and run this again.") from None
        return path

    def remove_others(self, pattern: str, kept: set[Path]) -> None:
        """Remove what an earlier run wrote and this one did not."""
        for path in set(self.path.glob(pattern)) - kept:
            if self.is_edited(path):
                self.set_aside(path)
            path.unlink()


def _lock(file: IO[bytes]) -> None:
    """The system lets go of this lock however the process ends."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def opened(path: Path) -> Iterator[Folder]:
    out = Folder(path)
    try:
        out.notes.mkdir(parents=True, exist_ok=True)
        require_writable(path)
    except OSError as error:
        raise Refusal(f"Cannot write in {path}: {error.strerror}.") from None
    with (out.notes / "lock").open("wb") as lock:
        try:
            _lock(lock)
        except (BlockingIOError, PermissionError):
            raise Refusal(f"Another run is marking into {path}. Wait for it to end.") from None
        except OSError:  # a network drive may have no locks
            pass
        yield out
