"""The kinds of problem of lab A."""

from math import exp, log, sqrt

from problem_bank.formatting import listed, num
from simcourse.checking import Exercise, Kind, make_kind, pencil_exercise

KINDS: list[Kind] = []


def inverse_by_hand(family: str, scale: int, power: int, u: float) -> Exercise:
    # Each family's CDF, and its inverse as (x / scale)**power: in TeX, and as a function.
    ratio = f"(x/{scale})^{power}"
    cdf, solved, inverse = {
        "Weibull": (rf"1 - \exp\left(-{ratio}\right)", r"-\log(1 - u)", lambda u: -log(1 - u)),
        "Fréchet": (rf"\exp\left(-1/{ratio}\right)", r"-1/\log u", lambda u: -1 / log(u)),
        "log-logistic": (rf"\frac{{{ratio}}}{{1 + {ratio}}}", "u/(1 - u)", lambda u: u / (1 - u)),
    }[family]
    draw = scale * inverse(u) ** (1 / power)
    return pencil_exercise(
        draw,
        mistakes={
            "That solves F(x) = 1 − u. It is a fair draw too, but F(x) = u is asked for.": (
                scale * inverse(1 - u) ** (1 / power)
            ),
            "The power is applied again, where its root is due.": scale * inverse(u) ** power,
            "No root is taken.": scale * inverse(u),
            "That is x divided by the scale. Multiply by the scale.": draw / scale,
            "The root is taken of the scale as well.": (scale * inverse(u)) ** (1 / power),
        },
        statement=f"""
            The strongest gust of a day, in metres a second, has a {family} distribution. For
            $x > 0$ its CDF is

            $$F(x) = {cdf}.$$

            Your generator gives the uniform $u = {u}$. Find the gust $F^{{-1}}(u)$ that the
            inverse transform makes of it.
            """,
        steps="""
            Set F(x) equal to u. Get the power of x alone on one side, with natural logarithms if
            you need them. Take the root, and then multiply by the scale.
            """,
        solution=rf"""
            Solving $F(x) = u$ gives ${ratio} = {solved} = {num(inverse(u))}$. So

            $$x = {scale} \times {num(inverse(u))}^{{1/{power}}} = {num(draw)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "inverse_by_hand",
        inverse_by_hand,
        lecture="A",
        revises=["pareto_claims"],
        parameters={
            "family": ["Weibull", "Fréchet", "log-logistic"],
            "scale": [6, 8, 10, 12, 15],
            "power": [2, 3, 4],
            "u": [0.1, 0.2, 0.25, 0.75, 0.8, 0.9],
        },
    )
)


def throws_needed(width: int, power: int, wanted: int) -> Exercise:
    peak = width * power / (power + 1)
    height = peak**power * (width - peak)
    area = width ** (power + 2) / ((power + 1) * (power + 2))
    rate = area / (width * height)
    return pencil_exercise(
        {"height": height, "number of throws": wanted / rate},
        mistakes={
            "That is where the curve is highest. The box needs its height there.": {"height": peak},
            "The curve is not highest in the middle of the interval.": {
                "height": (width / 2) ** (power + 1)
            },
            "The number wanted is multiplied by the acceptance rate. Divide by it.": {
                "number of throws": wanted * rate
            },
            "The area under this curve is not 1, since it is only proportional to a density.": {
                "number of throws": wanted * width * height
            },
            "That counts only the points that are rejected.": {
                "number of throws": wanted / rate - wanted
            },
            "The box's area is its height times its width, which is not 1.": {
                "number of throws": wanted * height / area
            },
        },
        statement=f"""
            A density on $[0, {width}]$ is proportional to the curve $x^{power}({width} - x)$. You
            throw points evenly into the smallest box that covers this curve, and keep those that
            land under it. Find the height of the box, and the mean number of throws that it takes
            to keep {wanted} points.
            """,
        steps="""
            Set the curve's derivative to 0, and find its height there. Integrate the curve. The
            acceptance rate is that area divided by the box's. Divide the number wanted by it.
            """,
        solution=rf"""
            The derivative is 0 at $x = {num(peak)}$, where the height is {num(height)}. The area
            under the curve is {num(area)}, and that of the box is {num(width * height)}. So the
            acceptance rate is {num(rate)}, and the mean number of throws is

            $$\frac{{{wanted}}}{{{num(rate)}}} = {num(wanted / rate)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "throws_needed",
        throws_needed,
        lecture="A",
        revises=["semicircle_acceptance", "semicircle"],
        parameters={
            "width": [2, 3, 4, 5, 6],
            "power": [2, 3, 4],
            "wanted": [100, 200, 250, 300, 400, 500, 600, 800, 1000],
        },
    )
)


def best_reduction(sd: int, runs: int, mirrored: float, related: float, known: bool) -> Exercise:
    plain = sd / sqrt(runs)
    paired, controlled = 1 + mirrored, 1 - related**2  # each multiplies the variance
    factors = {"independent runs": 1.0, "antithetic pairs": paired}
    if known:
        factors["the control variate"] = controlled
    best = min(factors, key=factors.__getitem__)
    error = plain * sqrt(factors[best])
    mistakes = {
        f"That is the standard error with {method}. Another method does better.": (
            plain * sqrt(factor)
        )
        for method, factor in factors.items()
        if method != best
    }
    if known:
        story = "The mean of $C$ is known exactly."
        control = f"The control multiplies it by $1 - {related}^2 = {num(controlled)}$."
    else:
        story = "All that you can learn of the mean of $C$ is its average in these same runs."
        control = "$C$ is of no use as a control, since its exact mean is not known."
        mistakes["That uses C as a control, which needs its exact mean."] = plain * sqrt(controlled)
    mistakes["That counts each run as a pair, but a pair takes two runs."] = plain * sqrt(
        paired / 2
    )
    if factors[best] < 1:
        message = "The variance shrinks by that factor, so the error shrinks by its square root."
        mistakes[message] = plain * factors[best]
    return pencil_exercise(
        error,
        mistakes=mistakes,
        statement=f"""
            A flood model turns a uniform $U$ into a loss $Y$, whose **standard deviation** is {sd}.
            The losses from $U$ and from $1 - U$ have the correlation ${mirrored}$. Each run also
            gives the rainfall $C$, whose correlation with $Y$ is {related}. {story}

            You can afford {runs} runs, to estimate the mean loss. Choose one method: independent
            runs, antithetic pairs, or a control variate. Find the smallest true standard error
            that you can get.
            """,
        steps="""
            Start from the variance of an average of independent runs. Pairs multiply it by one
            plus their correlation. A control multiplies it by one minus the square of its
            correlation, but only if its exact mean is known. Take the root of the smallest.
            """,
        solution=rf"""
            Independent runs give the variance ${sd}^2/{runs}$. Pairs multiply it by one plus their
            correlation, which makes {num(paired)}. {control} So choose {best}:

            $${sd}\sqrt{{{num(factors[best])}/{runs}}} = {num(error)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "best_reduction",
        best_reduction,
        lecture="A",
        revises=["antithetic_gain", "pumping_control"],
        parameters={
            "sd": [3, 5, 7, 8, 11, 13, 17],
            "runs": [100, 400, 900],
            "mirrored": [-0.9, -0.7, -0.4, 0.3, 0.6],
            "related": [0.5, 0.7, 0.9],
            "known": [True, False],
        },
    )
)


def weights_by_hand(mean: int, stretch: int, limit: int, beyond: tuple[int, int]) -> Exercise:
    wider, line = stretch * mean, limit * mean
    draws = [line + beyond[0], line - 1, 1, line + beyond[1]]
    decay = 1 / mean - 1 / wider
    first, second = (stretch * exp(-decay * x) for x in draws if x > line)
    total = first + second
    every_weight = sum(stretch * exp(-decay * x) for x in draws)
    return pencil_exercise(
        total / 4,
        mistakes={
            "That is the proportion of the draws. Each needs its weight.": 1 / 2,
            "Only the draws that pass the limit are averaged. The others count too, as zeros.": (
                total / 2
            ),
            "The weights are upside down. The proposal's density goes underneath.": (
                (1 / first + 1 / second) / 4
            ),
            "Each density has the factor one over its mean, and these do not cancel.": (
                total / stretch / 4
            ),
            "All the weights are averaged, but a draw under the limit gives a term of 0.": (
                every_weight / 4
            ),
            "The terms are added, but not divided by the number of draws.": total,
        },
        statement=f"""
            A repair takes an exponential time, with a **mean** of {mean} hours. You want the chance
            that it takes over {line} hours. You draw four times from an exponential proposal with a
            **mean** of {wider} hours, and get {listed(draws)}. Find the importance sampling
            estimate, which is the average of the four terms.
            """,
        steps="""
            An exponential with mean m has the density exp(−x/m)/m. A draw's weight is the true
            density divided by the proposal's. Its term is that weight if it passes the limit, and
            otherwise 0. Average all the terms.
            """,
        solution=rf"""
            The weight is the ratio of the densities, ${stretch}e^{{-x/{mean} + x/{wider}}}$. Only
            {draws[0]} and {draws[3]} pass the limit, and the other two terms are 0. The estimate is

            $$\frac{{{num(first)} + 0 + 0 + {num(second)}}}{{4}} = {num(total / 4)}.$$
            """,
    )


KINDS.append(
    make_kind(
        "weights_by_hand",
        weights_by_hand,
        lecture="A",
        revises=["five_wet_days"],
        parameters={
            "mean": [2, 3, 4, 5],
            "stretch": [3, 4, 5],
            "limit": [3, 4, 5],
            "beyond": [(1, 4), (2, 7), (5, 3), (6, 1)],
        },
    )
)
