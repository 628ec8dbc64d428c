"""Turn a table's file into text, whatever its encoding."""

import re
import unicodedata
from pathlib import Path

from simcourse.inputs.encodings import likely_encodings

MAX_BYTES = 50 * 10**6


def decode(path: Path, names: list[str]) -> tuple[str, str]:
    """Return the text of a file, and its encoding."""
    if path.is_dir():
        raise ValueError(f"{path} is a folder. Give the path of a CSV file.")
    if not path.is_file():
        raise FileNotFoundError(f"There is no file {path}. The notebook looks in {Path.cwd()}.")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"{path} is over the limit of {MAX_BYTES // 10**6} MB. Save fewer rows.")
    data = path.read_bytes()
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a workbook or a zip archive. Save the sheet as CSV.")
    encodings = likely_encodings(data)
    # Nothing in a file names its code page. The right one spells the names that were asked for.
    tops = {code: plain(data[:100_000].decode(code, "replace")) for code in encodings}
    best = max(tops, key=lambda code: sum(plain(name) in tops[code] for name in names))
    text = data.decode(best, "replace").replace("\ufeff", "").rstrip("\x1a\r\n")
    if not text.strip():
        raise ValueError(f"{path} is empty.")
    if len(re.findall("[\0-\b]", text[:1000])) > 3:
        raise ValueError(f"{path} is not a text file. Save the table as CSV.")
    return text, best


def plain(name: str) -> str:
    """Return a column's name without what does not tell it from another."""
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", name).casefold()).strip("# ")
