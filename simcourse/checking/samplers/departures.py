"""Say how a sample departs from the exact distribution."""

from itertools import combinations, permutations

import numpy as np

from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import QUARTILES, Law

from .fit import LEVEL, Ordered, counts, entangled, gap_from, misfits, unlikely
from .targets import Target

REPEATS = (
    "Many values repeat, which a continuous distribution never does. Are they rounded? Is a draw "
    "made without a size, and used many times? Does rng.choice resample them, with replacement?"
)
WHOLE = (
    "Every value is a whole number, but this distribution is continuous. Are they stored in an "
    "array of integers, such as np.full(size, 10) or np.zeros_like(labels), which cuts off "
    "fractions? Or are labels or counts returned?"
)
FRACTIONS = "Some draws have fractions, but this distribution gives whole numbers only."
LOC = "If it comes from SciPy: after the shapes, the first argument is loc, a shift, and not scale."

JOINT = (
    "Each coordinate has the right distribution alone, but the dependence between them is wrong."
)
REORDERED = "The columns are in the wrong order."


def law_fault(x: Array, ordered: Ordered, target: Target, bounds: bool) -> tuple[str, str] | None:
    """Return the view that departs most from its distribution, and how, or None if none does.

    A coordinate comes before any function of several. The words give the ends of the
    distribution's range only if `bounds` is true.
    """
    names = list(target.views)
    for name, law in zip(names, target.coordinates, strict=False):
        if fault := _impossible(ordered(name), law, bounds):
            return name, f"{'The sample' if target.width == 1 else name} holds {fault}"
    if target.sums_to_one and (gaps := abs(x.sum(axis=1) - 1)).max() > 1e-5:
        return names[0], (
            f"The proportions in a row must sum to 1, but one row sums to "
            f"{x[gaps.argmax()].sum():.3g}. They must all be parts of one whole: the gaps between "
            "cuts, say, not the cuts."
        )
    if worst := _worst(names[: target.width], ordered, target):
        name, fault = worst
        return name, fault if target.width == 1 else f"Look at {name}. {fault}"
    if worst := _worst(names[target.width :], ordered, target):
        return worst[0], f"{JOINT} It shows in {worst[0]}."
    return (names[0], JOINT) if entangled(x, target) else None


def _worst(names: list[str], ordered: Ordered, target: Target) -> tuple[str, str] | None:
    """Return the faulty view whose cdf is furthest off, and its fault."""
    laws = {name: target.views[name].law for name in names}
    faults = {
        name: fault
        for name, law in laws.items()
        if (fault := grain_fault(ordered(name), law) or _misfit(ordered(name), law))
    }
    if len(faults) > 1:
        return max(faults.items(), key=lambda item: gap_from(ordered(item[0]), laws[item[0]]))
    return next(iter(faults.items()), None)


def whole(values: Array) -> bool:
    return bool(values[0] == np.rint(values[0]) and np.all(values == np.rint(values)))


def _impossible(ordered: Array, law: Law, bounds: bool) -> str | None:
    low, high = (min(law.low, 0), max(law.high, 0)) if law.p_zero else (law.low, law.high)
    if ordered[0] < low:
        value, limit = ordered[0], f"below {low:g}" if bounds else "so low"
    elif ordered[-1] > high:
        value, limit = ordered[-1], f"above {high:g}" if bounds else "so high"
    else:
        return None
    return f"{value:.4g}, but this distribution gives nothing {limit}."


def grain_fault(ordered: Array, law: Law) -> str | None:
    """Say what is wrong with the sample's zeros, whole numbers or repeats."""
    n, zeros = len(ordered), int(np.sum(ordered == 0))
    if law.discrete:
        return FRACTIONS if whole(law.some_values()) and not whole(ordered) else None
    rest = ordered[ordered != 0] if law.p_zero else ordered
    if len(rest) > 1 and ordered[0] < ordered[-1] and whole(rest):
        return WHOLE
    if law.p_zero and unlikely(zeros, n, law.p_zero):
        return f"Too {'many' if zeros > n * law.p_zero else 'few'} draws are exactly 0."
    if not law.p_zero and 0.01 * n < zeros < n and zeros > 5:
        return (
            f"A proportion of {zeros / n:.3f} is exactly 0, which this distribution never gives. "
            "Are some places never filled, as when each component tosses a coin of its own? Or are "
            "values clipped?"
        )
    return REPEATS if np.sum(rest[1:] == rest[:-1]) > 0.3 * len(rest) else None  # float32 has a few


def _misfit(ordered: Array, law: Law) -> str | None:
    if misfits(ordered, law):
        return " ".join(centre_and_spread(ordered, law)) or _tails(ordered, law)
    least, most = ordered[[0, -1]]
    for value, beyond in (least, law.cdf(least)), (most, 1 - law.cdf(np.nextafter(most, -np.inf))):
        if len(ordered) * beyond < LEVEL / 10:
            return f"The sample holds {value:.4g}, which is too far out in the tail."
    return None


def centre_and_spread(ordered: Array, law: Law) -> list[str]:
    """Say which way each is off. A long tail can pull a moment one way and the bulk the other."""
    n, (mean, variance) = len(ordered), law.moments()
    exact, seen = law.quantile(QUARTILES), np.quantile(ordered, QUARTILES)
    width = max(np.ptp(exact), np.ptp(seen))
    median = _way(seen[1] - exact[1], 1.5 * width / np.sqrt(n))
    middle = _way(np.ptp(seen) - np.ptp(exact), 1.5 * width / np.sqrt(n))
    centre, spread = median, middle
    if np.isfinite(variance):
        # Between two humps, chance moves a median far. So the count on each side must be off too.
        below = int(counts(ordered, exact[1:2])[0])
        median *= unlikely(below, n, float(law.cdf(exact[1])))
        squares = (ordered - ordered.mean()) ** 2
        centre = _way(ordered.mean() - mean, np.sqrt(max(variance, squares.mean()) / n))
        spread = _way(squares.mean() - variance, max(squares.std(), variance) / np.sqrt(n))
    height, size, notes = {1: "high", -1: "low"}, {1: "large", -1: "small"}, []
    if centre * median < 0:
        notes.append(f"The median is too {height[median]}, but the mean is too {height[centre]}.")
    elif centre:
        notes.append(f"The centre is too {height[centre]}.")
    elif median and not law.discrete and abs(seen[1] - exact[1]) > width / 20:
        notes.append(f"The median is too {height[median]}.")
    if spread * middle < 0:
        notes.append(
            f"The gap between the quartiles is too {size[middle]}, but the variance is too "
            f"{size[spread]}."
        )
    elif spread:
        notes.append(f"The spread is too {size[spread]}.")
    return notes


def _way(gap: float, error: float) -> int:
    """Return the sign of a gap, or 0 if chance could explain it."""
    return int(np.sign(gap)) if abs(gap) > 4 * error else 0


def _tails(ordered: Array, law: Law) -> str:
    n, edges = len(ordered), law.quantile(np.array([0.005, 0.995]))
    chance, outside = 1 - np.ptp(law.cdf(edges)), n - counts(ordered, edges)[1]
    if chance < 0.05 and unlikely(outside, n, chance):  # counts may have just one tail
        return f"The tails are too {'heavy' if outside > n * chance else 'light'}."
    return "The centre and spread are about right, but the shape is not."


def relation(x: Array, ordered: Ordered, target: Target, figures: bool) -> str | None:
    """Say how a wrong sample relates to the right one: with no exact number, unless `figures`."""
    if len(x) < 2000:  # almost any story would fit
        return None
    if target.width > 1:
        return _joint_relation(x, target)
    return _moved(ordered(next(iter(target.views))), target.coordinates[0], figures)


def _moved(ordered: Array, law: Law, figures: bool) -> str | None:
    levels = np.array([0.1, 0.5, 0.9])
    exact, seen = law.quantile(levels), ordered[(levels * len(ordered)).astype(int)]
    if not np.ptp(exact) or not np.ptp(seen):
        return None
    # Thinning the sorted sample forgives the error in the fitted shift and scale.
    some, shift, scale = ordered[4::8], np.median(seen - exact), np.ptp(seen) / np.ptp(exact)
    if not misfits(some, law):
        return None
    shifted = f"every draw is shifted by {shift:+.3g}." if figures else "every draw is shifted."
    if np.isfinite(law.low) and shift > 0:
        shifted += f" {LOC}"
    times = f"{scale:#.3g} times" if figures else "a multiple of"
    for back, words in (
        (-some[::-1], "the sign of every draw is wrong."),
        (some - shift, shifted),
        (some / scale, f"every draw is {times} its due."),
        ((some - seen[1]) / scale + exact[1], "it is stretched or squeezed, and perhaps shifted."),
    ):
        if (not law.discrete or whole(back)) and not misfits(back, law):
            return f"The shape is right, but {words}"
    return None


def _joint_relation(x: Array, target: Target) -> str | None:
    x, names = x[:50_000], list(target.views)
    for i, j in combinations(range(target.width), 2):
        if np.ptp(x[:, i]) and np.allclose(x[:, i], x[:, j]):
            return (
                f"{names[i]} and {names[j]} are the same numbers: one is a copy, or both names "
                "mean one array. Each needs noise of its own."
            )
    mean, centred = np.array([law.moments()[0] for law in target.coordinates]), x - x.mean(axis=0)
    cov, n = np.cov(x.T), len(x)
    mean_error = 4.5 * x.std(axis=0) / np.sqrt(n)
    cov_error = 4.5 * np.sqrt(np.maximum((centred**2).T @ centred**2 / n - cov**2, 0) / n)
    mean_off, cov_off = abs(x.mean(axis=0) - mean) > mean_error, abs(cov - target.cov) > cov_error
    if not np.isfinite(cov_error).all():
        return None
    if not cov_off.any():
        return "The covariance is right, but the mean is not." if mean_off.any() else None
    for order in map(list, permutations(range(target.width)) if target.width <= 5 else []):
        same_mean = np.all(abs(x.mean(axis=0) - mean[order]) <= mean_error)
        if same_mean and np.all(abs(cov - target.cov[order][:, order]) <= cov_error):
            return REORDERED
    sds = np.sqrt(np.diag(target.cov))
    gaps = abs(cov - target.cov) / np.outer(sds, sds)  # free of the coordinates' units
    largest = sorted(np.argwhere(np.triu(cov_off)), key=lambda entry: -gaps[tuple(entry)])[:3]
    lead = "The mean is wrong too. " if mean_off.any() else "The mean is right. "
    return lead + " ".join(
        f"The {f'variance of {names[i]}' if i == j else f'covariance of {names[i]} and {names[j]}'}"
        f" is too {'high' if cov[i, j] > target.cov[i, j] else 'low'}."
        for i, j in largest
    )
