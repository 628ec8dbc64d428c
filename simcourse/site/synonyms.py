"""Other words for the course's own, which the search tries as well."""

import json
import tomllib
from pathlib import Path

from simcourse.files import Refusal
from simcourse.paths import NOTEBOOKS

FILE = "synonyms.toml"

# For each of the course's words, what a reader may type in its place.
Synonyms = dict[str, list[str]]


def _read(path: Path) -> Synonyms:
    example = '"central limit theorem" = ["CLT"]'
    try:
        given = tomllib.loads(path.read_text("utf-8-sig"))
    except UnicodeDecodeError:
        raise Refusal(f"{path} is not in UTF-8. Save it so.") from None
    except tomllib.TOMLDecodeError as error:
        raise Refusal(f"Cannot read {path}: {error}. Write each line like {example}.") from None
    for ours, others in given.items():
        if not (isinstance(others, list) and all(isinstance(other, str) for other in others)):
            raise Refusal(f"In {path}, {ours!r} needs a list of words in quotes, like {example}.")
    return given


def read(folder: Path) -> Synonyms:
    """Return the course's synonyms, and then those that a folder of notebooks adds."""
    synonyms: Synonyms = {}
    for path in dict.fromkeys([NOTEBOOKS / FILE, folder / FILE]):
        for ours, others in (_read(path) if path.is_file() else {}).items():
            synonyms[ours] = synonyms.pop(ours, []) + others
    return synonyms


def write(synonyms: Synonyms, site: Path) -> None:
    (site / "_static/synonyms.json").write_text(json.dumps(synonyms), "utf-8")
