"""A student's verdicts, kept as lines of JSON in a folder beside their notebooks.

Each kernel adds to a file of its own for each day, and no file is ever rewritten. So two notebooks
cannot collide, and a kill costs at most the line that was being written.
"""

import json
import os
import secrets
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from simcourse import notebook as nb

from .result import Result
from .running.output import ipython_shell

FOLDER = "my-record"
FORMAT = 1
UNJUDGED = "unjudged"  # an answer that was neither a pass nor a miss
_CLOCK = "clock"  # says that the file of that name, though dated later, was written by then


def now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Entry:
    name: str  # of an exercise, or of a problem's kind
    event: str  # `event_of` a verdict; for a problem also "set", "solution" or "skipped"
    time: datetime
    slip: str | None = None
    seed: str | None = None  # only a problem has one
    asked: str | None = None  # what `practice` was asked for, when it set the problem
    cell: str | None = None  # the notebook's cell that did this to a problem
    answer: str | None = None  # no longer written: a checksum of a problem's answer

    def line(self) -> str:
        given = {key: value for key, value in asdict(self).items() if value is not None}
        return json.dumps({"format": FORMAT, **given, "time": self.time.isoformat()}) + "\n"


def event_of(result: Result) -> str:
    """An error that no known slip explains is not about the subject, so it is no miss."""
    return (
        result.outcome.value if result.mistake or (result.attempted and result.judged) else UNJUDGED
    )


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
    # The kernel's first folder outlasts os.chdir, and its present one a renaming.
    for folder in shell.starting_dir, ".":
        with suppress(OSError):
            here = Path(folder).resolve()
            names = os.listdir(here)
            if any(name in (nb.START, nb.REVISION) or nb.unit(name) for name in names):
                return None if here.name == "solutions" else here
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
    _unkept: list[Entry] = field(default_factory=list)  # which are not meant to be saved
    _unsaved: list[Entry] = field(default_factory=list)  # which could not be, so far
    _refusal: str = ""
    _token: str = field(default_factory=lambda: secrets.token_hex(4))
    _finished: dict[str, list[str]] = field(default_factory=dict)  # the lines of past days' files

    def add(self, entry: Entry) -> None:
        if self.home is None or _is_presenting():
            self._unkept.append(entry)
            return
        self._unsaved.append(entry)
        try:
            self._make_ready(self.home, entry.time)
            self._append(self.home, self._unsaved)
            self._unsaved, self._refusal = [], ""
        except OSError as error:
            self._refusal = f"{FOLDER} cannot be written ({error.strerror}), so verdicts are lost."

    def told(self, result: Result) -> Result:
        """Return the verdict that was last added, which says so if it could not be kept."""
        if not self._refusal:
            return result
        return replace(result, feedback=f"{result.feedback}\nThis is not kept: {self._refusal}")

    def entries(self) -> list[Entry]:
        """Return all that can be read, oldest first."""
        found: list[tuple[datetime, Entry]] = []
        if self.home:
            with suppress(OSError):
                self._make_ready(self.home, now())
        self.troubles = []
        if self.home:
            files = {path.name: self._read(path) for path in self._files(self.home)}
            by = {e.name: e.time for each in files.values() for e in each if e.event == _CLOCK}
            for name, entries in files.items():
                found += [
                    (min(e.time, by.get(name, e.time)), e) for e in entries if e.event != _CLOCK
                ]
        if self._refusal:
            self.troubles.append(self._refusal)
        found += [(entry.time, entry) for entry in self._unsaved + self._unkept]
        found.sort(key=lambda pair: (pair[0], pair[1].time))
        return [replace(entry, time=time) for time, entry in found]

    def _files(self, home: Path) -> list[Path]:
        return sorted((home / FOLDER).glob("[!.]*.txt"))  # macOS adds a hidden ._ file to each

    def _make_ready(self, home: Path, time: datetime) -> None:
        if not home.is_dir():
            self.home = home = _students_folder() or home
        self._take_in_notebooks(home)
        # What a clock that ran ahead has dated would else stay the latest word.
        files = [path for path in self._files(home) if path.name[:1].isdigit()]
        if ahead := {path.name for path in files if path.name[:10] > f"{time:%Y-%m-%d}"}:
            ahead -= {e.name for path in files for e in self._read(path) if e.event == _CLOCK}
        if ahead:
            before = time - timedelta(milliseconds=1)
            self._append(home, [Entry(name, _CLOCK, before) for name in sorted(ahead)])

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
