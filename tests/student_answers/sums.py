"""Answers to the exercises of lecture 5."""

import math

import numpy as np
from scipy import stats

from helpers import sample_chi_square, sample_student_t

from ._registry import right, wrong


@wrong("bug_weighted_sum", "The variance is squared where its root is needed; pass the sd 2.")
def ann_squared(size, rng):
    return 0.4 * rng.normal(-1, 4**2, size) + 0.6 * rng.normal(5, 1, size)


@wrong("bug_weighted_sum", "It chooses one fund, as Ben does; add the weighted returns.")
def ann_mixture(size, rng):
    return np.where(rng.random(size) < 0.4, rng.normal(-1, 2, size), rng.normal(5, 1, size))


@wrong(
    "bug_weighted_sum", "Both funds use one normal, so they are not independent; draw one for each."
)
def ann_shared_z(size, rng):
    z = rng.standard_normal(size)
    return 0.4 * (-1 + 2 * z) + 0.6 * (5 + z)


@wrong("bug_weighted_sum", "It always makes 1000 draws; make size of them.")
def ann_fixed_size(size, rng):
    return 0.4 * rng.normal(-1, 2, 1000) + 0.6 * rng.normal(5, 1, 1000)


@wrong("bug_weighted_sum", "The weights enter the variance unsquared; square them.")
def ann_weights_unsquared(size, rng):
    return rng.normal(2.6, np.sqrt(0.4 * 4 + 0.6 * 1), size)


@wrong("bug_weighted_sum", "The first mean lost its sign; use -1.")
def ann_sign_lost(size, rng):
    return 0.4 * rng.normal(1, 2, size) + 0.6 * rng.normal(5, 1, size)


@wrong("bug_weighted_sum", "The second fund is drawn once; pass size to it too.")
def ann_second_drawn_once(size, rng):
    return 0.4 * rng.normal(-1, 2, size) + 0.6 * rng.normal(5, 1)


@wrong("bug_weighted_sum", "+ joins two lists end to end; add arrays.")
def ann_lists_joined(size, rng):
    first = [0.4 * rng.normal(-1, 2) for _ in range(size)]
    second = [0.6 * rng.normal(5, 1) for _ in range(size)]
    return first + second


@right("bug_weighted_sum")
def ann_dot_product(size, rng):
    return rng.normal([-1, 5], [2, 1], (size, 2)) @ [0.4, 0.6]


@right("bug_weighted_sum")
def ann_scipy(size, rng):
    x1 = stats.norm(-1, 2).rvs(size, random_state=rng)
    x2 = stats.norm(5, 1).rvs(size, random_state=rng)
    return 0.4 * x1 + 0.6 * x2


@wrong(
    "chi_square_from_uniforms",
    "Each -2 log U has two degrees of freedom, so three make six; add one squared normal to one of them.",
)
def chi_three_logs(size, rng):
    return (-2 * np.log(1 - rng.random((3, size)))).sum(axis=0)


@wrong("chi_square_from_uniforms", "It squares the uniforms; turn them into normals first.")
def chi_squared_uniforms(size, rng):
    return (rng.random((size, 3)) ** 2).sum(axis=1)


@wrong(
    "chi_square_from_uniforms", "One normal is counted three times; square three independent ones."
)
def chi_one_normal_tripled(size, rng):
    z = np.sqrt(-2 * np.log(1 - rng.random(size))) * np.cos(2 * np.pi * rng.random(size))
    return 3 * z**2


@wrong(
    "chi_square_from_uniforms", "One uniform sets both the radius and the angle; draw one for each."
)
def chi_same_uniform(size, rng):
    u = 1 - rng.random((3, size))
    z = np.sqrt(-2 * np.log(u)) * np.cos(2 * np.pi * u)
    return (z**2).sum(axis=0)


@wrong("chi_square_from_uniforms", "log10 is not the natural logarithm; use np.log.")
def chi_log10(size, rng):
    u, v = rng.random((2, 3, size))
    z = np.sqrt(-2 * np.log10(1 - u)) * np.cos(2 * np.pi * v)
    return (z**2).sum(axis=0)


@wrong(
    "chi_square_from_uniforms", "The third square reuses the first radius; give it a new uniform."
)
def chi_reused_radius(size, rng):
    r2 = -2 * np.log(1 - rng.random(size))
    return r2 + r2 * np.cos(2 * np.pi * rng.random(size)) ** 2


@wrong("chi_square_from_uniforms", "The normals are added and then squared; square each first.")
def chi_square_of_sum(size, rng):
    u, v = rng.random((2, size, 3))
    z = np.sqrt(-2 * np.log(1 - u)) * np.sin(2 * np.pi * v)
    return z.sum(axis=1) ** 2


@wrong(
    "chi_square_from_uniforms", "The sum runs over the draws and gives three numbers; use axis=1."
)
def chi_wrong_axis(size, rng):
    u, v = rng.random((2, size, 3))
    z = np.sqrt(-2 * np.log(1 - u)) * np.cos(2 * np.pi * v)
    return (z**2).sum(axis=0)


@wrong("chi_square_from_uniforms", "The angle lacks its 2 pi; use cos(2 * pi * u).")
def chi_short_angle(size, rng):
    u1, u2, u3 = 1 - rng.random((3, size))
    return -2 * np.log(u1) - 2 * np.log(u2) * np.cos(u3) ** 2


@wrong(
    "chi_square_from_uniforms", "The first argument of uniform is its lower end; pass size=size."
)
def chi_size_as_low(size, rng):
    u1, u2, u3 = rng.uniform(size), rng.uniform(size), rng.uniform(size)
    return -2 * np.log(u1) - 2 * np.log(u2) * np.cos(2 * np.pi * u3) ** 2


@right("chi_square_from_uniforms")
def chi_by_inversion(size, rng):
    return np.sum(stats.norm.ppf(rng.uniform(size=(size, 3))) ** 2, axis=1)


@right("chi_square_from_uniforms")
def chi_three_uniforms(size, rng):
    x = []
    for _ in range(size):
        u1, u2, u3 = 1 - rng.random(), 1 - rng.random(), rng.uniform(0, 2 * math.pi)
        x.append(-2 * math.log(u1) - 2 * math.log(u2) * math.cos(u3) ** 2)
    return x


@wrong(
    "f_distribution", "The chi-squares are not divided by their degrees of freedom; divide each."
)
def f_raw_ratio(size, rng):
    return sample_chi_square(5, size, rng=rng) / sample_chi_square(12, size, rng=rng)


@wrong("f_distribution", "The ratio is upside down; put the 5 degrees of freedom on top.")
def f_upside_down(size, rng):
    return (rng.chisquare(12, size) / 12) / (rng.chisquare(5, size) / 5)


@wrong("f_distribution", "Without brackets it divides by 12; write (v1 / 5) / (v2 / 12).")
def f_missing_brackets(size, rng):
    v1, v2 = rng.chisquare(5, size), rng.chisquare(12, size)
    return v1 / 5 / v2 / 12


@wrong("f_distribution", "The two chi-squares share five normals; draw seventeen.")
def f_shared_normals(size, rng):
    squares = rng.standard_normal((12, size)) ** 2
    return squares[:5].mean(axis=0) / squares.mean(axis=0)


@wrong(
    "f_distribution",
    "One seed is given to both helpers, so they share their normals; pass rng=rng.",
)
def f_same_seed(size, rng):
    return (sample_chi_square(5, size, rng=1) / 5) / (sample_chi_square(12, size, rng=1) / 12)


@wrong("f_distribution", "The denominator has a root, as in t; leave it out.")
def f_root_below(size, rng):
    return (rng.chisquare(5, size) / 5) / np.sqrt(rng.chisquare(12, size) / 12)


@wrong("f_distribution", "It divides by the hint's k - 2; divide by k.")
def f_k_minus_two(size, rng):
    j, k = 5, 12
    return (rng.chisquare(j, size) / j) / (rng.chisquare(k, size) / (k - 2))


@wrong(
    "f_distribution",
    "Sample variances of 5 and 12 values have 4 and 11 degrees of freedom; use 6 and 13 values.",
)
def f_sample_variances(size, rng):
    first = rng.standard_normal((size, 5)).var(axis=1, ddof=1)
    return first / rng.standard_normal((size, 12)).var(axis=1, ddof=1)


@right("f_distribution")
def f_from_helpers(size, rng):
    return 12 * sample_chi_square(5, size, rng=rng) / (5 * sample_chi_square(12, size, rng=rng))


@right("f_distribution")
def f_from_scipy(size, rng):
    v1 = stats.chi2.rvs(5, size=size, random_state=rng)
    v2 = stats.chi2.rvs(12, size=size, random_state=rng)
    return (v1 / 5) / (v2 / 12)


@wrong("shifted_cauchy", "The numerator is shifted; add 10 after dividing.")
def cauchy_shift_on_top(size, rng):
    return rng.normal(10, 1, size) / abs(rng.standard_normal(size))


@wrong("shifted_cauchy", "One normal is divided by itself; draw two.")
def cauchy_same_normal(size, rng):
    z = rng.standard_normal(size)
    return 10 + z / abs(z)


@wrong("shifted_cauchy", "The chi-square has no root; divide by its square root.")
def cauchy_no_root(size, rng):
    return 10 + rng.standard_normal(size) / sample_chi_square(1, size, rng=rng)


@wrong("shifted_cauchy", "10 is used as the scale; add it.")
def cauchy_scaled(size, rng):
    return 10 * rng.standard_normal(size) / abs(rng.standard_normal(size))


@wrong(
    "shifted_cauchy",
    "The sample is forced to have mean 10, which moves its centre at random; just add 10.",
)
def cauchy_centred(size, rng):
    x = rng.standard_normal(size) / abs(rng.standard_normal(size))
    return x - x.mean() + 10


@wrong("shifted_cauchy", "It returns the running mean; return the draws.")
def cauchy_running_mean(size, rng):
    x = 10 + rng.standard_normal(size) / abs(rng.standard_normal(size))
    return x.cumsum() / np.arange(1, size + 1)


@wrong(
    "shifted_cauchy",
    "abs covers the whole ratio, so no draw is below 10; apply it to the denominator only.",
)
def cauchy_folded(size, rng):
    return 10 + np.abs(rng.standard_normal(size) / rng.standard_normal(size))


@wrong("shifted_cauchy", "One denominator serves all the draws; draw size of them.")
def cauchy_one_denominator(size, rng):
    return 10 + rng.standard_normal(size) / abs(rng.standard_normal())


@right("shifted_cauchy")
def cauchy_plain_ratio(size, rng):
    return 10 + rng.normal(size=size) / rng.normal(size=size)


@right("shifted_cauchy")
def cauchy_from_t(size, rng):
    return 10 + sample_student_t(1, size, rng=rng)


@wrong(
    "dirichlet_shares",
    "The second and fifth smallest are at positions 1 and 4, not 2 and 5; count from 0.",
)
def shares_off_by_one(size, rng):
    u = np.sort(rng.random((size, 9)), axis=1)
    return np.column_stack([u[:, 2], u[:, 5] - u[:, 2], 1 - u[:, 5]])


@wrong("dirichlet_shares", "Ten uniforms make eleven gaps; draw nine.")
def shares_ten_uniforms(size, rng):
    u = np.sort(rng.random((size, 10)), axis=1)
    return np.column_stack([u[:, 1], u[:, 4] - u[:, 1], 1 - u[:, 4]])


@wrong("dirichlet_shares", "It sorts down the draws; use axis=1.")
def shares_wrong_axis(size, rng):
    u = np.sort(rng.random((size, 9)), axis=0)
    return np.column_stack([u[:, 1], u[:, 4] - u[:, 1], 1 - u[:, 4]])


@wrong("dirichlet_shares", "np.sort returns a copy, which is thrown away; assign it.")
def shares_unsorted(size, rng):
    u = rng.random((size, 9))
    np.sort(u, axis=1)
    return np.column_stack([u[:, 1], u[:, 4] - u[:, 1], 1 - u[:, 4]])


@wrong("dirichlet_shares", "It returns the cut points; return the gaps between them.")
def shares_cut_points(size, rng):
    u = np.sort(rng.random((size, 9)))
    return np.column_stack([u[:, 1], u[:, 4], np.ones(size)])


@wrong(
    "dirichlet_shares", "The cuts are at the shapes 2 and 3; cut at their running totals, 2 and 5."
)
def shares_not_cumulative(size, rng):
    u = np.sort(rng.random((size, 9)))
    return np.diff(u[:, [1, 2]], prepend=0, append=1)


@wrong(
    "dirichlet_shares",
    "It normalises sums of uniforms, which are not gammas; use the gaps between sorted uniforms.",
)
def shares_normalised_uniforms(size, rng):
    parts = np.column_stack([rng.random((size, k)).sum(axis=1) for k in (2, 3, 5)])
    return parts / parts.sum(axis=1, keepdims=True)


@wrong(
    "dirichlet_shares",
    "Each share comes from its own uniforms, so they do not sum to 1; cut one set.",
)
def shares_separate_betas(size, rng):
    return np.column_stack([np.sort(rng.random((size, 9)))[:, k - 1] for k in (2, 3, 5)])


@wrong("dirichlet_shares", "The last gap, up to 1, is missing; append 1 before taking differences.")
def shares_last_gap_missing(size, rng):
    gaps = np.diff(np.sort(rng.random((size, 9))), prepend=0)
    return np.column_stack([gaps[:, :2].sum(1), gaps[:, 2:5].sum(1), gaps[:, 5:].sum(1)])


@wrong("dirichlet_shares", "list.sort works in place and returns None; use sorted.")
def shares_sort_returns_none(size, rng):
    rows = []
    for _ in range(size):
        u = list(rng.random(9)).sort()
        rows.append([u[1], u[4] - u[1], 1 - u[4]])
    return np.array(rows)


@right("dirichlet_shares")
def shares_summed_gaps(size, rng):
    gaps = np.diff(np.sort(rng.uniform(0, 1, (size, 9))), prepend=0, append=1)
    return np.add.reduceat(gaps, [0, 2, 5], axis=1)


@right("dirichlet_shares")
def shares_tuples(size, rng):
    rows = []
    for _ in range(size):
        u = sorted(rng.random(9))
        rows.append((u[1], u[4] - u[1], 1 - u[4]))
    return rows


@wrong("bug_weighted_sum", "Builds both funds from the same normals; draw them independently.")
def bug_weighted_sum_same_normal(size, rng):
    z = rng.standard_normal(size)
    return 0.4 * (-1 + 2 * z) + 0.6 * (5 + z)


@wrong("bug_weighted_sum", "Weights the variances without squaring the weights; square them.")
def bug_weighted_sum_unsquared(size, rng):
    return rng.normal(2.6, np.sqrt(0.4 * 4 + 0.6 * 1), size)


@wrong(
    "chi_square_from_uniforms",
    "Each -2 log U has two degrees of freedom; add one of them to one squared normal.",
)
def chi_square_from_uniforms_six_degrees(size, rng):
    return -2 * np.log(rng.random((size, 3))).sum(axis=1)


@wrong("chi_square_from_uniforms", "Reuses the radius's uniform for the second term; use a third.")
def chi_square_from_uniforms_reused(size, rng):
    u = 1 - rng.random((2, size))
    z = np.sqrt(-2 * np.log(u[0])) * np.cos(2 * np.pi * u[1])
    return z**2 - 2 * np.log(u[0])


@wrong("chi_square_from_uniforms", "Takes logarithms to base 10; use natural ones.")
def chi_square_from_uniforms_log10(size, rng):
    u = 1 - rng.random((3, size))
    z = np.sqrt(-2 * np.log10(u[0])) * np.cos(2 * np.pi * u[1])
    return z**2 - 2 * np.log10(u[2])


@wrong("f_distribution", "Without brackets the ratio is divided by 12; bracket v2 / 12.")
def f_distribution_brackets(size, rng):
    v1 = rng.chisquare(5, size)
    v2 = rng.chisquare(12, size)
    return v1 / 5 / v2 / 12


@wrong("f_distribution", "The two chi-squares share five normals; draw them independently.")
def f_distribution_overlap(size, rng):
    squares = rng.standard_normal((size, 12)) ** 2
    return squares[:, :5].mean(axis=1) / squares.mean(axis=1)


@wrong("shifted_cauchy", "Shifts the numerator; add 10 after dividing.")
def shifted_cauchy_shift_first(size, rng):
    z1, z2 = rng.standard_normal((2, size))
    return (10 + z1) / abs(z2)


@wrong("shifted_cauchy", "Divides by the chi-square; divide by its root.")
def shifted_cauchy_no_root(size, rng):
    z1, z2 = rng.standard_normal((2, size))
    return 10 + z1 / z2**2


@wrong("insurer_tail", "Multiplies one claim by N; add N independent claims.")
def insurer_tail_one_claim(size, rng):
    N = rng.poisson(6, size)
    total = N * rng.gamma(2, 2, size)
    p = np.mean(total > 60)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("insurer_tail", "Passes the rate as the scale; use 2.")
def insurer_tail_rate(size, rng):
    N = rng.poisson(6, size)
    total = rng.gamma(2 * N, 0.5)
    p = np.mean(total > 60)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("insurer_tail", "Gives every year six claims; draw a Poisson number.")
def insurer_tail_six_claims(size, rng):
    total = rng.gamma(2, 2, (size, 6)).sum(axis=1)
    p = np.mean(total > 60)
    return p, np.sqrt(p * (1 - p) / size)


@wrong(
    "insurer_tail", "Reports the standard error of the mean total; use that of the failures' share."
)
def insurer_tail_error_of_total(size, rng):
    N = rng.poisson(6, size)
    total = rng.gamma(2 * N, 2)
    p = np.mean(total > 60)
    return p, total.std() / np.sqrt(size)


@right("insurer_tail")
def insurer_tail_loop(size, rng):
    failed = []
    for year in range(size):
        claims = rng.gamma(shape=2, scale=1 / 0.5, size=rng.poisson(6))
        failed.append(1 if claims.sum() > 60 else 0)
    return np.mean(failed), np.std(failed) / np.sqrt(size)


@right("insurer_tail")
def insurer_tail_bincount(size, rng):
    N = stats.poisson(6).rvs(size, random_state=rng)
    claims = stats.gamma(2, scale=2).rvs(N.sum(), random_state=rng)
    totals = np.bincount(np.repeat(np.arange(size), N), claims, minlength=size)
    p = (totals > 60).mean()
    return p, np.sqrt(p * (1 - p) / size)


@wrong("weldon_power", "Throws 2000 dice; each throw has twelve.")
def weldon_power_one_die(size, rng):
    n = 2000
    total = rng.binomial(n, 0.3377, size)
    mean, sd = n / 3, np.sqrt(n * 2 / 9)
    p = np.mean(abs(total - mean) > 1.96 * sd)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("weldon_power", "Centres the limits on the biased dice's mean; use the fair mean.")
def weldon_power_own_mean(size, rng):
    n = 2000 * 12
    total = rng.binomial(n, 0.3377, size)
    mean, sd = n * 0.3377, np.sqrt(n * 2 / 9)
    p = np.mean(abs(total - mean) > 1.96 * sd)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("weldon_power", "Returns the chance of finding nothing; count totals outside the limits.")
def weldon_power_misses(size, rng):
    n = 2000 * 12
    total = rng.binomial(n, 0.3377, size)
    mean, sd = n / 3, np.sqrt(n * 2 / 9)
    p = np.mean(abs(total - mean) <= 1.96 * sd)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("weldon_power", "Returns the 95% half-width; return one standard error.")
def weldon_power_half_width(size, rng):
    n = 2000 * 12
    total = rng.binomial(n, 0.3377, size)
    mean, sd = n / 3, np.sqrt(n * 2 / 9)
    p = np.mean(abs(total - mean) > 1.96 * sd)
    return p, 1.96 * np.sqrt(p * (1 - p) / size)


@right("weldon_power")
def weldon_power_scipy(size, rng):
    fair = stats.binom(24000, 1 / 3)
    totals = stats.binom(24000, 0.3377).rvs(size, random_state=rng)
    found = np.abs((totals - fair.mean()) / fair.std()) > 1.96
    return found.mean(), found.std(ddof=1) / np.sqrt(size)


@right("weldon_power")
def weldon_power_limits(size, rng):
    sd = (24000 * (1 / 3) * (2 / 3)) ** 0.5
    low, high = 8000 - 1.96 * sd, 8000 + 1.96 * sd
    found = [not low <= rng.binomial(24000, 0.3377) <= high for _ in range(size)]
    power = sum(found) / size
    return power, (power * (1 - power) / size) ** 0.5


@wrong("dirichlet_shares", "Takes the third and sixth smallest; use the indices 1 and 4.")
def dirichlet_shares_off_by_one(size, rng):
    u = np.sort(rng.random((size, 9)), axis=1)
    a, b = u[:, 2], u[:, 5]
    return np.column_stack([a, b - a, 1 - b])


@wrong("dirichlet_shares", "Sorts down the columns; sort within each row.")
def dirichlet_shares_wrong_axis(size, rng):
    u = np.sort(rng.random((size, 9)), axis=0)
    a, b = u[:, 1], u[:, 4]
    return np.column_stack([a, b - a, 1 - b])


@wrong("dirichlet_shares", "Drops ten uniforms, which make eleven gaps; drop nine.")
def dirichlet_shares_ten_uniforms(size, rng):
    u = np.sort(rng.random((size, 10)), axis=1)
    a, b = u[:, 1], u[:, 4]
    return np.column_stack([a, b - a, 1 - b])


@wrong("f_distribution_mean", "Divides the means; E[1/V] is not 1/E[V].")
def f_mean_ratio_of_means():
    return 1


@wrong("f_distribution_mean", "Uses the top's degrees of freedom; use the bottom's.")
def f_mean_wrong_df():
    return 5 / 3


@wrong("insurer_normal", "Leaves out the variance of the count; add Var(N) times the mean squared.")
def insurer_fixed_count():
    return [24, 48**0.5, stats.norm.sf(60, 24, 48**0.5)]


@wrong("insurer_normal", "Gives both tails; only a large total ruins the insurer.")
def insurer_two_tails():
    return [24, 12, 0.0027]


@wrong("insurer_normal", "Takes the rate for a scale; a claim's mean is 2 / 0.5.")
def insurer_normal_scale():
    return [6, 3, 0]


@wrong("dirichlet_shares_beta", "Counts 7 gaps above the point; there are 8.")
def second_smallest_seven():
    return [2, 7]


@wrong("dirichlet_shares_beta", "Takes the first two shapes; b is the sum of all the others.")
def second_smallest_two_shapes():
    return [2, 3]


@wrong("insurer_tail", "Multiplies one claim by the count; draw each claim.")
def insurer_one_claim_times(size, rng):
    failed = rng.poisson(6, size) * rng.gamma(2, 2, size) > 60
    return failed.mean(), failed.std() / np.sqrt(size)


@wrong("insurer_tail", "Simulates the normal approximation; simulate the claims.")
def insurer_from_the_normal(size, rng):
    failed = rng.normal(24, 12, size) > 60
    return failed.mean(), failed.std() / np.sqrt(size)


@wrong("insurer_tail", "The root is taken of the top alone; put size under it too.")
def insurer_root_of_top(size, rng):
    p = np.mean(rng.gamma(2 * rng.poisson(6, size), 2) > 60)
    return p, np.sqrt(p * (1 - p)) / size


@wrong("weldon_power", "Counts 2000 dice; each throw has twelve.")
def weldon_one_die(size, rng):
    total = rng.binomial(2000, 0.3377, size)
    found = abs(total - 2000 / 3) > 1.96 * np.sqrt(2000 * 2 / 9)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("weldon_power", "Takes the mean of the simulated totals; use that of fair dice.")
def weldon_own_mean(size, rng):
    total = rng.binomial(24000, 0.3377, size)
    found = abs(total - total.mean()) > 1.96 * np.sqrt(24000 * 2 / 9)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("weldon_power", "Uses the variance of the total for its sd; take the root.")
def weldon_variance_for_sd(size, rng):
    total = rng.binomial(24000, 0.3377, size)
    found = abs(total - 8000) > 1.96 * (24000 * 2 / 9)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("weldon_power", "Uses the record's 26,306 throws; he stops at 2000.")
def weldon_all_throws(size, rng):
    n = 26306 * 12
    found = abs(rng.binomial(n, 0.3377, size) - n / 3) > 1.96 * np.sqrt(n * 2 / 9)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("weldon_power", "Divides the error by the 2000 throws; divide by size.")
def weldon_error_of_throws(size, rng):
    p = np.mean(abs(rng.binomial(24000, 0.3377, size) - 8000) > 1.96 * np.sqrt(24000 * 2 / 9))
    return p, np.sqrt(p * (1 - p) / 2000)


@wrong("insurer_normal", "Gives the variance; the sd is asked for.")
def insurer_variance():
    return [24, 144, stats.norm.sf(60, 24, 144)]


@wrong("insurer_normal", "Gives the chance of survival; that of failure is asked for.")
def insurer_survival():
    return [24, 12, 0.9987]


@wrong("insurer_tail", "Draws one count for all the years; each year needs its own.")
def insurer_one_count(size, rng):
    failed = rng.gamma(2, 2, (size, rng.poisson(6))).sum(axis=1) > 60
    return failed.mean(), failed.std() / np.sqrt(size)


@wrong("insurer_tail", "The error is that of the totals; use the sd of the failures.")
def insurer_error_of_totals(size, rng):
    total = rng.gamma(2 * rng.poisson(6, size), 2)
    return np.mean(total > 60), total.std() / np.sqrt(size)


@wrong("weldon_power", "Uses the one-sided 1.645; his limit is 1.96.")
def weldon_one_sided_limit(size, rng):
    found = rng.binomial(24000, 0.3377, size) > 8000 + 1.645 * np.sqrt(24000 * 2 / 9)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("weldon_power", "The total's variance lacks its factor 1 - p; use np(1 - p).")
def weldon_poisson_sd(size, rng):
    found = abs(rng.binomial(24000, 0.3377, size) - 8000) > 1.96 * np.sqrt(24000 / 3)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("f_distribution_mean", "Gives E[1/V] alone; multiply by its degrees of freedom.")
def f_mean_unscaled():
    return 0.1


@wrong("insurer_normal", "Multiplies a claim's variance by 36, as for six times one claim.")
def insurer_six_times_one():
    return [24, 288**0.5, stats.norm.sf(60, 24, 288**0.5)]


@wrong("dirichlet_shares_beta", "Gives the law of the second largest; count from below.")
def second_smallest_reversed():
    return [8, 2]


@wrong("insurer_tail", "Asks whether any one claim exceeds 60; their total is due.")
def insurer_largest_claim(size, rng):
    failed = (rng.gamma(2, 2, (size, 30)) * (np.arange(30) < rng.poisson(6, (size, 1)))).max(1) > 60
    return failed.mean(), failed.std() / np.sqrt(size)


@wrong("weldon_power", "Holds the share of fives and sixes against the total's limits.")
def weldon_share_against_total(size, rng):
    share = rng.binomial(24000, 0.3377, size) / 24000
    found = abs(share - 1 / 3) > 1.96 * np.sqrt(24000 * 2 / 9)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("weldon_power", "Uses the sd of 2000 dice for the limits; there are 24,000.")
def weldon_sd_of_throws(size, rng):
    found = abs(rng.binomial(24000, 0.3377, size) - 8000) > 1.96 * np.sqrt(2000 * 2 / 9)
    return found.mean(), found.std() / np.sqrt(size)


@wrong("weldon_power", "Returns the variance of the hits for the error; divide and take the root.")
def weldon_variance_as_error(size, rng):
    found = abs(rng.binomial(24000, 0.3377, size) - 8000) > 1.96 * np.sqrt(24000 * 2 / 9)
    return found.mean(), found.var()


@wrong("f_distribution_mean", "Divides the two means; E[1/V] is not 1/E[V].")
def f_ratio_of_means():
    return 1


@wrong("f_distribution_mean", "Uses the numerator's degrees of freedom; use k = 12.")
def f_numerator_degrees():
    return 5 / (5 - 2)


@wrong("f_distribution_mean", "Gives E[V1/V2]; divide each by its degrees of freedom.")
def f_unscaled_chi_squares():
    return 5 / (12 - 2)


@wrong("insurer_normal", "Fixes the count at 6; add the variance that N brings.")
def insurer_count_fixed():
    sd = math.sqrt(6 * 8)
    return [24, sd, stats.norm.sf(60, 24, sd)]


@wrong("insurer_normal", "Takes the rate 0.5 as the scale; the scale is 2.")
def insurer_moments_rate_as_scale():
    sd = math.sqrt(6 * 0.5 + 6 * 1)
    return [6, sd, stats.norm.sf(60, 6, sd)]


@wrong("insurer_normal", "Gives the chance below 60; failure is the upper tail.")
def insurer_lower_tail():
    return [24, 12, stats.norm.cdf(60, 24, 12)]


@wrong("insurer_normal", "Takes Var(4N) as 4 Var(N); square the 4.")
def insurer_factor_not_squared():
    sd = math.sqrt(6 * 8 + 4 * 6)
    return [24, sd, stats.norm.sf(60, 24, sd)]


@wrong("insurer_tail", "Multiplies one claim by N; add N independent claims.")
def tail_one_claim_times_count(size, rng):
    fails = rng.poisson(6, size) * rng.gamma(2, 2, size) > 60
    return fails.mean(), fails.std(ddof=1) / np.sqrt(size)


@wrong("insurer_tail", "Passes the rate to rng.gamma; it takes the scale 2.")
def tail_rate_as_scale(size, rng):
    fails = rng.gamma(2 * rng.poisson(6, size), 0.5) > 60
    return fails.mean(), fails.std(ddof=1) / np.sqrt(size)


@wrong("insurer_tail", "Draws one count for all the years; draw one for each.")
def tail_one_count_for_all_years(size, rng):
    fails = rng.gamma(2 * rng.poisson(6), 2, size) > 60
    return fails.mean(), fails.std(ddof=1) / np.sqrt(size)


@wrong("insurer_tail", "Takes the error from the totals; take it from the yes/nos.")
def tail_error_of_totals(size, rng):
    totals = rng.gamma(2 * rng.poisson(6, size), 2)
    return np.mean(totals > 60), totals.std(ddof=1) / np.sqrt(size)


@wrong("weldon_power", "Counts 2000 dice; each throw has twelve.")
def power_one_die_a_throw(size, rng):
    n = 2000
    found = abs(rng.binomial(n, 0.3377, size) - n / 3) > 1.96 * np.sqrt(n * 2 / 9)
    return found.mean(), found.std(ddof=1) / np.sqrt(size)


@wrong("weldon_power", "Centres the limits on the biased mean; use the fair one.")
def power_limits_from_biased_dice(size, rng):
    n, p = 24_000, 0.3377
    found = abs(rng.binomial(n, p, size) - n * p) > 1.96 * np.sqrt(n * p * (1 - p))
    return found.mean(), found.std(ddof=1) / np.sqrt(size)


@wrong("weldon_power", "Counts totals inside the limits; the power is outside.")
def power_chance_of_missing(size, rng):
    n = 24_000
    found = abs(rng.binomial(n, 0.3377, size) - n / 3) <= 1.96 * np.sqrt(n * 2 / 9)
    return found.mean(), found.std(ddof=1) / np.sqrt(size)


@wrong("weldon_power", "Rounds the fair chance to 0.33; use 1/3.")
def power_third_rounded(size, rng):
    n, fair = 24_000, 0.33
    sd = np.sqrt(n * fair * (1 - fair))
    found = abs(rng.binomial(n, 0.3377, size) - n * fair) > 1.96 * sd
    return found.mean(), found.std(ddof=1) / np.sqrt(size)


@wrong("dirichlet_shares_beta", "Makes a + b the nine points; there are ten gaps.")
def beta_counts_points():
    return [2, 7]


@wrong("dirichlet_shares_beta", "Swaps the gaps below and above; a counts those below.")
def beta_shapes_swapped():
    return [8, 2]


@wrong("dirichlet_shares_beta", "Gives the second share's law; the point is the first share.")
def beta_second_share():
    return [3, 7]


@wrong("dirichlet_shares_beta", "Takes b as the total of the shapes; leave out a.")
def beta_total_as_b():
    return [2, 10]
