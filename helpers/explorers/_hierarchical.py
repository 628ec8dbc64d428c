"""Explorers for lecture 3."""

from dataclasses import replace

import numpy as np
from scipy import stats

from simcourse.inputs.arrays import Array
from simcourse.plots.kit import INK, Frame, Picture, bars, curve, dots, number, numbers, single
from simcourse.widgets.controls import sampling, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey, span
from simcourse.widgets.zoom import top_for, zoomed

from .. import plots


def _groups(rate: float, alpha: float, shape: tuple[int, int], seed: int) -> tuple[Array, ...]:
    """Return σ, μ − μ₀ and X − μ, with a row for each group, from numbers that the seed fixes."""
    first, second, third = np.random.default_rng(seed).spawn(3)
    sigma = np.sqrt(first.standard_exponential((shape[0], 1)) / rate)
    shift = np.sqrt(alpha) * sigma * second.standard_normal((shape[0], 1))
    return sigma, shift, sigma * third.standard_normal(shape)


def shared_or_fresh(*, size: int = 1000, seed: int = 0) -> Explorer:
    """Compare points that share one (σ², μ) with points that each get their own."""
    controls = {
        "rate": slider("rate λ", 1, 0.3, 3, 0.1),
        "mu0": slider("centre μ₀", 5, 0, 10, 0.1),
        "alpha": slider("α", 2, 0, 6, 0.1),
    }
    journeys = [
        Journey("Draw anew", {"seed": range(10)}),
        Journey("With α = 0", {"alpha": 0, "seed": range(10)}),
        Journey("Raise λ, then μ₀", {"rate": span(1, 3, 0.2)}, {"mu0": span(5.5, 8, 0.5)}),
    ]
    return Explorer(_shared_or_fresh, controls | sampling(size, seed), journeys)


def _shared_or_fresh(rate: float, mu0: float, alpha: float, size: int, seed: int) -> Picture:
    sigma, shift, noise = (v[:, 0] for v in _groups(rate, alpha, (size, 1), seed))
    mu, sd = mu0 + shift[0], sigma[0]
    laplace = stats.laplace(mu0, np.sqrt((1 + alpha) / (2 * rate)))
    cases = {
        f"Shared: μ = {number(mu)}, σ = {number(sd)}": (
            mu + sd * noise / sigma,
            stats.norm(mu, sd),
        ),
        f"Fresh: variance {number((1 + alpha) / rate)}": (mu0 + shift + noise, laplace),
    }
    pictures = []
    for title, (x, law) in cases.items():
        peak = law.pdf(law.mean())
        ylim = top_for(peak, (0.48, 1.45))
        picture = plots.histogram(x, law, bins=60, title=title, xlim=(-3, 13), ylim=ylim)
        pictures.append(zoomed(picture, (0, 0.48), peak=peak))
    return plots.panels(*pictures)


def variance_split(*, size: int = 1000, seed: int = 0) -> Explorer:
    """Split the variance of `size` groups into a part between them and a part within them."""
    controls = {"alpha": slider("α", 2, 0, 6, 0.1), "rate": slider("rate λ", 1, 0.7, 3, 0.1)}
    journeys = [
        Journey("Raise α", {"alpha": span(2, 6, 0.2)}),
        Journey("Move λ", {"rate": span(1, 3, 0.2)}),
        Journey("Set α = 0", {"alpha": span(2, 0, 0.2)}),
    ]
    return Explorer(_variance_split, controls | sampling(size, seed, "groups"), journeys)


def _variance_split(alpha: float, rate: float, size: int, seed: int) -> Picture:
    _, shift, noise = _groups(rate, alpha, (size, 15), seed)
    mu, x = 5 + shift[:, 0], 5 + shift + noise
    shown = np.arange(1, 11)
    usual, tops = (-2.5, 12.5), (2.8, 7, 9.5)
    box = usual if (1 + alpha) / rate < 7.01 else (-8, 18)
    strips = single(
        Frame((0.4, 10.6), box, "group", "X", whole=True),
        [
            dots(np.column_stack([np.repeat(shown, 15), x[:10].ravel()])),
            curve(shown, mu[:10], "group's μ", color=INK, ls="none", marker="_", ms=15, mew=2.5),
        ],
        "The first ten groups",
        f"Their centres run from {number(mu[:10].min())} to {number(mu[:10].max())}.",
    )
    title = f"Exact ρ = {number(alpha / (1 + alpha))}"
    twins = plots.scatter(x[:, :2], title=title, xlim=box, ylim=box)
    seen = np.array([np.mean(shift**2), np.mean(noise**2)])
    exact = [alpha / rate, 1 / rate]
    split = single(
        Frame(
            (-0.6, 1.6),
            top_for(max(exact), tops),
            "",
            "variance",
            names=("between", "within"),
            decimals=1,
        ),
        [
            bars(np.arange(3) - 0.5, seen),
            curve([-0.5, 0.5, np.nan, 0.5, 1.5], np.repeat(exact, [3, 2]), "exact", lw=3),
        ],
        f"Total {number(sum(exact))}",
        f"Variance between and within groups: {numbers(seen)}, exactly {numbers(exact)}.",
    )
    views = [
        zoomed(strips, usual),
        zoomed(twins, usual, usual),
        zoomed(split, (0, tops[0]), peak=max(exact)),
    ]
    return replace(plots.panels(*views), widths=(1.5, 1.2, 1))
