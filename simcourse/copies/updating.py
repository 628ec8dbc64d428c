"""Bring a student's copies up to the newest edition, and lose nothing on the way."""

import itertools
import os
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from simcourse import notebook
from simcourse.files import Refusal, copy_mode, create_if_absent, replace

from .editions import Unusable, examine, parse, serialise
from .merging import Merged, merge

BACKUPS = "before-update"
_TRIES = 3


def survey(folder: Path, shipped: Mapping[str, bytes], *, command: str) -> None:
    """Name the copies that are not of the newest edition, and the `command` that updates them."""
    outdated = []
    for name, content in shipped.items():
        try:
            if examine(name, (folder / name).read_bytes(), content).outdated:
                outdated.append(name)
        except (Unusable, OSError) as error:
            print(f"  {name} {_reason(error)}.")
    if outdated:
        print("\n  ".join(["\nThese copies have a newer edition:", *outdated]))
        print(
            "To get it, with your answers and added cells carried over, stop with Ctrl-C and run\n"
            f"  python course.py {command}    (or: simcourse {command})\n"
        )


def _reason(error: Exception) -> str:
    return f"met an error: {error.strerror}" if isinstance(error, OSError) else str(error)


def update(folder: Path, shipped: Mapping[str, bytes]) -> None:
    """Update the copies in `folder`, and add the notebooks that it lacks. Touch nothing else."""
    if not any(os.path.lexists(folder / name) for name in shipped):
        raise Refusal(
            f"There are no copies of the course's notebooks in {folder}. "
            "Name the folder that has yours, or make some with the command open."
        )
    added, updated, left, links = 0, 0, 0, _links(shipped)
    for name, content in shipped.items():
        try:
            if not os.path.lexists(folder / name) and create_if_absent(folder / name, content):
                lines = [f"Added {name}."]
                added += 1
            elif lines := _update_copy(folder, name, content, links):
                updated += 1
        except (Unusable, OSError) as error:
            lines = [f"{name} {_reason(error)}. It is left as it was."]
            left += 1
        if lines:
            print("\n  ".join(lines), flush=True)
    if updated:
        print(
            f"\nUpdated {updated} of {len(shipped)} notebooks. The old files are whole in "
            f"{folder / BACKUPS}\n"
            "If one is open in Jupyter, close its tab without saving, and open it again. If that\n"
            "tab has unsaved work, save it instead (choose Overwrite), and update once more."
        )
    elif not left:
        print(f"The {len(shipped)} notebooks in {folder} are {'now ' if added else ''}up to date.")
    if left:
        raise Refusal(
            f"Could not update {left} of {len(shipped)} notebooks. Mend the cause above, or for a "
            "fresh copy of one, rename it and run this again."
        )


def _links(shipped: Mapping[str, bytes]) -> dict[str, str]:
    """Return a Markdown link to each exercise, by the names of its parts."""
    return {
        part: f"[{exercise.heading.text}]({quote(name)}#{exercise.heading.fragment})"
        for name, content in shipped.items()
        for exercise in notebook.exercises(parse(content))
        if exercise.heading
        for part in exercise.names
    }


def _update_copy(folder: Path, name: str, shipped: bytes, links: Mapping[str, str]) -> list[str]:
    """Update one copy and return the report, which is empty if it was up to date."""
    path = folder / name
    for _ in range(_TRIES):  # a save, or another update, may come in between
        old = path.read_bytes()
        copy = examine(name, old, shipped)
        if not copy.outdated:
            return []
        if not os.access(path, os.W_OK):
            raise Unusable("is read-only")
        merged = merge(copy, links)
        has_work = merged.edited or merged.added or merged.choices
        copy_mode(path, _back_up(folder / BACKUPS / name, copy.number, old))
        if replace(path, old, serialise(merged.notebook) if has_work else shipped):
            return [f"Updated {name}{_kept(merged)}.", *merged.remarks]
    raise Unusable("keeps being saved by another program, so close it and update again")


def _kept(merged: Merged) -> str:
    if merged.edited or merged.added:
        return f", with your cells: {merged.edited} edited, {merged.added} added"
    return ", with your choices in its questions" if merged.choices else ""


def _back_up(path: Path, edition: int, content: bytes) -> Path:
    """Keep `content` under the first free name, unless another update already has."""
    for n in itertools.count(1):
        backup = path.with_stem(f"{path.stem}.edition-{edition}" + (f"-{n}" if n > 1 else ""))
        if not os.path.lexists(backup) and create_if_absent(backup, content):
            break
        if backup.is_file() and backup.read_bytes() == content:
            break
    return backup
