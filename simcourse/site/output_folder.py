"""Move a finished site into its folder, touching only the files that an earlier build wrote."""

import hashlib
import json
import os
import shutil
from contextlib import suppress
from pathlib import Path

from simcourse.files import Refusal, require_writable

RECORD = ".simcourse-site.json"
_PART = ".simcourse-site.part"

# For each file that a build wrote, the digests that it may have.
Record = dict[str, list[str]]


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def check(folder: Path) -> Record:
    """Return what earlier builds wrote in `folder`, or refuse a folder that is not for a site."""
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    try:
        require_writable(nearest)
    except OSError as error:
        reason = error.strerror if nearest.is_dir() else "it is not a folder"
        raise Refusal(f"Cannot write in {nearest}: {reason}. Choose another folder.") from None
    if (folder / RECORD).exists():
        try:
            record = json.loads((folder / RECORD).read_bytes())
            return {name: list(digests) for name, digests in record.items()}
        except (ValueError, TypeError, AttributeError):
            raise Refusal(f"{folder / RECORD} is damaged. Choose a new folder.") from None
    # Hidden files do not count, so that an empty branch's checkout will do.
    if folder.exists() and any(not path.name.startswith(".") for path in folder.iterdir()):
        raise Refusal(f"{folder} holds other files, and no site. Choose a new or empty folder.")
    return {}


def _obstacle(folder: Path, name: str, digests: list[str]) -> Path | None:
    """Return the file or link of someone else's that writing `name` would replace or follow."""
    path = folder / name
    for parent in (folder / part for part in Path(name).parents[:-1]):
        if parent.is_symlink() or parent.is_file():
            return parent
    ours = path.is_file() and not path.is_symlink() and digest(path) in digests
    return path if os.path.lexists(path) and not ours else None


def _write_record(folder: Path, record: Record) -> None:
    (folder / _PART).write_text(json.dumps(record, indent=0, sort_keys=True))
    os.replace(folder / _PART, folder / RECORD)


def publish(site: Path, folder: Path) -> None:
    old = check(folder)
    files = sorted(path for path in site.rglob("*") if path.is_file())
    new = {path.relative_to(site).as_posix(): [digest(path)] for path in files}
    either = {name: sorted({*old.get(name, []), *new.get(name, [])}) for name in old | new}
    # An edited file stops the build even if it is now to go: it might be a solution.
    if found := {path for name in either if (path := _obstacle(folder, name, either[name]))}:
        names = "".join(f"\n  {path}" for path in sorted(found))
        raise Refusal(f"These are not as a build wrote them. Move them away first:{names}")

    folder.mkdir(parents=True, exist_ok=True)
    # Recorded first, so that the next build can finish this one wherever it stops.
    _write_record(folder, either)
    for name in new:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(site / name, folder / _PART)
        os.replace(folder / _PART, folder / name)
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        if name in old and name not in new:
            path.unlink()
    for name in old.keys() - new.keys():
        with suppress(OSError):  # a folder that is not empty stays
            os.removedirs((folder / name).parent)
    _write_record(folder, new)
