"""Answers to the exercises of lecture 1."""

import math

import numpy as np
import scipy.linalg

from ._registry import right, wrong


@wrong(
    "covariance_from_correlation",
    "sd * sd broadcasts along the rows and gives s_j squared; use np.outer(sd, sd).",
)
def cov_broadcast(sd, corr):
    return sd * corr * sd.T


@wrong(
    "covariance_from_correlation",
    "@ is a matrix product; multiply the outer product and corr entry by entry with *.",
)
def cov_matrix_product(sd, corr):
    return np.outer(sd, sd) @ corr


@wrong(
    "covariance_from_correlation",
    "* with diagonal matrices wipes out the covariances; use D @ corr @ D.",
)
def cov_elementwise_diagonal(sd, corr):
    D = np.diag(sd)
    return D * corr * D


@wrong(
    "covariance_from_correlation",
    "It scales by the variances; use the standard deviations unsquared.",
)
def cov_variances(sd, corr):
    var = sd**2
    return corr * np.outer(var, var)


@wrong("covariance_from_correlation", "It divides, as for correlation from covariance; multiply.")
def cov_divides(sd, corr):
    return corr / np.outer(sd, sd)


@wrong("covariance_from_correlation", "The loop fills only the lower triangle; set cov[j, i] too.")
def cov_half_filled(sd, corr):
    n = len(sd)
    cov = np.zeros((n, n))
    for i in range(n):
        for j in range(i + 1):
            cov[i, j] = corr[i, j] * sd[i] * sd[j]
    return cov


@wrong(
    "covariance_from_correlation",
    "[[0] * n] * n repeats one row object; build a separate list for each row.",
)
def cov_aliased_rows(sd, corr):
    n = len(sd)
    cov = [[0] * n] * n
    for i in range(n):
        for j in range(n):
            cov[i][j] = corr[i][j] * sd[i] * sd[j]
    return np.array(cov)


@wrong(
    "covariance_from_correlation", "sd @ sd.T of a flat vector is one number; use np.outer(sd, sd)."
)
def cov_inner_product(sd, corr):
    return (sd @ sd.T) * corr


@right("covariance_from_correlation")
def cov_sandwich(sd, corr):
    return np.diag(sd) @ corr @ np.diag(sd)


@right("covariance_from_correlation")
def cov_lists(sd, corr):
    n = len(sd)
    return [[corr[i][j] * sd[i] * sd[j] for j in range(n)] for i in range(n)]


@wrong("definiteness", "A positive determinant is not enough; test every leading minor.")
def definite_determinant(A):
    return np.linalg.det(A) > 0


@wrong("definiteness", ">= lets singular matrices through; require eigenvalues above 0.")
def definite_allows_zero(A):
    return bool(np.all(np.linalg.eigvalsh(A) >= 0))


@wrong("definiteness", "A fixed tolerance depends on the units; rescale A before comparing.")
def definite_fixed_tolerance(A):
    return np.linalg.eigvalsh(A).min() > 1e-10


@wrong("definiteness", "The range stops before the whole matrix; let k run up to n.")
def definite_skips_last_minor(A):
    for k in range(1, len(A)):
        if np.linalg.det(A[:k, :k]) <= 0:
            return False
    return True


@wrong(
    "definiteness",
    "It returns after the first eigenvalue, which need not be the smallest; return True only after the loop.",
)
def definite_early_return(A):
    for value in np.linalg.eigvals(A):
        if value > 0:
            return True
        else:
            return False


@wrong(
    "definiteness",
    ".all() comes before the comparison, so it tests for nonzero eigenvalues; write (values > 0).all().",
)
def definite_all_first(A):
    values = np.linalg.eigvalsh(A)
    return values.all() > 0


@wrong("definiteness", "Positive entries do not make a matrix definite; test the eigenvalues.")
def definite_entries(A):
    return bool((A > 0).all())


@wrong(
    "definiteness",
    "Rescaling takes the root of a negative or zero diagonal entry, and the NaN slips past the test; return False for such a diagonal first.",
)
def definite_rescales_blindly(A):
    s = np.sqrt(np.diag(A))
    C = A / np.outer(s, s)
    for k in range(1, len(A) + 1):
        if np.linalg.det(C[:k, :k]) < 1e-12:
            return False
    return True


@wrong("definiteness", "An array of comparisons has no truth value; wrap it in np.all.")
def definite_ambiguous(A):
    if np.linalg.eigvalsh(A) > 0:
        return True
    return False


@right("definiteness")
def definite_rescaled(A):
    d = np.diag(A)
    if (d <= 0).any():
        return False
    s = np.sqrt(d)
    return np.linalg.eigvalsh(A / np.outer(s, s))[0] > 1e-12


@right("definiteness")
def definite_pivots(A):
    U = A.astype(float)
    for k in range(len(A)):
        if U[k, k] <= 1e-12 * abs(A[k, k]):
            return False
        for i in range(k + 1, len(A)):
            U[i] -= U[i, k] / U[k, k] * U[k]
    return True


@wrong(
    "cholesky_by_rows",
    "zeros_like keeps an integer type and truncates the entries; make L a float array.",
)
def rows_integer_factor(A):
    L = np.zeros_like(A)
    for i in range(len(A)):
        for j in range(i + 1):
            rest = A[i, j] - L[i, :j] @ L[j, :j]
            L[i, j] = np.sqrt(rest) if i == j else rest / L[j, j]
    return L


@wrong("cholesky_by_rows", "It divides by A's diagonal; divide by L[j, j].")
def rows_divides_by_a(A):
    L = np.zeros(A.shape)
    for i in range(len(A)):
        for j in range(i):
            L[i, j] = (A[i, j] - L[i, :j] @ L[j, :j]) / A[j, j]
        L[i, i] = np.sqrt(A[i, i] - L[i, :i] @ L[i, :i])
    return L


@wrong(
    "cholesky_by_rows", "The sum copies the formula's j - 1 and misses its last term; use range(j)."
)
def rows_short_sum(A):
    n = len(A)
    L = np.zeros((n, n))
    for i in range(n):
        for j in range(i + 1):
            s = sum(L[i, k] * L[j, k] for k in range(j - 1))
            if i == j:
                L[i, j] = math.sqrt(A[i, i] - s)
            else:
                L[i, j] = (A[i, j] - s) / L[j, j]
    return L


@wrong("cholesky_by_rows", "Only the sum is divided by L[j, j]; put brackets round the difference.")
def rows_missing_brackets(A):
    L = np.zeros(A.shape)
    for i in range(len(A)):
        for j in range(i):
            L[i, j] = A[i, j] - L[i, :j] @ L[j, :j] / L[j, j]
        L[i, i] = np.sqrt(A[i, i] - np.sum(L[i, :i] ** 2))
    return L


@wrong(
    "cholesky_by_rows",
    "The diagonal subtracts the square of the sum; subtract the sum of the squares.",
)
def rows_square_of_sum(A):
    L = np.zeros(A.shape)
    for i in range(len(A)):
        for j in range(i):
            L[i, j] = (A[i, j] - L[i, :j] @ L[j, :j]) / L[j, j]
        L[i, i] = np.sqrt(A[i, i] - np.sum(L[i, :i]) ** 2)
    return L


@wrong(
    "cholesky_by_rows",
    "Starting from a copy of A leaves its upper triangle in the result; return np.tril(L).",
)
def rows_keeps_upper_triangle(A):
    L = A.astype(float)
    for i in range(len(A)):
        for j in range(i + 1):
            rest = L[i, j] - L[i, :j] @ L[j, :j]
            L[i, j] = rest**0.5 if i == j else rest / L[j, j]
    return L


@wrong("cholesky_by_rows", "It returns the operation count too, as the lecture did; return just L.")
def rows_returns_pair(A):
    n = len(A)
    L, operations = np.zeros((n, n)), 0
    for i in range(n):
        for j in range(i + 1):
            rest = A[i, j] - L[i, :j] @ L[j, :j]
            L[i, j] = np.sqrt(rest) if i == j else rest / L[j, j]
            operations += 2 * j + 1
    return L, operations


@wrong("cholesky_by_rows", "range(i) never reaches the diagonal; use range(i + 1).")
def rows_no_diagonal(A):
    L = np.zeros(A.shape)
    for i in range(len(A)):
        for j in range(i):
            rest = A[i, j] - np.dot(L[i, :j], L[j, :j])
            L[i, j] = np.sqrt(rest) if i == j else rest / L[j, j]
    return L


@wrong(
    "cholesky_by_rows",
    "The sum reads column j of L, which is zero above the diagonal; use row j, L[j, :j].",
)
def rows_reads_column(A):
    L = np.zeros(A.shape)
    for i in range(len(A)):
        for j in range(i + 1):
            rest = A[i, j] - L[i, :j] @ L[:j, j]
            L[i, j] = np.sqrt(rest) if i == j else rest / L[j, j]
    return L


@right("cholesky_by_rows")
def rows_lists(A):
    n = len(A)
    L = [[0.0] * n for _ in range(n)]
    for i in range(n):
        for j in range(i + 1):
            rest = A[i][j] - sum(L[i][k] * L[j][k] for k in range(j))
            L[i][j] = math.sqrt(rest) if i == j else rest / L[j][j]
    return L


@right("cholesky_by_rows")
def rows_by_solving(A):
    L = np.zeros(A.shape)
    for i in range(len(A)):
        if i > 0:
            L[i, :i] = scipy.linalg.solve_triangular(L[:i, :i], A[i, :i], lower=True)
        L[i, i] = np.sqrt(A[i, i] - L[i] @ L[i])
    return L


@wrong(
    "bug_eigen_root", "Round-off leaves negative eigenvalues, whose roots are NaN; clip them at 0."
)
def root_unclipped(A):
    values, V = np.linalg.eigh(A)
    return V @ np.diag(np.sqrt(values))


@wrong("bug_eigen_root", "The product is still transposed; return V @ diag(sqrt(values)).")
def root_still_transposed(A):
    values, V = np.linalg.eigh(A)
    values[values < 0] = 0
    return np.diag(np.sqrt(values)) @ V.T


@wrong(
    "bug_eigen_root",
    "The factors were swapped but V is still transposed; use V, whose columns are the eigenvectors.",
)
def root_eigenvectors_in_rows(A):
    values, V = np.linalg.eigh(A)
    return V.T @ np.diag(np.sqrt(np.maximum(values, 0)))


@wrong(
    "bug_eigen_root",
    "Dropping the zero eigenvalues makes S not square; keep their columns as zeros.",
)
def root_drops_columns(A):
    values, V = np.linalg.eigh(A)
    keep = values > 1e-12 * values.max()
    return V[:, keep] * np.sqrt(values[keep])


@wrong(
    "bug_eigen_root",
    "eig need not give orthogonal eigenvectors for a repeated eigenvalue; use eigh.",
)
def root_general_eig(A):
    values, V = np.linalg.eig(A)
    return V.real @ np.diag(np.sqrt(values.real.clip(min=0)))


@wrong("bug_eigen_root", "The square root of the eigenvalues was lost; take it after clipping.")
def root_no_square_root(A):
    values, V = np.linalg.eigh(A)
    return V @ np.diag(np.clip(values, 0, None))


@wrong("bug_eigen_root", "clip returns a new array, which is thrown away; assign it to values.")
def root_clip_discarded(A):
    values, V = np.linalg.eigh(A)
    values.clip(min=0)
    return V @ np.diag(values**0.5) @ V.T


@wrong(
    "bug_eigen_root",
    "A fixed cut-off erases a matrix in small units; set only negative eigenvalues to 0.",
)
def root_fixed_cutoff(A):
    values, V = np.linalg.eigh(A)
    values[values < 1e-8] = 0
    return V @ np.diag(np.sqrt(values))


@wrong(
    "bug_eigen_root", "np.max takes 0 as an axis and gives the largest eigenvalue; use np.maximum."
)
def root_max_for_maximum(A):
    values, V = np.linalg.eigh(A)
    return V * np.sqrt(np.max(values, 0))


@right("bug_eigen_root")
def root_by_svd(A):
    U, d, _ = np.linalg.svd(A)
    return U * np.sqrt(d)


@right("bug_eigen_root")
def root_symmetric_abs(A):
    values, V = np.linalg.eigh(A)
    return V @ np.diag(np.sqrt(np.abs(values))) @ V.T


@wrong("least_squares", "Forming X.T @ X squares the condition number; solve R beta = Q.T y.")
def fit_normal_equations(X, y):
    return np.linalg.solve(X.T @ X, X.T @ y)


@wrong("least_squares", "R.T @ R is X.T @ X again, and loses the same digits; cancel R.T first.")
def fit_does_not_cancel(X, y):
    Q, R = np.linalg.qr(X)
    return np.linalg.inv(R.T @ R) @ R.T @ Q.T @ y


@wrong("least_squares", "It solves with R.T; solve with R.")
def fit_transposed_r(X, y):
    Q, R = np.linalg.qr(X)
    return np.linalg.solve(R.T, Q.T @ y)


@wrong("least_squares", "svd returns V transposed; multiply by its transpose.")
def fit_vt_for_v(X, y):
    U, d, V = np.linalg.svd(X, full_matrices=False)
    return V @ (U.T @ y / d)


@wrong("least_squares", "It returns a column; return a flat array.")
def fit_column(X, y):
    Q, R = np.linalg.qr(X)
    return np.linalg.solve(R, Q.T @ y.reshape(-1, 1))


@wrong("least_squares", "SciPy's qr is the full one, so R is not square; pass mode='economic'.")
def fit_full_qr(X, y):
    Q, R = scipy.linalg.qr(X)
    return np.linalg.solve(R, Q.T @ y)


@wrong(
    "least_squares", "lower=True reads only the diagonal of the upper triangular R; leave it out."
)
def fit_lower_flag(X, y):
    Q, R = np.linalg.qr(X)
    return scipy.linalg.solve_triangular(R, Q.T @ y, lower=True)


@wrong("least_squares", "R ** -1 inverts each entry; use solve.")
def fit_entrywise_inverse(X, y):
    Q, R = np.linalg.qr(X)
    return R**-1 @ Q.T @ y


@right("least_squares")
def fit_back_substitution(X, y):
    Q, R = np.linalg.qr(X)
    b = Q.T @ y
    beta = np.zeros(len(b))
    for i in reversed(range(len(b))):
        beta[i] = (b[i] - R[i] @ beta) / R[i, i]
    return beta


@right("least_squares")
def fit_by_svd(X, y):
    U, d, Vt = np.linalg.svd(X, full_matrices=False)
    return Vt.T @ (U.T @ y / d)


@wrong(
    "covariance_from_correlation",
    "Multiplies diagonal matrices with *, which wipes out the covariances; use @.",
)
def covariance_from_correlation_star(sd, corr):
    D = np.diag(sd)
    return D * corr * D


@wrong(
    "covariance_from_correlation",
    "Transposing a flat array does nothing, so each column gets its sd twice; use np.outer(sd, sd).",
)
def covariance_from_correlation_flat_transpose(sd, corr):
    return sd * corr * sd.T


@wrong("definiteness", "A fixed tolerance rejects tiny matrices; rescale first.")
def definiteness_absolute_tolerance(A):
    return bool(np.linalg.eigvalsh(A).min() > 1e-8)


@wrong(
    "definiteness", "Compares the result of all() with 0; compare the eigenvalues, then take all()."
)
def definiteness_all_first(A):
    values = np.linalg.eigvals(A)
    return bool(values.all() > 0)


@wrong(
    "cholesky_by_rows",
    "zeros_like keeps an integer dtype and truncates the entries; make a float array.",
)
def cholesky_by_rows_integers(A):
    n = len(A)
    L = np.zeros_like(A)
    for i in range(n):
        for j in range(i + 1):
            rest = A[i, j] - L[i, :j] @ L[j, :j]
            L[i, j] = np.sqrt(rest) if i == j else rest / L[j, j]
    return L


@wrong("cholesky_by_rows", "Divides by A[j, j]; divide by L[j, j].")
def cholesky_by_rows_divides_by_a(A):
    n = len(A)
    L = np.zeros((n, n))
    for i in range(n):
        for j in range(i + 1):
            rest = A[i, j] - L[i, :j] @ L[j, :j]
            L[i, j] = np.sqrt(rest) if i == j else rest / A[j, j]
    return L


@wrong("cholesky_by_rows", "The sum stops one term early; run k over range(j).")
def cholesky_by_rows_short_sum(A):
    n = len(A)
    L = np.zeros((n, n))
    for i in range(n):
        for j in range(i + 1):
            rest = A[i, j] - sum(L[i, k] * L[j, k] for k in range(j - 1))
            L[i, j] = np.sqrt(rest) if i == j else rest / L[j, j]
    return L


@wrong(
    "bug_eigen_root",
    "Drops the zero eigenvalues, so the root is not square; clip them and keep the columns.",
)
def bug_eigen_root_drops_columns(A):
    values, V = np.linalg.eigh(A)
    keep = values > 1e-10 * values.max()
    return V[:, keep] * np.sqrt(values[keep])


@wrong("bug_eigen_root", "Swaps the factors but keeps V.T; use V.")
def bug_eigen_root_keeps_transpose(A):
    values, V = np.linalg.eigh(A)
    return V.T @ np.diag(np.sqrt(np.maximum(values, 0)))


@wrong("repair_correlation", "Flips the negative eigenvalues; set them to 0.")
def repair_correlation_absolute(table):
    w, V = np.linalg.eigh(table)
    w = np.abs(w)
    C = V @ np.diag(w) @ V.T
    s = np.sqrt(np.diag(C))
    return C / np.outer(s, s)


@wrong("repair_correlation", "Divides by products of variances; take their roots first.")
def repair_correlation_variances(table):
    w, V = np.linalg.eigh(table)
    w = np.maximum(w, 0)
    C = V @ np.diag(w) @ V.T
    s = np.diag(C)
    return C / np.outer(s, s)


@wrong("repair_correlation", "Rebuilds with the eigenvectors as rows; use V @ diag(w) @ V.T.")
def repair_correlation_rows(table):
    w, V = np.linalg.eigh(table)
    w = np.maximum(w, 0)
    C = V.T @ np.diag(w) @ V
    s = np.sqrt(np.diag(C))
    return C / np.outer(s, s)


@wrong(
    "repair_correlation",
    "Rescales by the original diagonal of ones; use the rebuilt matrix's diagonal.",
)
def repair_correlation_old_diagonal(table):
    w, V = np.linalg.eigh(table)
    w = np.maximum(w, 0)
    C = V @ np.diag(w) @ V.T
    s = np.sqrt(np.diag(table))
    return C / np.outer(s, s)


@wrong("repair_correlation", "Divides the columns by the sds twice; divide by np.outer(s, s).")
def repair_correlation_broadcast(table):
    w, V = np.linalg.eigh(table)
    w = np.maximum(w, 0)
    C = V @ np.diag(w) @ V.T
    s = np.sqrt(np.diag(C))
    return C / s / s.T


@right("repair_correlation")
def repair_correlation_loops(table):
    vals, vecs = scipy.linalg.eigh(table)
    n = len(vals)
    cov = np.zeros((n, n))
    for k in range(n):
        if vals[k] > 0:
            cov += vals[k] * np.outer(vecs[:, k], vecs[:, k])
    return [[cov[i][j] / (cov[i][i] * cov[j][j]) ** 0.5 for j in range(n)] for i in range(n)]


@right("repair_correlation")
def repair_correlation_unit_rows(table):
    w, V = np.linalg.eigh(table)
    S = V * np.sqrt(w.clip(min=0))
    S /= np.linalg.norm(S, axis=1, keepdims=True)
    return S @ S.T


@wrong("correlation_range", "Multiplies the remainders' variances; multiply their sds.")
def correlation_range_no_root(R, a, b):
    L = np.linalg.cholesky(R)
    u = np.linalg.solve(L, a)
    v = np.linalg.solve(L, b)
    centre = u @ v
    reach = (1 - u @ u) * (1 - v @ v)
    return [centre - reach, centre + reach]


@wrong("correlation_range", "SciPy returns the upper factor; pass lower=True.")
def correlation_range_upper(R, a, b):
    L = scipy.linalg.cholesky(R)
    u = np.linalg.solve(L, a)
    v = np.linalg.solve(L, b)
    centre = u @ v
    reach = np.sqrt((1 - u @ u) * (1 - v @ v))
    return [centre - reach, centre + reach]


@wrong(
    "correlation_range",
    "Solves with R, which applies its inverse twice; solve with its Cholesky factor.",
)
def correlation_range_solves_with_r(R, a, b):
    u = np.linalg.solve(R, a)
    v = np.linalg.solve(R, b)
    centre = u @ v
    reach = np.sqrt((1 - u @ u) * (1 - v @ v))
    return [centre - reach, centre + reach]


@wrong("correlation_range", "Subtracts lengths from 1; subtract squared lengths.")
def correlation_range_norm(R, a, b):
    L = np.linalg.cholesky(R)
    u = np.linalg.solve(L, a)
    v = np.linalg.solve(L, b)
    centre = u @ v
    reach = np.sqrt((1 - np.linalg.norm(u)) * (1 - np.linalg.norm(v)))
    return [centre - reach, centre + reach]


@right("correlation_range")
def correlation_range_inverse(R, a, b):
    P = np.linalg.inv(R)
    mid = a @ P @ b
    half = np.sqrt(1 - a @ P @ a) * np.sqrt(1 - b @ P @ b)
    return mid - half, mid + half


@right("correlation_range")
def correlation_range_symmetric_root(R, a, b):
    w, V = np.linalg.eigh(R)
    root_inv = V @ np.diag(w**-0.5) @ V.T
    u, v = root_inv @ a, root_inv @ b
    return np.dot(u, v) + np.array([-1, 1]) * np.sqrt((1 - sum(u**2)) * (1 - sum(v**2)))


@wrong(
    "least_squares",
    "Substitutes QR but still forms R.T @ R, which loses the digits; cancel R.T first.",
)
def least_squares_no_cancelling(X, y):
    Q, R = np.linalg.qr(X)
    return np.linalg.solve(R.T @ R, X.T @ y)


@wrong("least_squares", "Takes svd's third result for V; transpose it.")
def least_squares_svd_vt(X, y):
    U, d, V = np.linalg.svd(X, full_matrices=False)
    return V @ ((U.T @ y) / d)


@wrong(
    "least_squares",
    "SciPy's full QR gives an R that is not square, so solve raises; use mode='economic'.",
)
def least_squares_full_qr(X, y):
    Q, R = scipy.linalg.qr(X)
    return np.linalg.solve(R, Q.T @ y)


@wrong("cholesky_by_hand", "The last entry forgets to subtract the squares of its row.")
def by_hand_last_not_reduced():
    return [[2, 0, 0], [1, 3, 0], [-1, 2, np.sqrt(21)]]


@wrong("cholesky_by_hand", "Entry (3, 2) adds the product of the rows; subtract it.")
def by_hand_sign_of_product():
    return [[2, 0, 0], [1, 3, 0], [-1, 4 / 3, np.sqrt(21 - 1 - 16 / 9)]]


@wrong("cholesky_by_hand", "The diagonal is left as the pivots; take their roots.")
def by_hand_pivots_left():
    return [[4, 0, 0], [1, 9, 0], [-1, 2, 16]]


@wrong("cholesky_by_hand", "Gives the multipliers of LU; scale each column by its pivot's root.")
def by_hand_multipliers():
    return [[1, 0, 0], [0.5, 1, 0], [-0.5, 2 / 3, 1]]


@wrong("lu_pivots", "Gives the leading minors; each pivot is the ratio of two of them.")
def pivots_minors():
    return [2, 6, -6]


@wrong("lu_pivots", "Stops after the first column; clear the second too.")
def pivots_one_column():
    return [2, 3, 2]


@wrong("lu_pivots", "Subtracts row 2 from row 3, where its multiple is -1; add it.")
def pivots_sign_of_multiple():
    return [2, 3, 5]


@wrong("lu_pivots", "Reads the diagonal of the matrix itself; eliminate first.")
def pivots_diagonal():
    return [2, 11, 4]


@wrong("cholesky_by_hand", "Entry (3, 2) is not divided by the diagonal entry above it.")
def by_hand_undivided():
    return [[2, 0, 0], [1, 3, 0], [-1, 6, 4]]


@wrong("lu_pivots", "Gives the multipliers; the pivots are what is left on the diagonal.")
def pivots_multipliers():
    return [2, 1, -1]


@wrong("lu_pivots", "Halves row 1 before eliminating; rescale no row.")
def pivots_rescaled():
    return [1, 3, -1]


@wrong("cholesky_by_hand", "Subtracts the entries of the row unsquared; square them.")
def by_hand_unsquared():
    return [[2, 0, 0], [1, 3, 0], [-1, 2, 20**0.5]]


@wrong("lu_pivots", "Clears column 2 with the old row 2; use the new row 2.")
def pivots_with_old_second_row():
    return [2, 3, 2 - (-3 / 11) * 1]


@wrong("lu_pivots", "Takes the multiplier -3/3 as +1; keep its sign.")
def pivots_multiplier_sign_lost():
    return [2, 3, 5]


@wrong("lu_pivots", "Gives the leading minors; the pivots are their ratios.")
def pivots_are_leading_minors():
    return [2, 6, -6]


@wrong("lu_pivots", "Halves row 1 before eliminating; do not rescale rows.")
def pivots_first_row_halved():
    return [1, 3, -1]


@wrong("cholesky_by_hand", "Takes 5 - (-1) as 4 in l32; it is 6.")
def cholesky_double_negative():
    return [[2, 0, 0], [1, 3, 0], [-1, 4 / 3, math.sqrt(21 - 1 - 16 / 9)]]


@wrong("cholesky_by_hand", "Leaves the last pivot unrooted; take its square root.")
def cholesky_last_root_forgotten():
    return [[2, 0, 0], [1, 3, 0], [-1, 2, 16]]


@wrong("cholesky_by_hand", "Subtracts l31 and l32 unsquared in l33; square them.")
def cholesky_unsquared_entries():
    return [[2, 0, 0], [1, 3, 0], [-1, 2, math.sqrt(21 - (-1) - 2)]]


@wrong("cholesky_by_hand", "Gives L0 of the LU; scale columns by the pivots' roots.")
def cholesky_unit_lower_factor():
    return [[1, 0, 0], [0.5, 1, 0], [-0.5, 2 / 3, 1]]
