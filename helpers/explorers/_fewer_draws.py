"""The explorer of lab A."""

import numpy as np
from scipy import stats

from simcourse.inputs.arrays import Array
from simcourse.plots.kit import BLUE, INK, Frame, Picture, curve, single
from simcourse.widgets.controls import sampling, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey, span

from .. import plots

_RIVER = stats.gumbel_r(4, 0.5)
_WALL = 9
_RUNS = 40


def importance_weights(*, size: int = 1000, seed: int = 0) -> Explorer:
    """Estimate a rare flood's chance 40 times, from `size` draws of a normal proposal each."""
    controls = {
        "centre": slider("centre (m)", 9, 4, 13, 0.5),
        "sd": slider("sd (m)", 1, 0.1, 2, 0.1),
    }
    sizes = [1000, 2000, 3000, 5000, 10_000, 20_000]
    journeys = [
        Journey("Move the centre", {"centre": span(4, 13, 0.5)}),
        Journey("Narrow the proposal", {"sd": span(1, 0.1, 0.1)}),
        Journey("Draw more, with a thin tail", {"sd": 0.1, "size": sizes}),
    ]
    return Explorer(_importance_weights, controls | sampling(size, seed), journeys)


def _importance_weights(centre: float, sd: float, size: int, seed: int) -> Picture:
    # A row for each draw, so that more draws extend the same runs.
    x = centre + sd * np.random.default_rng(seed).standard_normal((size, _RUNS))
    over = x > _WALL
    terms = np.zeros_like(x)
    terms[over] = np.exp(_RIVER.logpdf(x[over]) - stats.norm.logpdf(x[over], centre, sd))
    runs = plots.intervals(
        1e6 * terms.mean(axis=0),
        1e6 * 1.96 * stats.sem(terms),
        1e6 * _RIVER.sf(_WALL),
        title="95% intervals",
        xlabel="run",
        ylabel="floods per million years",
        ylim=(-5, 100),
    )
    return plots.panels(_densities(centre, sd, over), runs)


def _densities(centre: float, sd: float, over: Array) -> Picture:
    levels = np.linspace(2, 15, 521)
    low, high = 1e-9, 10
    proposal = np.maximum(stats.norm.pdf(levels, centre, sd), low / 10)
    return single(
        Frame((2, 15), (low, high), "level (m)", "density, on a log scale", log="y"),
        [
            curve(levels, _RIVER.pdf(levels), "river"),
            curve(levels, proposal, "proposal", color=BLUE),
            curve([_WALL, _WALL], [low, high], "wall", color=INK, ls=":", lw=1.5),
        ],
        f"{over.mean():.0%} of the draws top the wall",
        f"The river's density, and a normal proposal with mean {centre:g} and sd {sd:g}.",
    )
