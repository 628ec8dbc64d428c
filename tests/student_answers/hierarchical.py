"""Answers to the exercises of lecture 3."""

import math

import numpy as np
from scipy import stats

from ._registry import right, wrong


@wrong("beta_binomial", "One coin serves all the draws; draw size values of p.")
def mint_one_coin(size, rng):
    p = rng.beta(2, 3)
    return rng.binomial(10, p, size)


@wrong("beta_binomial", "p is replaced by its mean; draw it from the beta law.")
def mint_average_coin(size, rng):
    return rng.binomial(10, 0.4, size)


@wrong("beta_binomial", "> p counts the tails; count the uniforms below p.")
def mint_counts_tails(size, rng):
    p = rng.beta(2, 3, (size, 1))
    return (rng.random((size, 10)) > p).sum(axis=1)


@wrong("beta_binomial", "size is passed as the number of tosses; pass 10.")
def mint_size_tosses(size, rng):
    return rng.binomial(size, rng.beta(2, 3, size))


@wrong("beta_binomial", "Every toss gets a new coin; use one p for all ten.")
def mint_coin_per_toss(size, rng):
    heads = np.zeros(size)
    for _ in range(10):
        heads += rng.random(size) < rng.beta(2, 3, size)
    return heads


@wrong("beta_binomial", "range(1, 10) makes nine tosses; use range(10).")
def mint_nine_tosses(size, rng):
    p = rng.beta(2, 3, size)
    return sum(rng.binomial(1, p) for _ in range(1, 10))


@wrong("beta_binomial", "It returns the coins as well; return only the heads.")
def mint_returns_both(size, rng):
    p = rng.beta(2, 3, size)
    return p, rng.binomial(10, p)


@wrong("beta_binomial", "The draws are never returned; add return.")
def mint_no_return(size, rng):
    p = rng.beta(2, 3, size)
    rng.binomial(10, p)


@right("beta_binomial")
def mint_scipy(size, rng):
    p = stats.beta.rvs(2, 3, size=size, random_state=rng)
    return stats.binom.rvs(10, p, size=size, random_state=rng)


@right("beta_binomial")
def mint_float_counts(size, rng):
    heads = np.zeros(size)
    for i in range(size):
        heads[i] = rng.binomial(10, rng.beta(2, 3))
    return heads


@wrong("binomial_hierarchy", "geometric already counts N + 1; do not add 1 again.")
def trials_one_too_many(size, rng):
    p = rng.uniform(0.4, 0.8, size)
    N = rng.geometric(p / 2)
    return rng.binomial(N + 1, p)


@wrong("binomial_hierarchy", "The binomial has N trials; give it N + 1.")
def trials_one_too_few(size, rng):
    p = rng.uniform(0.4, 0.8, size)
    N = rng.geometric(p / 2) - 1
    return rng.binomial(N, p)


@wrong("binomial_hierarchy", "The geometric uses p; use p / 2.")
def trials_not_halved(size, rng):
    p = rng.uniform(0.4, 0.8, size)
    return rng.binomial(rng.geometric(p), p)


@wrong("binomial_hierarchy", "p stays halved for the binomial; halve it only for the geometric.")
def trials_halved_twice(size, rng):
    p = rng.uniform(0.4, 0.8, size) / 2
    return rng.binomial(rng.geometric(p), p)


@wrong("binomial_hierarchy", "The binomial gets a new p; use the same one.")
def trials_second_p(size, rng):
    N = rng.geometric(rng.uniform(0.4, 0.8, size) / 2) - 1
    return rng.binomial(N + 1, rng.uniform(0.4, 0.8, size))


@wrong(
    "binomial_hierarchy", "SciPy's uniform takes a start and a width, so p passes 1; use scale=0.4."
)
def trials_scipy_uniform(size, rng):
    p = stats.uniform.rvs(0.4, 0.8, size=size, random_state=rng)
    return rng.binomial(rng.geometric(p / 2), p)


@wrong("binomial_hierarchy", "One p serves all the draws; draw size of them.")
def trials_shared_p(size, rng):
    p = rng.uniform(0.4, 0.8)
    return rng.binomial(rng.geometric(p / 2, size), p)


@wrong("binomial_hierarchy", "geometric is given the chance of failure; give it p / 2.")
def trials_failure_chance(size, rng):
    p = rng.uniform(0.4, 0.8, size)
    return rng.binomial(rng.geometric(1 - p / 2), p)


@wrong("binomial_hierarchy", "N is not reset between draws; set it to 0 inside the loop.")
def trials_counter_not_reset(size, rng):
    x, N = [], 0
    for p in rng.uniform(0.4, 0.8, size):
        while rng.random() >= p / 2:
            N += 1
        x.append(rng.binomial(N + 1, p))
    return np.array(x)


@right("binomial_hierarchy")
def trials_negative_binomial(size, rng):
    p = 0.4 + 0.4 * rng.random(size)
    return rng.binomial(rng.negative_binomial(1, p / 2) + 1, p)


@right("binomial_hierarchy")
def trials_counted(size, rng):
    x = []
    for _ in range(size):
        p, N = rng.uniform(0.4, 0.8), 0
        while rng.random() >= p / 2:
            N += 1
        x.append(rng.binomial(N + 1, p))
    return x


@wrong("bug_hierarchy", "The reading still takes the variance as its sd; take the root there too.")
def balance_last_line_unmended(size, rng):
    s = rng.exponential(1, size)
    return rng.normal(rng.normal(5, np.sqrt(2 * s)), s)


@wrong("bug_hierarchy", "The centre still takes its variance as its sd; use sqrt(alpha * s).")
def balance_centre_unmended(size, rng):
    s = rng.exponential(1, size)
    return rng.normal(rng.normal(5, 2 * s), np.sqrt(s))


@wrong("bug_hierarchy", "alpha is outside the root; use sqrt(alpha * variance).")
def balance_alpha_outside(size, rng):
    s = np.sqrt(rng.exponential(1, size))
    m = rng.normal(5, 2 * s)
    return rng.normal(m, s)


@wrong("bug_hierarchy", "The exponential is taken for the sd; it is the variance.")
def balance_exponential_sd(size, rng):
    s = rng.exponential(1, size)
    return rng.normal(rng.normal(5, np.sqrt(2) * s), s)


@wrong("bug_hierarchy", "All the readings share one day; draw size variances.")
def balance_one_day(size, rng):
    v = rng.exponential(1)
    m = rng.normal(5, np.sqrt(2 * v))
    return rng.normal(m, np.sqrt(v), size)


@wrong("bug_hierarchy", "The reading is centred on mu0; centre it on the day's m.")
def balance_ignores_centre(size, rng):
    v = rng.exponential(1, size)
    m = rng.normal(5, np.sqrt(2 * v))
    return rng.normal(5, np.sqrt(v), len(m))


@wrong("bug_hierarchy", "The first argument of SciPy's expon is a shift; pass scale=1 / rate.")
def balance_expon_shifted(size, rng):
    v = stats.expon.rvs(1, size=size, random_state=rng)
    return rng.normal(rng.normal(5, np.sqrt(2 * v)), np.sqrt(v))


@wrong("bug_hierarchy", "The bias and the noise reuse one normal; draw one for each.")
def balance_reuses_z(size, rng):
    v, z = rng.exponential(1, size), rng.standard_normal(size)
    m = 5 + np.sqrt(2 * v) * z
    return m + np.sqrt(v) * z


@wrong("bug_hierarchy", "Each level draws its own variance; use one for both.")
def balance_two_variances(size, rng):
    m = rng.normal(5, np.sqrt(2 * rng.exponential(1, size)))
    return rng.normal(m, np.sqrt(rng.exponential(1, size)))


@right("bug_hierarchy")
def balance_collapsed(size, rng):
    return 5 + np.sqrt(3 * rng.exponential(size=size)) * rng.standard_normal(size)


@right("bug_hierarchy")
def balance_series(size, rng):
    import pandas as pd

    days = pd.DataFrame({"variance": rng.exponential(1, size)})
    days["mu"] = rng.normal(5, np.sqrt(2 * days["variance"]))
    days["x"] = rng.normal(days["mu"], np.sqrt(days["variance"]))
    return days["x"]


@wrong("shared_pair", "exponential takes the scale; pass 1 / 2 for rate 2.")
def pair_rate_as_scale(size, rng):
    v = rng.exponential(2, (size, 1))
    return rng.normal(rng.normal(0, np.sqrt(3 * v)), np.sqrt(v), (size, 2))


@wrong("shared_pair", "Each reading has its own day; give the parameters the shape (size, 1).")
def pair_fresh_days(size, rng):
    v = rng.exponential(0.5, (size, 2))
    return rng.normal(rng.normal(0, np.sqrt(3 * v)), np.sqrt(v))


@wrong(
    "shared_pair",
    "The two readings share the variance but not the centre; draw one mu for each row.",
)
def pair_two_centres(size, rng):
    v = rng.exponential(0.5, (size, 1))
    mu = rng.normal(0, np.sqrt(3 * v), (size, 2))
    return rng.normal(mu, np.sqrt(v))


@wrong("shared_pair", "One reading is copied; draw the noise twice.")
def pair_copied(size, rng):
    v = rng.exponential(0.5, size)
    x = rng.normal(rng.normal(0, np.sqrt(3 * v)), np.sqrt(v))
    return np.column_stack([x, x])


@wrong("shared_pair", "The last draw has one column; pass the size (size, 2).")
def pair_one_column(size, rng):
    v = rng.exponential(0.5, (size, 1))
    return rng.normal(rng.normal(0, np.sqrt(3 * v)), np.sqrt(v))


@wrong(
    "shared_pair", "Flat parameters do not broadcast along the rows; give them the shape (size, 1)."
)
def pair_flat_parameters(size, rng):
    v = rng.exponential(0.5, size)
    return rng.normal(rng.normal(0, np.sqrt(3 * v)), np.sqrt(v), (size, 2))


@wrong("shared_pair", "It keeps the lecture's alpha of 2; use 3.")
def pair_old_alpha(size, rng):
    rate, mu0, alpha = 2, 0, 2
    v = rng.exponential(1 / rate, (size, 1))
    return rng.normal(rng.normal(mu0, np.sqrt(alpha * v)), np.sqrt(v), (size, 2))


@wrong("shared_pair", "The second reading is centred on the first; centre both on mu.")
def pair_chained(size, rng):
    v = rng.exponential(0.5, size)
    x1 = rng.normal(rng.normal(0, np.sqrt(3 * v)), np.sqrt(v))
    return np.column_stack([x1, rng.normal(x1, np.sqrt(v))])


@wrong(
    "shared_pair",
    "A normal with the right covariance is another law; draw the variance for each day.",
)
def pair_jointly_normal(size, rng):
    return rng.multivariate_normal([0, 0], [[2, 1.5], [1.5, 2]], size)


@right("shared_pair")
def pair_transposed(size, rng):
    v = rng.exponential(1 / 2, size)
    mu = rng.normal(0, np.sqrt(3 * v))
    return rng.normal(mu, np.sqrt(v), (2, size)).T


@right("shared_pair")
def pair_repeated(size, rng):
    v = rng.exponential(0.5, size)
    mu = np.sqrt(3 * v) * rng.standard_normal(size)
    return rng.normal(np.repeat(mu, 2), np.repeat(v**0.5, 2)).reshape(size, 2)


@wrong("beta_binomial", "All draws share one coin; draw size values of p.")
def beta_binomial_one_coin(size, rng):
    p = rng.beta(2, 3)
    return rng.binomial(10, p, size)


@wrong("beta_binomial", "Swaps the beta's shapes; use (2, 3).")
def beta_binomial_swapped(size, rng):
    p = rng.beta(3, 2, size)
    return rng.binomial(10, p, size)


@wrong("binomial_hierarchy", "Takes geometric's trials for failures; subtract 1.")
def binomial_hierarchy_trials(size, rng):
    p = rng.uniform(0.4, 0.8, size)
    N = rng.geometric(p / 2)
    return rng.binomial(N + 1, p)


@wrong(
    "binomial_hierarchy",
    "SciPy's uniform takes a start and a width, so p passes 1 and binomial raises; use the width 0.4.",
)
def binomial_hierarchy_scipy_uniform(size, rng):
    p = stats.uniform(0.4, 0.8).rvs(size, random_state=rng)
    N = rng.geometric(p / 2) - 1
    return rng.binomial(N + 1, p)


@wrong("binomial_hierarchy", "Uses p / 2 in the binomial too; use p there.")
def binomial_hierarchy_halved_twice(size, rng):
    p = rng.uniform(0.4, 0.8, size)
    N = rng.geometric(p / 2) - 1
    return rng.binomial(N + 1, p / 2)


@wrong("bug_hierarchy", "Leaves alpha outside the root; use sqrt(alpha * s).")
def bug_hierarchy_alpha_outside(size, rng):
    s = rng.exponential(1, size)
    m = rng.normal(5, 2 * np.sqrt(s))
    return rng.normal(m, np.sqrt(s))


@wrong("bug_hierarchy", "Still passes the variance as the reading's sd; take that root too.")
def bug_hierarchy_half_mended(size, rng):
    s = rng.exponential(1, size)
    m = rng.normal(5, np.sqrt(2 * s))
    return rng.normal(m, s)


@wrong("fish_in_the_pond", "Divides by the root of all the ponds; count only those kept.")
def fish_in_the_pond_all_ponds(size, rng):
    N = rng.integers(50, 301, size)
    marked = rng.hypergeometric(30, N - 30, 30)
    kept = N[marked == 6]
    return kept.mean(), kept.std(ddof=1) / np.sqrt(size)


@wrong("fish_in_the_pond", "Passes the whole pond as the unmarked fish; use N - 30.")
def fish_in_the_pond_unmarked(size, rng):
    N = rng.integers(50, 301, size)
    marked = rng.hypergeometric(30, N, 30)
    kept = N[marked == 6]
    return kept.mean(), kept.std(ddof=1) / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Keeps nets with six or more marked fish; keep exactly six.")
def fish_in_the_pond_at_least(size, rng):
    N = rng.integers(50, 301, size)
    marked = rng.hypergeometric(30, N - 30, 30)
    kept = N[marked >= 6]
    return kept.mean(), kept.std(ddof=1) / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Reports the sd of the kept ponds; divide by the root of their number.")
def fish_in_the_pond_posterior_sd(size, rng):
    N = rng.integers(50, 301, size)
    marked = rng.hypergeometric(30, N - 30, 30)
    kept = N[marked == 6]
    return kept.mean(), kept.std(ddof=1)


@wrong("fish_in_the_pond", "Reports the median of the kept ponds; take their mean.")
def fish_in_the_pond_median(size, rng):
    N = rng.integers(50, 301, size)
    marked = rng.hypergeometric(30, N - 30, 30)
    kept = N[marked == 6]
    return np.median(kept), kept.std(ddof=1) / np.sqrt(len(kept))


@right("fish_in_the_pond")
def fish_in_the_pond_list(size, rng):
    ponds = rng.integers(50, 300, size, endpoint=True)
    nets = rng.hypergeometric(30, ponds - 30, 30)
    kept = [int(n) for n, k in zip(ponds, nets) if k == 6]
    return sum(kept) / len(kept), np.std(kept) / len(kept) ** 0.5


@right("fish_in_the_pond")
def fish_in_the_pond_scipy(size, rng):
    N = stats.randint(50, 301).rvs(size, random_state=rng)
    kept = N[rng.hypergeometric(ngood=30, nbad=N - 30, nsample=30) == 6]
    return np.mean(kept), stats.sem(kept)


@wrong("poll_coverage", "All eight villages share one p; draw one for each village.")
def poll_coverage_one_village(size, rng):
    p = rng.beta(2, 3, (size, 1))
    share = rng.binomial(10, p, (size, 8)).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    c = np.mean(abs(share - 0.4) <= reach)
    return c, np.sqrt(c * (1 - c) / size)


@wrong("poll_coverage", "Bases the Monte Carlo error on 80 people; use size polls.")
def poll_coverage_eighty(size, rng):
    p = rng.beta(2, 3, (size, 8))
    share = rng.binomial(10, p).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    c = np.mean(abs(share - 0.4) <= reach)
    return c, np.sqrt(c * (1 - c) / 80)


@wrong("poll_coverage", "Checks only one end of the interval; take the absolute difference.")
def poll_coverage_one_sided(size, rng):
    p = rng.beta(2, 3, (size, 8))
    share = rng.binomial(10, p).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    c = np.mean(share - 0.4 <= reach)
    return c, np.sqrt(c * (1 - c) / size)


@wrong("poll_coverage", "Tests coverage of the visited villages' mean support; test 0.4.")
def poll_coverage_own_truth(size, rng):
    p = rng.beta(2, 3, (size, 8))
    share = rng.binomial(10, p).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    c = np.mean(abs(share - p.mean(axis=1)) <= reach)
    return c, np.sqrt(c * (1 - c) / size)


@wrong("poll_coverage", "A chained comparison of arrays raises; join two comparisons with &.")
def poll_coverage_chained(size, rng):
    p = rng.beta(2, 3, (size, 8))
    share = rng.binomial(10, p).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    c = np.mean(share - reach <= 0.4 <= share + reach)
    return c, np.sqrt(c * (1 - c) / size)


@right("poll_coverage")
def poll_coverage_loop(size, rng):
    covered = 0
    for _ in range(size):
        phat = rng.binomial(10, rng.beta(2, 3, 8)).sum() / 80
        half = 1.96 * (phat * (1 - phat) / 80) ** 0.5
        if phat - half <= 0.4 <= phat + half:
            covered += 1
    c = covered / size
    return c, (c * (1 - c) / size) ** 0.5


@right("poll_coverage")
def poll_coverage_betabinom(size, rng):
    phat = stats.betabinom(10, 2, 3).rvs((size, 8), random_state=rng).mean(axis=1) / 10
    se = np.sqrt(phat * (1 - phat) / 80)
    ok = (phat - 1.96 * se < 0.4) & (phat + 1.96 * se > 0.4)
    return ok.mean(), ok.std() / np.sqrt(size)


@wrong("shared_pair", "Passes the rate as the scale; use 1 / 2.")
def shared_pair_rate(size, rng):
    v = rng.exponential(2, (size, 1))
    mu = rng.normal(0, np.sqrt(3 * v))
    return rng.normal(mu, np.sqrt(v), (size, 2))


@wrong("shared_pair", "Draws one reading and repeats it; draw two.")
def shared_pair_repeated(size, rng):
    v = rng.exponential(1 / 2, (size, 1))
    mu = rng.normal(0, np.sqrt(3 * v))
    return np.repeat(rng.normal(mu, np.sqrt(v)), 2, axis=1)


@wrong("shared_pair", "Gives each reading its own mu; share it within the row.")
def shared_pair_fresh_mu(size, rng):
    v = rng.exponential(1 / 2, (size, 1))
    mu = rng.normal(0, np.sqrt(3 * v), (size, 2))
    return rng.normal(mu, np.sqrt(v), (size, 2))


@wrong("beta_binomial_variance", "Gives the part between the coins; add the part within.")
def mint_variance_between():
    return 100 * 0.04


@wrong("beta_binomial_variance", "Multiplies Var(p) by 10; Var(10p) has 100.")
def mint_variance_ten():
    return 2 + 10 * 0.04


@wrong("beta_binomial_variance", "Puts the mean of p into 10p(1 - p); average that over p.")
def mint_variance_plugged_in():
    return 10 * 0.4 * 0.6 + 100 * 0.04


@wrong("beta_binomial_variance", "Adds Var(p) to a binomial's variance; use Var(10p), and average.")
def mint_variance_var_p():
    return 2.4 + 0.04


@wrong("binomial_hierarchy_mean", "Multiplies the two means; N depends on p, so condition on p.")
def trials_mean_product():
    return 0.6 * 5 * np.log(2)


@wrong("binomial_hierarchy_mean", "Uses N trials; there are N + 1.")
def trials_mean_no_plus_one():
    return 2 - 0.6


@wrong("binomial_hierarchy_mean", "Takes N for the trials, with mean 2/p; it counts failures.")
def trials_mean_counts_trials():
    return 2 + 0.6


@wrong("shared_pair_covariance", "Calls the readings uncorrelated; they share the day's mean.")
def pair_covariance_diagonal():
    return [[2, 0], [0, 2]]


@wrong("shared_pair_covariance", "Takes the rate 2 for the mean variance, which is 1/2.")
def pair_covariance_rate():
    return [[8, 6], [6, 8]]


@wrong("shared_pair_covariance", "Leaves the day's mean out of the variances; add its variance.")
def pair_covariance_within_only():
    return [[0.5, 1.5], [1.5, 0.5]]


@wrong("fish_in_the_pond", "Gives N for the unmarked fish; they are N - 30.")
def fish_unmarked_is_n(size, rng):
    n = rng.integers(50, 301, size)
    kept = n[rng.hypergeometric(30, n, 30) == 6]
    return kept.mean(), kept.std() / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Keeps nets with at most 6 marked; keep exactly 6.")
def fish_at_most_six(size, rng):
    n = rng.integers(50, 301, size)
    kept = n[rng.hypergeometric(30, n - 30, 30) <= 6]
    return kept.mean(), kept.std() / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Uses the sd of all the ponds; use that of the kept ones.")
def fish_sd_of_all(size, rng):
    n = rng.integers(50, 301, size)
    kept = n[rng.hypergeometric(30, n - 30, 30) == 6]
    return kept.mean(), n.std() / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Averages with zeros for the other ponds; divide by the number kept.")
def fish_zeros_averaged(size, rng):
    n = rng.integers(50, 301, size)
    values = n * (rng.hypergeometric(30, n - 30, 30) == 6)
    return values.mean(), values.std() / np.sqrt(size)


@wrong("fish_in_the_pond", "Returns the median of the kept ponds; the mean is asked for.")
def fish_median(size, rng):
    n = rng.integers(50, 301, size)
    kept = n[rng.hypergeometric(30, n - 30, 30) == 6]
    return np.median(kept), kept.std() / np.sqrt(len(kept))


@wrong("poll_coverage", "Divides the error by the 80 people; divide by the number of polls.")
def poll_error_of_eighty(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    p = np.mean(abs(share - 0.4) <= 1.96 * np.sqrt(share * (1 - share) / 80))
    return p, np.sqrt(p * (1 - p) / 80)


@wrong("poll_coverage", "Tests only the upper end of the interval; take the absolute gap.")
def poll_no_abs(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    p = np.mean(share - 0.4 <= 1.96 * np.sqrt(share * (1 - share) / 80))
    return p, np.sqrt(p * (1 - p) / size)


@wrong("poll_coverage", "The interval divides by size; it divides by the 80 people.")
def poll_interval_of_size(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    p = np.mean(abs(share - 0.4) <= 1.96 * np.sqrt(share * (1 - share) / size))
    return p, np.sqrt(p * (1 - p) / size)


@wrong("poll_coverage", "Draws the 8 villages once; each poll needs new ones.")
def poll_same_villages(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, 8), (size, 8)).sum(axis=1) / 80
    p = np.mean(abs(share - 0.4) <= 1.96 * np.sqrt(share * (1 - share) / 80))
    return p, np.sqrt(p * (1 - p) / size)


@wrong("poll_coverage", "Returns the mean share of yes; the coverage is asked for.")
def poll_mean_share(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    return share.mean(), share.std() / np.sqrt(size)


@wrong("four_days_variance", "Takes the 20 readings for independent; five share each day's mean.")
def four_days_independent():
    return 3 / 20


@wrong("four_days_variance", "Gives one day's average; divide by the four days.")
def four_days_one_day():
    return 2 + 1 / 5


@wrong("four_days_variance", "Exchanges the days and the readings; the means are four.")
def four_days_exchanged():
    return 2 / 5 + 1 / 20


@wrong("four_days_variance", "Leaves out the readings' own noise; add it.")
def four_days_between_only():
    return 2 / 4


@wrong("binomial_hierarchy_mean", "Gives the mean number of trials; multiply by p, given p.")
def trials_mean_of_trials():
    return 5 * np.log(2)


@wrong("fish_in_the_pond", "Returns the sd of the kept ponds; divide by the root of their number.")
def fish_sd_of_kept(size, rng):
    n = rng.integers(50, 301, size)
    kept = n[rng.hypergeometric(30, n - 30, 30) == 6]
    return kept.mean(), kept.std()


@wrong("fish_in_the_pond", "Draws one pond for the whole call; draw size of them.")
def fish_one_pond(size, rng):
    n = rng.integers(50, 301)
    kept = [n for marked in rng.hypergeometric(30, n - 30, 30, size) if marked == 6]
    return np.mean(kept), np.std(kept) / np.sqrt(len(kept))


@wrong("poll_coverage", "Counts the misses; count the intervals that cover.")
def poll_counts_misses(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    hit = (share - reach > 0.4) | (share + reach < 0.4)
    return hit.mean(), hit.std() / np.sqrt(size)


@wrong("poll_coverage", "Joins the two ends with or; both must hold.")
def poll_either_end(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    hit = (share - reach < 0.4) | (share + reach > 0.4)
    return hit.mean(), hit.std() / np.sqrt(size)


@wrong("poll_coverage", "Exchanges the villages and the people; 8 villages have 10 each.")
def poll_ten_villages(size, rng):
    share = rng.binomial(8, rng.beta(2, 3, (size, 10))).sum(axis=1) / 80
    hit = abs(share - 0.4) <= 1.96 * np.sqrt(share * (1 - share) / 80)
    return hit.mean(), hit.std() / np.sqrt(size)


@wrong("beta_binomial_variance", "Works with the share of heads; their number is asked for.")
def mint_variance_of_share():
    return 2.4 / 100 + 0.04


@wrong("four_days_variance", "Divides the noise by 5 and the bias by 4; the noises are 20.")
def four_days_five_noises():
    return 2 / 4 + 1 / 5


@wrong("shared_pair_covariance", "Squares alpha; the variance of the day's mean is alpha sigma**2.")
def pair_covariance_alpha_squared():
    return [[5, 4.5], [4.5, 5]]


@wrong("fish_in_the_pond", "Stops the ponds at 250; they go up to 300.")
def fish_width_for_end(size, rng):
    n = rng.integers(50, 251, size)
    kept = n[rng.hypergeometric(30, n - 30, 30) == 6]
    return kept.mean(), kept.std() / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Counts the unmarked fish in the net; the marked ones come first.")
def fish_good_and_bad(size, rng):
    n = rng.integers(50, 301, size)
    kept = n[rng.hypergeometric(n - 30, 30, 30) == 6]
    return kept.mean(), kept.std() / np.sqrt(len(kept))


@wrong("poll_coverage", "Leaves the root out of the interval's reach.")
def poll_no_root(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    hit = abs(share - 0.4) <= 1.96 * share * (1 - share) / 80
    return hit.mean(), hit.std() / np.sqrt(size)


@wrong("poll_coverage", "Makes an interval for each village; pool the 80 answers.")
def poll_each_village(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))) / 10
    hit = abs(share - 0.4) <= 1.96 * np.sqrt(share * (1 - share) / 80)
    return hit.mean(), hit.std() / np.sqrt(size)


@wrong("beta_binomial_variance", "Gives only the variance within coins; add Var(10p).")
def coins_within_only():
    return 10 * (0.4 - 0.2)


@wrong("beta_binomial_variance", "Takes Var(10p) as 10 Var(p); square the 10.")
def coins_factor_not_squared():
    return 10 * (0.4 - 0.2) + 10 * 0.04


@wrong("beta_binomial_variance", "Takes E[p^2] as E[p]^2; add Var(p).")
def coins_mean_plugged_in():
    return 10 * 0.4 * 0.6 + 100 * 0.04


@wrong("beta_binomial_variance", "Reads 0.04 as the sd of p; it is the variance.")
def coins_variance_squared_again():
    return 10 * (0.4 - 0.16 - 0.04**2) + 100 * 0.04**2


@wrong("binomial_hierarchy_mean", "Takes E[N] as 2/p; that is already E[N + 1].")
def mean_counts_a_trial_twice():
    return 2 + 0.6


@wrong("binomial_hierarchy_mean", "Multiplies E[N + 1] by E[p]; they share p, so condition.")
def trials_treated_as_independent():
    return 2 * math.log(2) / 0.4 * 0.6


@wrong("binomial_hierarchy_mean", "Gives the trials the chance p; it is p/2.")
def trials_chance_not_halved():
    return 1


@wrong("binomial_hierarchy_mean", "Uses N trials for the binomial; it has N + 1.")
def trials_failures_only():
    return 2 - 0.6


@wrong("four_days_variance", "Treats all 20 as independent; a day's five share a bias.")
def days_all_independent():
    return 3 / 20


@wrong("four_days_variance", "Swaps the days and the readings; there are four days.")
def days_and_readings_swapped():
    return (2 + 1 / 4) / 5


@wrong("four_days_variance", "Divides only the noise by the days; divide the bias too.")
def days_bias_not_averaged():
    return 2 + 1 / 20


@wrong("four_days_variance", "Divides one day's variance by 16; add the four days first.")
def days_divided_by_sixteen():
    return (2 + 1 / 5) / 16


@wrong("shared_pair_covariance", "Takes E[sigma^2] as the rate 2; it is 1/2.")
def pair_rate_as_mean():
    return [[8, 6], [6, 8]]


@wrong("shared_pair_covariance", "Puts the correlation off the diagonal; use Var(mu).")
def pair_correlation_off_diagonal():
    return [[2, 0.75], [0.75, 2]]


@wrong("shared_pair_covariance", "Has only the noise on the diagonal; add Var(mu).")
def pair_diagonal_within_only():
    return [[0.5, 1.5], [1.5, 0.5]]


@wrong("shared_pair_covariance", "Uses the exponential's variance 1/4; use its mean 1/2.")
def pair_variance_of_exponential():
    return [[1, 0.75], [0.75, 1]]


@wrong("fish_in_the_pond", "Divides the error by sqrt(size); count the ponds kept.")
def fish_error_from_all_ponds(size, rng):
    N = rng.integers(50, 301, size)
    kept = N[rng.hypergeometric(30, N - 30, 30) == 6]
    return kept.mean(), kept.std(ddof=1) / np.sqrt(size)


@wrong("fish_in_the_pond", "Passes N as the unmarked fish; there are N - 30.")
def fish_all_unmarked(size, rng):
    N = rng.integers(50, 301, size)
    kept = N[rng.hypergeometric(30, N, 30) == 6]
    return kept.mean(), kept.std(ddof=1) / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Keeps nets with 6 or more marked; keep exactly 6.")
def fish_at_least_six(size, rng):
    N = rng.integers(50, 301, size)
    kept = N[rng.hypergeometric(30, N - 30, 30) >= 6]
    return kept.mean(), kept.std(ddof=1) / np.sqrt(len(kept))


@wrong("fish_in_the_pond", "Averages the mask; average the ponds that it selects.")
def fish_mask_averaged(size, rng):
    N = rng.integers(50, 301, size)
    kept = rng.hypergeometric(30, N - 30, 30) == 6
    return kept.mean(), kept.std(ddof=1) / np.sqrt(len(kept))


@wrong("poll_coverage", "Draws one p for a whole poll; draw one for each village.")
def poll_villages_share_support(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 1)), (size, 8)).sum(axis=1) / 80
    covered = abs(share - 0.4) <= 1.96 * np.sqrt(share * (1 - share) / 80)
    return covered.mean(), covered.std(ddof=1) / np.sqrt(size)


@wrong("poll_coverage", "Draws the eight villages once; each poll needs new ones.")
def poll_same_villages_every_time(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, 8), (size, 8)).sum(axis=1) / 80
    covered = abs(share - 0.4) <= 1.96 * np.sqrt(share * (1 - share) / 80)
    return covered.mean(), covered.std(ddof=1) / np.sqrt(size)


@wrong("poll_coverage", "Joins two arrays with `and`; use &.")
def poll_python_and(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    reach = 1.96 * np.sqrt(share * (1 - share) / 80)
    covered = (share - reach <= 0.4) and (share + reach >= 0.4)
    return covered.mean(), covered.std(ddof=1) / np.sqrt(size)


@wrong("poll_coverage", "Tests only one end of the interval; take abs of the gap.")
def poll_abs_forgotten(size, rng):
    share = rng.binomial(10, rng.beta(2, 3, (size, 8))).sum(axis=1) / 80
    covered = share - 0.4 <= 1.96 * np.sqrt(share * (1 - share) / 80)
    return covered.mean(), covered.std(ddof=1) / np.sqrt(size)
