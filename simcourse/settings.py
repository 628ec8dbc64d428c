"""The course's title and address, which its instructor gives in course.toml."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from .files import Refusal
from .paths import NOTEBOOKS

FILE = "course.toml"
_GITHUB = re.compile(
    r"(?<![\w-])(?i:github\.com)[/:](?P<repository>[\w.-]+/[\w.-]+?)(?:\.git)?"
    r"(?:(?:@|/tree/)(?P<branch>[^#\s]+?)"
    r"|/archive/(?:refs/(?:heads|tags)/)?(?P<archived>[^#\s]+?)\.(?:zip|tar\.gz)"
    r"|(?P<download>/releases/[^#\s]+))?"
    r"/?(?:#.*)?$"
)


@dataclass(frozen=True)
class Settings:
    title: str
    address: str  # for pip; empty if the course has none

    def colab_link(self, path: str) -> str | None:
        """Return the link that opens a file of the repository in Colab, if that is on GitHub."""
        found = _GITHUB.search(self.address)
        if not found:
            return None
        place = f"{found['repository']}/blob/{_branch(found)}/{quote(path)}"
        return f"https://colab.research.google.com/github/{place}"


def _branch(found: re.Match[str]) -> str:
    return found["branch"] or found["archived"] or "HEAD"


def _for_pip(address: str) -> str:
    """Turn a repository's page, which pip cannot install, into its archive, which needs no git."""
    found = _GITHUB.search(address)
    is_page = re.match(r"(?i)((https?://)?(www\.)?|git@)github\.com", address)
    if not (found and is_page) or found["archived"] or found["download"]:
        return address
    return f"https://github.com/{found['repository']}/archive/{_branch(found)}.zip"


def _read(path: Path) -> Settings:
    try:
        given = tomllib.loads(path.read_text("utf-8-sig"))
    except UnicodeDecodeError:
        raise Refusal(f"{path} is not in UTF-8. Save it so.") from None
    except tomllib.TOMLDecodeError as error:
        raise Refusal(
            f'Cannot read {path}: {error}. Write title = "…", in plain quotes, and / for \\.'
        ) from None
    for key, value in given.items():
        if key not in ("title", "address"):
            raise Refusal(f"{path} has {key!r}, but takes only title and address.")
        if not isinstance(value, str):
            raise Refusal(f"In {path}, the {key} must be text in quotes, not {value!r}.")
    title, address = " ".join(given.get("title", "").split()), given.get("address", "").strip()
    if not title:
        raise Refusal(f'{path} needs a line title = "…".')
    if re.fullmatch(r"(?i)helpers\s*([<>=!~\[].*)?", address):
        raise Refusal(f"In {path}, {address} is a stranger's package on PyPI, and not the course.")
    if re.match(r"-|pip3? install\b", address):
        raise Refusal(f"In {path}, give the address alone, with no command or option before it.")
    return Settings(title, _for_pip(address))


def beside(notebook: Path) -> Settings | None:
    """Return the settings of a notebook's own folder, which its solutions share, if it has any."""
    folder = notebook.parents[1] if notebook.parent.name == "solutions" else notebook.parent
    return _read(folder / FILE) if (folder / FILE).is_file() else None


def of_course(folder: Path = NOTEBOOKS) -> Settings:
    """Return the settings of a folder of notebooks, or else those of the installed course."""
    return _read((folder if (folder / FILE).is_file() else NOTEBOOKS) / FILE)
