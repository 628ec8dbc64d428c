"""The picture that goes with a verdict on a sampler."""

from dataclasses import replace

import numpy as np

from simcourse import plots
from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import Law

from .targets import Target


def picture(x: Array, target: Target, name: str, *, in_order: bool) -> plots.Picture:
    """Draw the view `name` against its distribution, with the cloud or the order of the draws."""
    x = np.clip(x, -1e12, 1e12)  # matplotlib cannot draw the largest floats
    values, law = target.views[name].of(x), target.views[name].law
    limits, every = _limits(values, law), slice(None, None, max(1, len(x) // 2000))
    if law.p_zero and not in_order:
        return plots.zero_inflated(values, law.p_zero, law.scipy, xlabel=name, xlim=limits)
    beside = []
    if in_order:
        points = np.column_stack([np.linspace(0, 1, len(x)), values])[every]
        beside = [plots.scatter(points, xlabel="place in the array", ylabel=name, ylim=limits)]
    elif target.width > 1:
        beside = [_cloud(x[every, :2], target)]
    if law.p_zero:
        return beside[0]
    bars = plots.histogram(values, law.scipy, bins=60, xlabel=name, xlim=limits)
    return plots.panels(*beside, bars) if beside else replace(bars, inches=(8.0, 2.8))


def _limits(values: Array, law: Law) -> tuple[float, float]:
    """Return limits that show the bulk of sample and distribution, even with heavy tails."""
    levels = np.array([0.001, 0.1, 0.9, 0.999])
    least, low, high, most = np.array([law.quantile(levels), np.quantile(values, levels)]).T
    reach = 1.2 * (high - low) + law.discrete
    left, right = np.maximum(least, low - reach).min(), np.minimum(most, high + reach).max()
    return float(left), float(max(right, left + law.discrete))


def _cloud(points: Array, target: Target) -> plots.Picture:
    if target.normal_mean is None:
        return plots.scatter(points)
    return plots.scatter(points, target.normal_mean[:2], target.cov[:2, :2])
