"""Answers to the exercises of lecture 2, and to the start page's."""

import math

import numpy as np
import scipy.linalg
from scipy import stats

from helpers import datasets, sample_mvn

from ._registry import right, wrong

COV3 = np.array([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
MU, SIGMA = np.array([4, 2]), np.array([[1, 2], [2, 9]])
PINNED_MEAN = np.array([0.5, 1, 1.5])
PINNED_COV = np.array([[3, 2, 1], [2, 4, 2], [1, 2, 3]]) / 4


@wrong("first_try", "The variance is squared where its root is needed; pass the sd 2.")
def first_squared(size, rng):
    return rng.normal(10, 4**2, size)


@wrong("first_try", "The mean and sd are swapped; the mean comes first.")
def first_swapped(size, rng):
    return rng.normal(2, 10, size)


@wrong("first_try", "The shift is scaled too; multiply by 2 first, then add 10.")
def first_shift_scaled(size, rng):
    return 2 * (rng.standard_normal(size) + 10)


@wrong("first_try", "Without size it gives one number; pass size.")
def first_one_number(size, rng):
    return rng.normal(10, 2)


@wrong("first_try", "rng.random is uniform; use rng.standard_normal.")
def first_uniform(size, rng):
    return 10 + 2 * rng.random(size)


@wrong("first_try", "^ is not a power in Python; write 4 ** 0.5.")
def first_caret(size, rng):
    return rng.normal(10, 4 ^ 0.5, size)


@wrong(
    "first_try", "It reseeds on every call, so every sample is the same; use the rng that is given."
)
def first_reseeds(size, rng):
    rng = np.random.default_rng(42)
    return rng.normal(10, 2, size)


@right("first_try")
def first_scipy(size, rng):
    return stats.norm(loc=10, scale=2).rvs(size, random_state=rng)


@right("first_try")
def first_list(size, rng):
    return [rng.normal(10, 4**0.5) for _ in range(size)]


@wrong("mvn_cholesky", "Rows need the transposed factor; use Z @ L.T.")
def chol_untransposed(size, rng):
    return rng.standard_normal((size, 3)) @ np.linalg.cholesky(COV3)


@wrong("mvn_cholesky", "It multiplies by the covariance; multiply by its root.")
def chol_no_root(size, rng):
    return rng.standard_normal((size, 3)) @ COV3


@wrong("mvn_cholesky", "np.sqrt takes the root of each entry; use the Cholesky factor.")
def chol_entrywise_root(size, rng):
    return rng.standard_normal((size, 3)) @ np.sqrt(COV3).T


@wrong("mvn_cholesky", "The draws are in columns; transpose the result.")
def chol_columns(size, rng):
    return np.linalg.cholesky(COV3) @ rng.standard_normal((3, size))


@wrong("mvn_cholesky", "reshape scrambles the coordinates of the draws; use .T.")
def chol_reshaped(size, rng):
    X = np.linalg.cholesky(COV3) @ rng.standard_normal((3, size))
    return X.reshape(size, 3)


@wrong("mvn_cholesky", "z is drawn once, so every row is the same; draw it inside the loop.")
def chol_one_z(size, rng):
    L = np.linalg.cholesky(COV3)
    z = rng.standard_normal(3)
    return np.array([L @ z for _ in range(size)])


@wrong("mvn_cholesky", "cho_factor leaves A's entries in the other triangle; use cholesky.")
def chol_cho_factor(size, rng):
    L, _ = scipy.linalg.cho_factor(COV3, lower=True)
    return rng.standard_normal((size, 3)) @ L.T


@wrong("mvn_cholesky", "The shape must be one tuple; write standard_normal((size, 3)).")
def chol_shape_not_tuple(size, rng):
    return rng.standard_normal(size, 3) @ np.linalg.cholesky(COV3).T


@right("mvn_cholesky")
def chol_upper_factor(size, rng):
    return rng.standard_normal((size, 3)) @ scipy.linalg.cholesky(COV3)


@right("mvn_cholesky")
def chol_data_frame(size, rng):
    import pandas as pd

    X = np.linalg.cholesky(COV3) @ rng.standard_normal((3, size))
    return pd.DataFrame(X.T, columns=["x1", "x2", "x3"])


@wrong("mvn_spectral", "It rebuilds the covariance itself; take the root of the eigenvalues.")
def spectral_no_root(size, rng):
    values, V = np.linalg.eigh(COV3)
    return rng.standard_normal((size, 3)) @ (V @ np.diag(values) @ V.T)


@wrong("mvn_spectral", "V and V.T are swapped; the root is V @ D @ V.T.")
def spectral_swapped(size, rng):
    values, V = np.linalg.eigh(COV3)
    return rng.standard_normal((size, 3)) @ (V.T @ np.diag(np.sqrt(values)) @ V)


@wrong("mvn_spectral", "* multiplies entry by entry; use @ between the matrices.")
def spectral_entrywise(size, rng):
    values, V = np.linalg.eigh(COV3)
    S = V * np.diag(np.sqrt(values)) * V.T
    return rng.standard_normal((size, 3)) @ S


@wrong(
    "mvn_spectral", "eig's eigenvectors for the repeated eigenvalue are not orthogonal; use eigh."
)
def spectral_general_eig(size, rng):
    values, V = np.linalg.eig(COV3)
    S = V @ np.diag(np.sqrt(values)) @ V.T
    return rng.standard_normal((size, 3)) @ S.real


@wrong(
    "mvn_spectral",
    "The last factor is missing, so the coordinates are uncorrelated; multiply by V.T.",
)
def spectral_unfinished(size, rng):
    values, V = np.linalg.eigh(COV3)
    return rng.standard_normal((size, 3)) @ V @ np.diag(np.sqrt(values))


@wrong(
    "mvn_spectral",
    "The eigenvalues are reversed but their vectors are not; reorder both or neither.",
)
def spectral_sorted_values(size, rng):
    values, V = np.linalg.eigh(COV3)
    values = values[::-1]
    return rng.standard_normal((size, 3)) @ V @ np.diag(np.sqrt(values)) @ V.T


@wrong("mvn_spectral", "It copies the inverse root; use sqrt(values), not its reciprocal.")
def spectral_inverse_root(size, rng):
    values, V = np.linalg.eigh(COV3)
    S = V @ np.diag(1 / np.sqrt(values)) @ V.T
    return rng.standard_normal((size, 3)) @ S


@wrong(
    "mvn_spectral",
    "Without np.diag the product is a vector and the result is flat; put the roots on a diagonal.",
)
def spectral_no_diag(size, rng):
    values, V = np.linalg.eigh(COV3)
    S = V @ np.sqrt(values) @ V.T
    return rng.standard_normal((size, 3)) @ S


@right("mvn_spectral")
def spectral_broadcast(size, rng):
    values, V = np.linalg.eigh(COV3)
    return rng.standard_normal((size, 3)) @ ((V * np.sqrt(values)) @ V.T)


@right("mvn_spectral")
def spectral_outer_products(size, rng):
    values, V = np.linalg.eigh(COV3)
    S = sum(np.sqrt(values[k]) * np.outer(V[:, k], V[:, k]) for k in range(3))
    return [S @ rng.standard_normal(3) for _ in range(size)]


@wrong(
    "bug_bivariate", "It asks for the lower factor and transposes it too; do only one of the two."
)
def bivariate_mended_twice(size, rng):
    L = scipy.linalg.cholesky(SIGMA, lower=True)
    return np.array([MU + L.T @ rng.standard_normal(2) for _ in range(size)])


@wrong("bug_bivariate", "The mean is missing; add mu.")
def bivariate_no_mean(size, rng):
    return rng.standard_normal((size, 2)) @ np.linalg.cholesky(SIGMA).T


@wrong("bug_bivariate", "The mean goes through the root; add it after multiplying.")
def bivariate_mean_first(size, rng):
    return (MU + rng.standard_normal((size, 2))) @ np.linalg.cholesky(SIGMA).T


@wrong("bug_bivariate", "It always makes 1000 draws; make size of them.")
def bivariate_fixed_size(size, rng):
    lower = scipy.linalg.cholesky(SIGMA).T
    return np.array([MU + lower @ rng.standard_normal(2) for _ in range(1000)])


@wrong(
    "bug_bivariate", "The second normal has the marginal sd 3; give it the remaining sd, sqrt(5)."
)
def bivariate_marginal_sd(size, rng):
    z1, z2 = rng.standard_normal((2, size))
    return np.column_stack([4 + z1, 2 + 2 * z1 + 3 * z2])


@wrong(
    "bug_bivariate", "X2 draws a new first normal, so the coordinates are independent; share z1."
)
def bivariate_unshared(size, rng):
    x1 = 4 + rng.standard_normal(size)
    x2 = 2 + 2 * rng.standard_normal(size) + np.sqrt(5) * rng.standard_normal(size)
    return np.column_stack([x1, x2])


@wrong("bug_bivariate", "An integer array truncates the draws; make it a float array.")
def bivariate_integer_array(size, rng):
    L = np.linalg.cholesky(SIGMA)
    X = np.tile(MU, (size, 1))
    for i in range(size):
        X[i] = X[i] + L @ rng.standard_normal(2)
    return X


@wrong("bug_bivariate", "One normal serves both coordinates; draw two for each row.")
def bivariate_one_normal(size, rng):
    z = rng.standard_normal(size)
    return MU + np.column_stack([z, z]) @ np.linalg.cholesky(SIGMA).T


@right("bug_bivariate")
def bivariate_loop(size, rng):
    upper = scipy.linalg.cholesky(SIGMA)
    return np.array([MU + upper.T @ rng.standard_normal(2) for _ in range(size)])


@right("bug_bivariate")
def bivariate_conditional(size, rng):
    x1 = 4 + rng.standard_normal(size)
    x2 = 2 * x1 - 6 + np.sqrt(5) * rng.standard_normal(size)
    return list(zip(x1, x2, strict=True))


@right("bug_bivariate")
def bivariate_sqrtm(size, rng):
    return MU + rng.standard_normal((size, 2)) @ scipy.linalg.sqrtm(SIGMA)


@wrong(
    "gibbs_endpoints",
    "Both moves use the old point, so the correlation is lost; draw x2 from the new x1.",
)
def gibbs_simultaneous(size, rng):
    x1, x2, sd = np.full(size, 10.0), np.full(size, 10.0), np.sqrt(0.19)
    for _ in range(100):
        x1, x2 = rng.normal(0.9 * x2, sd), rng.normal(0.9 * x1, sd)
    return np.column_stack([x1, x2])


@wrong("gibbs_endpoints", "The conditional variance is used as the sd; take its root.")
def gibbs_variance_as_sd(size, rng):
    x2 = np.full(size, 10.0)
    for _ in range(50):
        x1 = rng.normal(0.9 * x2, 1 - 0.9**2)
        x2 = rng.normal(0.9 * x1, 1 - 0.9**2)
    return np.column_stack([x1, x2])


@wrong("gibbs_endpoints", "Twenty sweeps leave the mean at 0.15; run at least 45.")
def gibbs_too_few_sweeps(size, rng):
    x2 = 10 * np.ones(size)
    for _ in range(20):
        x1 = 0.9 * x2 + np.sqrt(0.19) * rng.standard_normal(size)
        x2 = 0.9 * x1 + np.sqrt(0.19) * rng.standard_normal(size)
    return np.column_stack([x1, x2])


@wrong(
    "gibbs_endpoints",
    "It returns successive points of one chain, which are dependent; run size chains.",
)
def gibbs_one_chain(size, rng):
    x2, points = 10, []
    for _ in range(size + 100):
        x1 = rng.normal(0.9 * x2, np.sqrt(0.19))
        x2 = rng.normal(0.9 * x1, np.sqrt(0.19))
        points.append([x1, x2])
    return np.array(points[100:])


@wrong("gibbs_endpoints", "All the chains share one noise value; draw size normals for each move.")
def gibbs_shared_noise(size, rng):
    x2 = np.full(size, 10.0)
    for _ in range(60):
        x1 = 0.9 * x2 + np.sqrt(0.19) * rng.standard_normal()
        x2 = 0.9 * x1 + np.sqrt(0.19) * rng.standard_normal()
    return np.column_stack([x1, x2])


@wrong(
    "gibbs_endpoints", "np.full with 10 makes integers, which truncate every move; start from 10.0."
)
def gibbs_integer_state(size, rng):
    X = np.full((size, 2), 10)
    for _ in range(50):
        X[:, 0] = rng.normal(0.9 * X[:, 1], np.sqrt(0.19))
        X[:, 1] = rng.normal(0.9 * X[:, 0], np.sqrt(0.19))
    return X


@wrong("gibbs_endpoints", "rho is not squared in the sd; use sqrt(1 - rho**2).")
def gibbs_rho_unsquared(size, rng):
    rho, x2 = 0.9, np.full(size, 10.0)
    for _ in range(50):
        x1 = rng.normal(rho * x2, np.sqrt(1 - rho))
        x2 = rng.normal(rho * x1, np.sqrt(1 - rho))
    return np.stack([x1, x2], axis=1)


@wrong("gibbs_endpoints", "The return is inside the loop, so only one sweep runs; move it out.")
def gibbs_early_return(size, rng):
    x2 = np.full(size, 10.0)
    for _ in range(50):
        x1 = rng.normal(0.9 * x2, np.sqrt(0.19))
        x2 = rng.normal(0.9 * x1, np.sqrt(0.19))
        return np.column_stack([x1, x2])


@wrong("gibbs_endpoints", "x1 and x2 are one array, updated in place; give each its own.")
def gibbs_aliased(size, rng):
    x1 = x2 = np.full(size, 10.0)
    for _ in range(50):
        x1[:] = rng.normal(0.9 * x2, np.sqrt(0.19))
        x2[:] = rng.normal(0.9 * x1, np.sqrt(0.19))
    return np.column_stack([x1, x2])


@right("gibbs_endpoints")
def gibbs_just_enough(size, rng):
    x2 = np.full(size, 10.0)
    for _ in range(45):
        x1 = 0.9 * x2 + np.sqrt(0.19) * rng.standard_normal(size)
        x2 = 0.9 * x1 + np.sqrt(0.19) * rng.standard_normal(size)
    return np.array([x1, x2]).T


@right("gibbs_endpoints")
def gibbs_in_place(size, rng):
    X = 10 * np.ones((size, 2))
    for _ in range(100):
        for k in (1, 0):
            X[:, k] = 0.9 * X[:, 1 - k] + 0.19**0.5 * rng.standard_normal(size)
    return X


@wrong("pinned_walk", "It ignores the known end; subtract i/4 of X4 - 2 from each X_i.")
def walk_unpinned(size, rng):
    return rng.standard_normal((size, 4)).cumsum(axis=1)[:, :3]


@wrong(
    "pinned_walk",
    "Only the mean is conditioned; subtract b_i X4 too, which shrinks the covariance.",
)
def walk_mean_only(size, rng):
    return PINNED_MEAN + rng.standard_normal((size, 3)).cumsum(axis=1)


@wrong("pinned_walk", "The walk is pinned at 0; add 2 b_i.")
def walk_pinned_at_zero(size, rng):
    X = rng.standard_normal((size, 4)).cumsum(axis=1)
    return X[:, :3] - np.outer(X[:, 3], [0.25, 0.5, 0.75])


@wrong("pinned_walk", "Each position is drawn alone from its marginal; draw them jointly.")
def walk_marginals(size, rng):
    return PINNED_MEAN + np.sqrt([0.75, 1, 0.75]) * rng.standard_normal((size, 3))


@wrong("pinned_walk", "b counts from 0; use 1/4, 2/4 and 3/4.")
def walk_off_by_one(size, rng):
    X = rng.standard_normal((size, 4)).cumsum(axis=1)
    b = np.arange(3) / 4
    return X[:, :3] + b * (2 - X[:, 3:])


@wrong("pinned_walk", "It keeps the column for X4; return the first three.")
def walk_four_columns(size, rng):
    X = rng.standard_normal((size, 4)).cumsum(axis=1)
    return X + np.arange(1, 5) / 4 * (2 - X[:, [3]])


@wrong(
    "pinned_walk",
    "Rescaling the walk to end at 2 is not conditioning; correct it by adding b_i (2 - X4).",
)
def walk_rescaled(size, rng):
    X = rng.standard_normal((size, 4)).cumsum(axis=1)
    return X[:, :3] * 2 / X[:, 3:]


@wrong("pinned_walk", "cumsum runs down the draws; use axis=1.")
def walk_wrong_axis(size, rng):
    X = np.cumsum(rng.standard_normal((size, 4)), axis=0)
    return X[:, :3] - np.outer(X[:, 3] - 2, [0.25, 0.5, 0.75])


@wrong("pinned_walk", "Rows need the transposed factor; use Z @ L.T.")
def walk_untransposed(size, rng):
    return PINNED_MEAN + rng.standard_normal((size, 3)) @ np.linalg.cholesky(PINNED_COV)


@right("pinned_walk")
def walk_step_by_step(size, rng):
    x, path = np.zeros(size), []
    for left in (4, 3, 2):
        x = x + (2 - x) / left + np.sqrt(1 - 1 / left) * rng.standard_normal(size)
        path.append(x)
    return np.transpose(path)


@right("pinned_walk")
def walk_centred_steps(size, rng):
    steps = rng.standard_normal((size, 4))
    steps += 0.5 - steps.mean(axis=1, keepdims=True)
    return steps.cumsum(axis=1)[:, :3]


@wrong("mvn_cholesky", "Multiplies rows by L; use L.T.")
def mvn_cholesky_no_transpose(size, rng):
    Sigma = np.array([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
    L = np.linalg.cholesky(Sigma)
    Z = rng.standard_normal((size, 3))
    return Z @ L


@wrong("mvn_cholesky", "Returns one draw in each column; transpose the result.")
def mvn_cholesky_columns(size, rng):
    Sigma = np.array([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
    L = np.linalg.cholesky(Sigma)
    Z = rng.standard_normal((3, size))
    return L @ Z


@wrong("mvn_cholesky", "Draws uniforms; use standard_normal.")
def mvn_cholesky_uniform(size, rng):
    Sigma = np.array([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
    L = np.linalg.cholesky(Sigma)
    Z = rng.random((size, 3))
    return Z @ L.T


@wrong("mvn_spectral", "Rebuilds Sigma itself; take the eigenvalues' roots.")
def mvn_spectral_no_root(size, rng):
    Sigma = np.array([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
    w, V = np.linalg.eigh(Sigma)
    S = V @ np.diag(w) @ V.T
    return rng.standard_normal((size, 3)) @ S


@wrong("mvn_spectral", "V @ sqrt(w) is a vector, so each draw is one number; use np.diag.")
def mvn_spectral_no_diag(size, rng):
    Sigma = np.array([[2, 1, 1], [1, 2, 1], [1, 1, 2]])
    w, V = np.linalg.eigh(Sigma)
    S = V @ np.sqrt(w) @ V.T
    return rng.standard_normal((size, 3)) @ S


@wrong("bug_bivariate", "Z @ upper.T is the original bug in row form; use Z @ upper.")
def bug_bivariate_same_bug(size, rng):
    mu = np.array([4, 2])
    upper = scipy.linalg.cholesky([[1, 2], [2, 9]])
    return mu + rng.standard_normal((size, 2)) @ upper.T


@wrong("bug_bivariate", "Adds the mean before applying the root; add it afterwards.")
def bug_bivariate_mean_inside(size, rng):
    mu = np.array([4, 2])
    upper = scipy.linalg.cholesky([[1, 2], [2, 9]])
    return (mu + rng.standard_normal((size, 2))) @ upper


@wrong("gibbs_endpoints", "Updates both coordinates from the old values; give x2 the new x1.")
def gibbs_endpoints_simultaneous(size, rng):
    rho = 0.9
    sd = np.sqrt(1 - rho**2)
    x1, x2 = np.full(size, 10.0), np.full(size, 10.0)
    for _ in range(60):
        x1, x2 = rng.normal(rho * x2, sd), rng.normal(rho * x1, sd)
    return np.column_stack([x1, x2])


@wrong("gibbs_endpoints", "Passes the conditional variance as the sd; take its root.")
def gibbs_endpoints_variance(size, rng):
    rho = 0.9
    sd = 1 - rho**2
    x1, x2 = np.full(size, 10.0), np.full(size, 10.0)
    for _ in range(60):
        x1 = rng.normal(rho * x2, sd)
        x2 = rng.normal(rho * x1, sd)
    return np.column_stack([x1, x2])


@wrong("gibbs_endpoints", "Fifteen sweeps do not forget a start at 10; make at least 45.")
def gibbs_endpoints_fifteen_sweeps(size, rng):
    rho = 0.9
    sd = np.sqrt(1 - rho**2)
    x1, x2 = np.full(size, 10.0), np.full(size, 10.0)
    for _ in range(15):
        x1 = rng.normal(rho * x2, sd)
        x2 = rng.normal(rho * x1, sd)
    return np.column_stack([x1, x2])


@wrong("above_average_penguin", "Counts birds above the mean in any measurement; use all.")
def above_average_penguin_any(size, rng):
    penguins = datasets.load("penguins")
    species, *columns = penguins.values()
    birds = np.column_stack(columns)
    gentoo = birds[species == "Gentoo"]
    means, cov = gentoo.mean(axis=0), np.cov(gentoo.T)
    X = sample_mvn(means, cov, size, rng=rng)
    hits = (means < X).any(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong(
    "above_average_penguin", "Draws the four measurements independently; use the whole covariance."
)
def above_average_penguin_independent(size, rng):
    penguins = datasets.load("penguins")
    species, *columns = penguins.values()
    birds = np.column_stack(columns)
    gentoo = birds[species == "Gentoo"]
    means, cov = gentoo.mean(axis=0), np.cov(gentoo.T)
    X = rng.normal(means, np.sqrt(np.diag(cov)), (size, 4))
    hits = (means < X).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("above_average_penguin", "Divides by the root of the number of measurements; count birds.")
def above_average_penguin_four_per_bird(size, rng):
    penguins = datasets.load("penguins")
    species, *columns = penguins.values()
    birds = np.column_stack(columns)
    gentoo = birds[species == "Gentoo"]
    means, cov = gentoo.mean(axis=0), np.cov(gentoo.T)
    X = sample_mvn(means, cov, size, rng=rng)
    hits = (means < X).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(X.size)


@wrong("above_average_penguin", "Seeds the sampler with 0, so the estimate never varies; pass rng.")
def above_average_penguin_fixed_seed(size, rng):
    penguins = datasets.load("penguins")
    species, *columns = penguins.values()
    birds = np.column_stack(columns)
    gentoo = birds[species == "Gentoo"]
    means, cov = gentoo.mean(axis=0), np.cov(gentoo.T)
    X = sample_mvn(means, cov, size, rng=0)
    hits = (means < X).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("above_average_penguin", "Fits the normal to all three species; keep only the Gentoos.")
def above_average_penguin_all_species(size, rng):
    penguins = datasets.load("penguins")
    species, *columns = penguins.values()
    birds = np.column_stack(columns)
    means, cov = birds.mean(axis=0), np.cov(birds.T)
    X = sample_mvn(means, cov, size, rng=rng)
    hits = (means < X).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@right("above_average_penguin")
def above_average_penguin_scipy(size, rng):
    penguins = datasets.load("penguins")
    species, *columns = penguins.values()
    birds = np.column_stack(columns)
    gentoo = birds[species == "Gentoo"]
    means, cov = gentoo.mean(axis=0), np.cov(gentoo.T)
    X = stats.multivariate_normal(means, cov).rvs(size, random_state=rng)
    p = sum(all(row > means) for row in X) / size
    return p, (p * (1 - p) / size) ** 0.5


@right("above_average_penguin")
def above_average_penguin_standardised(size, rng):
    penguins = datasets.load("penguins")
    species, *columns = penguins.values()
    birds = np.column_stack(columns)
    gentoo = birds[species == "Gentoo"]
    Z = rng.standard_normal((size, 4)) @ scipy.linalg.cholesky(np.corrcoef(gentoo.T))
    hits = (Z.min(axis=1) > 0).astype(float)
    return [hits.mean(), stats.sem(hits)]


@wrong("whitened_length", "Multiplies the rows by inv(L); use its transpose.")
def whitened_length_no_transpose(X):
    centred = X - X.mean(axis=0)
    L = np.linalg.cholesky(np.cov(X.T))
    W = centred @ np.linalg.inv(L)
    return np.linalg.norm(W, axis=1)


@wrong("whitened_length", "Returns squared lengths; take the root.")
def whitened_length_squared(X):
    centred = X - X.mean(axis=0)
    L = np.linalg.cholesky(np.cov(X.T))
    W = centred @ np.linalg.inv(L).T
    return (W**2).sum(axis=1)


@wrong("whitened_length", "Subtracts the mean of the whole table; use axis=0.")
def whitened_length_grand_mean(X):
    centred = X - X.mean()
    L = np.linalg.cholesky(np.cov(X.T))
    W = centred @ np.linalg.inv(L).T
    return np.linalg.norm(W, axis=1)


@wrong("whitened_length", "Whitens by the inverse covariance; use the inverse of a root.")
def whitened_length_inverse_covariance(X):
    centred = X - X.mean(axis=0)
    W = centred @ np.linalg.inv(np.cov(X.T))
    return np.linalg.norm(W, axis=1)


@wrong(
    "whitened_length",
    "Standardises each column and ignores the correlations; whiten by a root of the covariance.",
)
def whitened_length_z_scores(X):
    return np.linalg.norm(stats.zscore(X, ddof=1), axis=1)


@right("whitened_length")
def whitened_length_loop(X):
    m = np.mean(X, axis=0)
    P = np.linalg.inv(np.cov(X, rowvar=False))
    lengths = []
    for row in X:
        lengths.append(np.sqrt((row - m) @ P @ (row - m)))
    return lengths


@right("whitened_length")
def whitened_length_eigen(X):
    w, V = np.linalg.eigh(np.cov(X.T))
    W = (X - X.mean(0)) @ V / np.sqrt(w)
    return np.sqrt((W**2).sum(1))


@wrong("pinned_walk", "Draws each position independently from its marginal; draw them jointly.")
def pinned_walk_marginals(size, rng):
    return rng.normal([0.5, 1, 1.5], np.sqrt([0.75, 1, 0.75]), (size, 3))


@wrong(
    "pinned_walk", "Shifts the mean but keeps the free walk's covariance; subtract b times X4 too."
)
def pinned_walk_drift_only(size, rng):
    walk = rng.standard_normal((size, 4)).cumsum(axis=1)
    b = np.array([1, 2, 3]) / 4
    return walk[:, :3] + 2 * b


@wrong("pinned_walk", "The flat last column cannot broadcast against b; keep it as a column.")
def pinned_walk_flat_end(size, rng):
    walk = rng.standard_normal((size, 4)).cumsum(axis=1)
    b = np.array([1, 2, 3]) / 4
    return walk[:, :3] + b * (2 - walk[:, 3])


@wrong("bug_bivariate_covariance", "Gives the covariance that was meant; multiply upper by its .T.")
def really_the_intended():
    return [[1, 2], [2, 9]]


@wrong("bug_bivariate_covariance", "Squares the upper factor; the second factor is its transpose.")
def really_upper_squared():
    return [[1, 2 + 2 * 5**0.5], [0, 5]]


@wrong("gibbs_endpoints_sweeps", "Shrinks by rho in a sweep; each of its two steps does.")
def sweeps_rho_once():
    return 88


@wrong("gibbs_endpoints_sweeps", "Follows the second mean; the first lags a step behind it.")
def sweeps_second_mean():
    return 44


@wrong("gibbs_endpoints_sweeps", "Starts from 1; the chains start from 10.")
def sweeps_from_one():
    return 34


@wrong("gibbs_endpoints_sweeps", "Leaves the solution of the equation unrounded; round it up.")
def sweeps_unrounded():
    return 44.2


@wrong("above_average_penguin_draws", "Divides by the error; divide by its square.")
def draws_error_unsquared():
    return 0.28 * 0.72 / 0.0001


@wrong("above_average_penguin_draws", "Takes 0.0001 for a 95% margin; leave out the 1.96.")
def draws_for_a_margin():
    return 1.96**2 * 0.28 * 0.72 / 0.0001**2


@wrong("pinned_walk_variances", "Gives the free walk's variances; condition on the end.")
def pinned_variances_free():
    return [1, 2, 3]


@wrong("pinned_walk_variances", "Gives what the end explains; subtract it from the free variance.")
def pinned_variances_explained():
    return [1 / 4, 1, 9 / 4]


@wrong("pinned_walk_variances", "Gives the conditional means; the variances are asked for.")
def pinned_variances_means():
    return [0.5, 1, 1.5]


def _gentoo_draws(size, rng):
    species, *columns = datasets.load("penguins").values()
    gentoo = np.column_stack(columns)[species == "Gentoo"]
    return sample_mvn(gentoo.mean(axis=0), np.cov(gentoo.T), size, rng=rng), gentoo.mean(axis=0)


@wrong("above_average_penguin", "Averages over the measurements too; a bird needs all four.")
def above_average_penguin_no_all(size, rng):
    X, means = _gentoo_draws(size, rng)
    p = np.mean(means < X)
    return p, np.sqrt(p * (1 - p) / size)


@wrong("above_average_penguin", "Compares with one grand mean; use each measurement's own.")
def above_average_penguin_grand_mean(size, rng):
    X, means = _gentoo_draws(size, rng)
    p = np.mean((means.mean() < X).all(axis=1))
    return p, np.sqrt(p * (1 - p) / size)


@wrong("above_average_penguin", "Returns the 95% margin; leave out the 1.96.")
def above_average_penguin_margin(size, rng):
    X, means = _gentoo_draws(size, rng)
    p = np.mean((means < X).all(axis=1))
    return p, 1.96 * np.sqrt(p * (1 - p) / size)


@wrong("two_points_whitened", "Gives the squared lengths; take their roots.")
def two_points_squared():
    return [4.44, 10]


@wrong("two_points_whitened", "Gives the plain lengths; whiten first.")
def two_points_plain():
    return [2.83, 1.41]


@wrong("two_points_whitened", "Uses the covariance in the quadratic form; use its inverse.")
def two_points_not_inverted():
    return [14.4**0.5, 0.4**0.5]


@wrong("two_points_whitened", "Forgets to divide by the determinant, 1 - rho ** 2.")
def two_points_no_determinant():
    return [1.6**0.5, 3.6**0.5]


@wrong("reversed_conditional", "Inverts the line of X2 on X1; regress X1 on X2.")
def reversed_line_inverted():
    return [7, 5 / 4]


@wrong("reversed_conditional", "Does not centre the 8; use 8 - 2.")
def reversed_not_centred():
    return [4 + 2 / 9 * 8, 5 / 9]


@wrong("reversed_conditional", "The covariance is not squared in the variance.")
def reversed_unsquared():
    return [16 / 3, 1 - 2 / 9]


@wrong("reversed_conditional", "Divides by the sd of X2; divide by its variance.")
def reversed_by_sd():
    return [4 + 2 / 3 * 6, 5 / 9]


@wrong("exact_scores", "Takes the scores for independent; they must add to a fixed total.")
def scores_independent():
    return [142.7, 15 / 5**0.5]


@wrong("exact_scores", "Takes an sd that divides by n; the recipe's divides by n - 1.")
def scores_divided_by_n():
    return [145, 5]


@wrong("exact_scores", "Gives the half's mean no variation; only the whole mean is fixed.")
def scores_half_fixed():
    return [142.7, 0]


@wrong("above_average_penguin_draws", "Uses the guess 1/16 for the chance; use the estimate.")
def draws_from_the_guess():
    return 1 / 16 * 15 / 16 / 0.0001**2


@wrong("above_average_penguin", "Takes .all down the columns; take it along each row.")
def above_average_penguin_axis_zero(size, rng):
    X, means = _gentoo_draws(size, rng)
    hits = (means < X).all(axis=0)
    return hits.mean(), hits.std() / np.sqrt(size)


@wrong("above_average_penguin", "The error has no root at all; take the root of p(1 - p)/size.")
def above_average_penguin_no_root(size, rng):
    X, means = _gentoo_draws(size, rng)
    p = np.mean((means < X).all(axis=1))
    return p, p * (1 - p) / size


@wrong("above_average_penguin", "Divides the error by the 123 real birds; divide by size.")
def above_average_penguin_error_of_birds(size, rng):
    X, means = _gentoo_draws(size, rng)
    hits = (means < X).all(axis=1)
    return hits.mean(), hits.std() / np.sqrt(123)


@wrong("two_points_whitened", "The inverse keeps +rho off its diagonal; it has -rho.")
def two_points_sign_of_rho():
    return [(14.4 / 0.36) ** 0.5, (0.4 / 0.36) ** 0.5]


@wrong(
    "reversed_conditional", "Takes the correlation for the slope; divide covariance by variance."
)
def reversed_correlation_as_slope():
    return [8, 1 - (2 / 3) ** 2]


@wrong("reversed_conditional", "Gives the variance of X2 given X1; that of X1 is asked for.")
def reversed_other_variance():
    return [5.33, 5]


@wrong("pinned_walk_variances", "Divides by the sd of the end; divide by its variance.")
def pinned_variances_by_sd():
    return [0.5, 0, -1.5]


@wrong("gibbs_endpoints_sweeps", "Stops at 0.02, which check notices; 0.001 is asked for.")
def sweeps_to_two_hundredths():
    return 30


@wrong("above_average_penguin_draws", "Uses the sd of one draw on top; use its variance.")
def draws_sd_on_top():
    return (0.264 * 0.736) ** 0.5 / 0.0001**2


@wrong("above_average_penguin", "Compares with 0, though the draws are not centred.")
def above_average_penguin_above_zero(size, rng):
    X, _ = _gentoo_draws(size, rng)
    hits = (X > 0).all(axis=1)
    return hits.mean(), hits.std() / np.sqrt(size)


@wrong("bug_bivariate_covariance", "Computes U.T @ U; a column Uz has U @ U.T.")
def bivariate_product_reversed():
    upper = np.array([[1, 2], [0, math.sqrt(5)]])
    return upper.T @ upper


@wrong("bug_bivariate_covariance", "Multiplies entry by entry with *; use @.")
def bivariate_entrywise_product():
    upper = np.array([[1, 2], [0, math.sqrt(5)]])
    return upper * upper.T


@wrong("bug_bivariate_covariance", "Puts the pivot 5 in the factor; it is sqrt(5).")
def bivariate_pivot_not_rooted():
    return [[5, 10], [10, 25]]


@wrong("bug_bivariate_covariance", "Mends the variances but keeps covariance 2; redo it too.")
def bivariate_old_covariance_kept():
    return [[5, 2], [2, 5]]


@wrong("two_points_whitened", "Gives the squared lengths; take their roots.")
def whitened_squared_lengths():
    return [8 / 1.8, 2 / 0.2]


@wrong("two_points_whitened", "Divides by the eigenvalues; divide by their roots.")
def whitened_by_variances():
    return [math.sqrt(8) / 1.8, math.sqrt(2) / 0.2]


@wrong("two_points_whitened", "Takes the points' lengths as 2 and 1; use Pythagoras.")
def whitened_coordinate_as_length():
    return [2 / math.sqrt(1.8), 1 / math.sqrt(0.2)]


@wrong("two_points_whitened", "Inverts Sigma without 1/det; divide by 0.36.")
def whitened_determinant_dropped():
    inverse = np.array([[1, -0.8], [-0.8, 1]])
    return [np.sqrt(x @ inverse @ x) for x in np.array([[2, 2], [1, -1]])]


@wrong("reversed_conditional", "Solves x2 = 2 x1 - 6 for x1; regress X1 on X2 instead.")
def conditional_line_inverted():
    return [(8 + 6) / 2, 5 / 4]


@wrong("reversed_conditional", "Multiplies b by x2 itself; subtract its mean first.")
def conditional_not_centred():
    return [4 + 2 / 9 * 8, 5 / 9]


@wrong("reversed_conditional", "Subtracts b squared from the variance; subtract b * cov.")
def conditional_variance_minus_b_squared():
    return [4 + 2 / 9 * 6, 1 - (2 / 9) ** 2]


@wrong("reversed_conditional", "Uses rho as the mean's slope; multiply by s1 / s2.")
def conditional_slope_is_rho():
    rho = 2 / 3
    return [4 + rho * 6, 1 - rho**2]


@wrong("gibbs_endpoints_sweeps", "Tracks only X2; X1 is half a sweep behind.")
def sweeps_second_coordinate_only():
    return math.ceil(math.log(0.001 / 10) / math.log(0.81))


@wrong("gibbs_endpoints_sweeps", "Shrinks by rho a sweep; it is rho squared.")
def sweeps_one_rho_each():
    return math.ceil(math.log(0.001 / 10) / math.log(0.9))


@wrong("gibbs_endpoints_sweeps", "Drops the start of 10; solve 10 rho^(2t - 1) < 0.001.")
def sweeps_start_forgotten():
    return math.ceil((math.log(0.001) / math.log(0.9) + 1) / 2)


@wrong("gibbs_endpoints_sweeps", "Leaves the solution as a fraction; round it up.")
def sweeps_not_rounded():
    return (math.log(0.001 / 10) / math.log(0.9) + 1) / 2


@wrong("exact_scores", "Leaves out the 20 covariances; each is -0.1.")
def scores_covariances_dropped():
    return [100 + 15 * 9 / math.sqrt(10), 15 * math.sqrt(5 * 0.9) / 5]


@wrong("exact_scores", "Uses the correlation -1/9 as covariance; multiply by 0.9.")
def scores_correlation_as_covariance():
    return [100 + 15 * 9 / math.sqrt(10), 15 * math.sqrt(5 * 0.9 - 20 / 9) / 5]


@wrong("exact_scores", "Gives one score all the squares; the u must also sum to 0.")
def scores_sum_constraint_ignored():
    return [100 + 15 * math.sqrt(9), 15 * math.sqrt(2.5) / 5]


@wrong("exact_scores", "Gives the sd of the sum of five; divide by 5.")
def scores_sd_of_sum():
    return [100 + 15 * 9 / math.sqrt(10), 15 * math.sqrt(2.5)]


@wrong("above_average_penguin", "Fits all three species; keep only the Gentoos.")
def penguin_all_species(size, rng):
    species, *columns = datasets.load("penguins").values()
    birds = np.column_stack(columns)
    means = birds.mean(axis=0)
    hits = (sample_mvn(means, np.cov(birds.T), size, rng=rng) > means).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("above_average_penguin", "Takes one mean of the whole table; pass axis=0.")
def penguin_grand_mean_as_mark(size, rng):
    species, *columns = datasets.load("penguins").values()
    gentoo = np.column_stack(columns)[species == "Gentoo"]
    X = sample_mvn(gentoo.mean(axis=0), np.cov(gentoo.T), size, rng=rng)
    hits = (gentoo.mean() < X).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("above_average_penguin", "Multiplies rows by L; rows need L.T.")
def penguin_factor_not_transposed(size, rng):
    species, *columns = datasets.load("penguins").values()
    gentoo = np.column_stack(columns)[species == "Gentoo"]
    means = gentoo.mean(axis=0)
    X = means + rng.standard_normal((size, 4)) @ np.linalg.cholesky(np.cov(gentoo.T))
    hits = (means < X).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(size)


@wrong("above_average_penguin", "Divides the error by sqrt(123); use the number of draws.")
def penguin_error_from_real_birds(size, rng):
    species, *columns = datasets.load("penguins").values()
    gentoo = np.column_stack(columns)[species == "Gentoo"]
    means = gentoo.mean(axis=0)
    hits = (sample_mvn(means, np.cov(gentoo.T), size, rng=rng) > means).all(axis=1)
    return hits.mean(), hits.std(ddof=1) / np.sqrt(len(gentoo))


@wrong("above_average_penguin_draws", "Does not square the 0.0001; n = p(1 - p) / se^2.")
def draws_error_not_squared():
    return 0.264 * 0.736 / 0.0001


@wrong("above_average_penguin_draws", "Uses the worst case p = 0.5; use the estimate.")
def draws_worst_case_share():
    return 0.25 / 0.0001**2


@wrong("above_average_penguin_draws", "Sizes a 95% margin; a standard error has no 1.96.")
def draws_for_margin_of_error():
    return 1.96**2 * 0.264 * 0.736 / 0.0001**2


@wrong("above_average_penguin_draws", "Reuses the 'big all round' share; use this exercise's.")
def draws_with_case_study_share():
    return 0.056 * 0.944 / 0.0001**2


@wrong("pinned_walk_variances", "Gives the free walk's variances; condition on X4.")
def walk_not_conditioned():
    return [1, 2, 3]


@wrong("pinned_walk_variances", "Adds the variance of b X4; the covariance term turns it.")
def walk_cross_term_dropped():
    return [i + (i / 4) ** 2 * 4 for i in (1, 2, 3)]


@wrong("pinned_walk_variances", "Subtracts b alone; subtract b times the covariance.")
def walk_subtracts_slope():
    return [i - i / 4 for i in (1, 2, 3)]


@wrong("pinned_walk_variances", "Divides by the value X4 = 2; divide by its variance 4.")
def walk_value_as_variance():
    return [i - i**2 / 2 for i in (1, 2, 3)]
