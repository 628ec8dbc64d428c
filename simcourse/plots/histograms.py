"""A sample of one variable, against its exact distribution or other samples."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcourse.inputs.arrays import Array, as_count, as_probability, as_vector
from simcourse.inputs.laws import Law
from simcourse.numerals import number

from .estimates import MOST_VALUES, Lattice, bin_edges, kernel_density, law_lattice, sample_lattice
from .extent import as_limits, as_places, bulk, n_outside, settled, span
from .law_curves import as_laws, law_marks
from .marks import bars, corner_note, count_outside, curve, rules
from .picture import Frame, Limits, Mark, Picture, panels, single
from .style import BLUE, DASHES, INK, SERIES
from .words import Source, as_source, chance, marks_summary, outside_summary, sample_summary


def histogram(
    x: ArrayLike,
    law: Any = None,
    *,
    bins: int = 30,
    others: Mapping[str, Any] | None = None,
    marks: Mapping[str, ArrayLike] | None = None,
    source: str = "draws",
    title: str = "",
    xlabel: str = "x",
    xlim: ArrayLike | None = None,
    ylim: ArrayLike | None = None,
) -> Picture:
    """Draw a histogram on the scale of a density, under the exact distribution.

    Parameters
    ----------
    x : (n,) array_like
    law : SciPy distribution, optional
        The exact distribution. A discrete one gets a bar for each value, whatever `bins` is.
    bins : int
        Bins across `xlim`, or across the sample. Counts and other evenly spaced values may get
        fewer, so that each bin holds equally many of the possible values.
    others : dict, optional
        More distributions to compare with, by name, or more samples. A sample, of any size, is
        drawn as an outline over the same bins, which then span all the samples.
    marks : dict, optional
        Places for dashed lines, by name.
    source : {"draws", "data", "simulated"}
        What to call the sample. With the last two, the distribution is called the fitted model.
    title, xlabel : str
    xlim, ylim : (low, high), optional
        Draws outside `xlim` still count in the total, so the bars match the density. Without
        `xlim`, far outliers are left outside, and the picture says how many.

    Examples
    --------
    >>> histogram([1.5, 2.5, 6.5], bins=5)
    Histogram of 3 draws of x in 5 bins: mean 3.50, sd 2.65, from 1.50 to 6.50.
    """
    x = as_vector("x", x)
    words = as_source(source)
    places = as_places(marks)
    samples = {}
    if isinstance(others, Mapping):
        samples = {k: as_vector(f"others[{k!r}]", v) for k, v in others.items() if is_sample(v)}
        others = {name: each for name, each in others.items() if name not in samples}
    laws = as_laws(law, others, words)
    return _histogram(x, laws, samples, words, bins, places, title, xlabel, xlim, ylim)


def is_sample(rival: Any) -> bool:
    """Tell a sample from a distribution, where either may be compared with."""
    return isinstance(rival, list | tuple | range) or hasattr(rival, "__array__")


def _histogram(
    x: Array,
    laws: Mapping[str, Law],
    samples: Mapping[str, Array],
    words: Source,
    bins: int,
    places: Mapping[str, Array],
    title: str,
    xlabel: str,
    xlim: ArrayLike | None,
    ylim: ArrayLike | None,
    total: int | None = None,
) -> Picture:
    if not 1 <= as_count("bins", bins) <= 10_000:
        raise ValueError(f"bins must be from 1 to 10000, not {bins}.")
    x = settled(x) if len(x) else x
    given = as_limits("xlim", xlim)
    first = next(iter(laws.values()), None)
    samples = {name: settled(sample) for name, sample in samples.items()}
    edges, step = _bins([x, *samples.values()], first, int(bins), given)
    counts = np.histogram(x, edges)[0]
    # A height is the probability of one value in the discrete case, and otherwise a density.
    widths = np.diff(edges) / (step or 1)
    heights = counts / widths / (total or max(len(x), 1))
    if given is None:
        limits = span(edges, *(at[_in_reach(at, edges)] for at in places.values()))
    else:
        limits = span(edges, margin=0) if step else given

    unit = "bin" if len(counts) == 1 else "bins"
    text = f"Histogram of {len(x)} {words.values} of {xlabel} in {len(counts)} {unit}"
    text += f": {sample_summary(x)}." if len(x) else "."
    outside = len(x) - counts.sum()
    text += outside_summary(outside)
    curves, top, about = law_marks(laws, words, edges, limits, step or 1)
    # The outlines take up the colours where the rival distributions leave off.
    for k, (name, sample) in enumerate(samples.items(), len(laws) - (words.law in laws)):
        found = np.histogram(sample, edges)[0]
        outline = found / widths / len(sample)
        look = {"color": SERIES[k % len(SERIES)], "ls": DASHES[k % len(DASHES)]}
        curves.append(curve(np.repeat(edges, 2), np.r_[0, np.repeat(outline, 2), 0], name, **look))
        top, outside = max(top, outline.max()), outside + len(sample) - found.sum()
        about += f" Outlined, {name}: {len(sample)} values, {sample_summary(sample)}."
        about += outside_summary(len(sample) - found.sum())
    marks = [bars(edges, heights, words.sample), *curves, *rules(places)]
    marks += _left_out(0 if given else outside, places, limits)
    y = as_limits("ylim", ylim) or (0, 1.08 * max(heights.max(), top) or 1)
    if len(cut := (edges[:-1] + np.diff(edges) / 2)[heights > y[1]]):
        marks.append(curve(cut, np.full(len(cut), 0.97 * y[1]), color=INK, marker="^", ls="none"))
        text += f" Bars cut off at the top, and marked with arrowheads: {len(cut)}."
    ylabel = "density"
    if step:
        ylabel = "probability" if edges[1] - edges[0] < 1.5 * step else "probability per value"
    whole = step > 0 and step % 1 == (edges[0] + step / 2) % 1 == 0
    text += about + marks_summary(places, np.ptp(edges) / 5)
    return single(Frame(limits, y, xlabel, ylabel, whole=bool(whole)), marks, title, text)


def _bins(
    samples: Sequence[Array], law: Law | None, bins: int, xlim: Limits | None
) -> tuple[Array, float]:
    """Return the edges, and the step between the distribution's values: 0 unless it is discrete."""
    lattice: Lattice | None
    if law and law.discrete:
        lattice, bins = law_lattice(law), MOST_VALUES
        step = lattice.step
    else:
        lattices = filter(None, map(sample_lattice, samples))
        lattice, step = max(lattices, key=lambda each: each.step, default=None), 0
    if lattice and not xlim:
        kept = np.concatenate([x if np.ptp(x) < bins * lattice.step else bulk(x) for x in samples])
        xlim = kept.min(), kept.max()
    return bin_edges(lattice, xlim or span(*map(bulk, samples), margin=0), bins), step


def _in_reach(places: Array, edges: Array) -> Array:
    """Return which places the axis can stretch to, and still show the shape of the bars."""
    low, high = span(edges, margin=4)
    return (low <= places) & (places <= high)


def _left_out(outside: int, places: Mapping[str, Array], limits: Limits) -> list[Mark]:
    """Own up to the draws that have no bar, and point to the marks beyond the axis."""
    rows = [f"{outside} outside the plot"] if outside else []
    for name, where in places.items():
        rows += [f"← {name}: {number(at, 0)}" for at in where[where < limits[0]]]
        rows += [f"{name}: {number(at, 0)} →" for at in where[where > limits[1]]]
    return [corner_note("\n".join(rows[:6]))] if rows else []


def density(
    x: ArrayLike, law: Any = None, *, source: str = "draws", title: str = "", xlabel: str = "x"
) -> Picture:
    """Draw a kernel density estimate, with the exact density if `law` is given.

    The arguments are those of `histogram`.

    Examples
    --------
    >>> density([1.0, 2.0, 6.0])
    Kernel density of 3 draws of x: mean 3.00, sd 2.65, from 1.00 to 6.00.
    """
    x = settled(as_vector("x", x))
    words = as_source(source)
    limits = span(bulk(x), margin=0.1)
    grid = np.linspace(*limits, 201)
    estimate = kernel_density(x, grid)
    exact, top, about = law_marks(as_laws(law, None, words), words, grid, limits)
    frame = Frame(limits, (0, 1.08 * max(top, estimate.max())), xlabel, "density")
    marks = [
        *exact,
        curve(grid, estimate, words.kernel, color=BLUE, ls=DASHES[1]),
        count_outside(np.column_stack([x, 0 * x])),
    ]
    text = f"Kernel density of {len(x)} {words.values} of {xlabel}: {sample_summary(x)}."
    text += outside_summary(n_outside(x[:, None], limits))
    return single(frame, marks, title, text + about)


def zero_inflated(
    x: ArrayLike,
    p_zero: float,
    component: Any,
    *,
    source: str = "draws",
    title: str = "",
    xlabel: str = "x",
    xlim: ArrayLike | None = None,
    ylim: ArrayLike | None = None,
) -> Picture:
    """Draw the mass at 0 in one panel, and the density of the rest in another.

    Parameters
    ----------
    x : (n,) array_like
    p_zero : float
        The exact probability of 0.
    component : SciPy distribution
        Continuous. The curve is its density times ``1 - p_zero``.
    source, title, xlabel, xlim, ylim
        As in `histogram`. All but the first are for the second panel.

    Examples
    --------
    >>> from scipy import stats
    >>> zero_inflated([0, 0, 0, 2.5], 0.7, stats.expon())  # doctest: +ELLIPSIS
    Panel 1: ... 3 of 4 draws are 0, a proportion of 0.75; the exact probability is 0.70...
    """
    x = as_vector("x", x)
    law = Law(component, as_probability("p_zero", p_zero))
    words = as_source(source)
    if law.discrete:
        raise ValueError("component is discrete, so 0 needs no panel of its own. Use histogram.")
    rest, zeros = x[x != 0], np.mean(x == 0)
    mass = single(
        Frame((-1, 1), (0, 1.05), "", "probability", names=("0",)),
        [
            bars(np.array([-0.4, 0.4]), np.array([zeros]), words.sample),
            curve([-0.6, 0.6], [law.p_zero] * 2),
        ],
        "Mass at 0",
        f"{len(x) - len(rest)} of {len(x)} {words.values} are 0, a proportion of {chance(zeros)}; "
        f"the {words.exact} probability is {chance(law.p_zero)}.",
    )
    if xlim is None and not len(rest):
        xlim = Law(component).quantile(np.array([0.001, 0.999]))
    title = title or f"The rest: area {chance(1 - law.p_zero)}"
    laws = {words.law: law}
    spread = _histogram(rest, laws, {}, words, 40, {}, title, xlabel, xlim, ylim, len(x))
    return replace(panels(mass, spread), widths=(1, 5))
