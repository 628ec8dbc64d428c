"""Points in the plane."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from simcourse.inputs.arrays import Array, as_matrix, as_vector
from simcourse.inputs.labels import match_labels
from simcourse.inputs.symmetric import as_symmetric, spectrum
from simcourse.numerals import numbers, subscript

from .extent import as_limits, bulk, n_outside, settled, span
from .marks import CIRCLE, contours, count_outside, curve, dots, note, polyline
from .picture import Frame, Mark, Picture, single
from .style import GREY, INK, RED, SERIES, SHAPES
from .words import as_source, cloud_summary, moments, normal_summary, outside_summary


def as_points(name: str, value: ArrayLike, width: int) -> Array:
    points = as_matrix(name, value)
    if points.shape[1] != width:
        raise ValueError(
            f"{name} must have one point in each row and {width} columns, not shape {points.shape}."
        )
    return points


def by_label(points: Any, mean: Any, cov: Any) -> list[Any]:
    """Put a labelled mean and cov in the order of the columns of the points."""
    return match_labels({"points": points, "mean": mean, "cov": cov}, square="cov", table="points")


def as_normal(mean: ArrayLike | None, cov: ArrayLike | None, d: int) -> tuple[Array, Array]:
    if mean is None or cov is None:
        raise TypeError("The exact contours need both mean and cov. Give both, or neither.")
    units, values, vectors = spectrum("cov", as_symmetric("cov", cov))
    root = units[:, None] * vectors * np.sqrt(values)
    if len(root) != d:
        raise ValueError(f"cov has shape {root.shape}, but the points call for {(d, d)}.")
    return as_vector("mean", mean, d), root @ root.T


def scatter(
    points: ArrayLike,
    mean: ArrayLike | None = None,
    cov: ArrayLike | None = None,
    *,
    groups: ArrayLike | None = None,
    source: str = "draws",
    title: str = "",
    xlabel: str = "X₁",
    ylabel: str = "X₂",
    xlim: ArrayLike | None = None,
    ylim: ArrayLike | None = None,
    equal: bool = False,
) -> Picture:
    """Draw a scatter plot, with the contours that hold 50% and 95% of N(mean, cov).

    Parameters
    ----------
    points : (n, 2) array_like
    mean, cov : array_like, optional
    groups : (n,) array_like, optional
        A label for each point, such as its species. Each label gets a colour and a shape.
    source : {"draws", "data", "simulated"}
        What to call the points. With the last two, the distribution is called the fitted model.
    title, xlabel, ylabel : str
    xlim, ylim : (low, high), optional
        Without these, far outliers are left outside, and the picture says how many.
    equal : bool
        Give a unit the same length on both axes.

    Examples
    --------
    >>> scatter([[0, 0], [1, 4], [2, 2]])  # doctest: +NORMALIZE_WHITESPACE
    Scatter plot of 3 points (X₁, X₂): means (1.00, 2.00), sds (1.00, 2.00), correlation 0.50.
    """
    points, mean, cov = by_label(points, mean, cov)
    if hasattr(points, "iloc") and points.ndim == 2:
        _, groups = match_labels({"points' index": points.iloc[:, 0], "groups": groups})
    points = settled(as_points("points", points, 2))
    words = as_source(source)
    text = f"Scatter plot of {len(points)} {words.points} ({xlabel}, {ylabel})"
    with_law = mean is not None or cov is not None
    if groups is None:
        # With no distribution there is no legend, so data can hide among simulated panels.
        label = words.sample if with_law and source != "draws" else ""
        clouds, marks = [points], [dots(points, label)]
        text += f": {cloud_summary(points)}."
    else:
        named = _by_group(points, groups)
        clouds, marks = list(named.values()), []
        text += f", all groups pooled: {cloud_summary(points)}."
        for (name, cloud), color, shape in zip(named.items(), cycle(SERIES), cycle(SHAPES)):
            marks.append(dots(cloud, name, among=len(points) // 2, color=color, marker=shape))
            text += f" {name}, {len(cloud)} points: {cloud_summary(settled(cloud))}."
    extent = np.vstack([_corners(cloud) for cloud in clouds])
    about = ""
    if with_law:
        normal = as_normal(mean, cov, 2)
        rings, outer = contours(*normal, words.contours)
        if n_outside(points, span(extent[:, 0]), span(extent[:, 1])):
            # A model fitted to far outliers is as wide as they are, and would squash the rest.
            outer = np.clip(outer, *np.transpose([span(column, margin=1) for column in extent.T]))
        marks, extent = marks + rings, np.vstack([extent, outer])
        about = f" {words.exact.capitalize()} contours: {normal_summary(*normal)}."
    if equal:  # a square box, so that panels match
        centre = (extent.min(axis=0) + extent.max(axis=0)) / 2
        extent = centre + np.array([[-0.5], [0.5]]) * np.ptp(extent, axis=0).max()
    x = as_limits("xlim", xlim) or span(extent[:, 0])
    y = as_limits("ylim", ylim) or span(extent[:, 1])
    if xlim is None or ylim is None:
        marks.append(count_outside(points))
    text += outside_summary(n_outside(points, x, y)) + about
    picture = single(Frame(x, y, xlabel, ylabel, equal), marks, title, text)
    return replace(picture, inches=(6.0, 3.8))


def _corners(points: Array) -> Array:
    """Return the lowest and highest corner of the box that holds the bulk of the points."""
    return np.transpose([(kept.min(), kept.max()) for kept in map(bulk, points.T)])


def _by_group(points: Array, groups: ArrayLike) -> dict[str, Array]:
    """Return each label's points. Labels are sorted, so that they keep their looks across plots."""
    labels = np.asarray(groups)
    if labels.shape != (len(points),):
        raise ValueError(
            f"groups must have one label for each of the {len(points)} points, "
            f"not shape {labels.shape}."
        )
    names, index = np.unique(
        labels if labels.dtype.kind in "iu" else labels.astype(str), return_inverse=True
    )
    if len(names) > 12:
        raise ValueError(f"groups has {len(names)} labels, but at most 12 can be told apart.")
    return {str(name): points[index == k] for k, name in enumerate(names)}


def compass(root: Array, centre: ArrayLike = (0, 0), *, named: bool = False) -> list[Mark]:
    """Show where `root` sends four points of the unit circle."""
    marks = []
    for k, z in enumerate([(1, 0), (0, 1), (-1, 0), (0, -1)]):
        ends = np.array([(0, 0), root @ z]) + np.asarray(centre)
        label = f"z = {z}".replace("-", "−") if named else ""
        look: dict[str, Any] = {"marker": SHAPES[k], "mfc": SERIES[k], "mec": "white", "ms": 11}
        marks.append(polyline(ends, label, color=INK, lw=1.2, markevery=[1], zorder=3, **look))
    return marks


def circle_image(root: ArrayLike, *, title: str = "") -> Picture:
    """Draw the ellipse that a 2×2 matrix makes of the unit circle, and where four points go.

    Examples
    --------
    >>> circle_image([[2, 0], [1, 1]])  # doctest: +ELLIPSIS
    The unit circle becomes an ellipse with semi-axes (2.29, 0.87)...
    """
    root = as_matrix("root", root)
    if root.shape != (2, 2):
        raise ValueError(f"root must be a 2×2 matrix, not of shape {root.shape}.")
    ellipse = CIRCLE @ root.T
    limits = span(ellipse, margin=0.08)
    marks = [polyline(CIRCLE, color=GREY, lw=1, ls=":"), polyline(ellipse)]
    marks += compass(root, named=True)
    axes, reach = np.linalg.svdvals(root), np.abs(root).max(axis=1)
    axes[axes < 1e-13 * axes[0]] = 0  # round-off
    text = (
        f"The unit circle becomes an ellipse with semi-axes {numbers(axes, 0)}. "
        f"(1, 0) goes to {numbers(root[:, 0], reach)} and (0, 1) to {numbers(root[:, 1], reach)}."
    )
    return single(Frame(limits, limits, "x₁", "x₂", True), marks, title, text)


_CORNERS = np.array([(0, 0), (1, 0), (0.5, np.sqrt(3) / 2)])


def simplex(
    shares: ArrayLike,
    alpha: ArrayLike | None = None,
    *,
    title: str = "",
    names: Sequence[str] | None = None,
) -> Picture:
    """Draw three proportions as a point in a triangle, nearest to the corner of the largest.

    Parameters
    ----------
    shares : (n, 3) array_like
        Rows that sum to 1.
    alpha : (3,) array_like, optional
        Adds contours of the exact Dirichlet density.
    title : str
    names : three strings, optional

    Examples
    --------
    >>> simplex([[0.2, 0.3, 0.5], [0.4, 0.3, 0.3]])  # doctest: +ELLIPSIS
    Triangle plot of 2 points: mean proportions (0.30, 0.30, 0.40)...
    """
    shares, alpha = match_labels({"shares": shares, "alpha": alpha}, table="shares")
    shares = as_points("shares", shares, 3)
    if shares.min() < 0 or np.abs(shares.sum(axis=1) - 1).max() > 1e-5:
        raise ValueError("Each row of shares must be 0 or more and sum to 1. Divide it by its sum.")
    names = [f"X{subscript(k)}" for k in (1, 2, 3)] if names is None else names
    if len(names) != 3:
        raise ValueError(f"names must name the 3 corners, not {len(names)}.")
    marks = [polyline(_CORNERS[[0, 1, 2, 0]], color=GREY, lw=1), dots(shares @ _CORNERS)]
    for name, (x, y) in zip(names, _CORNERS, strict=True):
        marks.append(note(x, y + (0.05 if y else -0.055), name))
    mean, sd, _ = moments(settled(shares))
    text = (
        f"Triangle plot of {len(shares)} points: mean proportions {numbers(mean, sd)}, "
        f"sds {numbers(sd, sd)}."
    )
    if alpha is not None:
        marks += _dirichlet_contours(alpha := as_vector("alpha", alpha, 3))
        text += f" Exact density contours: Dirichlet{numbers(alpha, 0)}."
    return single(Frame((-0.06, 1.06), (-0.1, 0.96), equal=True), marks, title, text)


def _dirichlet_contours(alpha: Array) -> list[Mark]:
    # A square grid folded onto the open triangle, finer near the edges, where the density is steep.
    a, b = np.meshgrid(*[(1 - np.cos(np.linspace(0.08, np.pi - 0.08, 70))) / 2] * 2)
    grid = np.stack([(1 - a) * (1 - b), (1 - a) * b, a], axis=-1)
    height = stats.dirichlet.logpdf(grid.reshape(-1, 3).T, alpha).reshape(a.shape)
    mass = np.exp(height - height.max()) * (1 - a) * np.sqrt(a * (1 - a) * b * (1 - b))
    levels = np.quantile(height, [0.05, 0.5], weights=mass, method="inverted_cdf")
    marks = [curve([], [], "exact contours", lw=1.5)]
    if np.ptp(height) > 1e-9:  # a flat density has none
        x, y = np.moveaxis(grid @ _CORNERS, -1, 0)
        look: dict[str, Any] = {"colors": RED, "linewidths": 1.5, "linestyles": "-", "zorder": 3}
        marks.append(lambda ax: ax.contour(x, y, height, np.unique(levels), **look))
    return marks
