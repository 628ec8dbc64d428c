"""Kinds of problem, and the version of one that a seed gives."""

import hashlib
import inspect
import numbers
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from simcourse.checking.declaring import as_unit
from simcourse.checking.exercise import NUMBERS_ARE_FIXED, Exercise, SlipPasses
from simcourse.inputs.arrays import brief
from simcourse.notebook import Unit

# Records and sheets hold seeds, so a seed must give the same problem in every release. Another
# way of choosing needs another number, and this one must then stay for what was stored with it.
SEEDS = 1
_TRIES = 1000


def as_seed(seed: Any) -> str:
    """Return a seed as text, so that 7, 7.0 and "7" are one seed."""
    if isinstance(seed, str):
        return unicodedata.normalize("NFC", seed)
    if isinstance(seed, numbers.Integral):
        return str(int(seed))
    if isinstance(seed, numbers.Real):
        return str(int(float(seed))) if float(seed).is_integer() else repr(float(seed))
    raise TypeError(f"seed must be a number or a text, not {brief(seed)}.")


def scrambled(*words: object) -> int:
    """Return a large number that depends on the words alone, and on no library's generator."""
    text = "\n".join(map(str, (SEEDS, *words)))
    return int.from_bytes(hashlib.sha256(text.encode("utf-8", "surrogatepass")).digest())


@dataclass(frozen=True)
class Kind:
    name: str
    function: Callable[..., Exercise]
    parameters: Mapping[str, Sequence[Any]]
    where: Callable[..., Any] | None
    lecture: Unit | None
    revises: tuple[str, ...]

    def _exercise(self, values: Mapping[str, Any]) -> Exercise:
        exercise = self.function(**values)
        if not (isinstance(exercise, Exercise) and exercise.statement and exercise.solution):
            raise TypeError(
                f"The function of the kind {self.name!r} must return an Exercise with a statement "
                "and a solution, as pencil_exercise(..., statement=..., solution=...) does."
            )
        return exercise

    def offered(self, values: Mapping[str, Any]) -> Exercise | None:
        """Return the version with these values, or None if it is not one to set."""
        if self.where and not self.where(**values):
            return None
        try:
            exercise = self._exercise(values)
        except SlipPasses:
            return None
        return exercise if exercise.tells_slips_apart() else None

    def fixed(self, values: Mapping[str, Any]) -> Exercise:
        """Return the version with these values, even if a slip gives the right answer there."""
        token = NUMBERS_ARE_FIXED.set(True)
        try:
            return self._exercise(values)
        finally:
            NUMBERS_ARE_FIXED.reset(token)

    def draws(self, seed: str, *, sheet: bool = False) -> Iterator[dict[str, Any]]:
        """Yield the different values that a seed draws and `where` allows. The key has no say."""
        # A sheet's seeds are apart, or `practice` would work a student's homework for them.
        key, drawn = f"sheet/{self.name}" if sheet else self.name, set()
        for attempt in range(_TRIES):
            places = {
                name: scrambled(key, seed, attempt, name) % len(choices)
                for name, choices in self.parameters.items()
            }
            if (version := tuple(places.values())) not in drawn:
                drawn.add(version)
                values = {name: self.parameters[name][k] for name, k in places.items()}
                if not self.where or self.where(**values):
                    yield values

    def version(self, seed: str, *, sheet: bool = False) -> Exercise:
        """Return the first version drawn in which every known slip is clear of the answer."""
        for values in self.draws(seed, sheet=sheet):
            if exercise := self.offered(values):
                return exercise
        raise ValueError(
            f"The kind {self.name!r} has no version to offer in {_TRIES} tries: `where` refuses "
            "each, or a known mistake gives nearly the right answer. Widen its parameters."
        )


def _as_choices(name: str, choices: Any) -> Sequence[Any]:
    # A set has no order, so a seed would give another problem in each process.
    if isinstance(choices, str | set | frozenset) or not isinstance(choices, Iterable):
        raise TypeError(f"parameters[{name!r}] must be a list or a range, not {brief(choices)}.")
    if hasattr(choices, "tolist"):
        choices = choices.tolist()  # NumPy's numbers print differently from version to version
    listed = choices if isinstance(choices, range) else list(choices)
    if not listed:
        raise ValueError(f"parameters[{name!r}] is empty. Give it at least one value.")
    return listed


def make_kind(
    name: str,
    function: Callable[..., Exercise],
    *,
    parameters: Mapping[str, Iterable[Any]],
    lecture: Unit | None = None,
    where: Callable[..., Any] | None = None,
    revises: Iterable[str] = (),
) -> Kind:
    """Return the kind that `add_kind` would declare."""
    if not (isinstance(name, str) and name.isidentifier()):
        raise TypeError(f"name must be letters, digits and underscores, not {brief(name)}.")
    if not isinstance(parameters, Mapping):
        raise TypeError("parameters must be a dict from each parameter's name to its values.")
    if isinstance(revises, str):
        raise TypeError(f"revises must be a list of names, such as [{revises!r}].")
    choices = {key: _as_choices(key, values) for key, values in parameters.items()}
    for label, given in {"function": function, "where": where or function}.items():
        try:
            inspect.signature(given).bind(**choices)
        except TypeError as error:
            raise TypeError(f"{label} must take the parameters {list(choices)}: {error}.") from None
    unit = None if lecture is None else as_unit("lecture", lecture)
    return Kind(name, function, choices, where, unit, tuple(revises))
