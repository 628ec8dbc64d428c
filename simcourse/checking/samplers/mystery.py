"""A sampler's exercise whose law is hidden: the student has a sample of it, and no more."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from simcourse import plots
from simcourse.checking.registry import EXERCISES
from simcourse.inputs.arrays import Array, as_count, brief
from simcourse.inputs.components import Component
from simcourse.inputs.laws import Law

from .departures import JOINT, REPEATS, centre_and_spread, repeats, whole
from .fit import Ordered, counts, unlikely
from .judge import SamplerExercise, add_exercise

CLOSE = (
    "You are close: no range of values has its share off by more than 0.05. Try the next round "
    "value of one parameter at a time, and if none fits, a model of similar shape."
)


@dataclass(frozen=True)
class MysteryExercise(SamplerExercise):
    """Judged against the exact law, but every number in its verdict comes from a sample."""

    size: int = 2000
    seed: int = 0
    edit_ranks = 0  # an edit that mends the answer would give a parameter away

    @cached_property
    def sample(self) -> Array:
        # NumPy may change any sampler's stream, but not that of its uniforms.
        u = np.random.default_rng(self.seed).random((self.size, self.target.width))
        assert self.target.from_uniforms
        x = self.target.from_uniforms(u)
        return x.astype(np.int64) if whole(x.ravel()) else x

    def _departure(self, x: Array, ordered: Ordered) -> tuple[str, str] | None:
        if not (found := super()._departure(x, ordered)):
            return None
        if JOINT in found[1]:
            return next(iter(self.target.views)), JOINT
        name, view = found[0], self.target.views[found[0]]
        words = _difference(ordered(name), view.law, view.of(self.sample))
        return name, f"Look at {name}. " * (self.target.width > 1) + words

    def _shows_figures(self, name: str) -> bool:
        return False

    def _picture(self, x: Array, view: str, in_order: bool, figures: bool) -> plots.Picture:
        given, drawn = (self.target.views[view].of(v) for v in (self.sample, x))
        low, high = np.quantile(given, [0.002, 0.995], method="nearest")
        step = np.ceil((high - low + 1) / 40) if whole(given) else (high - low) / 40
        edges = low - 0.5 * whole(given) + step * np.arange(2 + (high - low) // step)
        apart = bool(self.target.coordinates[0].p_zero)  # or the zeros would dwarf the rest
        shares = {
            label: np.histogram(v[v != 0] if apart else v, edges)[0] / len(v)
            for label, v in (("the mystery sample", given), ("your draws", drawn))
        }
        label = view + ", without the zeros" * apart
        return plots.lines(edges[1:] - step / 2, shares, xlabel=label, ylabel="share in the bin")


def _difference(ordered: Array, law: Law, given: Array) -> str:
    """Say how a sorted sample departs from `law`, in the terms of its sample `given`."""
    n, zeros = len(ordered), int(np.sum(ordered == 0))
    if whole(ordered) != whole(given):
        yours, its = ("", "not ") if whole(ordered) else ("not ", "")
        return f"Your draws are {yours}all whole numbers, but the mystery's are {its}".strip() + "."
    if not law.discrete and repeats(ordered[ordered != 0]):
        return REPEATS
    if not law.discrete and unlikely(zeros, n, law.p_zero):
        return f"Too {'many' if zeros > n * law.p_zero else 'few'} draws are exactly 0."
    # Thinned, so that a centre or a spread that matches the mystery sample's is not called off.
    step = 1 + n // (2 * len(given))
    notes = centre_and_spread(ordered[step // 2 :: step], law) + _regions(ordered, law, given)
    if not notes:
        far = ordered[0] if law.cdf(ordered[0]) < 1 - law.cdf(ordered[-1]) else ordered[-1]
        return f"The bulk fits, but not the finer shape or the far tails. You drew {far:.3g}."
    some = np.unique(ordered[::step])
    gap = np.abs(np.searchsorted(ordered, some, side="right") / n - law.cdf(some)).max()
    return " ".join([*notes, *[CLOSE] * bool(gap < 0.025)])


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
            ends += [f"at most {edges[run[-1]]:zg}"] if run[-1] < len(edges) else []
            notes.append(f"Too {word} draws are {' and '.join(ends)}.")
    return notes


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
    return found.sample.copy()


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
