"""A sampler's exercise whose law is hidden: the student has a sample of it, and no more."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations, groupby
from typing import Any

import numpy as np

from simcourse import plots
from simcourse.checking.registry import EXERCISES
from simcourse.checking.result import Row
from simcourse.inputs.arrays import Array, as_count, brief
from simcourse.inputs.components import Component
from simcourse.inputs.laws import Law
from simcourse.plots.kit import number

from .departures import JOINT, REPEATS, centre_and_spread, law_fault, repeats, support_fault, whole
from .fit import Ordered, counts, unlikely
from .judge import SamplerExercise, add_exercise
from .report import limits

CLOSE = (
    "You are close: the mystery sample alone could hardly show a gap this small. Keep the model, "
    "and try the next round value of one parameter at a time."
)


@dataclass(frozen=True)
class MysteryExercise(SamplerExercise):
    """Judged against the exact law, but every number in its verdict comes from a sample."""

    size: int = 2000
    seed: int = 0
    edits = False  # an edit that mends the answer would give a parameter away

    def sample(self) -> Array:
        # NumPy may change any sampler's stream, but not that of its uniforms.
        u = np.random.default_rng(self.seed).random((self.size, self.target.width))
        assert self.target.from_uniforms
        x = self.target.from_uniforms(u)
        return x.astype(np.int64) if whole(x.ravel()) else x

    def _departure(self, x: Array, ordered: Ordered) -> tuple[str, str] | None:
        found = support_fault(ordered, self.target) or law_fault(x, ordered, self.target)
        if not found:
            return None
        (name, _), names = found, list(self.target.views)[: self.target.width]
        if name not in names or found[1] == JOINT:
            return names[0], _dependence(x, self.target.cov, names)
        given = self.target.views[name].of(self.sample())
        words = _difference(ordered(name), self.target.views[name].law, given)
        return name, words if len(names) == 1 else f"Look at column {names.index(name)}. {words}"

    def _relation(self, x: Array, ordered: Ordered) -> None:
        return None

    def _table(self, x: Array) -> list[Row]:
        return []

    def _picture(self, x: Array, name: str, in_order: bool) -> plots.Picture:
        view, x = self.target.views[name], np.clip(x, -1e12, 1e12)
        both = {"The mystery sample": view.of(self.sample()), "Your draws": view.of(x)}
        ends = np.ravel([limits(values) for values in both.values()])
        xlim = ends.min(), ends.max()
        return plots.panels(
            *(
                plots.histogram(v, bins=40, title=t, xlabel=name, xlim=xlim)
                for t, v in both.items()
            ),
            share=True,
        )


def _difference(ordered: Array, law: Law, given: Array) -> str:
    """Say how a sorted sample departs from `law`, in the terms of its sample `given`."""
    n, zeros = len(ordered), int(np.sum(ordered == 0))
    if whole(ordered) != whole(given):
        who = ("Your draws", "mystery sample's")[:: 1 if whole(ordered) else -1]
        return f"Only the {who[0].lower()} are all whole numbers."
    if not law.discrete and repeats(ordered[ordered != 0]):
        return REPEATS
    notes = centre_and_spread(ordered, law)
    at_zero = float(law.cdf(0) - law.cdf(-1e-300)) if law.discrete else law.p_zero
    if unlikely(zeros, n, at_zero):
        notes.append(f"Too {'many' if zeros > n * at_zero else 'few'} draws are exactly 0.")
    notes += _regions(ordered, law, given)
    if not notes:
        far = ordered[0] if law.cdf(ordered[0]) < 1 - law.cdf(ordered[-1]) else ordered[-1]
        return f"The bulk fits, but not the finer shape or the far tails. You drew {far:.3g}."
    some = np.unique(ordered[:: 1 + n // 500])
    gap = np.abs(np.searchsorted(ordered, some, side="right") / n - law.cdf(some)).max()
    return " ".join([*notes, *[CLOSE] * bool(gap < 1.36 / np.sqrt(len(given)))])


def _regions(ordered: Array, law: Law, given: Array) -> list[str]:
    """Name the stretch with the greatest excess of draws, and that with the greatest lack."""
    cuts = np.quantile(given, [0, 0.01, *np.arange(1, 12) / 12, 0.99, 1], method="lower")
    step = 10 ** np.floor(np.log10(np.ptp(cuts[1:-1]) / 12 or 1))
    edges = np.unique(cuts if law.discrete else np.round(cuts / step) * step)
    due, seen = np.diff([0, *law.cdf(edges), 1]), counts(ordered, edges) / len(ordered)
    error = np.sqrt(np.maximum(due, seen) / len(ordered))
    signs = np.sign(seen - due) * (abs(seen - due) > 3 * error)
    runs = [list(run) for _, run in groupby(range(len(signs)), signs.__getitem__)]
    notes = []
    for sign, word in (1, "many"), (-1, "few"):
        if found := [run for run in runs if signs[run[0]] == sign]:
            run = max(found, key=lambda run: abs((seen - due)[run].sum()))
            ends = [f"above {edges[run[0] - 1]:zg}"] if run[0] else []
            ends += [f"up to {edges[run[-1]]:zg}"] if run[-1] < len(edges) else []
            notes.append(f"Too {word} draws have values {' and '.join(ends)}.")
    return notes


def _dependence(x: Array, cov: Array, names: list[str]) -> str:
    seen, due = np.corrcoef(x.T), cov / np.sqrt(np.outer(np.diag(cov), np.diag(cov)))
    z = (np.arctanh(np.clip(seen, -0.999999, 0.999999)) - np.arctanh(due)) * np.sqrt(len(x))
    notes = [
        f"The correlation of columns {i} and {j}, {number(seen[i, j], 1)} in your draws, is too "
        f"{'high' if z[i, j] > 0 else 'low'}."
        for i, j in combinations(range(len(names)), 2)
        if abs(z[i, j]) > 4
    ]
    return " ".join([JOINT, *(notes or ["The correlations fit, so compare scatter plots."])])


def mystery(name: str) -> Array:
    """Return the sample of a closing problem: the same numbers each time, in a new array.

    Parameters
    ----------
    name : str
        The exercise, as the lecture names it. `check` judges a sampler of its hidden law.
    """
    if not isinstance(name, str) or not isinstance(found := EXERCISES.get(name), MysteryExercise):
        known = [key for key, value in EXERCISES.items() if isinstance(value, MysteryExercise)]
        raise ValueError(f"name must be one of the mysteries {known}, not {brief(name)}.")
    return found.sample()


def add_mystery(
    name: str,
    law: Any,
    *,
    size: int = 2000,
    mistakes: Mapping[str, Component | list[Component]] | None = None,
    p_zero: float = 0,
    mixture: bool = False,
) -> None:
    """Declare a sampler's exercise, as `add_exercise` does, that shows `size` draws for a law."""
    add_exercise(name, law, mistakes=mistakes, p_zero=p_zero, mixture=mixture)
    plain = EXERCISES.pop(name)
    assert isinstance(plain, SamplerExercise)
    if not plain.target.from_uniforms or as_count("size", size) < 100:
        raise ValueError(
            "A mystery needs a normal or a law of one variable, and 100 draws or more."
        )
    EXERCISES[name] = MysteryExercise(**vars(plain), size=size, seed=zlib.crc32(name.encode()))
