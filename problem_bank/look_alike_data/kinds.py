"""The kinds of problem of lab B."""

from math import asin, exp, expm1, pi, sqrt

import numpy as np
from scipy import special, stats

from problem_bank.formatting import factor, num
from simcourse.checking import Exercise, Kind, estimate_exercise, make_kind, pencil_exercise
from simcourse.inputs.arrays import Array

KINDS: list[Kind] = []


def lognormal_claims(centre: float, variance: float) -> Exercise:
    median, mean = exp(centre), exp(centre + variance / 2)
    sd = mean * sqrt(expm1(variance))
    return pencil_exercise(
        {"median": median, "mean": mean, "sd": sd},
        mistakes={
            "That is the median of the logarithm. Take its exponential.": {"median": centre},
            "That is the median. The long right tail pulls the mean above it.": {"mean": median},
            "The whole variance is added in the exponent, where half is due.": (
                {"mean": exp(centre + variance)}
            ),
            "The variance of the logarithm is squared, as if it were an sd.": (
                {"mean": exp(centre + variance**2 / 2)}
            ),
            "That is the variance. Take its square root.": {"sd": sd**2},
            "The median is used in the formula for the sd, where the mean is due.": (
                {"sd": median * sqrt(expm1(variance))}
            ),
        },
        statement=f"""
            The natural logarithm of an insurance claim is normal, with mean {num(centre)} and
            **variance** {num(variance)}. Find the median, the mean and the sd of the claim itself.
            """,
        steps="""
            Let the logarithm have the mean m and the variance v. The median is exp(m), and the
            mean is exp(m + v/2). The sd is that mean times the root of exp(v) − 1.
            """,
        solution=rf"""
            The exponential keeps values in order, so the median is
            $e^{{{num(centre)}}} = {num(median)}$. The mean is
            $e^{{{num(centre)} + {num(variance)}/2}} = {num(mean)}$, and the sd is

            $${num(mean)}\sqrt{{e^{{{num(variance)}}} - 1}} = {num(sd)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "lognormal_claims",
        lognormal_claims,
        lecture="B",
        revises=["lognormal_parameters"],
        parameters={
            "centre": [0.5, 0.8, 1, 1.2, 1.5, 1.8, 2, 2.2, 2.5, 3, 3.5, 4],
            "variance": [0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.2, 1.4, 1.5, 1.6],
        },
    )
)

# What is asked for, and the feedback for giving it when another is.
_ASKED = {
    "logarithms": (
        "A report plots the two on logarithmic axes. Find the correlation of what it plots.",
        "That is the correlation of the normals, which only shifting and stretching keep.",
    ),
    "ranks": (
        "A report replaces each value by its place in its own sorted column. Find the "
        "correlation of those places, over very many days.",
        "That is the rank correlation. Read again what the report works with.",
    ),
    "values": (
        "A report works with the two as they are. Find their correlation.",
        "That is the correlation of the lognormal values. Read again what the report works with.",
    ),
}


def which_correlation(rho: float, sds: tuple[float, float], asked: str) -> Exercise:
    a, b = sds
    found = {
        "logarithms": rho,
        "ranks": 6 / pi * asin(rho / 2),
        "values": expm1(rho * a * b) / sqrt(expm1(a**2) * expm1(b**2)),
    }
    working = {
        "logarithms": "The logarithms are the normals, stretched. That leaves their correlation at "
        f"${num(rho)}$.",
        "ranks": "The exponential keeps each column in order, so the sds do not matter. The rank "
        rf"correlation is $(6/\pi)\arcsin({num(rho)}/2) = {num(found['ranks'])}$.",
        "values": "The exponential bends the normals, which weakens their correlation to\n\n"
        rf"$$\frac{{e^{{{factor(rho)} \cdot {num(a * b)}}} - 1}}"
        rf"{{\sqrt{{(e^{{{num(a**2)}}} - 1)(e^{{{num(b**2)}}} - 1)}}}} = {num(found['values'])}.$$",
    }
    return pencil_exercise(
        found[asked],
        mistakes={_ASKED[other][1]: value for other, value in found.items() if other != asked},
        statement=f"""
            On any day, two rivers have the flows $e^{{{num(a)} Z_1}}$ and $e^{{{num(b)} Z_2}}$.
            Here $Z_1$ and $Z_2$ are jointly normal, each with mean 0 and variance 1, and have the
            correlation ${num(rho)}$.

            {_ASKED[asked][0]}
            """,
        steps="""
            Decide whether the report works with the logarithms, the ranks or the values. Let the
            normals have the correlation r, and the logarithms the sds a and b. The logarithms keep
            r. The ranks have (6/π) arcsin(r/2), in radians. The values have exp(rab) − 1, over the
            root of the product of exp(a²) − 1 and exp(b²) − 1.
            """,
        solution=working[asked],
    )


KINDS.append(
    make_kind(
        "which_correlation",
        which_correlation,
        lecture="B",
        parameters={
            # Further out, the ranks' correlation is too near that of the normals.
            "rho": [sign * k / 20 for sign in (-1, 1) for k in range(3, 13)],
            "sds": [(0.5, 1.2), (0.6, 0.8), (0.8, 1.1), (1.2, 1.2), (0.7, 1.4)],
            "asked": list(_ASKED),
        },
    )
)


def _normals_above(line: Array, rho: float) -> Array:
    """Return the chance that two standard normals are both above `line`, by Owen's formula."""
    return stats.norm.sf(line) - 2 * special.owens_t(line, sqrt((1 - rho) / (1 + rho)))


def _ts_above(line: float, rho: float, df: int) -> float:
    root = np.linspace(0, 10, 1001)  # of V, in which the integrand is smooth
    both = _normals_above(line * root / sqrt(df), rho)
    return float(np.trapezoid(stats.chi.pdf(root, df) * both, root))


def both_rivers_flood(rho: float, percent: int, df: int | None) -> Exercise:
    p = percent / 100
    gaussian = float(_normals_above(stats.norm.isf(p), rho))
    mistakes = {
        "The rivers are independent, but their normals must be correlated.": p**2,
        "That is the chance for one river. Both must flood.": p,
    }
    if df is None:
        exact, model = gaussian, "a Gaussian copula"
        scaled, line = "Z", f"stats.norm.ppf({num(1 - p)})"
    else:
        exact = _ts_above(stats.t.isf(p, df), rho, df)
        model = f"a t copula with {df} degrees of freedom"
        scaled = f"Z / np.sqrt(rng.chisquare({df}, (size, 1)) / {df})"
        line = f"stats.t.ppf({num(1 - p)}, {df})"
        mistakes |= {
            "That is for a Gaussian copula. One chi-square must scale both normals.": gaussian,
            "The t values are put into the normal's CDF, where the t's own is due.": (
                _ts_above(stats.norm.isf(p), rho, df)
            ),
        }
    mistakes["Years in which either river floods are counted. Both must flood."] = 2 * p - exact
    return estimate_exercise(
        exact,
        size=20_000,
        mistakes=mistakes,
        statement=f"""
            The yearly peaks of two rivers have continuous distributions, which you are not told.
            They are joined by {model}, whose normals have the correlation {num(rho)}. Each river
            floods in its own highest {percent}% of years.

            Estimate the chance that both flood in the same year. Simulate `size` years.
            """,
        steps="""
            A quantile function keeps values in order, so only the copula's uniforms matter. Draw
            correlated normals. For a t copula, divide both by the root of one chi-square over its
            degrees of freedom. Apply the matching CDF, and count the years with both high enough.
            """,
        solution=f"""
            A river floods when its uniform is above {num(1 - p)}, whatever its distribution.
            That is when the value behind the uniform is above its own {100 - percent}% quantile.

            ```python
            import numpy as np
            from scipy import stats

            def answer(size, rng):
                root = np.linalg.cholesky([[1, {num(rho)}], [{num(rho)}, 1]])
                Z = rng.standard_normal((size, 2)) @ root.T
                X = {scaled}
                both = (X > {line}).all(axis=1)
                return both.mean(), both.std(ddof=1) / np.sqrt(size)
            ```

            The exact chance is {num(exact)}. For independent rivers it would be {num(p**2)}.
            """,
    )


KINDS.append(
    make_kind(
        "both_rivers_flood",
        both_rivers_flood,
        lecture="B",
        revises=["driving_rain", "bad_day_together"],
        parameters={
            "rho": [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8],
            "percent": [4, 5, 6, 8, 10, 12],
            "df": [None, 3, 4],
        },
    )
)
