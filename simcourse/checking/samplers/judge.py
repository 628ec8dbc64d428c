"""Judge a sampler: first its distribution, then the independence of its draws."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from simcourse.checking.catalogue import declare, has_pencil_part
from simcourse.checking.declaring import Sign, each_mistake, either
from simcourse.checking.exercise import Exercise
from simcourse.checking.result import Result
from simcourse.inputs.arrays import Array, as_probability
from simcourse.inputs.components import Component, draw
from simcourse.inputs.laws import Law

from .departures import REORDERED, REPEATS, law_fault, relation
from .drawing import Evidence, Sampler
from .fit import LEVEL, Ordered, alike, cdf_gap, far_apart, fit, too_even
from .independence import calls_differ, calls_linked, in_blocks, moments_forced, order_fault
from .report import table
from .targets import Target, as_target

if TYPE_CHECKING:
    from simcourse.plots import Picture

DRAWN_ONCE = (
    "Something is drawn once for the whole call, such as a parameter or a label, so every call "
    "has a different distribution. Each point needs a draw of its own."
)
IN_BLOCKS = (
    "The components are left in blocks, one after another. The histogram is right, but the "
    "draws are not independent: each place in the array must be free to get any component."
)
FIXED_COUNTS = (
    "Large samples look right, but single draws have the wrong distribution, as when each "
    "component gets a fixed number of points. Those numbers must be random too."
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
TOO_EVEN = "The sample follows the distribution more evenly than independent draws ever would."

_SLIGHT = 0.03  # a gap between two cdfs that a slightly wrong constant could leave
_SINGLES = (300, 600, 1200, 2400, 4800)  # calls for one draw, in all, after each round


@dataclass(frozen=True)
class SamplerExercise(Exercise):
    target: Target
    mistakes: list[tuple[str, Component | Sign]]
    mixture: bool
    uniforms_only: bool

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        target = self.target
        sampler = Sampler(answer, rng, target.width, self.uniforms_only)
        evidence = sampler.collect()
        x = evidence.main
        ordered = self._ordered(x)
        figures = self._shows_figures(name)
        first, view = next(iter(target.views.items()))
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
            faults = [TOO_EVEN]

        passed = not any(faults)
        notes = _praise(evidence) if passed else list(dict.fromkeys(filter(None, faults)))
        if not evidence.reseeds:
            notes += sampler.simulate.notes()
        lines = [" ".join(notes)]
        if not passed and not mistake:
            lines += self.route()
        rows = table(x, target) if figures else []
        shown = partial(self._picture, x, worst, bool(wrong_order), figures)
        return Result(
            name,
            passed,
            "\n".join(lines),
            True,
            mistake,
            rows,
            shown if self.shows_exact else None,
        )

    def what_to_give(self) -> str:
        width = self.target.width
        shape = "`size` draws" if width == 1 else f"an array of shape `(size, {width})`"
        source = "uniforms from `rng` alone" if self.uniforms_only else "the generator `rng`"
        return f"Give a function `(size, rng)` that returns {shape}, using {source}."

    def tells_slips_apart(self) -> bool:
        # A slip that is given as a sampler cannot be measured without drawing.
        laws = [way for _, way in self.mistakes if hasattr(way, "rvs")]
        return all(self.target.distance(as_target(law, 0)) > 0.0197 for law in laws)

    def _departure(self, x: Array, ordered: Ordered) -> tuple[str, str] | None:
        return law_fault(x, ordered, self.target, self.shows_exact)

    def _shows_figures(self, name: str) -> bool:
        # They might be the answer to a question on paper beside this one.
        return self.shows_exact and not has_pencil_part(name)

    def _picture(self, x: Array, view: str, in_order: bool, figures: bool) -> "Picture":
        from .picture import picture

        shown = picture(x, self.target, view, in_order=in_order)
        if figures:
            return shown
        return replace(shown, description="Your draws, and the exact distribution.")

    def _ordered(self, x: Array) -> Ordered:
        return cache(lambda name: np.sort(self.target.views[name].of(x)))

    def _law_mistake(
        self, evidence: Evidence, ordered: Ordered, fault: str, rng: np.random.Generator
    ) -> str | None:
        """Return the known mistake that a wrong distribution fits."""
        if not np.ptp(evidence.main, axis=0).any() and calls_differ(evidence.batches):
            return ONE_DRAW
        if moments_forced(evidence.batches) and calls_differ(evidence.batches):
            return FORCED  # with heavy tails, forcing the mean moves the whole sample
        if _drawn_once(evidence, fault):
            return DRAWN_ONCE
        sizes = [1000, 100_000]  # most are far off, which a small sample shows
        if len(evidence.main) > sizes[-1] and cdf_gap(ordered, self.target) < _SLIGHT:
            sizes.append(len(evidence.main))  # a slip must fit as sharply as the answer missed
        laws = [
            message
            for message, way in self.mistakes
            if not isinstance(way, Sign)
            and all(alike(ordered, draw(message, way, n, rng), self.target) for n in sizes)
        ]
        fitting = laws or self._signs(evidence.main)
        if (
            fitting
            and not laws
            and relation(evidence.main, ordered, self.target, False) == REORDERED
        ):
            return None  # that accounts for all that is seen, where a sign is only a part of it
        # The few draws of slow code can fit many mistakes, and then they show none.
        return either(fitting) if len(set(fitting)) <= 2 else None

    def _signs(self, x: Array) -> list[str]:
        return [m for m, way in self.mistakes if isinstance(way, Sign) and way.shows_in(x)][:1]

    def _call_mistake(self, evidence: Evidence, sampler: Sampler, fault: str | None) -> str | None:
        """Return the known mistake that shows only between calls."""
        if _drawn_once(evidence, fault):
            return DRAWN_ONCE
        if moments_forced(evidence.batches):
            return FORCED
        if fault:
            return None
        one_variable = self.target.width == 1
        if self.mixture and one_variable and _singles_misfit(sampler, self.target.coordinates[0]):
            return FIXED_COUNTS
        return PARTLY_RESEEDS if calls_linked(evidence.batches) else None


def _singles_misfit(sampler: Sampler, law: Law) -> bool:
    """Tell whether calls for one draw each have another distribution than the mixture.

    With fixed counts they all come from one component, which may be much like the mixture. So
    the calls go on until either the mixture or every component is ruled out.
    """
    parts = [law.scipy] if law.p_zero else getattr(law.scipy, "components", [])
    rivals, singles = [Law(part) for part in parts], np.empty(0)

    def ruled_out(law: Law, level: float) -> bool:
        return fit(singles, law, 5) < level or far_apart(singles, law.cdf)

    for count in _SINGLES:
        if (more := sampler.singles(count - len(singles))) is None:
            break
        singles = np.sort(np.append(singles, more))
        if ruled_out(law, LEVEL):
            return True
        if all(ruled_out(rival, 100 * LEVEL) for rival in rivals):
            break
    return False


def _drawn_once(evidence: Evidence, fault: str | None) -> bool:
    # Reused values, or dependence within a call, also make calls differ.
    unexplained = REPEATS not in (fault or "") and calls_differ(evidence.batches)
    return unexplained and not order_fault(evidence.sequence)


def _praise(evidence: Evidence) -> list[str]:
    draws = len(evidence.main)
    notes = [f"{draws:,} draws fit the exact distribution, and show no sign of dependence."]
    if draws < 2000:
        notes.append("So few would show only a gross error.")
    return notes


def sampler_exercise(
    law: Any,
    *,
    mistakes: Mapping[str, Component | list[Component]] | None = None,
    p_zero: float = 0,
    mixture: bool = False,
    uniforms_only: bool = False,
    statement: str = "",
    steps: str = "",
    solution: str = "",
) -> Exercise:
    """Make an exercise whose answer is a sampler ``(size, rng) -> array``.

    Parameters
    ----------
    law : SciPy distribution
        Of one variable (continuous, or on whole numbers), or `multivariate_normal` or `dirichlet`.
    mistakes : dict, optional
        From the feedback for a known mistake to the distribution that it produces: SciPy's,
        a function ``(size, rng) -> array``, or a list of them.
    p_zero : float
        Adds a mass at 0 to a continuous distribution.
    mixture : bool
        Also look for components left in blocks, or given fixed counts.
    uniforms_only : bool
        Hand the answer a generator that offers only uniforms.
    statement, steps, solution : str
        See `Exercise`.
    """
    known = each_mistake(mistakes, "the distribution that the mistake gives")
    if as_probability("p_zero", p_zero) == 1:
        raise ValueError("p_zero must be below 1, or the distribution plays no part.")
    target, rng = as_target(law, p_zero), np.random.default_rng(0)
    for message, way in known:
        label = f"mistakes[{message!r}]"
        if not isinstance(way, Sign) and draw(label, way, 2, rng)[0].size != target.width:
            raise ValueError(f"{label} must give {target.width} number(s) a draw.")
    return SamplerExercise(
        target, known, mixture, uniforms_only, statement=statement, steps=steps, solution=solution
    )


def add_exercise(
    name: str,
    law: Any,
    *,
    mistakes: Mapping[str, Component | list[Component]] | None = None,
    p_zero: float = 0,
    mixture: bool = False,
    uniforms_only: bool = False,
    steps: str = "",
) -> None:
    """Declare a `sampler_exercise` under a name, for `check`.

    Examples
    --------
    >>> from scipy import stats
    >>> from helpers import check
    >>> add_exercise("wait", stats.expon(scale=1 / 4), mistakes={"A rate.": stats.expon(scale=4)})
    >>> check("wait", lambda size, rng: rng.exponential(4, size)).mistake
    'A rate.'
    """
    exercise = sampler_exercise(
        law,
        mistakes=mistakes,
        p_zero=p_zero,
        mixture=mixture,
        uniforms_only=uniforms_only,
        steps=steps,
    )
    declare(name, exercise)
