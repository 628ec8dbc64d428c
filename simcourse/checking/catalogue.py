"""All that a course asks, by name, and the one place where the course is loaded."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from typing import Any, TypeAlias

from simcourse.inputs.arrays import brief
from simcourse.notebook import Unit
from simcourse.paths import PROBLEM_BANK

from .declaring import as_name, as_unit
from .exercise import Exercise
from .kinds import Kind, make_kind

Titles: TypeAlias = dict[str, list[str]]  # a lecture's exercises in order, with their parts' names


@dataclass(frozen=True, kw_only=True)
class Lecture:
    """One lecture's or lab's share of the problem bank."""

    number: Unit
    exercises: dict[str, Exercise]
    kinds: list[Kind]
    titles: Titles


@dataclass
class Catalogue:
    exercises: dict[str, Exercise] = field(default_factory=dict)
    kinds: dict[str, Kind] = field(default_factory=dict)
    lectures: dict[Unit, Titles] = field(default_factory=dict)
    # From a pattern in an error's text to what it most often means.
    error_hints: dict[str, str] = field(default_factory=dict)

    def include(self, lecture: Lecture) -> None:
        self.exercises |= lecture.exercises
        self.kinds |= {kind.name: kind for kind in lecture.kinds}
        self.list_lecture(lecture.number, lecture.titles)

    def list_lecture(self, number: Unit, titles: Mapping[str, Sequence[str]]) -> None:
        if not isinstance(titles, Mapping):
            raise TypeError("exercises must be a dict from each title to a list of declared names.")
        for title, names in titles.items():
            if isinstance(names, str) or not set(names) <= set(self.exercises):
                raise ValueError(f"{title!r} needs a list of declared exercises, not {names!r}.")
        listed = {title: list(names) for title, names in titles.items()}
        self.lectures[as_unit("number", number)] = listed


@cache
def catalogue() -> Catalogue:
    """Return the problem bank's catalogue, with whatever has been declared since.

    The bank imports the machinery, so it is loaded by name, as a plug-in is. That waits for the
    first use, so that a notebook starts without it.
    """
    loaded: Catalogue = import_module(PROBLEM_BANK.name).load()
    return loaded


def declare(name: str, exercise: Exercise) -> None:
    """Give an exercise the name by which `check` knows it. Declaring a name again replaces it."""
    if not isinstance(exercise, Exercise):
        raise TypeError(
            f"exercise must be an Exercise, as pencil_exercise makes, not {brief(exercise)}."
        )
    catalogue().exercises[as_name(name)] = exercise


def add_lecture(number: Unit, exercises: Mapping[str, Sequence[str]]) -> None:
    """List a lecture's exercises, for `progress`. Listing a number again replaces its list.

    A sampler that is listed with a question on paper keeps its exact moments out of its verdicts.

    Parameters
    ----------
    number : int or str
        A lecture's number, or a lab's letter.
    exercises : dict
        In order, from each exercise's title to the declared names of its parts.
    """
    catalogue().list_lecture(number, exercises)


def add_kind(
    name: str,
    function: Callable[..., Exercise],
    *,
    parameters: Mapping[str, Iterable[Any]],
    lecture: Unit | None = None,
    where: Callable[..., Any] | None = None,
    revises: Iterable[str] = (),
) -> None:
    """Declare a kind of problem, for `practice` and for homework sheets.

    Parameters
    ----------
    name : str
        Letters, digits and underscores. Declaring a name again replaces it.
    function : function
        From the parameters, by name, to an `Exercise` with a statement and a solution. It must
        draw nothing at random.
    parameters : dict
        From each parameter's name to a list or a range of its values. Each combination is a
        version, unless a known mistake gives nearly the right answer there.
    lecture : int or str, optional
        The number of the lecture that teaches it, or the letter of the lab.
    where : function, optional
        Given the parameters by name, tells whether to offer that version.
    revises : list of str
        The lectures' exercises whose verdicts count for this kind, when `practice` chooses.
    """
    catalogue().kinds[name] = make_kind(
        name, function, parameters=parameters, lecture=lecture, where=where, revises=revises
    )


def kind_named(name: str) -> Kind:
    kinds = catalogue().kinds
    if name in kinds:
        return kinds[name]
    revising = [kind.name for kind in kinds.values() if name in kind.revises]
    nearest = revising or get_close_matches(name.lower(), kinds, n=1, cutoff=0)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise ValueError(f"There is no kind of problem called {name!r}.{hint}")


def headings(number: Unit) -> Titles:
    """Return the heading of each exercise, as the lecture writes it, and the names of its parts."""
    listed = enumerate(catalogue().lectures[number].items(), 1)
    return {f"Exercise {number}.{k}: {title}": names for k, (title, names) in listed}


def has_pencil_part(name: str) -> bool:
    """Tell whether a lecture sets this exercise together with a question on paper."""
    course = catalogue()
    listed = (names for titles in course.lectures.values() for names in titles.values())
    parts = [part for names in listed if name in names for part in names]
    return any(not course.exercises[part].takes_code for part in parts)
