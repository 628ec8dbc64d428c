"""Charts of several panels: a sample's joint distribution and its marginals together."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from simcourse.inputs.arrays import Array, as_choice, as_matrix, as_positive
from simcourse.numerals import number, subscript

from .clouds import as_normal, as_points, by_label
from .estimates import bin_edges, kernel_density, sample_lattice
from .extent import bulk, n_outside, settled, span
from .marks import CONTOURS, bars, contours, count_outside, curve, dots, note, polyline
from .picture import Frame, Limits, Mark, Panel, Picture
from .style import BLUE, DASHES, INK, RED, SLIDE_INCHES, SMALLEST
from .words import Source, as_source, cloud_summary, moments, normal_summary, outside_summary


@dataclass(frozen=True)
class _Chart:
    """A sample, and any normal distribution, with what every panel of a chart needs to know."""

    points: Array
    normal: tuple[Array, Array] | None  # its mean and covariance
    words: Source

    @classmethod
    def of(cls, points: Array, mean: Any, cov: Any, source: str) -> "_Chart":
        alone = mean is None and cov is None
        normal = None if alone else as_normal(mean, cov, points.shape[1])
        return cls(settled(points), normal, as_source(source))

    def __post_init__(self) -> None:
        flat = self.normal is not None and np.diag(self.normal[1]).min() == 0
        if flat or np.ptp(self.points, axis=0).min() == 0:
            raise ValueError(
                "Every column of points must vary, and every variance must be above 0."
            )

    def limits(self, i: int) -> Limits:
        """Return limits for the bulk of column i, and for the outer contour if that is near."""
        kept = bulk(self.points[:, i])
        if not self.normal:
            return span(kept)
        mean, cov = self.normal
        reach = 2.45 * np.sqrt(cov[i, i])
        return span(kept, np.clip(mean[i] + [-reach, reach], *span(kept, margin=0.25)))

    def marginal(
        self, i: int, edges: Array | None, *, sideways: bool = False
    ) -> tuple[list[Mark], Limits]:
        """Return the kernel and exact densities, over bars if there are edges, and their limits."""
        x = self.points[:, i]
        grid = np.linspace(*self.limits(i), 151)
        way = -1 if sideways else 1
        marks, top = [], 0.0
        if self.normal:
            mean, variance = self.normal[0][i], self.normal[1][i, i]
            exact = stats.norm.pdf(grid, mean, np.sqrt(variance))
            marks.append(polyline(np.column_stack([grid, exact][::way]), self.law))
            top = exact.max()
        estimate = kernel_density(x, grid)
        smooth = np.column_stack([grid, estimate][::way])
        marks.append(polyline(smooth, "kernel density", color=BLUE, ls=DASHES[1]))
        heights = np.zeros(1)
        if edges is not None:
            heights = np.histogram(x, edges)[0] / np.diff(edges) / len(x)
            marks.append(bars(edges, heights, "", sideways=sideways))
        return marks, (0, 1.08 * max(estimate.max(), top, heights.max()))

    @property
    def law(self) -> str:
        return self.words.law.removesuffix(" distribution")

    def rings(self, both: list[int]) -> list[Mark]:
        if not self.normal:
            return []
        mean, cov = self.normal
        return contours(mean[both], cov[np.ix_(both, both)], self.law)[0]

    def cloud(self, both: list[int], among: int = 0) -> list[Mark]:
        name = "" if self.words.sample == "sample" else self.words.sample
        points = self.points[:, both]
        return [dots(points, name, among=among), *self.rings(both), count_outside(points)]

    def sample_summary(self) -> str:
        outside = n_outside(self.points, *map(self.limits, range(self.points.shape[1])))
        return f"{cloud_summary(self.points)}.{outside_summary(outside)}"

    def law_summary(self) -> str:
        if not self.normal:
            return ""
        return f" {self.words.law.capitalize()}: {normal_summary(*self.normal)}."


def _trend(points: Array) -> tuple[Mark, float, float]:
    """Return the least-squares line of the second column on the first, its intercept and slope."""
    mean, sd, r = moments(points)
    slope, ends = r[0, 1] * sd[1] / sd[0], np.array(span(bulk(points[:, 0]), margin=0))
    heights = mean[1] + slope * (ends - mean[0])
    line = curve(ends, heights, "least squares", color=INK, ls=":", lw=2.5)
    return line, mean[1] - slope * mean[0], slope


def _kernel_contours(points: Array, limits: list[Limits]) -> list[Mark]:
    """Return the contours of a kernel density that hold as much as the exact ones do."""
    low, high = np.transpose(limits)
    scaled = (points - low) / (high - low)
    scaled = scaled[np.all((scaled >= 0) & (scaled <= 1), axis=1)]
    if abs(moments(scaled)[2][0, 1]) > 1 - 1e-9:  # points on a line have no density
        return [dots(points)]
    grid = np.stack(np.meshgrid(*[np.linspace(0, 1, 45)] * 2), axis=-1)
    height = stats.gaussian_kde(scaled.T)(grid.reshape(-1, 2).T).reshape(45, 45)
    outside = 1 - np.minimum(np.array(CONTOURS[::-1]) * len(points) / len(scaled), 0.999)
    levels = np.unique(np.quantile(height, outside, weights=height, method="inverted_cdf"))
    x, y = np.moveaxis(low + (high - low) * grid, -1, 0)
    return [methodcaller("contour", x, y, height, levels, colors=BLUE, linestyles="--", zorder=3)]


def _minus(text: str) -> str:
    return text.replace("-", "−")


def pairs(
    points: ArrayLike,
    mean: ArrayLike | None = None,
    cov: ArrayLike | None = None,
    *,
    upper: str = "correlations",
    names: Sequence[str] | None = None,
    source: str = "draws",
) -> Picture:
    """Draw every pair of coordinates, and each one alone.

    Parameters
    ----------
    points : (n, d) array_like
        With d from 2 to 6.
    mean, cov : array_like, optional
        Add the contours, densities and correlations of N(mean, cov).
    upper : {"correlations", "contours"}
        What stands above the diagonal. With "correlations" the diagonal also gets histograms
        and rugs, and the scatter plots get least-squares lines.
    names : d strings, optional
        For the axes, in place of a data frame's own names or of X₁, X₂, ...
    source : {"draws", "data", "simulated"}
        What to call the points. With the last two, the distribution is called the fitted model.

    Examples
    --------
    >>> pairs([[0, 0], [1, 4], [2, 2]], [1, 2], [[1, 1], [1, 4]])  # doctest: +ELLIPSIS
    Pairs chart of 3 points in 2 dimensions...
    """
    full = as_choice("upper", upper, ("correlations", "contours")) == "correlations"
    points, mean, cov = by_label(points, mean, cov)
    if names is None and all(isinstance(name, str) for name in getattr(points, "columns", [0])):
        names = list(points.columns)
    points = as_matrix("points", points)
    n, d = points.shape
    if not 2 <= d <= 6:
        raise ValueError(f"points must have one point in each row and 2 to 6 columns, not {d}.")
    labels = [f"X{subscript(k + 1)}" for k in range(d)] if names is None else list(map(str, names))
    if len(labels) != d:
        raise ValueError(f"names must name the {d} columns of points, not {len(labels)}.")
    chart = _Chart.of(points, mean, cov, source)
    wrapped = [name if "$" in name else textwrap.fill(name, max(12, 54 // d)) for name in labels]
    cells = [_pair(chart, wrapped, i, j, full) for i in range(d) for j in range(d)]
    parts = (
        "histograms, densities and rugs on the diagonal, scatter plots with least-squares lines "
        "below it and correlations above"
        if full
        else "densities on the diagonal, scatter plots below it and density contours above"
    )
    listed = "" if names is None else f" ({', '.join(labels)})"
    text = (
        f"Pairs chart of {n} {chart.words.points} in {d} dimensions{listed}, with {parts}: "
        f"{chart.sample_summary()}{chart.law_summary()}"
    )
    side = SLIDE_INCHES if d < 5 else 1.3 * d
    return Picture(text, cells, (1,) * d, (1,) * d, (side + 2.3, side), legend_beside=True)


def _pair(chart: _Chart, names: list[str], i: int, j: int, full: bool) -> Panel:
    """Return the panel in row i and column j: coordinate i upwards, against coordinate j."""
    d, x, both = len(names), chart.points[:, j], [j, i]
    bare = "" if i == d - 1 else "x"
    if j > 0 or i == 0:
        bare += "y"
    frame = Frame(
        chart.limits(j),
        chart.limits(i),
        names[j] if i == d - 1 else "",
        names[i] if j == 0 else "",
        square=True,
        bare=bare,
        small=d > 3,
    )
    if i == j:
        bins = min(30, round(1.5 * np.sqrt(len(x))))
        edges = bin_edges(sample_lattice(x), span(bulk(x), margin=0), bins) if full else None
        marks, (_, top) = chart.marginal(i, edges)
        if full:
            marks.append(curve(x, 0 * x - 0.06 * top, ls="none", marker="|", color=BLUE, mew=0.3))
        bottom = -0.13 * top if full else 0  # room for the rug
        frame = replace(frame, y=(bottom, top), ylabel=None if j else "density")
        return Panel(frame, marks)
    if i > j:
        trend = [_trend(chart.points[:, both])[0]] if full else []
        return Panel(frame, chart.cloud(both, among=30 * d**2) + trend)
    if not full:
        rings = _kernel_contours(chart.points[:, both], [frame.x, frame.y])
        return Panel(frame, chart.rings(both) + rings)
    r = moments(chart.points)[2][i, j]
    height = 0.62 if chart.normal else 0.5
    notes = [note(0.5, height, _minus(f"r = {r:z.3f}"), size=18 if d < 4 else 14, color=BLUE)]
    if chart.normal:
        cov = chart.normal[1]
        rho = cov[i, j] / np.sqrt(np.diag(cov))[both].prod()
        exact = _minus(f"{chart.words.exact} {rho:z.3f}")
        notes.append(note(0.5, 0.36, exact, size=SMALLEST, color=RED))
    return Panel(Frame(square=True), notes)


class _Unasked(float):
    """A default, which may give way where the same number from a caller may not."""


_USUAL_WIDTH = _Unasked(0.3)


def regression(
    points: ArrayLike,
    mean: ArrayLike | None = None,
    cov: ArrayLike | None = None,
    *,
    bin_width: float = _USUAL_WIDTH,
    source: str = "draws",
) -> Picture:
    """Draw a scatter plot with its least-squares line, and a histogram along each axis.

    Parameters
    ----------
    points : (n, 2) array_like
    mean, cov : array_like, optional
        The exact distribution, which gives the contours, the densities and the true line.
    bin_width : float
        A width that you give is used as it is, for up to 10,000 bins. The default gives way
        to a column's units, and to the steps of counts and other evenly spaced values.
    source : {"draws", "data", "simulated"}
        As in `pairs`.

    Examples
    --------
    >>> regression([[0, 0], [1, 4], [2, 2]], [1, 2], [[1, 1], [1, 4]])  # doctest: +ELLIPSIS
    Scatter plot of 3 points... Least-squares line: intercept 1.00, slope 1.00...
    """
    points, mean, cov = by_label(points, mean, cov)
    points = as_points("points", points, 2)
    chart = _Chart.of(points, mean, cov, source)
    x, y = chart.limits(0), chart.limits(1)
    edges = [_edges_of_width(column, bin_width) for column in points.T]
    top, top_limits = chart.marginal(0, edges[0])
    right, right_limits = chart.marginal(1, edges[1], sideways=True)
    fitted, intercept, slope = _trend(points)
    ends = np.array(x)
    _, sd, r = moments(points)

    def line(a: float, b: float, finer: float = 1) -> tuple[str, str]:
        return number(a, min(sd[1], 0.5) * finer), number(b, min(sd[1] / sd[0], 0.5) * finer)

    cloud, theirs = chart.cloud([0, 1]), ""
    if chart.normal:
        centre, spread = chart.normal
        true_slope = spread[0, 1] / spread[0, 0]
        true_intercept = centre[1] - true_slope * centre[0]
        cloud.append(curve(ends, true_intercept + true_slope * ends, lw=1))
        kind = "True" if source == "draws" else "Fitted"
        theirs = " {} line: intercept {}, slope {}.".format(kind, *line(true_intercept, true_slope))

    fit = "X₂ = {} + {} X₁".format(*line(intercept, slope, 0.1)).replace("+ -", "− ")
    label = note(
        float(np.interp(0.97 if slope < 0 else 0.03, (0, 1), ends)),  # in the empty corner
        float(np.interp(0.92, (0, 1), y)),
        _minus(f"{fit}\nr = {r[0, 1]:z.3f}"),
        ha="right" if slope < 0 else "left",
        va="top",
    )
    crowded = "" if 0.01 < right_limits[1] < 1000 else "x"  # no room there for long numbers
    cells = [
        Panel(Frame(x, top_limits, ylabel="density"), top),
        Panel(Frame()),
        Panel(Frame(x, y, "X₁", "X₂"), [*cloud, fitted, label]),
        Panel(Frame(right_limits, y, xlabel="density", bare=crowded), right),
    ]
    widths = " and ".join(dict.fromkeys(f"{e[1] - e[0]:.4g}" for e in edges))
    ours = "intercept {}, slope {}".format(*line(intercept, slope))
    text = (
        f"Scatter plot of {len(points)} {chart.words.points}, with histograms of bin width "
        f"{widths} and densities on top and at right: {chart.sample_summary()} "
        f"Least-squares line: {ours}.{theirs}{chart.law_summary()}"
    )
    return Picture(text, cells, (5, 1), (1, 3.6), (7.6, 5.2))


def _edges_of_width(x: Array, asked: float) -> Array:
    (low, high), lattice = span(bulk(x), margin=0), sample_lattice(x)
    width = as_positive("bin_width", asked)
    start = lattice.origin - lattice.step / 2 if lattice else 0
    if asked is _USUAL_WIDTH:
        if not 2 <= (high - low) / width <= 100:
            width = float(f"{(high - low) / 25:.1g}")
        if lattice:
            width = lattice.step * max(1, round(width / lattice.step))
    elif width < (least := max((high - low) / 10_000, 1e-13 * abs(high))):
        raise ValueError(
            f"bin_width = {width:g} is too fine for a column that runs from {low:g} to {high:g}. "
            f"Make it over {least:.2g}, or leave it out, and each column gets a width of its own."
        )
    return start + width * np.arange((low - start) // width, (high - start) // width + 2)
