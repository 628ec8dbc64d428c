"""The exercises of lab B."""

import numpy as np
from scipy import stats

from simcourse.checking import Exercise, estimate_exercise, pencil_exercise

EXERCISES: dict[str, Exercise] = {}


_t5 = stats.t(5)
_scale = 3 / _t5.std()
EXERCISES["loss_quantile"] = pencil_exercise(
    {"scale": _scale, "quantile": 1 + _scale * _t5.ppf(0.99)},
    mistakes={
        "The sd is taken for the scale, but t₅ itself has an sd above 1.": {"scale": 3},
        "The sd is multiplied by that of t₅, where it should be divided by it.": (
            {"scale": 3 * _t5.std()}
        ),
        "The sd is divided by the variance of t₅, where its sd is due.": {"scale": 3 / _t5.var()},
        "The mean is left out. A shift moves every quantile.": {"quantile": _scale * _t5.ppf(0.99)},
        "The quantile of t₅ is multiplied by the sd, where the scale is due.": (
            {"quantile": 1 + 3 * _t5.ppf(0.99)}
        ),
        "That is the quantile of a normal loss.": {"quantile": stats.norm.ppf(0.99, 1, 3)},
    },
    steps=(
        "Find the variance of the t itself from its degrees of freedom, and take the root. The "
        "scale times that sd must be the sd of the loss. Multiply the t's quantile by the scale, "
        "and add the mean."
    ),
)

_LINE = stats.t.ppf(0.05, 4)


def _bad_days(line: float, least: int = 4) -> float:
    """Return the chance that `least` or more of ten normals, over one √(V/4), are below `line`."""
    root = np.linspace(0, 10, 2001)  # of V, in which the integrand is smooth
    each = stats.norm.cdf(line * root / 2)
    return float(np.trapezoid(stats.chi.pdf(root, 4) * stats.binom.sf(least - 1, 10, each), root))


EXERCISES["bad_day_together"] = estimate_exercise(
    _bad_days(_LINE),
    mistakes={
        "The stocks are independent. One V must divide all ten normals of a day.": (
            stats.binom.sf(3, 10, 0.05)
        ),
        "The line is the normal's 5% quantile, but each return is t₄.": (
            _bad_days(stats.norm.ppf(0.05))
        ),
        "Days with exactly four are left out. Four or more count.": _bad_days(_LINE, 5),
        "Only days with exactly four are counted. Four or more count.": (
            _bad_days(_LINE) - _bad_days(_LINE, 5)
        ),
        "The line is the 95% quantile. A bad day is below the 5% quantile.": _bad_days(-_LINE),
    },
    steps=(
        "For each day draw ten standard normals, and one chi-square V. Divide all ten by the root "
        "of V over its degrees of freedom. Count those below the t's own quantile, and mark the "
        "days with enough of them. Return the proportion of marked days, and its standard error."
    ),
)
