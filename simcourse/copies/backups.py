"""Read a backup: a zip of a student's folder. frontend/lite/page/backup.js has the same rules."""

import json
import re
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from simcourse.files import Refusal

RECORD = "my-record"
_MARK = "simcourse-backup.json"
_FORMAT = 1
_MAX_MB = 500
_UTF8_FLAG = 0x800
_OUTSIDE = re.compile(r"^/|(^|/)(\.\.(/|$)|[a-z]:)", re.IGNORECASE)
# Folders, and what Jupyter, Python and the operating systems leave in one.
_LITTER = re.compile(r"/$|(^|/)(\.|__MACOSX/|__pycache__/|Thumbs\.db$|desktop\.ini$)")
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, KeyError, TypeError


def read(backup: Path) -> dict[str, bytes]:
    """Return the files of a zip, or one notebook, by their paths. Refuse unless all can be read."""
    if backup.is_dir():
        raise Refusal(f"{backup} is a folder. Zip it first, or work in it with the command open.")
    if not backup.exists():
        raise Refusal(f"There is no file {backup}.")
    if backup.suffix == ".ipynb":
        return {backup.name: backup.read_bytes()}
    try:
        with zipfile.ZipFile(backup) as archive:
            return _unpack(archive)
    except Refusal as refusal:
        reason = str(refusal)
    except _DAMAGE:
        reason = "It is damaged, incomplete or locked by a password. Try another copy."
    raise Refusal(f"{backup.name} was not restored. {reason}")


def _unpack(archive: zipfile.ZipFile) -> dict[str, bytes]:
    named = {_name(member): member for member in archive.infolist()}
    if stray := next(filter(_OUTSIDE.search, named), None):
        raise Refusal(f"It holds a path that leaves its folder: {stray}")
    members = {name: each for name, each in named.items() if name and not _LITTER.search(name)}
    paths = _unwrapped([*members])
    if not any(p == _MARK or p.endswith(".ipynb") or p.startswith(f"{RECORD}/") for p in paths):
        raise Refusal("It holds no notebook and no record.")
    if sum(member.file_size for member in members.values()) > _MAX_MB * 1e6:
        raise Refusal(f"It holds more than {_MAX_MB} MB.")
    files = dict(zip(paths, map(archive.read, members.values()), strict=True))
    if _MARK in files and json.loads(files.pop(_MARK))["format"] != _FORMAT:
        raise Refusal("It is from a later release of the course.")
    return files


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_FLAG:
        with suppress(UnicodeError):  # macOS writes UTF-8 without saying so
            name = name.encode("cp437").decode()
    return re.sub(r"[\\/]+", "/", unicodedata.normalize("NFC", name)).removeprefix("./")


def _unwrapped(names: list[str]) -> list[str]:
    """Packing a folder again may wrap it in others."""
    top = names[0].partition("/")[0] if names else ""
    if top in ("", RECORD, "solutions") or not all(name.startswith(f"{top}/") for name in names):
        return names
    return _unwrapped([name.removeprefix(f"{top}/") for name in names])
