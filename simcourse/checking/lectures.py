"""A lecture's list of exercises."""

from collections.abc import Mapping, Sequence

from simcourse.inputs.arrays import as_count

from .verdicts import EXERCISES, LECTURES


def add_lecture(number: int, exercises: Mapping[str, Sequence[str]]) -> None:
    """List a lecture's exercises, for `progress`. Listing a number again replaces its list.

    A sampler that is listed with a question on paper keeps its exact moments out of its verdicts.

    Parameters
    ----------
    number : int
    exercises : dict
        In order, from each exercise's title to the declared names of its parts.
    """
    if not isinstance(exercises, Mapping):
        raise TypeError("exercises must be a dict from each title to a list of declared names.")
    for title, names in exercises.items():
        if isinstance(names, str) or not set(names) <= set(EXERCISES):
            raise ValueError(f"{title!r} needs a list of declared exercises, not {names!r}.")
    listed = {title: list(names) for title, names in exercises.items()}
    LECTURES[as_count("number", number)] = listed


def headings(number: int) -> dict[str, list[str]]:
    """Return the heading of each exercise, as the lecture writes it, and the names of its parts."""
    listed = enumerate(LECTURES[number].items(), 1)
    return {f"Exercise {number}.{k}: {title}": names for k, (title, names) in listed}
