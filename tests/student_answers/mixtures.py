"""Answers to the exercises of lecture 4."""

import numpy as np
from scipy import stats

from ._registry import right, wrong


@wrong("exponential_mixture", "exponential takes the scale; pass 10 for rate 1/10.")
def wait_rate_as_scale(size, rng):
    return rng.exponential(np.where(rng.random(size) < 0.3, 1, 1 / 10))


@wrong("exponential_mixture", "> 0.3 makes 70% of the calls easy; use <.")
def wait_weights_swapped(size, rng):
    easy = rng.random(size) > 0.3
    return rng.exponential(np.where(easy, 1, 10))


@wrong("exponential_mixture", "It adds weighted draws; choose one component for each draw.")
def wait_weighted_sum(size, rng):
    return 0.3 * rng.exponential(1, size) + 0.7 * rng.exponential(10, size)


@wrong("exponential_mixture", "One toss decides for the whole sample; toss for each draw.")
def wait_one_toss(size, rng):
    if rng.random() < 0.3:
        return rng.exponential(1, size)
    return rng.exponential(10, size)


@wrong("exponential_mixture", "Each component is drawn once and repeated; pass size to both.")
def wait_two_values(size, rng):
    return np.where(rng.random(size) < 0.3, rng.exponential(1), rng.exponential(10))


@wrong(
    "exponential_mixture",
    "The uniform that chose the component also makes the length; draw a second.",
)
def wait_reuses_uniform(size, rng):
    u = rng.random(size)
    return -np.where(u < 0.3, 1, 10) * np.log(1 - u)


@wrong("exponential_mixture", "choice without p picks the scales equally often; pass p=[0.3, 0.7].")
def wait_equal_weights(size, rng):
    return rng.exponential(rng.choice([1, 10], size))


@wrong("exponential_mixture", "if cannot test a whole array; use np.where.")
def wait_if_on_array(size, rng):
    u = rng.random(size)
    if u < 0.3:
        return rng.exponential(1, size)
    return rng.exponential(10, size)


@right("exponential_mixture")
def wait_by_inversion(size, rng):
    rate = rng.choice([1, 0.1], size, p=[0.3, 0.7])
    return -np.log(1 - rng.random(size)) / rate


@right("exponential_mixture")
def wait_list(size, rng):
    return [rng.exponential(1 if rng.random() < 0.3 else 10) for _ in range(size)]


@wrong("three_normals", "The cuts are the weights; use the cumulative weights 0.2 and 0.7.")
def three_not_cumulative(size, rng):
    u = rng.random(size)
    return rng.normal(np.where(u < 0.2, 0, np.where(u < 0.5, -1, 2)), 1)


@wrong("three_normals", "Each comparison draws a new uniform; use one for both.")
def three_new_uniform(size, rng):
    x = np.zeros(size)
    for i in range(size):
        if rng.random() < 0.2:
            x[i] = rng.normal(0, 1)
        elif rng.random() < 0.7:
            x[i] = rng.normal(-1, 1)
        else:
            x[i] = rng.normal(2, 1)
    return x


@wrong("three_normals", "The second if overwrites the first component; use elif.")
def three_no_elif(size, rng):
    x = np.zeros(size)
    for i, u in enumerate(rng.random(size)):
        if u < 0.2:
            x[i] = rng.normal(0, 1)
        if u < 0.7:
            x[i] = rng.normal(-1, 1)
        else:
            x[i] = rng.normal(2, 1)
    return x


@wrong("three_normals", "It adds weighted draws; choose one component for each draw.")
def three_weighted_sum(size, rng):
    return rng.normal([0, -1, 2], 1, (size, 3)) @ [0.2, 0.5, 0.3]


@wrong("three_normals", "The labels are used as the means; use means[labels].")
def three_labels_as_means(size, rng):
    labels = rng.choice(3, size, p=[0.2, 0.5, 0.3])
    return rng.normal(labels, 1)


@wrong("three_normals", "The third argument of choice is replace; pass the weights as p=.")
def three_weights_as_replace(size, rng):
    return rng.normal(rng.choice([0, -1, 2], size, [0.2, 0.5, 0.3]), 1)


@wrong("three_normals", "One noise value is added to every mean; draw size of them.")
def three_shared_noise(size, rng):
    return rng.choice([0, -1, 2], size, p=[0.2, 0.5, 0.3]) + rng.standard_normal()


@wrong("three_normals", "The draws come out grouped by component; shuffle them.")
def three_grouped(size, rng):
    counts = rng.multinomial(size, [0.2, 0.5, 0.3])
    return rng.normal(np.repeat([0, -1, 2], counts), 1)


@right("three_normals")
def three_pick_column(size, rng):
    table = rng.normal([0, -1, 2], 1, (size, 3))
    return table[np.arange(size), np.digitize(rng.random(size), [0.2, 0.7])]


@right("three_normals")
def three_multinomial(size, rng):
    means = rng.multinomial(1, [0.2, 0.5, 0.3], size) @ np.array([0, -1, 2])
    return means + rng.standard_normal(size)


@wrong("zero_inflated_normal", "The variance is passed as the sd; pass 2.")
def zeros_variance_as_sd(size, rng):
    return np.where(rng.random(size) < 0.3, 0, rng.normal(2, 4, size))


@wrong("zero_inflated_normal", "The Bernoulli keeps 30% of the normals; keep 70%.")
def zeros_swapped(size, rng):
    return rng.binomial(1, 0.3, size) * rng.normal(2, 2, size)


@wrong("zero_inflated_normal", "Negative values are clipped to 0 too; leave them.")
def zeros_clipped(size, rng):
    return np.maximum(rng.normal(2, 2, size), 0) * (rng.random(size) >= 0.3)


@wrong("zero_inflated_normal", "An integer array truncates the normals; start from np.zeros(size).")
def zeros_integer_array(size, rng):
    x = np.array([0] * size)
    moved = rng.random(size) >= 0.3
    x[moved] = rng.normal(2, 2, moved.sum())
    return x


@wrong(
    "zero_inflated_normal", "0s and 1s index positions, and are no mask; compare them with 1 first."
)
def zeros_integer_mask(size, rng):
    x = rng.normal(2, 2, size)
    x[rng.binomial(1, 0.3, size)] = 0
    return x


@wrong(
    "zero_inflated_normal",
    "Positions chosen with replacement repeat, leaving 26% zeros; toss for each draw.",
)
def zeros_with_replacement(size, rng):
    x = rng.normal(2, 2, size)
    x[rng.choice(size, rng.binomial(size, 0.3))] = 0
    return x


@wrong(
    "zero_inflated_normal", "The mean is added after masking, so the atom is at 2; add it before."
)
def zeros_atom_moved(size, rng):
    return 2 + 2 * rng.standard_normal(size) * (rng.random(size) >= 0.3)


@wrong("zero_inflated_normal", "The zeros are never appended, so the sample is short; add an else.")
def zeros_left_out(size, rng):
    x = []
    for _ in range(size):
        if rng.random() >= 0.3:
            x.append(rng.normal(2, 2))
    return np.array(x)


@right("zero_inflated_normal")
def zeros_by_product(size, rng):
    return rng.binomial(1, 0.7, size) * rng.normal(2, 2, size)


@right("zero_inflated_normal")
def zeros_mixed_list(size, rng):
    return [0 if rng.uniform() < 0.3 else rng.normal(2, 2) for _ in range(size)]


@wrong("gamma_poisson", "It reads p as SciPy's; the scale is p / (1 - p).")
def visits_scipy_p(size, rng):
    return rng.poisson(rng.gamma(10, (1 - 0.4) / 0.4, size))


@wrong("gamma_poisson", "p itself is used as the scale; use p / (1 - p).")
def visits_p_as_scale(size, rng):
    return rng.poisson(rng.gamma(10, 0.4, size))


@wrong("gamma_poisson", "One rate serves all the draws; draw size of them.")
def visits_one_rate(size, rng):
    return rng.poisson(rng.gamma(10, 0.4 / 0.6), size)


@wrong("gamma_poisson", "The shape and scale are swapped; the shape r comes first.")
def visits_swapped(size, rng):
    return rng.poisson(rng.gamma(0.4 / 0.6, 10, size))


@wrong("gamma_poisson", "It returns the rates; draw a Poisson count from each.")
def visits_rates_only(size, rng):
    return rng.gamma(10, 0.4 / 0.6, size)


@wrong(
    "gamma_poisson", "The counts' mean is used as the scale, so r enters twice; use p / (1 - p)."
)
def visits_mean_as_scale(size, rng):
    r, p = 10, 0.4
    return rng.poisson(rng.gamma(r, p * r / (1 - p), size))


@wrong("gamma_poisson", "p / 1 - p is 0; write p / (1 - p).")
def visits_missing_brackets(size, rng):
    r, p = 10, 0.4
    return rng.poisson(rng.gamma(r, p / 1 - p, size))


@wrong("gamma_poisson", "The second argument of SciPy's gamma is a shift; pass scale=.")
def visits_gamma_shifted(size, rng):
    return rng.poisson(stats.gamma.rvs(10, 0.4 / 0.6, size=size, random_state=rng))


@right("gamma_poisson")
def visits_standard_gamma(size, rng):
    return rng.poisson(rng.standard_gamma(10, size) * 2 / 3)


@right("gamma_poisson")
def visits_from_exponentials(size, rng):
    return rng.poisson(rng.exponential(0.4 / 0.6, (size, 10)).sum(axis=1)).tolist()


@wrong("bug_mixture", "permutation returns a copy, which is thrown away; return it.")
def winter_shuffle_discarded(size, rng):
    n = rng.binomial(size, 0.4)
    x = np.concatenate([rng.normal(-1, 2, n), rng.normal(5, 1, size - n)])
    rng.permutation(x)
    return x


@wrong("bug_mixture", "shuffle works in place and returns None; use permutation.")
def winter_returns_none(size, rng):
    n = rng.binomial(size, 0.4)
    return rng.shuffle(np.concatenate([rng.normal(-1, 2, n), rng.normal(5, 1, size - n)]))


@wrong("bug_mixture", "Each part is shuffled alone; shuffle after joining them.")
def winter_parts_shuffled(size, rng):
    n = rng.binomial(size, 0.4)
    cold, mild = rng.normal(-1, 2, n), rng.normal(5, 1, size - n)
    return np.concatenate([rng.permutation(cold), rng.permutation(mild)])


@wrong(
    "bug_mixture", "A fixed number of cold days makes the draws dependent; keep the binomial count."
)
def winter_fixed_count(size, rng):
    n = int(0.4 * size)
    return rng.permutation(np.concatenate([rng.normal(-1, 2, n), rng.normal(5, 1, size - n)]))


@wrong("bug_mixture", "choice resamples with replacement and repeats values; use permutation.")
def winter_resampled(size, rng):
    n = rng.binomial(size, 0.4)
    x = np.concatenate([rng.normal(-1, 2, n), rng.normal(5, 1, size - n)])
    return rng.choice(x, size)


@wrong("bug_mixture", "The sd 2 was changed to the variance 4; change it back.")
def winter_variance_as_sd(size, rng):
    n = rng.binomial(size, 0.4)
    return rng.permutation(np.append(rng.normal(-1, 4, n), rng.normal(5, 1, size - n)))


@wrong(
    "bug_mixture", "The two parts toss separately, so a day can be both or neither; use one mask."
)
def winter_two_masks(size, rng):
    cold = (rng.random(size) < 0.4) * rng.normal(-1, 2, size)
    mild = (rng.random(size) < 0.6) * rng.normal(5, 1, size)
    return cold + mild


@wrong("bug_mixture", "It returns the shuffled positions; index x with them.")
def winter_returns_positions(size, rng):
    n = rng.binomial(size, 0.4)
    x = np.concatenate([rng.normal(-1, 2, n), rng.normal(5, 1, size - n)])
    return rng.permutation(len(x))


@right("bug_mixture")
def winter_shuffled_in_place(size, rng):
    n = rng.binomial(size, 0.4)
    x = np.concatenate([rng.normal(-1, 2, n), rng.normal(5, 1, size - n)])
    rng.shuffle(x)
    return x


@right("bug_mixture")
def winter_one_normal(size, rng):
    z = rng.standard_normal(size)
    return np.where(rng.random(size) < 0.4, -1 + 2 * z, 5 + z)


@wrong("normal_scale_mixture", "gamma takes the scale; pass 2/5 for rate 5/2.")
def widths_rate_as_scale(size, rng):
    return rng.normal(0, 1 / np.sqrt(rng.gamma(2.5, 2.5, size)))


@wrong("normal_scale_mixture", "The variance is passed as the sd; use 1 / sqrt(tau).")
def widths_variance_as_sd(size, rng):
    return rng.normal(0, 1 / rng.gamma(2.5, 0.4, size))


@wrong("normal_scale_mixture", "tau is used as the variance; the variance is 1 / tau.")
def widths_not_inverted(size, rng):
    return rng.normal(0, np.sqrt(rng.gamma(2.5, 0.4, size)))


@wrong("normal_scale_mixture", "One tau serves all the draws; draw size of them.")
def widths_one_tau(size, rng):
    tau = rng.gamma(2.5, 0.4)
    return rng.normal(0, tau**-0.5, size)


@wrong("normal_scale_mixture", "1 / 5 / 2 is a tenth; write 1 / (5 / 2).")
def widths_missing_brackets(size, rng):
    tau = rng.gamma(5 / 2, 1 / 5 / 2, size)
    return rng.normal(0, np.sqrt(1 / tau))


@wrong("normal_scale_mixture", "NumPy's gamma has no rate argument; pass scale=2 / 5.")
def widths_rate_keyword(size, rng):
    tau = rng.gamma(shape=2.5, rate=2.5, size=size)
    return rng.normal(0, 1 / np.sqrt(tau))


@wrong("normal_scale_mixture", "One normal is scaled by every width; draw size of them.")
def widths_one_normal(size, rng):
    return rng.standard_normal() / np.sqrt(rng.gamma(2.5, 0.4, size))


@right("normal_scale_mixture")
def widths_divided(size, rng):
    tau = rng.gamma(shape=2.5, size=size) / 2.5
    return rng.standard_normal(size) / tau**0.5


@right("normal_scale_mixture")
def widths_loop(size, rng):
    x = np.empty(size)
    for i in range(size):
        x[i] = rng.normal(0, rng.gamma(5 / 2, 2 / 5) ** -0.5)
    return x


@wrong("exponential_mixture", "Passes the rate 1/10 as the scale; use 10.")
def exponential_mixture_rate(size, rng):
    easy = rng.random(size) < 0.3
    return rng.exponential(np.where(easy, 1, 1 / 10))


@wrong(
    "exponential_mixture", "Without size, only two lengths are ever drawn; draw one for each call."
)
def exponential_mixture_two_values(size, rng):
    easy = rng.random(size) < 0.3
    return np.where(easy, rng.exponential(1), rng.exponential(10))


@wrong("exponential_mixture", "Adds weighted draws; choose one component for each call.")
def exponential_mixture_sum(size, rng):
    return 0.3 * rng.exponential(1, size) + 0.7 * rng.exponential(10, size)


@wrong("three_normals", "Cuts at the weights themselves; cut at 0.2 and 0.7.")
def three_normals_not_cumulative(size, rng):
    u = rng.random(size)
    return rng.normal(np.where(u < 0.2, 0, np.where(u < 0.5, -1, 2)), 1)


@wrong("three_normals", "Draws a new uniform for the second comparison; use one for both.")
def three_normals_second_uniform(size, rng):
    x = []
    for _ in range(size):
        if rng.random() < 0.2:
            x.append(rng.normal(0, 1))
        elif rng.random() < 0.7:
            x.append(rng.normal(-1, 1))
        else:
            x.append(rng.normal(2, 1))
    return np.array(x)


@wrong("three_normals", "Chooses the labels with equal chances; pass the weights as p.")
def three_normals_no_weights(size, rng):
    labels = rng.choice(3, size)
    return rng.normal(np.array([0, -1, 2])[labels], 1)


@wrong("zero_inflated_normal", "An integer array truncates the normals; start from float zeros.")
def zero_inflated_normal_integers(size, rng):
    x = np.full(size, 0)
    moved = rng.random(size) >= 0.3
    x[moved] = rng.normal(2, 2, moved.sum())
    return x


@wrong("zero_inflated_normal", "Makes 70% of the values zero; reverse the comparison.")
def zero_inflated_normal_reversed(size, rng):
    x = np.zeros(size)
    moved = rng.random(size) < 0.3
    x[moved] = rng.normal(2, 2, moved.sum())
    return x


@wrong("gamma_poisson", "Uses the lecture's p; the textbook's scale is p / (1 - p).")
def gamma_poisson_scipy_p(size, rng):
    rates = rng.gamma(10, 0.6 / 0.4, size)
    return rng.poisson(rates)


@wrong("gamma_poisson", "SciPy's second argument is the location; pass scale by name.")
def gamma_poisson_loc(size, rng):
    rates = stats.gamma(10, 0.4 / 0.6).rvs(size, random_state=rng)
    return rng.poisson(rates)


@wrong("bug_mixture", "shuffle works in place and returns None; return the permutation.")
def bug_mixture_shuffle_none(size, rng):
    n = rng.binomial(size, 0.4)
    cold, mild = rng.normal(-1, 2, n), rng.normal(5, 1, size - n)
    x = np.concatenate([cold, mild])
    return rng.shuffle(x)


@wrong("bug_mixture", "Throws the shuffled copy away; return it.")
def bug_mixture_discarded(size, rng):
    n = rng.binomial(size, 0.4)
    cold, mild = rng.normal(-1, 2, n), rng.normal(5, 1, size - n)
    x = np.concatenate([cold, mild])
    rng.permutation(x)
    return x


@wrong("longest_run", "Counts runs of more than 8; include 8.")
def longest_run_strict(size, rng):
    short = np.zeros(size, dtype=bool)
    run = np.ones(size)
    best = np.ones(size)
    for _ in range(271):
        short = rng.random(size) < np.where(short, 7 / 100, 93 / 171)
        run = np.where(short, 0, run + 1)
        best = np.maximum(best, run)
    p = np.mean(best > 8)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("longest_run", "Looks only at the final run; keep the longest so far.")
def longest_run_last_run(size, rng):
    short = np.zeros(size, dtype=bool)
    run = np.ones(size)
    for _ in range(271):
        short = rng.random(size) < np.where(short, 7 / 100, 93 / 171)
        run = np.where(short, 0, run + 1)
    p = np.mean(run >= 8)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("longest_run", "Draws each label afresh; let its chance depend on the last.")
def longest_run_no_memory(size, rng):
    short = np.zeros(size, dtype=bool)
    run = np.ones(size)
    best = np.ones(size)
    for _ in range(271):
        short = rng.random(size) < 100 / 272
        run = np.where(short, 0, run + 1)
        best = np.maximum(best, run)
    p = np.mean(best >= 8)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("longest_run", "Bases the error on the 272 labels; use size records.")
def longest_run_record_length(size, rng):
    short = np.zeros(size, dtype=bool)
    run = np.ones(size)
    best = np.ones(size)
    for _ in range(271):
        short = rng.random(size) < np.where(short, 7 / 100, 93 / 171)
        run = np.where(short, 0, run + 1)
        best = np.maximum(best, run)
    p = np.mean(best >= 8)
    return p, np.sqrt(p * (1 - p) / 272)


@wrong("longest_run", "Counts records whose longest run is exactly 8; use >= 8.")
def longest_run_exactly(size, rng):
    short = np.zeros(size, dtype=bool)
    run = np.ones(size)
    best = np.ones(size)
    for _ in range(271):
        short = rng.random(size) < np.where(short, 7 / 100, 93 / 171)
        run = np.where(short, 0, run + 1)
        best = np.maximum(best, run)
    p = np.mean(best == 8)
    return p, np.sqrt(p * (1 - p) / size)


@right("longest_run")
def longest_run_loops(size, rng):
    hits = []
    for _ in range(size):
        run = best = 1
        for u in rng.random(271).tolist():
            run = 0 if u < (93 / 171 if run else 0.07) else run + 1
            if run > best:
                best = run
        hits.append(best >= 8)
    return np.mean(hits), np.std(hits, ddof=1) / np.sqrt(size)


@right("longest_run")
def longest_run_windows(size, rng):
    long = np.ones((272, size), dtype=bool)
    for t in range(1, 272):
        long[t] = rng.random(size) >= np.where(long[t - 1], 93 / 171, 0.07)
    found = np.zeros(size, dtype=bool)
    for t in range(265):
        found |= long[t : t + 8].all(axis=0)
    p = found.mean()
    return p, np.sqrt(p * (1 - p) / size)


@wrong("no_visits_again", "Draws new rates for the second year; keep each patient's rate.")
def no_visits_again_new_rates(size, rng):
    r, p = 0.469, 0.141
    rates = rng.gamma(r, (1 - p) / p, size)
    first = rng.poisson(rates)
    second = rng.poisson(rng.gamma(r, (1 - p) / p, size))
    again = second[first == 0] == 0
    return again.mean(), again.std(ddof=1) / np.sqrt(len(again))


@wrong("no_visits_again", "Estimates the chance of two empty years; condition on the first.")
def no_visits_again_joint(size, rng):
    r, p = 0.469, 0.141
    rates = rng.gamma(r, (1 - p) / p, size)
    first = rng.poisson(rates)
    second = rng.poisson(rates)
    again = (first == 0) & (second == 0)
    return again.mean(), again.std(ddof=1) / np.sqrt(len(again))


@wrong(
    "no_visits_again",
    "Bases the error on all the patients; count those with no visit in the first year.",
)
def no_visits_again_all_patients(size, rng):
    r, p = 0.469, 0.141
    rates = rng.gamma(r, (1 - p) / p, size)
    first = rng.poisson(rates)
    second = rng.poisson(rates)
    again = second[first == 0] == 0
    return again.mean(), again.std(ddof=1) / np.sqrt(size)


@wrong("no_visits_again", "Passes the gamma's rate as its scale; use (1 - p) / p.")
def no_visits_again_rate_as_scale(size, rng):
    r, p = 0.469, 0.141
    rates = rng.gamma(r, p / (1 - p), size)
    first = rng.poisson(rates)
    second = rng.poisson(rates)
    again = second[first == 0] == 0
    return again.mean(), again.std(ddof=1) / np.sqrt(len(again))


@right("no_visits_again")
def no_visits_again_scipy(size, rng):
    m, v = 2.860, 20.29
    p = m / v
    r = m * p / (1 - p)
    rates = stats.gamma(r, scale=(1 - p) / p).rvs(size, random_state=rng)
    stayed = rates[stats.poisson.rvs(rates, random_state=rng) == 0]
    share = np.mean(rng.poisson(stayed) == 0)
    return share, np.sqrt(share * (1 - share) / len(stayed))


@right("no_visits_again")
def no_visits_again_counts(size, rng):
    rates = rng.gamma(0.469, 0.859 / 0.141, (size, 1))
    visits = rng.poisson(rates, (size, 2))
    once = np.count_nonzero(visits[:, 0] == 0)
    twice = np.count_nonzero(visits.sum(axis=1) == 0)
    q = twice / once
    return q, (q * (1 - q) / once) ** 0.5


@wrong("normal_scale_mixture", "Passes the variance as the sd; take its root.")
def normal_scale_mixture_variance(size, rng):
    tau = rng.gamma(2.5, 1 / 2.5, size)
    return rng.normal(0, 1 / tau)


@wrong("normal_scale_mixture", "Treats tau as the variance; it is one over the variance.")
def normal_scale_mixture_precision(size, rng):
    tau = rng.gamma(2.5, 1 / 2.5, size)
    return rng.normal(0, np.sqrt(tau))


@wrong("exponential_mixture_moments", "Averages the variances; add the variance of the means.")
def waits_within_only():
    return [7.3, 0.3 * 1 + 0.7 * 100]


@wrong("exponential_mixture_moments", "Gives the second moment; subtract the squared mean.")
def waits_second_moment():
    return [7.3, 0.3 * 2 + 0.7 * 200]


@wrong("exponential_mixture_moments", "Takes the variances for second moments; those are twice it.")
def waits_variance_as_moment():
    return [7.3, 0.3 * 1 + 0.7 * 100 - 7.3**2]


@wrong("exponential_mixture_moments", "The weights are exchanged; 0.3 goes with rate 1.")
def waits_weights_exchanged():
    return [3.7, 0.7 * 2 + 0.3 * 200 - 3.7**2]


@wrong("three_normals_modes", "Counts a mode for each component; close ones merge.")
def modes_one_each():
    return 3


@wrong("zero_inflated_normal_moments", "Squares the weight, as for a sum; use total variance.")
def zeros_weight_squared():
    return [1.4, 0.7**2 * 4]


@wrong("zero_inflated_normal_moments", "Takes 4 for the sd; it is the variance.")
def zeros_four_as_sd():
    return [1.4, 0.7 * (16 + 4) - 1.4**2]


@wrong("doctor_visits_fit", "Gives 1 - p for p, and carries it on; p is mean / variance.")
def visits_other_p():
    return [0.469, 0.859, 0.859**0.469]


@wrong("doctor_visits_fit", "Gives the Poisson's chance of 0; use p ** r.")
def visits_poisson_zero():
    return [0.469, 0.141, np.exp(-2.86)]


@wrong("doctor_visits_fit", "Solves for r with p and 1 - p exchanged; r = mean p / (1 - p).")
def visits_r_upside_down():
    return [2.86 * 0.859 / 0.141, 0.141, 0.141 ** (2.86 * 0.859 / 0.141)]


def _longest_runs(size, rng, after_short=7 / 100, after_long=93 / 171):
    long, run, best = np.ones(size, bool), np.ones(size), np.ones(size)
    for _ in range(271):
        long = rng.random(size) >= np.where(long, after_long, after_short)
        run = (run + 1) * long
        best = np.maximum(best, run)
    return best


@wrong("longest_run", "The two chances are exchanged; 93/171 follows a long wait.")
def longest_run_chances_exchanged(size, rng):
    hits = _longest_runs(size, rng, 93 / 171, 7 / 100) >= 8
    return hits.mean(), hits.std() / np.sqrt(size)


@wrong("longest_run", "Averages the longest runs; the chance of 8 or more is asked for.")
def longest_run_mean_length(size, rng):
    best = _longest_runs(size, rng)
    return best.mean(), best.std() / np.sqrt(size)


@wrong("longest_run", "The error is that of the run lengths; use the sd of the hits.")
def longest_run_error_of_lengths(size, rng):
    best = _longest_runs(size, rng)
    return np.mean(best >= 8), best.std() / np.sqrt(size)


@wrong("no_visits_again", "Gives every patient the mean rate; draw each one's from the gamma.")
def no_visits_again_one_rate(size, rng):
    first, second = rng.poisson(2.86, (2, size))
    again = second[first == 0] == 0
    return again.mean(), again.std() / np.sqrt(len(again))


@wrong("no_visits_again", "The gamma's scale is p; it is (1 - p) / p.")
def no_visits_again_scale_p(size, rng):
    rate = rng.gamma(0.469, 0.141, size)
    again = rng.poisson(rate)[rng.poisson(rate) == 0] == 0
    return again.mean(), again.std() / np.sqrt(len(again))


@wrong("no_visits_again", "Uses this year's count for next year too; draw a second one.")
def no_visits_again_same_count(size, rng):
    visits = rng.poisson(rng.gamma(0.469, 0.859 / 0.141, size))
    again = visits[visits == 0] == 0
    return again.mean(), again.std() / np.sqrt(len(again))


@wrong("gamma_poisson_parameters", "Gives the gamma's scale for p; p is 1 / (1 + scale).")
def other_p_scale():
    return [10, 2 / 3]


@wrong("exponential_mixture_moments", "Gives the sd; the variance is asked for.")
def waits_sd():
    return [7.3, 9.34]


@wrong(
    "exponential_mixture_moments", "Squares the mean, as for one exponential; this is a mixture."
)
def waits_as_one_exponential():
    return [7.3, 7.3**2]


@wrong("doctor_visits_fit", "Rounds p to one digit and carries it on; keep three.")
def visits_rounded_p():
    return [2.86 / 9, 0.1, 0.1 ** (2.86 / 9)]


@wrong("longest_run", "Divides the error by the 272 waits; divide by the number of records.")
def longest_run_error_of_waits(size, rng):
    p = np.mean(_longest_runs(size, rng) >= 8)
    return p, np.sqrt(p * (1 - p) / 272)


@wrong("longest_run", "After a short wait, 7/100 is taken for a long one; it is for a short.")
def longest_run_after_short(size, rng):
    hits = _longest_runs(size, rng, 93 / 100) >= 8
    return hits.mean(), hits.std() / np.sqrt(size)


@wrong("no_visits_again", "Keeps the patients who made a visit; keep those who made none.")
def no_visits_again_wrong_patients(size, rng):
    rate = rng.gamma(0.469, 0.859 / 0.141, size)
    first, second = rng.poisson(rate), rng.poisson(rate)
    again = second[first > 0] == 0
    return again.mean(), again.std() / np.sqrt(len(again))


@wrong("zero_inflated_normal_moments", "Subtracts the normal's squared mean; use the mixture's.")
def zeros_wrong_mean_squared():
    return [1.4, 5.6 - 4]


@wrong("zero_inflated_normal_moments", "Gives the normal's own variance; the zeros count too.")
def zeros_variance_of_normal():
    return [1.4, 4]


@wrong("exponential_mixture_moments", "Averages the rates and inverts; average the means.")
def waits_rates_averaged():
    return [1 / 0.37, 1 / 0.37**2]


@wrong("doctor_visits_fit", "Takes (1 - p) ** r for the chance of zero; it is p ** r.")
def visits_zero_of_other_p():
    return [0.469, 0.141, 0.859**0.469]


@wrong("longest_run", "Returns the count of records; divide by size.")
def longest_run_counted(size, rng):
    hits = _longest_runs(size, rng) >= 8
    return hits.sum(), hits.std() / np.sqrt(size)


@wrong("no_visits_again", "The gamma's shape and scale are exchanged.")
def no_visits_again_exchanged(size, rng):
    rate = rng.gamma(0.859 / 0.141, 0.469, size)
    again = rng.poisson(rate)[rng.poisson(rate) == 0] == 0
    return again.mean(), again.std() / np.sqrt(len(again))


@wrong("exponential_mixture_moments", "Averages the two variances; add the part between.")
def calls_within_only():
    return [7.3, 0.3 * 1 + 0.7 * 100]


@wrong("exponential_mixture_moments", "Takes the rates as the means; a mean is 1 / rate.")
def calls_rates_as_means():
    return [0.3 + 0.7 * 0.1, 0.3 + 0.7 * 0.01 + 0.21 * 0.9**2]


@wrong("exponential_mixture_moments", "Takes 1 / rate as each variance; that is the sd.")
def calls_sd_as_variance():
    return [7.3, 0.3 * 1 + 0.7 * 10 + 0.21 * 81]


@wrong("exponential_mixture_moments", "Gives E[X^2] as the variance; subtract the mean squared.")
def calls_second_moment():
    return [7.3, 0.3 * 2 + 0.7 * 200]


@wrong("zero_inflated_normal_moments", "Gives the normal the weight 0.3; the zeros have it.")
def inflated_weights_swapped():
    return [0.3 * 2, 0.3 * 4 + 0.21 * 4]


@wrong("zero_inflated_normal_moments", "Reads 4 as the sd; it is the variance.")
def inflated_four_as_sd():
    return [1.4, 0.7 * 16 + 0.21 * 4]


@wrong("zero_inflated_normal_moments", "Omits the zeros from the part between; include them.")
def inflated_zeros_not_between():
    return [1.4, 0.7 * 4 + 0.7 * (2 - 1.4) ** 2]


@wrong("zero_inflated_normal_moments", "Treats X as 0.7 times a normal; it is a mixture.")
def inflated_as_scaled_normal():
    return [0.7 * 2, 0.7**2 * 4]


@wrong("three_normals_modes", "Counts the components; count the peaks of their sum.")
def modes_one_per_component():
    return 3


@wrong("three_normals_modes", "Applies the two-sd rule to unequal weights; find the density.")
def modes_by_two_sd_rule():
    return 2


@wrong("three_normals_modes", "Gives the place of the mode; give the number of modes.")
def modes_location_given():
    return -0.73


@wrong("gamma_poisson_parameters", "Copies the textbook's p; SciPy's is one minus it.")
def nbinom_textbook_p():
    return [10, 0.4]


@wrong("gamma_poisson_parameters", "Gives the gamma's scale as p; p is 1 / (1 + scale).")
def nbinom_scale_as_p():
    return [10, 0.4 / 0.6]


@wrong("gamma_poisson_parameters", "Takes n for the number of draws; it is the shape r.")
def nbinom_n_as_sample_size():
    return [10_000, 0.6]


@wrong("gamma_poisson_parameters", "Gives the frozen law as n; give the two numbers.")
def nbinom_law_in_place_of_n():
    return [stats.nbinom(10, 0.6), 0.6]


@wrong("doctor_visits_fit", "Reports the data's share of zeros; give the model's.")
def visits_observed_zeros():
    return [0.4695, 0.141, 0.312]


@wrong("doctor_visits_fit", "Solves the mean as r = m(1 - p)/p; r is mp/(1 - p).")
def visits_shape_inverted():
    p = 2.860 / 20.29
    r = 2.860 * (1 - p) / p
    return [r, p, p**r]


@wrong("doctor_visits_fit", "Takes (1 - p)^r as the chance of zero; it is p^r.")
def visits_zero_from_other_p():
    p = 2.860 / 20.29
    r = 2.860 * p / (1 - p)
    return [r, p, (1 - p) ** r]


@wrong("doctor_visits_fit", "Gives the chance of zero in percent; give a share.")
def visits_zero_in_percent():
    return [0.4695, 0.141, 39.9]


@wrong("longest_run", "Counts runs of more than 8; count 8 or more.")
def run_strictly_longer(size, rng):
    short, run, longest = np.zeros(size, bool), np.ones(size, int), np.ones(size, int)
    for _ in range(271):
        short = rng.random(size) < np.where(short, 7 / 100, 93 / 171)
        run = np.where(short, 0, run + 1)
        longest = np.maximum(longest, run)
    hits = longest > 8
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("longest_run", "Tests the last run only; keep the longest so far.")
def run_final_only(size, rng):
    short, run = np.zeros(size, bool), np.ones(size, int)
    for _ in range(271):
        short = rng.random(size) < np.where(short, 7 / 100, 93 / 171)
        run = np.where(short, 0, run + 1)
    hits = run >= 8
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("longest_run", "Reads 93/171 as long after long; it is short after long.")
def run_chance_of_staying_long(size, rng):
    short, run, longest = np.zeros(size, bool), np.ones(size, int), np.ones(size, int)
    for _ in range(271):
        short = rng.random(size) < np.where(short, 7 / 100, 1 - 93 / 171)
        run = np.where(short, 0, run + 1)
        longest = np.maximum(longest, run)
    hits = longest >= 8
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("longest_run", "Draws one uniform for all the records; draw one for each.")
def run_one_uniform_a_step(size, rng):
    short, run, longest = np.zeros(size, bool), np.ones(size, int), np.ones(size, int)
    for _ in range(271):
        short = rng.random() < np.where(short, 7 / 100, 93 / 171)
        run = np.where(short, 0, run + 1)
        longest = np.maximum(longest, run)
    hits = longest >= 8
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("no_visits_again", "Draws a new rate for year two; each patient keeps one.")
def again_fresh_rates(size, rng):
    r, p = 0.469, 0.141
    first = rng.poisson(rng.gamma(r, (1 - p) / p, size))
    second = rng.poisson(rng.gamma(r, (1 - p) / p, size))
    hits = second[first == 0] == 0
    return hits.mean(), hits.std(ddof=1) / np.sqrt(len(hits))


@wrong("no_visits_again", "Gives the share with two zeros; condition on the first.")
def again_joint_share(size, rng):
    r, p = 0.469, 0.141
    rates = rng.gamma(r, (1 - p) / p, size)
    hits = (rng.poisson(rates) == 0) & (rng.poisson(rates) == 0)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("no_visits_again", "Passes the gamma's rate as its scale; use (1 - p)/p.")
def again_rate_as_scale(size, rng):
    r, p = 0.469, 0.141
    rates = rng.gamma(r, p / (1 - p), size)
    first, second = rng.poisson(rates), rng.poisson(rates)
    hits = second[first == 0] == 0
    return hits.mean(), hits.std(ddof=1) / np.sqrt(len(hits))


@wrong("no_visits_again", "Counts the kept patients with len(mask); use mask.sum().")
def again_error_from_mask_length(size, rng):
    r, p = 0.469, 0.141
    rates = rng.gamma(r, (1 - p) / p, size)
    none = rng.poisson(rates) == 0
    share = np.mean(rng.poisson(rates)[none] == 0)
    return share, np.sqrt(share * (1 - share) / len(none))
