"""The exercises of lab B."""

import numpy as np
from scipy import optimize, stats

from simcourse.checking import Exercise, estimate_exercise, pencil_exercise

EXERCISES: dict[str, Exercise] = {}

_log_variance = np.log(1 + (12 / 6) ** 2)
EXERCISES["lognormal_parameters"] = pencil_exercise(
    {"μ": np.log(6) - _log_variance / 2, "σ": np.sqrt(_log_variance)},
    mistakes={
        "The logarithm of the mean is taken for μ, but μ is that of the median.": {"μ": np.log(6)},
        "Half of σ² is added, where it should be taken off.": {"μ": np.log(6) + _log_variance / 2},
        "All of σ² is taken off, where half is due.": {"μ": np.log(6) - _log_variance},
        "The logarithm of the sd is not the sd of the logarithm.": {"σ": np.log(12)},
        "That is σ². Take its square root.": {"σ": _log_variance},
        "The sd over the mean is not squared.": {"σ": np.sqrt(np.log(1 + 12 / 6))},
        "The 1 is left out: the variance over the squared mean is exp(σ²) − 1.": (
            {"σ": np.sqrt(np.log((12 / 6) ** 2))}
        ),
    },
    steps=(
        "Divide the variance by the squared mean, add 1, and take the natural logarithm. That is "
        "σ². Take half of it off the logarithm of the mean, to get μ."
    ),
)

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


def _driving_rain(
    rho: float = 0.6,
    scale: float = 0.7,
    sds: tuple[float, float] = (1, 1),
    shift: float = 0,
) -> float:
    """Return P(rain × wind > 80), by averaging the rain's tail over the wind's normal.

    `sds` are those of the rain's and the wind's normals, which a wrong root of R changes.
    `shift` is added to the wind.
    """
    z = np.linspace(-7, 7, 281)
    wind = stats.gamma.isf(stats.norm.sf(sds[1] * z), 5, shift, scale).clip(1e-9)
    needed = stats.norm.isf(np.exp(-80 / wind / 7)) / sds[0]
    tail = stats.norm.sf(needed, rho * z, np.sqrt(1 - rho**2))
    return float(np.trapezoid(stats.norm.pdf(z) * tail, z))


def _in_step() -> float:
    """Return that chance when rain and wind are at the same quantile."""
    rain, wind = stats.expon(scale=7), stats.gamma(5, scale=0.7)
    return float(optimize.brentq(lambda p: rain.isf(p) * wind.isf(p) - 80, 0.001, 0.999))


EXERCISES["driving_rain"] = estimate_exercise(
    _driving_rain(),
    mistakes={
        "Rain and wind are independent. Their uniforms must come from correlated normals.": (
            _driving_rain(rho=0)
        ),
        "One uniform serves both columns, which is a correlation of 1.": _in_step(),
        "One quantile is taken from the top, which makes the correlation negative.": (
            _driving_rain(rho=-0.6)
        ),
        "The Cholesky factor is not transposed. Rows of normals need Z @ L.T.": (
            _driving_rain(rho=0.6 / np.sqrt(1.36), sds=(np.sqrt(1.36), 0.8))
        ),
        "The normals are multiplied by R itself, where its Cholesky factor is due.": (
            _driving_rain(rho=1.2 / 1.36, sds=(np.sqrt(1.36), np.sqrt(1.36)))
        ),
        "The wind has the scale 1. Its scale of 0.7 is left out.": _driving_rain(scale=1),
        "SciPy took the wind's 0.7 for a shift. It needs scale=0.7, by name.": (
            _driving_rain(scale=1, shift=0.7)
        ),
        "The wind's 0.7 is used as a rate, but it is the scale.": _driving_rain(scale=1 / 0.7),
        "That is the chance of a product below 80.": 1 - _driving_rain(),
    },
    steps=(
        "Draw pairs of standard normals with the given correlation. Turn each into a uniform, by "
        "the normal CDF. Put the first into the rain's quantile function, and the second into the "
        "wind's. Return the proportion of products over the limit, and its standard error."
    ),
)

_RAIN, _WIND = [0, 0, 0, 0, 2, 30], [2.1, 4.6, 1.5, 3.0, 7.2, 3.8]


def _rank_correlation(ties: str) -> float:
    return float(np.corrcoef(stats.rankdata(_RAIN, ties), stats.rankdata(_WIND))[0, 1])


_gaps = stats.rankdata(_RAIN) - stats.rankdata(_WIND)
EXERCISES["tied_ranks"] = pencil_exercise(
    _rank_correlation("average"),
    mistakes={
        "The dry days are ranked in the order of the table. They must share one rank.": (
            _rank_correlation("ordinal")
        ),
        "The dry days get the lowest of their ranks, where the average is due.": (
            _rank_correlation("min")
        ),
        "The dry days' rank is only 1 below the next. Give them the average of ranks 1 to 4.": (
            _rank_correlation("dense")
        ),
        "That is the correlation of the values, and not of their ranks.": (
            np.corrcoef(_RAIN, _WIND)[0, 1]
        ),
        "The short cut from the squared differences of the ranks holds only without ties.": (
            1 - 6 * (_gaps @ _gaps) / (6**3 - 6)
        ),
    },
    steps=(
        "Rank each row, and give every dry day the average of the ranks that they share. Take the "
        "mean rank off. Add up the products, and divide by the root of the product of the two "
        "sums of squares. The row with ties has the smaller sum of squares."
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
