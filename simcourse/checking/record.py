"""A student's verdicts, kept as lines of JSON in a folder beside their notebooks.

Each kernel adds to a file of its own for each day, and no file is ever rewritten. So two notebooks
cannot collide, and a kill costs at most the line that was being written.
"""

import json
import os
import secrets
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from datetime import UTC, datetime, timedelta
from pathlib import Path

from simcourse import notebook as nb

from .result import Result
from .running.output import ipython_shell

FOLDER = "my-record"
FORMAT = 1


def now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Entry:
    name: str  # of an exercise, or of a problem's kind
    event: str  # a verdict's outcome; for a problem also "set", "solution" or "skipped"
    time: datetime
    slip: str | None = None
    seed: str | None = None  # only a problem has one
    asked: str | None = None  # what `practice` was asked for, when it set the problem
    answer: str | None = None  # a digest, by which an answer left from the last problem is known

    def line(self) -> str:
        given = {key: value for key, value in asdict(self).items() if value is not None}
        return json.dumps({"format": FORMAT, **given, "time": self.time.isoformat()}) + "\n"


def _entry(line: str) -> Entry | None:
    with suppress(ValueError, TypeError, KeyError, OverflowError, RecursionError):
        given = json.loads(line)
        texts = {each.name: given[each.name] for each in fields(Entry) if each.name in given}
        if given["format"] == FORMAT and all(isinstance(text, str) for text in texts.values()):
            time = datetime.fromisoformat(texts.pop("time")).astimezone(UTC)
            return Entry(time=time, **texts)
    return None


def _is_presenting() -> bool:
    with suppress(AttributeError, KeyError, TypeError):
        request = ipython_shell().kernel.get_parent()
        return bool(request["metadata"]["simcourse_presenting"])
    return False


def _students_folder() -> Path | None:
    """Return the folder of this notebook, if it holds a student's copies of the course."""
    shell = ipython_shell()
    if not hasattr(shell, "kernel") or os.environ.get("SIMCOURSE_RECORD") == "off":
        return None
    with suppress(OSError):
        here = Path.cwd().resolve()
        names = os.listdir(here)
        copies = any(name in (nb.START, nb.REVISION) or nb.lecture_number(name) for name in names)
        if copies and here.name != "solutions":
            return here
    return None


def notebooks_at(folder: Path, pattern: str = "*") -> dict[str, nb.Notebook]:
    """Return a folder's readable notebooks whose names fit `pattern`, as they were last saved."""
    found = {}
    for path in sorted(folder.glob(f"{pattern}.ipynb")):
        with suppress(OSError, ValueError, RecursionError):
            if isinstance(notebook := json.loads(path.read_bytes()), dict):
                found[path.name] = notebook
    return found


@dataclass
class Record:
    """What is known of one student. Without a `home`, it lasts as long as the kernel."""

    home: Path | None
    troubles: list[str] = field(default_factory=list)  # found by the latest `entries`
    _unsaved: list[Entry] = field(default_factory=list)
    _refusal: str = ""
    _token: str = field(default_factory=lambda: secrets.token_hex(4))
    _finished: dict[str, list[str]] = field(default_factory=dict)  # the lines of past days' files

    def add(self, entry: Entry) -> None:
        if self.home is None or _is_presenting():
            self._unsaved.append(entry)
            return
        try:
            self._take_in_notebooks(self.home)
            self._append(self.home, [entry])
        except OSError as error:
            self._unsaved.append(entry)
            self._refusal = f"{FOLDER} cannot be written ({error.strerror}), so verdicts are lost."

    def add_verdict(self, name: str, result: Result, **details: str | None) -> None:
        if result.attempted:  # so that Run All over untouched stubs counts as nothing
            self.add(Entry(name, result.outcome.value, now(), result.mistake, **details))

    def entries(self) -> list[Entry]:
        """Return all that can be read, oldest first."""
        found, self.troubles = [], []
        if self.home:
            with suppress(OSError):
                self._take_in_notebooks(self.home)
            for path in sorted((self.home / FOLDER).glob("*.txt")):
                found += self._read(path)
        if self._refusal:
            self.troubles.append(self._refusal)
        return sorted(found + self._unsaved, key=lambda entry: entry.time)

    def _append(self, home: Path, entries: list[Entry]) -> None:
        (home / FOLDER).mkdir(exist_ok=True)
        with open(
            home / FOLDER / f"{now():%Y-%m-%d}-{self._token}.txt", "a", encoding="utf-8"
        ) as file:
            # The blank line keeps a new entry apart from whatever the file has come to end in.
            file.write("\n" + "".join(entry.line() for entry in entries))

    def _read(self, path: Path) -> list[Entry]:
        try:
            # In a browser each file is slow to fetch, and those of past days no longer grow.
            lines = self._finished.get(path.name)
            lines = lines or path.read_text("utf-8-sig", errors="replace").splitlines()
            if path.name < f"{now() - timedelta(days=1):%Y-%m-%d}":
                self._finished[path.name] = lines
        except OSError:
            lines = ["unreadable"]
        read = [_entry(line) for line in lines if line.strip()]
        if None in read:
            self.troubles.append(
                f"Part of {FOLDER}/{path.name} is damaged, or from a later release. "
                "That part is set aside, and the rest counts."
            )
        return [entry for entry in read if entry]

    def _take_in_notebooks(self, home: Path) -> None:
        """Start a new record from the verdicts of releases that kept none."""
        if (home / FOLDER).exists():
            return
        outcomes: dict[str, str] = {}
        for notebook in notebooks_at(home).values():
            for output in (each for cell in nb.cells(notebook) for each in nb.outputs(cell)):
                held = nb.verdict(output)
                if (
                    held
                    and nb.is_from_an_old_release(output)
                    and outcomes.get(held.name) != "passed"
                ):
                    outcomes[held.name] = held.outcome
        tried = [Entry(name, o, now()) for name, o in outcomes.items() if o != "unattempted"]
        if tried:
            self._append(home, tried)


_RECORD: list[Record] = []


def record() -> Record:
    """Return this kernel's record. Its folder is settled on first use."""
    if not _RECORD:
        _RECORD.append(Record(_students_folder()))
    return _RECORD[0]
