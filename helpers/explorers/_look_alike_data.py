"""The explorer of lab B."""

import numpy as np
from scipy import stats

from simcourse.inputs.arrays import Array
from simcourse.plots.kit import Picture, number
from simcourse.widgets.controls import sampling, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey, span

from .. import plots


def gaussian_copula(*, size: int = 1000, seed: int = 0) -> Explorer:
    """Join two lognormals by a Gaussian copula, and compare their ranks with their values."""
    controls = {
        "rho": slider("ρ", 0.7, -1, 1, 0.05),
        "sigma": slider("σ", 1, 0.1, 1.5, 0.1),
        "dry": slider("dry share", 0, 0, 0.8, 0.05),
    }
    journeys = [
        Journey("Move ρ", {"rho": span(0.9, -0.9, 0.15)}),
        Journey("Raise σ", {"rho": -0.9, "sigma": span(0.1, 1.5, 0.1)}),
        Journey("More dry days", {"dry": span(0, 0.8, 0.05)}),
    ]
    return Explorer(_gaussian_copula, controls | sampling(size, seed), journeys)


def _gaussian_copula(rho: float, sigma: float, dry: float, size: int, seed: int) -> Picture:
    first, noise = np.random.default_rng(seed).standard_normal((size, 2)).T
    second = rho * first + np.sqrt(1 - rho**2) * noise
    values = np.exp(sigma * np.column_stack([first, second]))
    # A fixed count, so that even the smallest sample keeps some wet days.
    values[np.argsort(first)[: round(dry * size)], 0] = 0
    ranks = stats.rankdata(values, axis=0) / size
    return plots.panels(
        _cloud("Ranks", ranks, "rank of {} / n", (-0.03, 1.03)),
        _cloud("Values", values, "{}", (-0.3, 8)),
    )


def _cloud(name: str, points: Array, label: str, box: tuple[float, float]) -> Picture:
    title = f"{name}: correlation {number(np.corrcoef(points.T)[0, 1], 1)}"
    xlabel, ylabel = label.format("X₁"), label.format("X₂")
    return plots.scatter(points, title=title, xlabel=xlabel, ylabel=ylabel, xlim=box, ylim=box)
