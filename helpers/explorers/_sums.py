"""Explorers for lecture 5."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import Law
from simcourse.plots import kit
from simcourse.plots.kit import Frame, Picture, bars, curve, number, sample_summary, single
from simcourse.widgets.controls import log_slider, menu, round_stops, sampling, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey, span
from simcourse.widgets.zoom import top_for, zoomed

from .. import plots
from ._mixtures import NORMALS_XLIM, mix_two_normals, two_normals


def mixture_or_sum(*, size: int = 2000, seed: int = 0) -> Explorer:
    """Put a mixture of two normals beside their sum with the same weights."""
    journeys = [
        Journey("Move the means apart", {"mean1": span(-1, -5, 0.2), "mean2": span(5, 7, 0.1)}),
        Journey("The narrowest sum", {"w": span(1, 0, 0.05)}, {"w": span(0.05, 0.2, 0.05)}),
        Journey("Equal parts", {"w": 0.5, "mean1": span(-1, 5, 0.6), "sd1": span(2, 1, 0.1)}),
    ]
    return Explorer(_mixture_or_sum, two_normals() | sampling(size, seed), journeys)


def _mixture_or_sum(**settings: Any) -> Picture:
    both, mixed, mixture = mix_two_normals(**settings)
    w, variances = mixture.weights, [part.var() for part in mixture.components]
    normal = stats.norm(mixture.mean(), np.sqrt(w**2 @ variances))
    mean = mixture.mean()
    peaks = normal.pdf(mean), *mixture.pdf([settings["mean1"], settings["mean2"], mean])
    look: dict[str, Any] = {"xlim": NORMALS_XLIM, "ylim": top_for(max(peaks), (0.52, 0.93))}
    pictures = [
        plots.histogram(
            x,
            law,
            bins=55,
            marks={"mean": mean},
            title=f"{name}: variance {number(law.var())}",
            **look,
        )
        for name, x, law in (("Mixture", mixed, mixture), ("Weighted sum", both @ w, normal))
    ]
    return plots.panels(*(zoomed(picture, (0, 0.52), peak=max(peaks)) for picture in pictures))


class _Term(NamedTuple):
    from_uniform: Callable[[Array], Array]
    law_of_sum: Callable[[int], Any]
    centre: float
    scale: float


_TERMS = {
    "exponential": _Term(lambda u: -np.log1p(-u), stats.gamma, 1, 1),
    "uniform": _Term(lambda u: u, stats.irwinhall, 0.5, 12**-0.5),
    "fair coin": _Term(lambda u: u < 0.5, lambda n: stats.binom(n, 0.5), 0.5, 0.5),
    "rare event": _Term(lambda u: u < 0.05, lambda n: stats.binom(n, 0.05), 0.05, 0.0475**0.5),
    "Cauchy": _Term(lambda u: np.tan(np.pi * (u - 0.5)), lambda n: stats.cauchy(0, n), 0, 1),
}


def sum_of_terms(*, size: int = 3000, seed: int = 0) -> Explorer:
    """Add n independent terms of a chosen kind, and compare the sum with a normal."""
    names = {name: name for name in _TERMS}
    controls = {"n": slider("terms n", 2, 1, 60, 1), "law": menu("each term", names)}
    counts = [1, 2, 3, 4, 6, 8, 12, 16, 20, 25, 30, 40, 50, 60]
    uniforms = {"law": "uniform", "n": counts[:4]}
    journeys = [
        Journey("Uniform, then exponential", uniforms, {"law": "exponential", "n": counts[:-3]}),
        Journey("The rare event", {"law": "rare event", "n": counts}),
        Journey("The Cauchy distribution", {"law": "Cauchy", "n": counts}),
    ]
    return Explorer(_sum_of_terms, controls | sampling(size, seed), journeys)


def _sum_of_terms(n: int, law: str, size: int, seed: int) -> Picture:
    term = _TERMS[law]
    exact = Law(term.law_of_sum(n))
    centre, scale = n * term.centre, np.sqrt(n) * term.scale
    # A row for each term, so that one more term leaves the earlier ones as they were.
    z = (term.from_uniform(np.random.default_rng(seed).random((n, size))).sum(0) - centre) / scale
    grid = np.linspace(-5, 5, 301)
    if exact.discrete:
        edges = (np.arange(n + 2) - 0.5 - centre) / scale
        x, y = (edges[1:] + edges[:-1]) / 2, scale * exact.scipy.pmf(np.arange(n + 1))
    else:
        edges, x, y = grid[::6], grid, scale * exact.pdf(centre + scale * grid)
    marks = [
        bars(edges, np.histogram(z, edges)[0] / size / np.diff(edges)),
        curve(x, y, "exact distribution", marker="o" if exact.discrete else ""),
        curve(grid, stats.norm.pdf(grid), "standard normal", color=kit.GREEN, ls=kit.DASHES[1]),
    ]
    tops = (0.65, 1.2)
    frame = Frame((-5, 5), top_for(y.max(), tops), "the sum, centred and rescaled", "density")
    text = f"Histogram of {size} sums, under their exact distribution and N(0, 1): "
    picture = single(frame, marks, f"Sum of {n}: {law}", f"{text}{sample_summary(z)}.")
    return plots.panels(zoomed(picture, (0, tops[0]), peak=y.max()))


def dirichlet(*, size: int = 1000, seed: int = 0) -> Explorer:
    """Move the shapes of a Dirichlet distribution, seen whole and through its first proportion."""
    labels = {"a1": ("α₁", 3), "a2": ("α₂", 2), "a3": ("α₃", 4)}
    controls = {name: log_slider(label, at, 0.1, 100) for name, (label, at) in labels.items()}
    higher = {"a1": [40, 60, 80, 100], "a2": [4, 6, 8, 10], "a3": [8, 12, 15, 20]}
    journeys = [
        Journey("Raise α₁, then all", {"a1": round_stops(3, 20)}, higher),
        Journey("Lower α₂", {"a2": round_stops(2, 0.1)}),
        Journey("Swap α₂ and α₃", {"a2": [1, 3, 5, 6, 8, 10], "a3": [10, 8, 6, 5, 3, 1]}),
    ]
    return Explorer(_dirichlet, controls | sampling(size, seed), journeys)


def _dirichlet(a1: float, a2: float, a3: float, size: int, seed: int) -> Picture:
    # Inverting the CDF lets each gamma keep its uniform as its shape moves.
    gammas = stats.gamma.ppf(np.random.default_rng(seed).random((size, 3)), [a1, a2, a3])
    proportions = gammas / gammas.sum(axis=1, keepdims=True)
    title = f"X₁ is Beta({a1:.3g}, {a2 + a3:.3g})"
    beta = stats.beta(a1, a2 + a3)
    peak = 30 * np.diff(beta.cdf(np.linspace(0, 1, 31))).max()
    ylim = top_for(peak, (3.4, 9.9, 33))
    first = plots.histogram(
        proportions[:, 0], beta, title=title, xlabel="X₁", xlim=(0, 1), ylim=ylim
    )
    both = plots.panels(
        plots.simplex(proportions, [a1, a2, a3]), zoomed(first, (0, 3.4), peak=peak)
    )
    # The triangle has no axes, so it also takes the room of the histogram's labels.
    grid: dict[str, Any] = {"heights": (1, 0.01), "places": (np.s_[:, 0], (0, 1))}
    return replace(both, widths=(3, 2), inches=(10.0, 4.0), legend_beside=True, **grid)
