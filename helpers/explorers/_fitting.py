"""The explorer of lab D."""

import numpy as np

from simcourse.inputs.arrays import Array
from simcourse.plots.kit import BLUE, GREEN, INK, Frame, Picture, bars, curve, number, single
from simcourse.widgets.controls import sampling, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey

from .. import plots

_STEPS = 60
_WEIGHT = 0.3  # of the lower component


def em_steps(*, size: int = 1000, seed: int = 0) -> Explorer:
    """Step EM through draws of 0.3 N(−gap/2, 1) + 0.7 N(gap/2, 1)."""
    controls = {
        "step": slider("step", 20, 0, _STEPS, 1),
        "gap": slider("true gap", 4, 1, 5, 0.5),
        "start": slider("starting gap", 2, 0, 4, 0.5),
    }
    journeys = [
        Journey("Step from the start", {"step": range(26)}),
        Journey("With a true gap of 1.5", {"gap": 1.5, "step": range(0, _STEPS + 1, 3)}),
        Journey("With a starting gap of 0", {"start": 0, "step": range(0, _STEPS + 1, 10)}),
    ]
    return Explorer(_em_steps, controls | sampling(size, seed), journeys)


def _parts(x: Array, fit: Array) -> Array:
    """Return each component's weight times its density, in a row for each component."""
    weights, means, sds = fit[:, :, None]
    return np.asarray(weights * np.exp(-0.5 * ((x - means) / sds) ** 2) / sds / np.sqrt(2 * np.pi))


def _climb(x: Array, start: float, steps: int) -> tuple[Array, Array]:
    """Return the last weights, means and sds, and the log-likelihood per draw at each step."""
    fit = np.array([[0.5, 0.5], x.mean() + np.array([-start, start]) / 2, [x.std(), x.std()]])
    parts = _parts(x, fit)
    heights = [np.log(parts.sum(axis=0)).mean()]
    for _ in range(steps):
        shares = parts / parts.sum(axis=0)
        totals = shares.sum(axis=1)
        means = (shares * x).sum(axis=1) / totals
        variances = (shares * (x - means[:, None]) ** 2).sum(axis=1) / totals
        # The floor keeps a component from shrinking onto one draw of a small sample.
        fit = np.array([totals / len(x), means, np.sqrt(variances).clip(min=0.1)])
        parts = _parts(x, fit)
        heights.append(np.log(parts.sum(axis=0)).mean())
    return fit, np.array(heights)


def _em_steps(step: int, gap: float, start: float, size: int, seed: int) -> Picture:
    labels, noise = np.random.default_rng(seed).spawn(2)
    x = np.where(labels.random(size) < _WEIGHT, -gap, gap) / 2 + noise.standard_normal(size)
    fit, heights = _climb(x, start, step)
    gains = heights - heights[0]
    grid, edges = np.linspace(-6, 6, 241), np.linspace(-6, 6, 37)
    lower, upper = _parts(grid, fit)
    mixture = single(
        Frame((-6, 6), (0, 0.4), "x", "density"),
        [
            bars(edges, np.histogram(x, edges)[0] / np.diff(edges) / size),
            curve(grid, lower, "lower", color=INK, ls="--"),
            curve(grid, upper, "upper", color=GREEN, ls=":"),
            curve(grid, lower + upper, "their sum"),
        ],
        f"Fitted weight {fit[0, 0]:.2f}, true {_WEIGHT}",
        f"Two normals over {size} draws, with means {number(fit[1, 0])} and {number(fit[1, 1])}.",
    )
    climb = single(
        Frame((-1, _STEPS + 1), (-0.02, 0.45), "step", "gain for each draw", whole=True),
        [curve(np.arange(step + 1), gains, color=BLUE, marker="o", ms=4)],
        "Log-likelihood",
        f"After {step} steps it has gained {gains[-1]:.3f} for each draw.",
    )
    return plots.panels(mixture, climb)
