"""`simcourse sheet`: list the kinds of problem, write a homework, and print it as a quiz."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import nbformat

from simcourse import settings
from simcourse.checking.catalogue import catalogue, kind_named
from simcourse.checking.kinds import Kind
from simcourse.files import Refusal, create_if_absent
from simcourse.notebook import unit_name, unit_order
from simcourse.paths import ROOT
from simcourse.stamping import stamp

from .assignment import declare_kinds, load
from .quiz import paper
from .sheet_cells import new_sheet, text_of


def _create(path: Path, content: bytes) -> None:
    if not create_if_absent(path, content):
        raise Refusal(f"{path} exists already. Choose another name, or move it away.")
    print(f"Wrote {path}")


def _declare(own: Path | None) -> str:
    if own is None:
        return ""
    declare_kinds(source := text_of(own), own)
    return source


def _kinds(word: str) -> list[Kind]:
    of_lecture = [kind for kind in catalogue().kinds.values() if str(kind.lecture) == word.upper()]
    try:
        return of_lecture or [kind_named(word)]
    except ValueError as error:
        raise Refusal(str(error)) from None


def list_kinds(words: Sequence[str], own: Path | None) -> None:
    """Print the kinds of some lectures or names, or all, each with one version's statement."""
    _declare(own)
    chosen = [kind for word in words for kind in _kinds(word)] or catalogue().kinds.values()
    for kind in sorted(chosen, key=lambda kind: unit_order(kind.lecture)):
        exercise = kind.version("")
        answer = type(exercise).__name__.removesuffix("Exercise").lower()
        lecture = unit_name(kind.lecture) if kind.lecture else ""
        print(f"{kind.name:<32}{answer:<10}{lecture}".rstrip())
        for paragraph in exercise.wording().split("\n\n"):
            laid_out = paragraph.startswith(("```", "|", "- ", "$$"))
            print(textwrap.indent(paragraph if laid_out else textwrap.fill(paragraph, 76), "    "))
        print()


def write_sheet(path: Path, names: Sequence[str], *, title: str | None, own: Path | None) -> None:
    if path.suffix != ".ipynb":
        raise Refusal(f"The sheet comes first, and its name must end in .ipynb, not {path.name}.")
    own_kinds = _declare(own)
    try:
        notebook = new_sheet(names, title or path.stem, path.stem, own_kinds)
    except (TypeError, ValueError) as error:
        raise Refusal(f"{error} `simcourse sheet --list` lists the kinds.") from None
    course = settings.of_course(path.parent)
    in_repository = path.resolve().is_relative_to(ROOT) and (ROOT / ".git").exists()
    place = path.resolve().relative_to(ROOT).as_posix() if in_repository else None
    stamp(notebook, course, path.name, path=place)
    _create(path, nbformat.writes(notebook).encode())
    if place and course.colab_link(place):
        print("Its link to Colab works once you have pushed it to GitHub.")


def print_quiz(path: Path, versions: int) -> None:
    assignment = load(path)
    if assignment.sheet is None:
        raise Refusal(f"{path} is not a sheet. `simcourse export` prints a lecture.")
    quiz, key = (path.with_name(f"{path.stem}-{part}.html") for part in ("quiz", "key"))
    if taken := next((each for each in (quiz, key) if each.exists()), None):
        raise Refusal(f"{taken} exists already. Move it away, and run this again.")
    _create(quiz, paper(assignment, versions, key=False))
    _create(key, paper(assignment, versions, key=True))
