"""Judge a sampler: first its law, then the independence of its draws."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from simcourse.checking.declaring import Sign, as_name, each_mistake, either
from simcourse.checking.registry import EXERCISES, has_pencil_part
from simcourse.checking.result import Result
from simcourse.checking.running.calling import PATIENCE, Answer, Simulation
from simcourse.inputs.arrays import Array, as_probability
from simcourse.inputs.components import Component, draw
from simcourse.plots import Picture

from .departures import REPEATS, law_fault, relation
from .drawing import Evidence, Sampler
from .fit import LEVEL, Ordered, alike, far_apart, fit, too_even
from .independence import calls_differ, calls_linked, in_blocks, moments_forced, order_fault
from .report import picture, table
from .targets import Target, as_target

DRAWN_ONCE = (
    "Something is drawn once for the whole call, such as a parameter or a label, so every call "
    "has a different law. Each point needs a draw of its own."
)
IN_BLOCKS = (
    "The components are left in blocks, one after another. The histogram is right, but the "
    "draws are not independent: each place in the array must be free to get any component."
)
FIXED_COUNTS = (
    "Large samples look right, but single draws have the wrong law, as when each component "
    "gets a fixed number of points. Those numbers must be random too."
)
ONE_DRAW = (
    "One draw is repeated all through the sample. Give every one of rng's methods a size, or move "
    "the draw inside the loop, so that each point gets its own."
)
RESEEDS = (
    "Every call returns the same draws, as when a generator is seeded inside the function. Draw "
    "from the rng that is passed in, and make none of your own."
)
PARTLY_RESEEDS = (
    "Some of the randomness is the same in every call, as when it comes from a generator that is "
    "seeded inside the function, or is drawn outside it. Draw everything from rng."
)
FORCED = (
    "The moments are forced: every call has exactly the same mean or sd, as after standardising "
    "the sample. Those of independent draws vary by chance, so leave the draws as they come."
)


@dataclass(frozen=True)
class SamplerExercise:
    target: Target
    mistakes: list[tuple[str, Component | Sign]]
    mixture: bool
    uniforms_only: bool
    edit_ranks = 10

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        sampler = self._sampler(answer, rng)
        evidence, target = sampler.collect(), self.target
        x, (first, view) = evidence.main, next(iter(target.views.items()))
        ordered, figures = self._ordered(x), self._shows_figures(name)
        worst, wrong_law = self._departure(x, ordered) or (first, None)
        mistake = self._law_mistake(evidence, ordered, wrong_law, rng) if wrong_law else None
        wrong_order = None if mistake else order_fault(evidence.sequence)
        if evidence.reseeds:
            mistake, wrong_law = RESEEDS, mistake or wrong_law
        elif wrong_order:
            blocks = self.mixture and in_blocks(evidence.sequence)
            mistake = IN_BLOCKS if blocks else either(self._signs(evidence.sequence))
        elif not mistake:
            mistake = self._call_mistake(evidence, sampler, wrong_law)
        faults = [mistake or wrong_order]
        if wrong_law and (not mistake or evidence.reseeds):
            faults += [wrong_law, None if wrong_order else relation(x, ordered, target, figures)]
        if not any(faults) and too_even(ordered(first), view.law):
            faults = ["The sample follows the law more evenly than independent draws ever would."]

        notes = list(dict.fromkeys(filter(None, faults))) or _praise(evidence)
        notes += [] if evidence.reseeds else sampler.simulate.notes()
        rows = table(x, target) if figures else []
        shown = partial(self._picture, x, worst, bool(wrong_order), figures)
        return Result(name, not any(faults), " ".join(notes), True, mistake, rows, shown)

    def survives(self, answer: Answer, rng: np.random.Generator, effort: int) -> bool:
        sampler = self._sampler(answer, rng)
        x = sampler.ever_longer(PATIENCE / 4)[-1] if effort == 2 else sampler.draw(500 * 20**effort)
        fault = law_fault(x, self._ordered(x), self.target)
        return not fault and (effort == 0 or not order_fault(x[:10_000]))

    def _departure(self, x: Array, ordered: Ordered) -> tuple[str, str] | None:
        return law_fault(x, ordered, self.target)

    def _shows_figures(self, name: str) -> bool:
        return not has_pencil_part(name)  # whose answer they might be

    def _picture(self, x: Array, view: str, in_order: bool, figures: bool) -> Picture:
        shown = picture(x, self.target, view, in_order=in_order)
        return shown if figures else replace(shown, description="Your draws, and the exact law.")

    def _sampler(self, answer: Answer, rng: np.random.Generator) -> Sampler:
        return Sampler(Simulation(answer, rng, self.uniforms_only), self.target.width)

    def _ordered(self, x: Array) -> Ordered:
        return cache(lambda name: np.sort(self.target.views[name].of(x)))

    def _law_mistake(
        self, evidence: Evidence, ordered: Ordered, fault: str, rng: np.random.Generator
    ) -> str | None:
        """Return the known mistake that a wrong law fits."""
        if not np.ptp(evidence.main, axis=0).any() and calls_differ(evidence.batches):
            return ONE_DRAW
        if moments_forced(evidence.batches) and calls_differ(evidence.batches):
            return FORCED  # with heavy tails, forcing the mean moves the whole sample
        if _drawn_once(evidence, fault):
            return DRAWN_ONCE
        sizes = 1000, 100_000  # most are far off, which a small sample shows
        laws = [
            message
            for message, way in self.mistakes
            if not isinstance(way, Sign)
            and all(alike(ordered, draw(message, way, n, rng), self.target) for n in sizes)
        ]
        fitting = laws or self._signs(evidence.main)
        # The few draws of slow code can fit many mistakes, and then they show none.
        return either(fitting) if len(set(fitting)) <= 2 else None

    def _signs(self, x: Array) -> list[str]:
        return [m for m, way in self.mistakes if isinstance(way, Sign) and way.seen(x)][:1]

    def _call_mistake(self, evidence: Evidence, sampler: Sampler, fault: str | None) -> str | None:
        """Return the known mistake that shows only between calls."""
        if _drawn_once(evidence, fault):
            return DRAWN_ONCE
        if moments_forced(evidence.batches):
            return FORCED
        if fault:
            return None
        if self.mixture and self.target.width == 1 and evidence.batches:
            law = self.target.coordinates[0]
            singles = np.sort(np.ravel(sampler.repeat(1, 300, PATIENCE / 3)))
            if fit(singles, law, 5) < LEVEL or far_apart(singles, law.cdf):
                return FIXED_COUNTS
        return PARTLY_RESEEDS if calls_linked(evidence.batches) else None


def _drawn_once(evidence: Evidence, fault: str | None) -> bool:
    # Reused values, or dependence within a call, also make calls differ.
    unexplained = REPEATS not in (fault or "") and calls_differ(evidence.batches)
    return unexplained and not order_fault(evidence.sequence)


def _praise(evidence: Evidence) -> list[str]:
    notes = [f"{len(evidence.main):,} draws fit the exact law, and show no sign of dependence."]
    if len(evidence.main) < 2000:
        notes.append("So few would show only a gross error.")
    if evidence.cut_short:
        notes.append("Faster code, without a loop over the draws, would get a sharper test.")
    return notes


def add_exercise(
    name: str,
    law: Any,
    *,
    mistakes: Mapping[str, Component | list[Component]] | None = None,
    p_zero: float = 0,
    mixture: bool = False,
    uniforms_only: bool = False,
) -> None:
    """Declare an exercise whose answer is a sampler ``(size, rng) -> array``.

    Parameters
    ----------
    name : str
        For `check`. Declaring a name again replaces it.
    law : SciPy distribution
        Of one variable (continuous, or on whole numbers), or `multivariate_normal` or `dirichlet`.
    mistakes : dict, optional
        From the feedback for a known mistake to the law that it produces: a SciPy distribution,
        a function ``(size, rng) -> array``, or a list of them.
    p_zero : float
        Adds a mass at 0 to a continuous law.
    mixture : bool
        Also look for components left in blocks, or given fixed counts.
    uniforms_only : bool
        Hand the answer a generator that offers only uniforms.

    Examples
    --------
    >>> from scipy import stats
    >>> from helpers import check
    >>> add_exercise("wait", stats.expon(scale=1 / 4), mistakes={"A rate.": stats.expon(scale=4)})
    >>> check("wait", lambda size, rng: rng.exponential(4, size)).mistake
    'A rate.'
    """
    name = as_name(name)
    known = each_mistake(mistakes, "the law that the mistake gives")
    if as_probability("p_zero", p_zero) == 1:
        raise ValueError("p_zero must be below 1, or the law plays no part.")
    target, rng = as_target(law, p_zero), np.random.default_rng(0)
    for message, way in known:
        label = f"mistakes[{message!r}]"
        if not isinstance(way, Sign) and draw(label, way, 2, rng)[0].size != target.width:
            raise ValueError(f"{label} must give {target.width} number(s) a draw.")
    EXERCISES[name] = SamplerExercise(target, known, mixture, uniforms_only)
