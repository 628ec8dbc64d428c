"""The kinds of problem of lecture 3, on hierarchical models."""

from collections.abc import Callable, Sequence
from functools import partial
from math import sqrt
from typing import Any

import numpy as np
from scipy import stats

from problem_bank.formatting import fraction, matrix, num
from problem_bank.slips import (
    LOC_AS_SCALE,
    NOT_ALL_KEPT,
    RATE_AS_SCALE,
    VARIANCE_AS_SD,
    counting_all,
)
from simcourse.checking import (
    Exercise,
    Kind,
    estimate_exercise,
    make_kind,
    pencil_exercise,
    sampler_exercise,
)
from simcourse.inputs.arrays import Array

KINDS: list[Kind] = []

# How often a balance takes a new bias: the story, and the feedback for wrongly assuming it.
_SWITCHED = {
    "once": (
        "The balance is switched on before the first reading, and left on until after the last.",
        "That is for readings that all share one bias, but there are several biases to average.",
    ),
    "daily": (
        "The balance is switched on each morning, and off each night.",
        "That is for one bias a day. Read again how often this balance is switched on.",
    ),
    "always": (
        "To save its battery, the balance switches itself off after every reading.",
        "That is for independent readings, but several of these have the same bias.",
    ),
}


def variance_of_average(days: int, readings: int, bias: int, noise: int, switched: str) -> Exercise:
    total = days * readings
    counts = {"once": 1, "daily": days, "always": total}  # of different biases
    biases = counts[switched]
    variance = bias / biases + noise / total
    mistakes = {
        _SWITCHED[other][1]: bias / count + noise / total
        for other, count in counts.items()
        if other != switched
    }
    if switched == "daily":
        mistakes |= {
            "That is for one day's average, but all the days are averaged.": (
                bias + noise / readings
            ),
            "That is for one reading a day. More readings shrink the part within days.": (
                (bias + noise) / days
            ),
        }
    message = "The part within days is divided by one day's count, but all the noises are averaged."
    mistakes[message] = bias / biases + noise / readings
    return pencil_exercise(
        variance,
        mistakes=mistakes,
        statement=f"""
            Each time that a balance is switched on, it takes a new, independent bias, with mean 0
            and **variance** {bias}, and keeps it until it is switched off. A reading is the true
            weight, plus the bias, plus an independent noise with mean 0 and **variance** {noise}.

            You weigh a stone {readings} times a day for {days} days. {_SWITCHED[switched][0]}
            Find the variance of the average of all {total} readings.
            """,
        steps="""
            Count the different biases among the readings, and the different noises. The error of
            the average is the average of those biases, plus the average of those noises. Divide
            each variance by its own count, and add.
            """,
        solution=rf"""
            {_SWITCHED[switched][0]} So the number of independent biases is {biases}, and the number
            of independent noises is {total}. Each variance is divided by its own count:

            $$\frac{{{bias}}}{{{biases}}} + \frac{{{noise}}}{{{total}}} = {num(variance)}.$$

            More readings with the same bias would shrink only the second term.
            """,
    )


KINDS.append(
    make_kind(
        "variance_of_average",
        variance_of_average,
        lecture=3,
        revises=["four_days_variance"],
        parameters={
            "days": [2, 3, 4, 5, 8],
            "readings": [3, 4, 5, 10],
            "bias": [2, 3, 6],
            "noise": [4, 8, 9, 12],
            "switched": list(_SWITCHED),
        },
    )
)

_SHAPES = [(1, 2), (1, 3), (1, 4), (2, 1), (2, 3), (3, 1), (3, 2), (4, 1), (2, 5), (5, 3)]
_ONE_COIN = "That is for one coin tossed every time, but here each toss has a coin of its own."


def _mint(shapes: tuple[int, int], tosses: int, shared: bool) -> str:
    """Return the story of the coins, on one line."""
    a, b = shapes
    if shared:
        game = f"You take a new coin, and toss it $n = {tosses}$ times."
    else:
        game = f"You take $n = {tosses}$ new coins, and toss each of them once."
    return (
        "A careless mint makes bent coins. Each coin has its own chance $p$ of heads, drawn "
        rf"independently from $\operatorname{{Beta}}({a}, {b})$, which has the mean "
        f"${fraction(a, a + b)}$ and the variance ${fraction(a * b, (a + b) ** 2 * (a + b + 1))}$. "
        + game
    )


def variance_of_heads(shapes: tuple[int, int], tosses: int, shared: bool) -> Exercise:
    mean = shapes[0] / sum(shapes)
    spread = mean * (1 - mean) / (sum(shapes) + 1)  # the variance of p
    fixed = tosses * mean * (1 - mean)
    within, between = fixed - tosses * spread, tosses**2 * spread
    mistakes: dict[str, Any] = {
        "That is the variance within coins. Add the variance between them.": within,
        "E[p(1 − p)] is not E[p] E[1 − p]. Use E[p²] = Var(p) + E[p]².": (
            fixed + (between if shared else tosses * spread)
        ),
    }
    if shared:
        mistakes |= {
            "That is the variance for a new coin at each toss, or for p fixed at its mean.": fixed,
            "The variance between coins is Var(np), which is n² Var(p).": [
                part + times * spread for part in (within, fixed) for times in (1, tosses)
            ],
            "That is the variance between coins. Add the variance within them.": between,
        }
        solution = (
            f"All the tosses share one $p$. Given $p$, the count has the mean ${tosses}p$ and the "
            f"variance ${tosses}p(1 - p)$. The law of total variance adds two parts. Between "
            rf"coins, ${tosses}^2\operatorname{{Var}}(p) = {num(between)}$. Within coins, "
            rf"${tosses}(E[p] - E[p]^2 - \operatorname{{Var}}(p)) = {num(within)}$. So the "
            f"variance is {num(within + between)}. With a new coin for each toss it would be only "
            f"{num(fixed)}."
        )
    else:
        mistakes[_ONE_COIN] = within + between
        solution = (
            "Each toss has a fresh $p$, so the tosses are independent, and each is a head with the "
            f"chance $E[p] = {num(mean)}$. The count is binomial, with the variance "
            rf"${tosses} \times {num(mean)} \times {num(1 - mean)} = {num(fixed)}$. The variance "
            f"of $p$ plays no part. One coin tossed every time would give {num(within + between)}."
        )
    return pencil_exercise(
        within + between if shared else fixed,
        mistakes=mistakes,
        statement=f"{_mint(shapes, tosses, shared)} Find the variance of the number of heads.",
        steps="""
            Work with one coin, tossed n times. Given p, its count has the mean np and the variance
            np(1 − p). Add the variance of the first, where the n is squared, to the mean of the
            second, which needs E[p²] = Var(p) + E[p]². Var(p) is given, and needs no squaring.
            Different coins are independent, so their variances add.
            """,
        solution=solution,
    )


KINDS.append(
    make_kind(
        "variance_of_heads",
        variance_of_heads,
        lecture=3,
        revises=["beta_binomial_variance"],
        parameters={"shapes": _SHAPES, "tosses": range(4, 21), "shared": [True, False]},
    )
)


def count_of_heads(shapes: tuple[int, int], tosses: int, shared: bool) -> Exercise:
    a, b = shapes

    def heads(n: int, a: int, b: int, shared: bool = shared) -> Any:
        return stats.betabinom(n, a, b) if shared else stats.binom(n, a / (a + b))

    right = heads(tosses, a, b)
    if shared:
        other_story = (
            "p is fixed at its mean, or drawn anew for each toss, so the top level adds no "
            "variance. The tosses of one coin must share one random p."
        )
        reason, coins = "One coin makes all the tosses, so each count needs one $p$", 1
    else:
        other_story = _ONE_COIN
        reason, coins = "Each toss has its own coin, so each needs a fresh $p$", tosses
    return sampler_exercise(
        right,
        mistakes={
            other_story: heads(tosses, a, b, not shared),
            "This has 1 − p in place of p. Are the beta's shapes in order, and does a toss count "
            "when its uniform is below p?": heads(tosses, b, a),
            "These are the chances p. Each still needs its number of heads.": stats.beta(a, b),
            "This is n × p, the expected number of heads. The tosses are still to be drawn.": [
                stats.beta(a, b, scale=tosses),
                lambda size, rng: np.rint(tosses * rng.beta(a, b, size)),
            ],
            "This is the proportion of heads, where their number is due.": (
                lambda size, rng: right.rvs(size, rng) / tosses
            ),
            "There is only one toss in each count.": stats.bernoulli(a / (a + b)),
            "There is one toss too many or too few. Check the ends of the range.": [
                heads(n, a, b) for n in (tosses - 1, tosses + 1)
            ],
        },
        statement=(
            f"{_mint(shapes, tosses, shared)} Draw the number of heads. Each draw uses newly "
            "minted coins."
        ),
        steps="""
            Count the coins in one experiment, and draw a chance p for each of them. Then draw every
            toss with the chance of its own coin, and add up the heads of the experiment.
            """,
        solution=f"""
            {reason}. Each row below is one experiment.

            ```python
            def answer(size, rng):
                p = rng.beta({a}, {b}, (size, {coins}))
                return (rng.random((size, {tosses})) < p).sum(axis=1)
            ```

            The count has the mean {num(right.mean())} and the variance {num(right.var())}. It is
            {"beta-binomial" if shared else "binomial, since the tosses are independent"}.
            """,
    )


KINDS.append(
    make_kind(
        "count_of_heads",
        count_of_heads,
        lecture=3,
        revises=["beta_binomial", "die_then_coins", "binomial_hierarchy"],
        parameters={"shapes": _SHAPES, "tosses": [5, 6, 8, 9, 10, 12, 15], "shared": [True, False]},
    )
)


def _balance(rate: float, centre: float, alpha: float) -> str:
    """Return the story of the balance, on one line."""
    return (
        r"Each day a balance draws a new variance $\sigma^2$ from the exponential distribution "
        rf"with **rate** {rate:g}. It then draws the day's level $\mu$ from the normal with mean "
        rf"μ₀ = {centre:g} and **variance** ${alpha:g}\sigma^2$. Call that multiple $\alpha$. "
        r"Given both draws, the day's readings are independent normals with mean $\mu$ and "
        r"**variance** $\sigma^2$."
    )


def unsteady_balance(rate: float, centre: int, alpha: float) -> Exercise:
    def laplace(variance: float) -> Any:
        return stats.laplace(centre, sqrt(variance / 2))

    def levels(sds: Callable[[Array], tuple[Any, Any]]) -> Any:
        """Return a sampler in which `sds` gives those of μ and X from the exponential."""

        def sample(size: int, rng: np.random.Generator) -> Array:
            of_mu, of_x = sds(rng.exponential(1 / rate, size))
            return np.asarray(rng.normal(rng.normal(centre, of_mu, size), of_x))

        return sample

    def shifted(loc: float) -> Any:
        return levels(lambda s: (np.sqrt(alpha * (rate * s + loc)), np.sqrt(rate * s + loc)))

    variance = (1 + alpha) / rate
    mistakes = {
        VARIANCE_AS_SD + " It happens at both lower levels.": levels(lambda s: (alpha * s, s)),
        VARIANCE_AS_SD + " It still happens at one level.": [
            levels(lambda s: (alpha * s, np.sqrt(s))),
            levels(lambda s: (np.sqrt(alpha * s), s)),
        ],
        "The exponential gives σ², but is used as σ.": levels(lambda s: (sqrt(alpha) * s, s)),
        "μ has the sd ασ, but it is the variance that is ασ².": laplace((1 + alpha**2) / rate),
        "μ has the variance α, where ασ² is due.": levels(lambda s: (sqrt(alpha), np.sqrt(s))),
        "X is drawn around μ₀, so the level of μ is left out.": laplace(1 / rate),
        "The variance is not ασ² + σ². Is α left out, or is μ returned in place of X?": [
            laplace(times / rate) for times in sorted({2, alpha})
        ],
        "σ² is fixed, so the top level is left out and the distribution is normal.": (
            stats.norm(centre, sqrt(variance))
        ),
        "μ and X each get a σ² of their own, where they should share one.": lambda size, rng: (
            rng.laplace(centre, sqrt(alpha / rate / 2), size)
            + rng.laplace(0, sqrt(1 / rate / 2), size)
        ),
        LOC_AS_SCALE: [shifted(loc) for loc in sorted({rate, 1 / rate})],
    }
    if rate != 1:
        mistakes[RATE_AS_SCALE] = laplace((1 + alpha) * rate)
    return sampler_exercise(
        laplace(variance),
        mistakes=mistakes,
        statement=f"{_balance(rate, centre, alpha)} Draw one reading $X$ on each of many days.",
        steps="""
            Draw a σ² for each reading, then its μ, and then the reading itself. NumPy's exponential
            takes the scale, which is 1 / rate, and its normal takes the root of the variance. Here
            α is the multiple of σ² in the variance of μ, and μ₀ is the mean of μ.
            """,
        solution=f"""
            Draw the levels from the top down, with fresh parameters for every reading. NumPy takes
            a scale and standard deviations, where the problem gives a rate and variances.

            ```python
            def answer(size, rng):
                variance = rng.exponential(1 / {rate:g}, size)
                mu = rng.normal({centre}, ({alpha:g} * variance) ** 0.5)
                return rng.normal(mu, variance**0.5)
            ```

            A normal whose variance is exponential is Laplace. This one has the centre {centre} and
            the variance $(1 + {alpha:g})/{rate:g} = {num(variance)}$.
            """,
    )


KINDS.append(
    make_kind(
        "unsteady_balance",
        unsteady_balance,
        lecture=3,
        revises=["bug_hierarchy", "shared_pair"],
        parameters={
            "rate": [0.1, 0.2, 0.25, 4, 5],
            "centre": [5, 10, 12, 20, 25, 40, 50, 100],
            "alpha": [2, 3, 4],
        },
    )
)


def covariance_of_readings(rate: float, alpha: float) -> Exercise:
    def table(variance: float, covariance: float) -> Array:
        return np.array([[variance, covariance], [covariance, variance]])

    within, between = 1 / rate, alpha / rate
    total = within + between
    return pencil_exercise(
        table(total, between),
        mistakes={
            "The rate is taken for the mean of σ², which is 1 / rate.": (
                rate * table(1 + alpha, alpha)
            ),
            "These are for the rate 1, but this balance has another.": table(1 + alpha, alpha),
            "The two readings share μ, so they are not uncorrelated.": table(total, 0),
            "A reading's variance includes that of μ.": table(within, between),
            "Off the diagonal stands the correlation, not the covariance.": (
                table(total, between / total)
            ),
        },
        statement=(
            rf"{_balance(rate, 0, alpha)} Two readings are taken on the same day, whose $\sigma^2$ "
            r"and $\mu$ you do not know. Find their $2 \times 2$ covariance matrix."
        ),
        steps=f"""
            Each reading is the day's μ plus a noise of its own. The covariance is the variance of
            μ, αE[σ²], with α = {alpha:g} unsquared. A reading's variance is that plus E[σ²], which
            is 1 / rate.
            """,
        solution=rf"""
            Each reading is $\mu$ plus a noise of its own. The noise has the variance
            $E[\sigma^2] = 1/{rate:g} = {num(within)}$, and $\mu$ has the variance
            ${alpha:g}E[\sigma^2] = {num(between)}$. A reading's variance is the sum of the two. The
            readings have only $\mu$ in common, so their covariance is its variance:

            $${matrix(table(total, between))}.$$

            Their correlation, the intraclass correlation, is {num(between / total)}.
            """,
    )


KINDS.append(
    make_kind(
        "covariance_of_readings",
        covariance_of_readings,
        lecture=3,
        revises=["shared_pair_covariance"],
        parameters={
            "rate": [0.05, 0.1, 0.2, 0.25, 0.4, 0.5, 2, 2.5, 4, 5, 8, 10],
            "alpha": [0.25, 0.5, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9],
        },
    )
)


def pond_size(low: int, high: int, marked: int, net: int, seen: int) -> Exercise:
    ponds = np.arange(low, high + 1)
    chances = stats.hypergeom.pmf(seen, ponds, marked, net)
    at_most = stats.hypergeom.pmf(np.arange(seen + 1)[:, None], ponds, marked, net).sum(axis=0)
    mean = np.average(ponds, weights=chances)

    def keep(size: int, rng: np.random.Generator) -> Array:
        fish = rng.choice(ponds, size)
        return np.asarray(fish[rng.hypergeometric(marked, fish - marked, net) == seen])

    return estimate_exercise(
        mean,
        mistakes={
            "This is the prior's mean. Keep only the ponds that give the catch that was seen.": (
                ponds.mean()
            ),
            "Ponds are kept whose catch is at least the one seen, or at most. It must be exactly "
            "the same.": [
                np.average(ponds, weights=1 - at_most + chances),
                np.average(ponds, weights=at_most),
            ],
            "The pond is given N unmarked fish, but the marked ones are among the N.": (
                np.average(ponds, weights=stats.hypergeom.pmf(seen, ponds + marked, marked, net))
            ),
            "This is the chance of a match. Average N over the matching ponds.": chances.mean(),
            "This is the median of the ponds that are kept, where their mean is due.": (
                lambda size, rng: (np.median(kept := keep(size, rng)), stats.sem(kept))
            ),
            "The ponds that miss count as 0. Leave them out of the mean.": np.mean(ponds * chances),
            NOT_ALL_KEPT: partial(counting_all, keep),
        },
        statement=f"""
            A pond holds $N$ fish, and beforehand you think every whole number from {low} to {high}
            equally likely, both ends included. You catch {marked} fish, mark them, and put them
            back. Next day you net {net} at once, at random, and exactly {seen} of them are marked.

            Estimate the mean of $N$, given that result. Simulate `size` ponds, counting any that
            you discard.
            """,
        steps=f"""
            Each pond gets its own N, from {low} to {high}. Its net takes {net} from {marked} marked
            and N − {marked} unmarked fish, and NumPy's hypergeometric takes the marked first. Keep
            the ponds that give exactly {seen} marked, and average N over those alone. The standard
            error divides by the root of their number.
            """,
        solution=f"""
            Draw a pond from the prior, and then its catch, which is hypergeometric. The ponds whose
            catch matches the real one are a sample from the posterior. Only they are averaged, so
            only they count in the standard error.

            ```python
            def answer(size, rng):
                fish = rng.integers({low}, {high}, size, endpoint=True)
                caught = rng.hypergeometric({marked}, fish - {marked}, {net})
                kept = fish[caught == {seen}]
                return kept.mean(), kept.std() / len(kept) ** 0.5
            ```

            About {chances.mean():.0%} of the ponds are kept. Summing over every $N$ gives the exact
            mean, {num(mean)}.
            """,
    )


KINDS.append(
    make_kind(
        "pond_size",
        pond_size,
        lecture=3,
        revises=["fish_in_the_pond"],
        parameters={
            "low": [50, 100],
            "high": [250, 300, 400, 500, 600, 700],
            "marked": [25, 30, 40, 45, 60, 70, 80, 90],
            "net": [15, 20, 25, 30],
            "seen": [4, 5, 6, 7],
        },
        # Enough ponds must match, and the posterior must be skewed, with its median below its mean.
        where=lambda low, high, marked, net, seen: (
            marked < low and 0.333 < marked * net / seen / high < 0.477
        ),
    )
)


def _coverage(
    yeses: Array, truth: float, errors: float = 1.96, ends: Sequence[int] = (1, -1)
) -> float:
    """Return how often a poll's interval covers the truth, from the chances of 0, 1, ... yeses."""
    asked = len(yeses) - 1
    proportion = np.arange(asked + 1) / asked
    gaps = np.outer(ends, proportion - truth).max(axis=0)
    return float(yeses @ (gaps <= errors * np.sqrt(proportion * (1 - proportion) / asked)))


def village_poll(shapes: tuple[int, int], villages: int, people: int) -> Exercise:
    (a, b), asked = shapes, villages * people
    truth, counts = a / (a + b), np.arange(asked + 1)
    village = stats.betabinom.pmf(np.arange(people + 1), people, a, b)
    poll = np.polynomial.polynomial.polypow(village, villages)  # their sum, by convolution
    coverage = _coverage(poll, truth)

    def own_average(size: int, rng: np.random.Generator) -> tuple[float, float]:
        p = rng.beta(a, b, (size, villages))
        found = rng.binomial(people, p).mean(axis=1) / people
        covered = abs(found - p.mean(axis=1)) <= 1.96 * np.sqrt(found * (1 - found) / asked)
        return covered.mean(), covered.std() / np.sqrt(size)

    return estimate_exercise(
        coverage,
        mistakes={
            "This is the average proportion of yeses. Count the polls whose interval covers the "
            "country's support.": truth,
            "Only one end of the interval is tested. The country's support must lie between "
            "both.": [_coverage(poll, truth, ends=ends) for ends in ([1], [-1])],
            "The interval is held against the visited villages' own average, where the whole "
            "country's is due.": own_average,
            "The answers are all independent, but the people of a village share its p.": (
                _coverage(stats.binom.pmf(counts, asked, truth), truth)
            ),
            "All the people share one p, where each village has its own.": (
                _coverage(stats.betabinom.pmf(counts, asked, a, b), truth)
            ),
            "Every interval counts. Are its two ends joined by |, where & is due?": 1,
            "The interval reaches 1 standard error each way, where 1.96 are due.": (
                _coverage(poll, truth, 1)
            ),
        },
        statement=rf"""
            Each village of a large country has its own support $p$ for a new road, drawn from
            $\operatorname{{Beta}}({a}, {b})$, so the whole country's support is {num(truth)}. A
            pollster visits {villages} random villages, and asks {people} people in each. Each says
            yes independently, with their village's chance $p$. From the proportion $\hat{{p}}$ of
            all {asked} who say yes, he reports the confidence interval

            $$\hat{{p}} \pm 1.96\sqrt{{\hat{{p}}(1 - \hat{{p}})/{asked}}}.$$

            Estimate the chance that it covers {num(truth)}. Simulate `size` polls.
            """,
        steps=f"""
            A poll draws {villages} fresh chances from Beta({a}, {b}), and {people} answers with
            each. Its proportion q is all its yeses ÷ {asked}. It is a hit if q is within
            1.96 √(q(1 − q)/{asked}) of {num(truth)}, on either side. Average the hits.
            """,
        solution=f"""
            Simulate the whole poll, with one $p$ for each village, and see whether its interval
            covers the truth.

            ```python
            def answer(size, rng):
                p = rng.beta({a}, {b}, (size, {villages}))
                found = rng.binomial({people}, p).sum(axis=1) / {asked}
                reach = 1.96 * (found * (1 - found) / {asked}) ** 0.5
                covered = abs(found - {num(truth)}) <= reach
                return covered.mean(), covered.std() / size**0.5
            ```

            The exact coverage is {num(coverage)}, and not 0.95. The interval treats the answers as
            independent, so it leaves out the variance between villages.
            """,
    )


KINDS.append(
    make_kind(
        "village_poll",
        village_poll,
        lecture=3,
        revises=["poll_coverage"],
        parameters={
            "shapes": [(1, 3), (4, 1), (2, 3), (6, 2), (3, 7), (6, 4), (3, 5), (2, 8)],
            "villages": [4, 6, 8, 10],
            "people": [8, 10, 12, 15, 20, 25],
        },
    )
)
