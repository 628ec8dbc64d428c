"""A sampler's exercise whose distribution is hidden: the student has only a sample of it."""

import zlib
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from simcourse.checking.catalogue import catalogue, declare
from simcourse.checking.declaring import as_name
from simcourse.checking.exercise import Exercise
from simcourse.inputs.arrays import Array, as_count, brief
from simcourse.inputs.laws import Law

from .departures import JOINT, centre_and_spread, grain_fault, whole
from .fit import Ordered, cdf_gap, counts
from .judge import SamplerExercise, sampler_exercise

if TYPE_CHECKING:
    from simcourse.plots import Picture

CLOSE = (
    "Your distribution is close to the hidden one, whose parameters are round. If yours are not, "
    "try the nearest round values, one at a time. If they are, the structure may be wrong: "
    "another order of the parts, or another family, can give nearly the same distribution."
)


@dataclass(frozen=True)
class MysteryExercise(SamplerExercise):
    """Judged against the exact distribution, but its verdict's numbers come from a sample."""

    size: int = 2000
    seed: int = 0

    @cached_property
    def sample(self) -> Array:
        # NumPy may change any sampler's stream, but not that of its uniforms.
        u = np.random.default_rng(self.seed).random((self.size, self.target.width))
        assert self.target.from_uniforms
        x = self.target.from_uniforms(u)
        return x.astype(int) if whole(x.ravel()) else x  # a browser's bincount takes no int64

    def _departure(self, x: Array, ordered: Ordered) -> tuple[str, str] | None:
        if not (found := super()._departure(x, ordered)):
            return None
        views = self.target.views
        name, fault_in_words = found
        lead = f"Look at {name}. " if self.target.width > 1 else ""
        if JOINT in fault_in_words:
            name, words = next(iter(views)), JOINT
        elif fault := grain_fault(ordered(name), views[name].law):
            return name, lead + fault
        else:
            words = lead + _difference(ordered(name), views[name].law, views[name].of(self.sample))
        if cdf_gap(ordered, self.target) < 0.025:
            words += f" {CLOSE}"
        return name, words

    def _shows_figures(self, name: str) -> bool:
        return False

    def _picture(self, x: Array, view: str, in_order: bool, figures: bool) -> "Picture":
        from simcourse import plots

        given, drawn = (self.target.views[view].of(v) for v in (self.sample, x))
        low, high = np.quantile(given, [0.002, 0.995], method="nearest")
        step = (high - low) / 40
        start = low
        if whole(given):  # each bar is centred on whole numbers
            step = np.ceil((high - low + 1) / 40)
            start = low - 0.5
        edges = start + step * np.arange(2 + (high - low) // step)
        apart = bool(self.target.coordinates[0].p_zero)  # or the zeros would dwarf the rest
        proportions = {
            label: np.histogram(v[v != 0] if apart else v, edges)[0] / len(v)
            for label, v in (("the mystery sample", given), ("your draws", drawn))
        }
        label = f"{view}, without the zeros" if apart else view
        centres = edges[1:] - step / 2
        return plots.lines(centres, proportions, xlabel=label, ylabel="proportion in the bin")


def _difference(ordered: Array, law: Law, given: Array) -> str:
    """Say how a sorted sample departs from `law`, in the terms of its sample `given`."""
    # Thinned, so that a centre or a spread that matches the mystery sample's is not called off.
    step = 1 + len(ordered) // (2 * len(given))
    notes = centre_and_spread(ordered[step // 2 :: step], law) + _regions(ordered, law, given)
    return " ".join(notes) or "The bulk fits, but not the finer shape or the far tails."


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
            where = "exactly 0" if ends == ["at most 0"] and ordered[0] == 0 else " and ".join(ends)
            notes.append(f"Too {word} draws are {where}.")
    return notes


def mystery(name: str) -> Array:
    """Return the sample of a closing problem: the same numbers each time, in a new array.

    Parameters
    ----------
    name : str
        The exercise, as the lecture names it. `check` judges a sampler of its hidden distribution.
    """
    exercises = catalogue().exercises
    if not isinstance(name, str) or not isinstance(found := exercises.get(name), MysteryExercise):
        known = [key for key, value in exercises.items() if isinstance(value, MysteryExercise)]
        raise ValueError(f"name must be one of the mysteries {known}, not {brief(name)}.")
    return found.sample.copy()


def mystery_exercise(name: str, law: Any, *, size: int = 2000, **options: Any) -> Exercise:
    """Return the exercise that `add_mystery` would declare."""
    seed = zlib.crc32(as_name(name).encode())
    plain: Any = sampler_exercise(law, **options)
    if not plain.target.from_uniforms or as_count("size", size) < 100:
        raise ValueError(
            "A mystery needs a normal or a distribution of one variable, and size ≥ 100."
        )
    return MysteryExercise(**vars(plain), size=size, seed=seed)


def add_mystery(name: str, law: Any, *, size: int = 2000, **options: Any) -> None:
    """Declare a `sampler_exercise` whose distribution is hidden: `mystery(name)` shows a sample.

    Parameters
    ----------
    name : str
        For `check` and `mystery`. It also seeds the sample.
    law : SciPy distribution
        Of one variable, or a `multivariate_normal`.
    size : int
        Of the sample: at least 100.
    **options
        As for `sampler_exercise`.
    """
    declare(name, mystery_exercise(name, law, size=size, **options))
