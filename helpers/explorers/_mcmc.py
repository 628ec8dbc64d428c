"""The explorer of lab C."""

import math
from dataclasses import replace

import numpy as np
from scipy import stats

from simcourse.inputs.arrays import Array
from simcourse.plots.kit import Picture
from simcourse.widgets.controls import log_slider, round_stops, sampling, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey

from .. import plots
from ..mixtures import mixture_law


def metropolis_steps(*, size: int = 2000, seed: int = 0) -> Explorer:
    """Run a Metropolis chain of `size` steps on N(0, 1), or on two such bells with a gap."""
    controls = {
        "step": log_slider("step size h", 1, 0.05, 100),
        "gap": slider("gap between peaks", 0, 0, 12, 1),
    }
    journeys = [
        Journey("Shrink the step", {"step": round_stops(1, 0.05)}),
        Journey("Stretch the step", {"step": round_stops(1, 100)}),
        Journey("Part the peaks", {"gap": range(13)}, {"step": round_stops(1.2, 10)}),
    ]
    return Explorer(_metropolis_steps, controls | sampling(size, seed, "steps"), journeys)


def _chain(step: float, peak: float, size: int, seed: int) -> Array:
    """Return a start at `peak`, and `size` more states, on equal bells at ±`peak`."""

    def log_density(x: float) -> float:
        # The nearer bell is factored out, so that nothing underflows far from both.
        return -((abs(x) - peak) ** 2) / 2 + math.log1p(math.exp(-2 * peak * abs(x)))

    first, second = np.random.default_rng(seed).spawn(2)
    moves, log_uniforms = step * first.standard_normal(size), -second.standard_exponential(size)
    states = [peak]
    for move, log_uniform in zip(moves.tolist(), log_uniforms.tolist(), strict=True):
        x = states[-1]
        accepted = log_uniform < log_density(x + move) - log_density(x)
        states.append(x + move if accepted else x)
    return np.array(states)


def _metropolis_steps(step: float, gap: float, size: int, seed: int) -> Picture:
    peak = gap / 2
    states = _chain(step, peak, size, seed)
    x, rate = states[1:], np.mean(np.diff(states) != 0)
    bells = [stats.norm(-peak), stats.norm(peak)]
    target = mixture_law([0.5, 0.5], bells) if gap else stats.norm()
    box = (-9.9, 9.9) if gap else (-4, 4)  # a tick at −10 would crowd out the label
    trace = plots.lines(
        np.arange(1, size + 1),
        {"the chain": x},
        title=f"Trace: {rate:.0%} accepted",
        xlabel="step",
        ylabel="x",
        ylim=box,
    )
    histogram = plots.histogram(x, target, bins=40, title="Histogram", xlim=box, ylim=(0, 0.55))
    return replace(plots.panels(trace, histogram), widths=(1.5, 1))
