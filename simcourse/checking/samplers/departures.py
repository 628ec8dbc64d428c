"""Say how a sample departs from the exact law."""

from itertools import combinations, permutations

import numpy as np

from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import QUARTILES, Law
from simcourse.plots.kit import number

from .fit import LEVEL, Ordered, counts, entangled, far_apart, misfits, unlikely
from .targets import Target

REPEATS = (
    "Many values repeat, which a continuous law never does. Are they rounded? Is a draw made "
    "without a size, and used many times? Does rng.choice resample them, with replacement?"
)
LOC = "If it comes from SciPy: after the shapes, the first argument is loc, a shift, and not scale."

JOINT = "Each coordinate has the right law alone, but the dependence between them is wrong."


def support_fault(ordered: Ordered, target: Target) -> tuple[str, str] | None:
    """Return the first coordinate that has an impossible value, and that value in words."""
    for name, law in zip(target.views, target.coordinates, strict=False):
        values, lead = ordered(name), "The sample" if target.width == 1 else name
        low, high = (min(law.low, 0), max(law.high, 0)) if law.p_zero else (law.low, law.high)
        if values[0] < low:
            return name, f"{lead} holds {values[0]:.4g}, but this law gives nothing below {low:g}."
        if values[-1] > high:
            return (
                name,
                f"{lead} holds {values[-1]:.4g}, but this law gives nothing above {high:g}.",
            )
        if law.discrete and whole(law.some_values()) and not whole(values):
            broken = values[values != np.rint(values)][0]
            return name, f"{lead} holds {broken:.4g}, but this law gives whole numbers only."
    return None


def law_fault(x: Array, ordered: Ordered, target: Target) -> tuple[str, str] | None:
    """Return the first view that departs from its law, and how; or None if there is none."""
    names = list(target.views)
    if target.sums_to_one and abs((worst := _worst_sum(x)) - 1) > 1e-5:
        return names[0], (
            f"The shares in a row must sum to 1, but yours sum to {worst:.3g} in one. They "
            "must all be parts of one whole: the gaps between cuts, say, and not the cuts."
        )
    for k, (name, view) in enumerate(target.views.items()):
        if fault := _view_fault(ordered(name), view.law):
            if k >= target.width:
                return name, f"{JOINT} It shows in {name}."
            return name, fault if target.width == 1 else f"Look at {name}. {fault}"
    return (names[0], JOINT) if entangled(x, target) else None


def _worst_sum(x: Array) -> float:
    sums = x.sum(axis=1)
    return float(sums[np.argmax(abs(sums - 1))])


def whole(values: Array) -> bool:
    return bool(values[0] == np.rint(values[0]) and np.all(values == np.rint(values)))


def repeats(ordered: Array) -> bool:
    return bool(np.sum(ordered[1:] == ordered[:-1]) > 0.3 * len(ordered))  # float32 gives a few


def _view_fault(ordered: Array, law: Law) -> str | None:
    n, least, most = len(ordered), ordered[0], ordered[-1]
    zeros = int(np.sum(ordered == 0))
    if law.p_zero and unlikely(zeros, n, law.p_zero):
        return f"Too {'many' if zeros > n * law.p_zero else 'few'} draws are exactly 0."
    if not law.discrete:
        rest = ordered[ordered != 0] if law.p_zero else ordered
        if len(rest) > 1 and least < most and whole(rest):
            return (
                "Every value is a whole number, but this law is continuous. Are they stored in an "
                "array of integers, such as np.full(size, 10) or np.zeros_like(labels), which "
                "cuts off fractions? Or are labels or counts returned?"
            )
        if not law.p_zero and 0.01 * n < zeros < n and zeros > 5:
            return (
                f"A share of {zeros / n:.3f} is exactly 0, which this law never gives. Are some "
                "places never filled, as when each component tosses a coin of its own? Or are "
                "values clipped?"
            )
        if repeats(rest):
            return REPEATS
    if misfits(ordered, law):
        return _what_is_off(ordered, law)
    for value, beyond in (least, law.cdf(least)), (most, 1 - law.cdf(np.nextafter(most, -np.inf))):
        if n * beyond < LEVEL / 10:
            return f"The sample holds {value:.4g}, which is too far out in the tail for this law."
    return None


def centre_and_spread(ordered: Array, law: Law) -> list[str]:
    n, (mean, variance) = len(ordered), law.moments()
    if np.isfinite(variance):
        squares = (ordered - ordered.mean()) ** 2
        centre = (ordered.mean() - mean) / np.sqrt(max(variance, squares.mean()) / n)
        spread = (squares.mean() - variance) / max(squares.std(), variance) * np.sqrt(n)
    else:  # without moments, compare the median and the gap between the quartiles
        exact, seen = law.quantile(QUARTILES), np.quantile(ordered, QUARTILES)
        error = 1.5 * max(np.ptp(exact), np.ptp(seen)) / np.sqrt(n)
        centre, spread = (seen[1] - exact[1]) / error, (np.ptp(seen) - np.ptp(exact)) / error
    found = []
    if abs(centre) > 4:
        found.append(f"The centre is too {'high' if centre > 0 else 'low'}.")
    if abs(spread) > 4:
        found.append(f"The spread is too {'large' if spread > 0 else 'small'}.")
    return found


def _what_is_off(ordered: Array, law: Law) -> str:
    if found := centre_and_spread(ordered, law):
        return " ".join(found)
    n, edges = len(ordered), law.quantile(np.array([0.005, 0.995]))
    chance, outside = 1 - np.ptp(law.cdf(edges)), n - counts(ordered, edges)[1]
    if chance < 0.05 and unlikely(outside, n, chance):  # a discrete law may have just one tail
        return (
            f"The tails are too {'heavy' if outside > n * chance else 'light'}: the outermost "
            f"{number(100 * chance)}% of the law holds {number(100 * outside / n)}% of the sample."
        )
    return "The centre and spread are about right, but the shape is not."


def is_cut(ordered: Array, law: Law) -> bool:
    """Tell whether a sample is one of a continuous law, with its fractions cut off."""

    def cdf(x: Array) -> Array:
        k = np.floor(x)
        return law.cdf(k + (k >= 0))

    return not law.discrete and whole(ordered) and not far_apart(ordered, cdf)


def relation(x: Array, ordered: Ordered, target: Target, figures: bool) -> str | None:
    """Say how a wrong sample relates to the exact law: with no number from it, unless `figures`."""
    if len(x) < 2000:  # almost any story would fit
        return None
    if target.width > 1:
        return _joint_relation(x, target)
    ((name, view),) = target.views.items()
    return _moved(ordered(name), view.law, figures) or _cut_off(ordered(name), view.law)


def _moved(ordered: Array, law: Law, figures: bool) -> str | None:
    levels = np.array([0.1, 0.5, 0.9])
    exact, seen = law.quantile(levels), ordered[(levels * len(ordered)).astype(int)]
    if not np.ptp(exact) or not np.ptp(seen):
        return None
    # Thinning the sorted sample forgives the error in the fitted shift and scale.
    some, shift, scale = ordered[4::8], np.median(seen - exact), np.ptp(seen) / np.ptp(exact)
    if not misfits(some, law):
        return None
    shifted = f"every draw is shifted{f' by {shift:+.3g}' * figures}."
    for back, words in (
        (-some[::-1], "the sign of every draw is wrong."),
        (some - shift, shifted + f" {LOC}" * bool(np.isfinite(law.low) and shift > 0)),
        (
            some / scale,
            f"every draw is {f'{scale:#.3g} times' if figures else 'a multiple of'} its due.",
        ),
        ((some - seen[1]) / scale + exact[1], "it is stretched or squeezed, and perhaps shifted."),
    ):
        if (not law.discrete or whole(back)) and not misfits(back, law):
            return f"The shape is right, but {words}"
    return None


def _cut_off(ordered: Array, law: Law) -> str | None:
    below, above = law.cdf(np.nextafter(ordered[0], -np.inf)), 1 - law.cdf(ordered[-1])
    # A sample of a few repeated values has ends that mean nothing.
    varied = len(np.unique(ordered[:: len(ordered) // 200])) > (2 if law.discrete else 100)
    if varied and max(below, above) > max(0.02, 30 / len(ordered)):
        side, edge = ("below", ordered[0]) if below > above else ("above", ordered[-1])
        return f"No draw is {side} {edge:z.3g}, where many should be."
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
            return "The columns are in the wrong order."
    lead = "The mean is wrong too. " if mean_off.any() else "The mean is right. "
    ratio = np.trace(cov) / np.trace(target.cov)
    if ratio and np.all(abs(cov - ratio * target.cov) <= cov_error):
        return f"{lead}The covariance matrix is a multiple of the right one."
    return lead + " ".join(
        f"The {f'variance of {names[i]}' if i == j else f'covariance of {names[i]} and {names[j]}'}"
        f" is too {'high' if cov[i, j] > target.cov[i, j] else 'low'}."
        for i, j in np.argwhere(np.triu(cov_off))[:3]
    )
