"""Explorers for lecture 2."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy import special, stats

from simcourse.inputs.arrays import as_count
from simcourse.plots import kit
from simcourse.plots.kit import BLUE, INK, Frame, Picture, curve, number, numbers, polyline, single
from simcourse.widgets.controls import log_slider, menu, round_stops, sampling, seed_box, slider
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey, span
from simcourse.widgets.tables import matrices
from simcourse.widgets.zoom import zoomed

from .. import plots
from ..linalg import covariance, matrix_root
from ..mvn import gibbs_mvn


def morph(*, size: int = 400, seed: int = 0) -> Explorer:
    """Carry standard normal points Z to μ + SZ, with μ = (4, 2)."""
    roots = {"Cholesky": "cholesky", "eigen": "eigen", "symmetric": "symmetric"}
    controls = {
        "t": slider("Z → μ + SZ", 1, 0, 1, 0.02),
        "sd1": slider("sd s₁", 2, 0.2, 3, 0.1),
        "sd2": slider("sd s₂", 1.5, 0.2, 3, 0.1),
        "rho": slider("ρ", 0.7, -1, 1, 0.05),
        "method": menu("root", roots),
    }
    journeys = [
        Journey("Under each root", *({"method": m, "t": span(0, 1, 0.1)} for m in roots.values())),
        Journey("Move ρ", {"rho": span(0.7, -0.9, 0.1)}),
        Journey("Push ρ to 1", {"rho": span(0.7, 1, 0.05)}, {"method": ["eigen", "symmetric"]}),
    ]
    return Explorer(_morph, controls | sampling(size, seed), journeys)


def _morph(
    t: float, sd1: float, sd2: float, rho: float, method: str, size: int, seed: int
) -> Picture:
    if method == "cholesky" and abs(rho) > 0.999:
        raise ValueError(
            "At ρ = ±1 the covariance is singular, and the Cholesky algorithm stops at a zero "
            "pivot. Choose the eigen or the symmetric root."
        )
    mean, cov = np.array([4, 2]), covariance([sd1, sd2], rho)
    root = matrix_root(cov, method)
    part = (1 - t) * np.eye(2) + t * root
    x = t * mean + np.random.default_rng(seed).standard_normal((size, 2)) @ part.T
    usual, wide = ((-3.5, 11.5), (-3, 7)), ((-7.25, 15.25), (-5.5, 9.5))  # of one shape
    xlim, ylim = usual if sd2 < 2.01 else wide
    cloud = plots.scatter(x, mean, cov, xlim=xlim, ylim=ylim, equal=True)
    cloud = zoomed(kit.overlay(cloud, *kit.compass(2 * part, t * mean)), usual[1], usual[0])
    both = plots.panels(cloud, matrices({"S": root, "Σ": cov}))
    return replace(both, widths=(5, 3), inches=(9.6, 4.0))


def gibbs_path(*, size: int = 60, seed: int = 0) -> Explorer:
    """Follow a Gibbs chain for up to `size` sweeps, one coordinate at a time."""
    if not 1 <= as_count("size", size) <= 20_000:
        raise ValueError(f"size is the number of sweeps, from 1 to 20000, not {size}.")
    controls = {
        "sweeps": slider("sweeps", min(60, size), 0, size, 0.5),
        "rho": slider("ρ", 0.9, -0.99, 0.99, 0.01),
        "start1": slider("start x₁", -3, -5, 5, 0.5),
        "start2": slider("start x₂", 3.5, -5, 5, 0.5),
        "seed": seed_box(seed),
    }
    journeys = [
        Journey("From 0 sweeps", {"sweeps": span(0, 10, 0.5)}, {"sweeps": span(15, 60, 5)}),
        Journey("ρ from 0 to 0.99", {"rho": span(0, 0.9, 0.1)}, {"rho": span(0.93, 0.99, 0.02)}),
        Journey("Move the start of x₁", {"start1": span(-3, 3.5, 0.5)}),
    ]
    return Explorer(partial(_gibbs, int(size)), controls, journeys)


def _gibbs(
    size: int, sweeps: float, rho: float, start1: float, start2: float, seed: int
) -> Picture:
    cov, start = covariance([1, 1], rho), [start1, start2]
    chain = np.vstack([start, gibbs_mvn([0, 0], cov, size, start=start, rng=seed)])
    # A sweep is two moves: X₁ takes its new value first, and X₂ follows.
    moves = np.arange(round(2 * sweeps) + 1)
    path = np.column_stack([chain[(moves + 1) // 2, 0], chain[moves // 2, 1]])
    marks = [
        *kit.contours(np.zeros(2), cov, "exact contours")[0],
        polyline(path, color=BLUE, lw=1, marker="o", ms=4, markevery=2),
        polyline(path[:1], "start", color=INK, ls="none", marker="s", ms=8),
        polyline(path[-2:], color=INK, lw=2.5, marker="o", markevery=[-1]),
    ]
    mover = "X₁" if moves[-1] % 2 else "X₂"
    last = f"{mover} has just moved" if sweeps else "At the start"
    usual = (-3.9, 3.9)
    box = usual if max(map(abs, start)) < 3.9 else (-5.5, 5.5)
    text = f"Path of {sweeps:g} sweeps at ρ = {number(rho)}, from {numbers(start)} to "
    plane = single(Frame(box, box, "X₁", "X₂", True), marks, last, f"{text}{numbers(path[-1])}.")
    views = [zoomed(plane, usual, usual)]
    for name, values, xlabel in ("X₁", path[:, 0], ""), ("X₂", path[:, 1], "sweep"):
        bare = "" if xlabel else "x"
        zero = curve([0, size], [0, 0], color=INK, lw=0.8)
        frame = Frame(
            (0, size), box, xlabel, f"trace of {name}", whole=True, bare=bare, backdrop=(zero,)
        )
        text = f"{name} averages {number(values.mean())} so far."
        views.append(single(frame, [curve(moves / 2, values, color=BLUE, lw=1.5)], "", text))
    return replace(
        plots.panels(*views),
        widths=(1.15, 1),
        heights=(1, 1),
        places=(np.s_[:, 0], (0, 1), (1, 1)),
        inches=(10.0, 4.0),
        legend_beside=True,
    )


def monte_carlo_error(*, size: int = 100, seed: int = 0) -> Explorer:
    """Estimate a probability `size` times over, each time from n draws and with a 95% interval.

    It is the chance that two standard normals with correlation 0.7 both exceed a threshold.
    """
    controls = {
        "n": log_slider("draws n", 100, 10, 100_000),
        "threshold": slider("threshold", 0, 0, 3, 0.5),
    }
    journeys = [
        Journey("Raise n a hundredfold", {"n": round_stops(100, 10_000)}),
        Journey("Draw anew", {"seed": range(10)}),
        Journey("A rare event", {"threshold": 2.5, "seed": range(6)}),
    ]
    return Explorer(_monte_carlo_error, controls | sampling(size, seed, "repeats"), journeys)


def _monte_carlo_error(n: float, threshold: float, size: int, seed: int) -> Picture:
    n = round(n)
    rho = 0.7
    shown = slice(100)
    p = special.ndtr(-threshold) - 2 * special.owens_t(threshold, np.sqrt((1 - rho) / (1 + rho)))
    # The number of hits among n draws is binomial, so the draws themselves are not needed.
    # Inverting its CDF lets a repeat keep its uniform as n moves, and with any version of NumPy.
    estimates = stats.binom.ppf(np.random.default_rng(seed).random(size), n, p) / n
    half_widths = 1.96 * np.sqrt(estimates * (1 - estimates) / n)
    misses = np.sum(abs(estimates - p) > half_widths)
    verb = "misses" if misses == 1 else "miss"
    title = f"{misses} of {size} intervals {verb} the exact {p:.3g}"
    # The axis suits n = 100 whatever n is, so that the intervals are seen to narrow.
    reach = 4.6 * np.sqrt(p * (1 - p) / 100)
    picture = plots.intervals(
        estimates[shown],
        half_widths[shown],
        p,
        title=f"n = {n:,}: {title}",
        xlabel="repeat" if size <= 100 else "the first 100 repeats",
        ylim=(max(p - reach, -0.12 * reach), p + reach),
    )
    (panel,) = picture.panels
    panel = replace(panel, frame=replace(panel.frame, decimals=3))
    return plots.panels(replace(picture, panels=[panel]))
