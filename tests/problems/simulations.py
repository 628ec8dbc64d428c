"""Each kind of problem, solved from the words of its statement by brute force.

A function here sees no parameter and no formula of its kind. Given the statement, a size and a
generator, it returns a pencil problem's parts, a sampler's draws, or the values whose mean an
estimate is.
"""

import re
from fractions import Fraction

import numpy as np
from scipy import linalg, optimize, stats

NAMED = r"(?:\\rho|μ₀|\bn|(?<=probability )p)"  # symbols that only give a number its name


def read(text, pattern):
    """Return the numbers that stand where the pattern has a #. A * stands for any words."""
    regex = re.escape(pattern).replace(r"\#", r"(-?\d+(?:[./]\d+)?)").replace(r"\*", ".*?")
    plain = re.sub(rf"{NAMED} = ", "", " ".join(re.sub(r"[*$]", "", text).split()))
    found = [Fraction(number) for number in re.search(regex, plain).groups()]
    numbers = [int(x) if x.denominator == 1 else float(x) for x in found]
    return numbers if len(numbers) > 1 else numbers[0]


def says(text, words):
    return words in " ".join(text.split())


def read_matrix(text):
    body = re.search(r"\\begin{pmatrix}(.*?)\\end", text)[1]
    return np.array([row.split("&") for row in body.split(r"\\")], float)


def read_mean(text):
    return np.array(re.search(r"mean\s+\$(?:\\mu = )?\((.*?)\)", text)[1].split(","), float)


def moments(x):
    return [x.mean(), x.var(ddof=1)]


# Lecture 1


def three_pivots(text, size, rng):
    a = read_matrix(text)
    for k in range(2):
        a[k + 1 :] -= np.outer(a[k + 1 :, k] / a[k, k], a[k])
    return np.diag(a)


def triangular_root(text, size, rng):
    return linalg.cholesky(read_matrix(text), lower=True)


def covariance_of_combinations(text, size, rng):
    terms = re.findall(r"(-?)(\d*)Z_\d", text.split("aligned")[1].replace(" ", ""))
    a, b, c, d = (int(sign + (digits or "1")) for sign, digits in terms)
    z1, z2 = rng.choice([-1, 1], (2, size))
    return np.cov(a * z1 + b * z2, c * z1 + d * z2)


def _possible(r12, r13, r23):
    table = np.tile(np.eye(3), (len(r23), 1, 1))
    table[:, 1, 0], table[:, 2, 0], table[:, 2, 1] = r12, r13, r23
    return np.linalg.eigvalsh(table)[:, 0] >= 0


def third_correlation(text, size, rng):
    grid = np.linspace(-1, 1, 2001)
    known = read(text, "correlation #,*correlation #.")
    rough = grid[_possible(*known, grid)][[0, -1]]
    fine = np.add.outer(rough, grid[::10] / 1000).ravel()
    return np.sort(fine[_possible(*known, fine)])[[0, -1]]


def symmetric_square_root(text, size, rng):
    a = read_matrix(text)
    root_det = np.sqrt(abs(np.linalg.det(a)))  # by Cayley–Hamilton, with no eigenvector
    return (a + root_det * np.eye(2)) / np.sqrt(np.trace(a) + 2 * root_det)


def digits_left(text, size, rng):
    left, right = np.linalg.qr(rng.random((9, 3)))[0], np.linalg.qr(rng.random((3, 3)))[0]
    x = left * read(text, "values are #, # and #.") @ right
    kappa = np.linalg.cond(x.T @ x)
    return [np.linalg.eigvalsh(x.T @ x)[0], kappa, read(text, "holds # digits") - np.log10(kappa)]


def correlated_errors(text, size, rng):
    sds = read(text, "deviations are #, # and #,")
    return sds * rng.multivariate_normal(np.zeros(3), read_matrix(text), size)


def possible_tables(text, size, rng):
    known, low, high = read(text, "known to be #.*between # and #.")
    return _possible(known, *rng.uniform(low, high, (2, size)))


# Lecture 2


def normal_vectors(text, size, rng):
    return rng.multivariate_normal(read_mean(text), read_matrix(text), size)


def given_the_other(text, size, rng):
    joint = stats.multivariate_normal(read_mean(text), read_matrix(text))
    x1 = np.linspace(-50, 50, 1001)
    density = joint.pdf(np.column_stack([x1, np.full_like(x1, read(text, "X_2 = #."))]))
    mean = np.average(x1, weights=density)
    return [mean, np.average((x1 - mean) ** 2, weights=density)]


def two_distances(text, size, rng):
    rho, *points = read(text, "correlation #.*point (#, #)*point (#, #)")
    normal = stats.multivariate_normal(cov=[[1, rho], [rho, 1]])
    return np.sqrt(2 * (normal.logpdf([0, 0]) - normal.logpdf(np.reshape(points, (2, 2)))))


def sweeps_to_forget(text, size, rng):
    rho, x1, x2, within = read(text, "correlation #. It starts at (#, #)*within # of")
    sweeps = 0
    while max(x1, x2) > within:
        x1 = rho * x2
        x2 = rho * x1
        sweeps += 1
    return sweeps


def worth_of_a_chain(text, size, rng):
    variance, rho, sweeps = read(text, "variances # and the correlation #.*each of # sweeps")
    noise = np.sqrt(variance * (1 - rho**2))
    first = x1 = rng.normal(0, np.sqrt(variance), size)
    x2 = rng.normal(rho * x1, noise)
    lag_one = np.corrcoef(first, rng.normal(rho * x2, noise))[0, 1]
    # The average is linear in the noises, so add up the squares of their weights in it.
    weight, total = 0.0, 0.0
    for move in range(2 * sweeps + 500):  # backwards from the last move, into the burn-in
        weight = rho * weight + (move % 2 == 0 and move < 2 * sweeps)
        total += (weight * noise / sweeps) ** 2
    return [lag_one, variance / total, np.sqrt(total)]


def forced_scores(text, size, rng):
    count, mean, sd, first = read(text, "up # scores*exactly #,*exactly #.*first # scores")
    z = rng.standard_normal((size, count))
    scores = mean + sd * stats.zscore(z, axis=1, ddof=1)
    best = optimize.minimize(lambda x: (x.mean() - x[0]) / x.std(ddof=1), z[0], tol=1e-3)
    return [mean - sd * best.fun, scores[:, :first].mean(axis=1).std()]


def two_rivers(text, size, rng):
    return np.all(normal_vectors(text, size, rng) > read(text, "above #,*above #."), axis=1)


def tied_walk(text, size, rng):
    length, variance, end = read(text, "takes # independent*variance #.*} = #.")
    # Given their total, independent normal steps are its equal parts, plus their own deviations.
    steps = rng.normal(0, np.sqrt(variance), (size, length))
    steps += end / length - steps.mean(axis=1, keepdims=True)
    return steps.cumsum(axis=1)[:, :3]


# Lecture 3


def variance_of_average(text, size, rng):
    bias, noise, readings, days = read(text, "variance #,*variance #.*# times a day for # days")
    shape = (size, 1, 1)
    if says(text, "each morning"):
        shape = (size, days, 1)
    elif says(text, "after every reading"):
        shape = (size, days, readings)
    errors = rng.normal(rng.normal(0, bias**0.5, shape), noise**0.5, (size, days, readings))
    return errors.mean(axis=(1, 2)).var()


def count_of_heads(text, size, rng):
    a, b, mean, variance = read(text, "Beta}(#, #)*mean # and the variance #.")
    assert np.allclose(stats.beta.stats(a, b), [mean, variance])
    if says(text, "a new coin"):
        return rng.binomial(read(text, "toss it # times"), rng.beta(a, b, size))
    return rng.binomial(1, rng.beta(a, b, (size, read(text, "take # new coins")))).sum(axis=1)


def variance_of_heads(text, size, rng):
    return count_of_heads(text, size, rng).var()


def _readings(text, size, rng, count):
    rate, centre, alpha = read(text, r"rate #.*mean # and variance #\sigma")
    sd = np.sqrt(-np.log(1 - rng.random(size)) / rate)
    mu = centre + np.sqrt(alpha) * sd * rng.standard_normal(size)
    return mu + sd * rng.standard_normal((count, size))


def unsteady_balance(text, size, rng):
    return _readings(text, size, rng, 1)[0]


def covariance_of_readings(text, size, rng):
    return np.cov(_readings(text, size, rng, 2))


def pond_size(text, size, rng):
    low, high, marked, net, seen = read(text, "from # to #*catch # fish*net # at*exactly # of")
    fish, caught = rng.integers(low, high + 1, size), np.zeros(size)
    for taken in range(net):
        caught += rng.random(size) < (marked - caught) / (fish - taken)
    return fish[caught == seen]


def village_poll(text, size, rng):
    a, b, villages, people = read(text, "Beta}(#, #)*visits # random*asks # people")
    errors, asked, truth = read(text, r"\pm #\sqrt*/#}*covers #.")
    p = rng.beta(a, b, (size, villages, 1))
    found = (rng.random((size, villages, people)) < p).mean(axis=(1, 2))
    reach = errors * np.sqrt(found * (1 - found) / asked)
    return (found - reach <= truth) & (truth <= found + reach)


# Lecture 4


def _calls(text, size, rng):
    weight, easy_rate, hard_rate = read(text, "probability #,*rate #. Otherwise*rate #.")
    easy = rng.random(size) < weight
    return easy, -np.log(1 - rng.random(size)) / np.where(easy, easy_rate, hard_rate)


def call_lengths(text, size, rng):
    return _calls(text, size, rng)[1]


def two_waits(text, size, rng):
    return moments(call_lengths(text, size, rng))


def long_call(text, size, rng):
    easy, lengths = _calls(text, 10 * size, rng)  # since long, easy calls are rare
    long = lengths > read(text, "more than # minutes")
    return [long.mean(), easy[long].mean()]


def two_peaks(text, size, rng):
    mean, variance = read(text, "mean # and variance #.")
    sd, low, high = np.sqrt(variance), mean, mean + 100
    x = np.linspace(mean, high, 4001)
    for _ in range(20):  # bisect on whether the density ever rises again after it falls
        m = (low + high) / 2
        rises = np.diff(sum(np.exp(-((x - c) ** 2) / (2 * variance)) for c in (mean, m))) > 0
        low, high = (low, m) if np.any(rises[1:] > rises[:-1]) else (m, high)
    return [m, rng.normal(rng.choice([mean, m], size), sd).var()]


def days_at_a_stall(text, size, rng):
    shut, mean, variance = read(text, "probability #,*mean # and variance #,")
    return rng.binomial(1, 1 - shut, size) * (mean + variance**0.5 * rng.standard_normal(size))


def profit_of_a_stall(text, size, rng):
    return moments(days_at_a_stall(text, size, rng))


def two_funds(text, size, rng):
    m1, v1, m2, v2 = read(text, "mean # and variance #,*mean # and variance #.")
    if says(text, "draws lots"):
        in_first = rng.binomial(1, read(text, "probability # all"), size)
    else:
        in_first = read(text, "puts #%") / 100
    return in_first * rng.normal(m1, v1**0.5, size) + (1 - in_first) * rng.normal(m2, v2**0.5, size)


def fitted_counts(text, size, rng):
    due = read(text, "mean # and the variance #.")
    k = np.arange(2000)

    def misfit(guess):
        chances = stats.nbinom.pmf(k, *guess)
        return np.log([chances @ k, chances @ k**2 - (chances @ k) ** 2]) - np.log(due)

    r, p = optimize.least_squares(misfit, [1, 0.3], bounds=([0.01, 0.02], [50, 0.99])).x
    return [r, p, stats.nbinom.pmf(0, r, p)]


def textbook_counts(text, size, rng):
    r, p = read(text, "r = # and p = #.")
    success = p if says(text, "p^r(1 - p)^k") else 1 - p
    return rng.geometric(success, (size, r)).sum(axis=1) - r


def second_year(text, size, rng):
    shape, rate = read(text, "shape # and rate parameter #.")
    means = rng.standard_gamma(shape, size) / rate
    means = means[rng.poisson(means) == 0]
    if says(text, "each January"):
        means = rng.standard_gamma(shape, len(means)) / rate
    return rng.poisson(means) == 0


def run_of_long_waits(text, size, rng):
    after_short, after_long, waits, run = read(text, "bility #.*bility #.*holds # waits*has # or")
    long = np.ones((waits, size), bool)
    for t in range(1, waits):
        long[t] = rng.random(size) >= np.where(long[t - 1], after_long, after_short)
    return np.lib.stride_tricks.sliding_window_view(long, run, axis=0).all(axis=2).any(axis=0)


# Lecture 5


def two_dairies(text, size, rng):
    m1, s1, m2, s2 = read(text, "mean # and standard deviation # at*mean # and*deviation #.")
    first, second = np.divide(read(text, " #%* #%"), 100)
    if says(text, "a single churn"):
        first = rng.binomial(1, first, size)
        second = 1 - first
    return moments(first * rng.normal(m1, s1, size) + second * rng.normal(m2, s2, size))


def sales_calls(text, size, rng):
    chance, due = read(text, "probability #,*made # sales")
    calls = rng.geometric(chance, (size, due)).sum(axis=1)  # NumPy counts the trials
    return moments(calls if says(text, "with or without") else calls - due)


def part_of_the_total(text, size, rng):
    normals, waits, mean, shape, rate = read(text, "of # st*of # exp*mean #.*shape # and rate #.")
    x = (rng.standard_normal((size, normals)) ** 2).sum(axis=1)
    rest = rng.exponential(mean, (size, waits)).sum(axis=1) + rng.gamma(shape, 1 / rate, size)
    m, v = moments(x / (x + rest))
    shapes = m * (1 - m) / v - 1  # of the beta with those moments
    return [m * shapes, (1 - m) * shapes, m]


def _years(text, size, rng):
    claims, shape, rate, limit = read(text, "mean #.*shape # and rate #,*more than #.")
    years = np.repeat(np.arange(size), rng.poisson(claims, size))
    return np.bincount(years, rng.standard_gamma(shape, len(years)) / rate, size), limit


def total_of_claims(text, size, rng):
    totals, limit = _years(text, size, rng)
    return [totals.mean(), totals.std(), stats.norm.sf(limit, totals.mean(), totals.std())]


def bad_year(text, size, rng):
    totals, limit = _years(text, 4 * size, rng)  # since failures are rare
    return totals > limit


def squared_errors(text, size, rng):
    count, variance = read(text, "makes # measurements*variance #.")
    return (rng.normal(0, variance**0.5, (size, count)) ** 2).sum(axis=1)


def ratio_of_variances(text, size, rng):
    top, bottom = read(text, "first has # errors, and the second has #.")
    squares = rng.standard_normal((size, top + bottom)) ** 2
    return squares[:, :top].mean(axis=1) / squares[:, top:].mean(axis=1)


def heavy_tailed_errors(text, size, rng):
    df, location, scale = read(text, "with # degrees*location # and the scale #.")
    return location + scale * rng.standard_t(df, size)
