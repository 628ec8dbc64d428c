"""Does a sample have the exact distribution?"""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations

import numpy as np
from scipy import special, stats

from simcourse.inputs.arrays import Array
from simcourse.inputs.laws import Law

from .targets import Target

Ordered = Callable[[str], Array]  # gives a sample's view of that name, sorted

LEVEL = 1e-6  # the chance that one test rejects a right answer; a check makes up to 60 tests


@lru_cache(maxsize=1024)
def _cells(law: Law, count: int, n: int) -> tuple[Array, Array]:
    """Return the edges of about `count` equally likely cells, and the cells' probabilities."""
    tails = np.array([t for t in (1e-4, 1e-3) if count > 50 and t * n >= 100])
    edges = law.quantile(np.concatenate([tails, np.arange(1, count) / count, 1 - tails]))
    if law.p_zero:  # 0 gets a cell of its own
        edges = np.append(edges, [-np.finfo(float).tiny, 0])
    edges = np.unique(edges)
    kept, levels = [], [0.0]
    for edge, below in zip(edges, law.cdf(edges), strict=True):
        if min(below - levels[-1], 1 - below) * n >= 20:  # a chi-square test needs full cells
            kept.append(edge)
            levels.append(below)
    return np.array(kept), np.diff([*levels, 1])


def counts(ordered: Array, edges: Array) -> Array:
    return np.diff([0, *np.searchsorted(ordered, edges, side="right"), len(ordered)])


def _pearson(seen: Array, due: Array, df: int) -> float:
    # SciPy's own tests take longer over their checks than a small sample takes to draw.
    return float(special.chdtrc(df, np.sum((seen - due) ** 2 / due))) if df > 0 else 0.5


def _independence(table: Array) -> float:
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    due = np.outer(table.sum(axis=1), table.sum(axis=0) / table.sum())
    return _pearson(table, due, (len(table) - 1) * (table.shape[1] - 1))


def fit(ordered: Array, law: Law, cells: int) -> float:
    """Return the p-value of a chi-square test of a sorted sample."""
    edges, chances = _cells(law, cells, len(ordered))
    return _pearson(counts(ordered, edges), chances * len(ordered), len(edges))


def too_even(ordered: Array, law: Law) -> bool:
    # With few cells, the counts can be exactly the expected ones by chance.
    return len(_cells(law, 100, len(ordered))[0]) >= 8 and fit(ordered, law, 100) > 1 - LEVEL


def far_apart(ordered: Array, cdf: Callable[[Array], Array]) -> bool:
    """Tell whether a sample's cdf strays from `cdf`. Massart's bound holds at any size."""
    values, n = ordered[:: 1 + len(ordered) // 500], len(ordered)
    above = np.searchsorted(ordered, values, side="right") / n - cdf(values)
    below = cdf(np.nextafter(values, -np.inf)) - np.searchsorted(ordered, values) / n
    return bool(max(above.max(), below.max()) > np.sqrt(np.log(2 / LEVEL) / (2 * n)))


def gap_from(ordered: Array, law: Law) -> float:
    """Return the largest gap between a sorted sample's cdf and that of `law`."""
    some = np.unique(ordered[:: 1 + len(ordered) // 1000])
    seen = np.searchsorted(ordered, some, "right") / len(ordered)
    return float(abs(seen - law.cdf(some)).max())


def cdf_gap(ordered: Ordered, target: Target) -> float:
    """Return the largest gap between a sample's cdf and the exact one, in any view."""
    return max(gap_from(ordered(name), view.law) for name, view in target.views.items())


def misfits(ordered: Array, law: Law) -> bool:
    if min(fit(ordered, law, 12), fit(ordered, law, 100)) < LEVEL:
        return True
    return len(ordered) < 500 and far_apart(ordered, law.cdf)


def unlikely(count: int, n: int, chance: float) -> bool:
    return bool(
        min(stats.binom.cdf(count, n, chance), stats.binom.sf(count - 1, n, chance)) < LEVEL
    )


def categories(x: Array, count: int) -> Array:
    """Label each value with its place among up to `count` well-filled cells of the sample."""
    count = int(np.clip(np.sqrt(len(x) / 20), 2, count))
    some = np.sort(x[:: 1 + len(x) // 20_000])
    edges = np.unique(some[np.arange(1, count) * len(some) // count])
    return np.searchsorted(edges[edges < some[-len(some) // (4 * count)]], x)


def related(a: Array, b: Array) -> bool:
    """Tell whether two sets of labels depend on each other."""
    rows, columns = a.max() + 1, b.max() + 1
    table = np.bincount(a * columns + b, minlength=rows * columns).reshape(rows, columns)
    return _independence(table) < LEVEL


def entangled(x: Array, target: Target) -> bool:
    """Tell whether what the joint distribution makes independent is not."""
    columns: Array = target.independent(x).T if target.independent else np.empty(0)
    return any(related(a, b) for a, b in combinations([categories(c, 8) for c in columns], 2))


def alike(ordered: Ordered, y: Array, target: Target) -> bool:
    """Tell whether a sample could have the same distribution as the sample `y`."""
    for name, view in target.views.items():
        a, b = ordered(name), np.sort(view.of(y))
        for cells in 10, 100:
            cells = int(np.clip(min(len(a), len(b)) // 10, 2, cells))
            edges = b[np.arange(1, cells) * len(b) // cells]
            # A value that fills several cells is a point mass, and gets a cell of its own.
            edges = np.union1d(edges, np.nextafter(edges[1:][np.diff(edges) == 0], -np.inf))
            table = np.array([counts(a, edges), counts(b, edges)])
            full = table.sum(axis=0) * min(len(a), len(b)) / table.sum() >= 5
            if full.any() and _independence(table[:, full]) < 10 * LEVEL:
                return False
    return True
