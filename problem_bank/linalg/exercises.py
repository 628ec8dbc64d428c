"""The exercises of lecture 1, on matrices: test cases, right answers and known mistakes."""

from functools import partial

import numpy as np
from scipy import stats

from helpers.linalg import covariance, lu, matrix_root
from simcourse.checking import Exercise, Sign, matrix_exercise, mystery_exercise
from simcourse.checking.matrices import Cases, Function, close
from simcourse.inputs.arrays import Array

from .kinds import three_pivots, triangular_root

EXERCISES: dict[str, Exercise] = {}

EXERCISES["lu_pivots"] = three_pivots(2, 3, -1, multiples=(2, 1, -1))
EXERCISES["cholesky_by_hand"] = triangular_root(diagonal=(2, 3, 4), below=(1, -1, 2))


def _definite(rng: np.random.Generator) -> Cases:
    """Start with small integer matrices, since the first failure is the one shown."""
    factors = [rng.standard_normal((d, d + 3)) for d in (1, 2, 3, 4, 6, 9)]
    small = [[[1, 2], [2, 9]], [[4, 2, 2], [2, 6, 3], [2, 3, 8]]]
    return [(np.array(a),) for a in [*small, *(f @ f.T for f in factors)]]


def _sds_and_correlations(rng: np.random.Generator) -> Cases:
    cases: Cases = [(np.array([2.0, 3.0]), np.array([[1, 0.5], [0.5, 1]]))]
    for d in 2, 3, 5:
        sd = rng.uniform(0.5, 5, d)
        cases.append((sd, np.asarray(np.corrcoef(rng.standard_normal((d, 10))))))
    return cases


EXERCISES["covariance_from_correlation"] = matrix_exercise(
    _sds_and_correlations,
    covariance,
    label="Σ",
    mistakes={
        "Entry (i, j) gets one of its sds twice, as broadcasting does: it needs both sᵢ and sⱼ.": [
            lambda sd, corr: corr * sd**2,
            lambda sd, corr: (corr * sd**2).T,
        ],
        "Entry (i, j) gets only one sd: it needs both sᵢ and sⱼ.": [
            lambda sd, corr: corr * sd,
            lambda sd, corr: (corr * sd).T,
        ],
        "Variances are used where the sds are due.": lambda sd, corr: covariance(sd**2, corr),
        "This is a matrix product. The entries are due to be multiplied one by one, with *.": [
            lambda sd, corr: np.outer(sd, sd) @ corr,
            lambda sd, corr: corr @ np.outer(sd, sd),
        ],
        "Only the diagonal is left, as when diagonal matrices are multiplied with * and not @.": (
            lambda sd, corr: np.diag(sd**2)
        ),
        "For a flat array, sd @ sd.T is one number. The table of all sᵢsⱼ is np.outer(sd, sd).": (
            lambda sd, corr: corr * (sd @ sd)
        ),
        "The sds are treated as variances.": lambda sd, corr: covariance(np.sqrt(sd), corr),
        "This divides by the sds, which leads from covariances to correlations.": (
            lambda sd, corr: covariance(1 / sd, corr)
        ),
        "Only one triangle is filled in, but a covariance matrix is symmetric.": [
            lambda sd, corr: np.tril(covariance(sd, corr)),
            lambda sd, corr: np.triu(covariance(sd, corr)),
        ],
        "Every row is the last one, as when [[0] * n] * n repeats one list. Use np.zeros.": (
            lambda sd, corr: np.tile(covariance(sd, corr)[-1], (len(sd), 1))
        ),
    },
    steps="""
        Entry (i, j) is corr[i, j] × sd[i] × sd[j]. The table of all the products of two sds is
        np.outer(sd, sd). Multiply it by corr, entry by entry.
        """,
)


def _by_rows(
    a: Array,
    below: Function = lambda entry, products, pivot, a_jj: (entry - products.sum()) / pivot,
    taken: Function = lambda row: np.sum(row**2),
) -> Array:
    """Factor with these rules for an entry `below` the diagonal, and what is `taken` off it."""
    L = np.zeros(a.shape)
    for i, j in zip(*np.tril_indices(len(a)), strict=True):
        if i == j:
            L[i, i] = np.sqrt(abs(a[i, i] - taken(L[i, :i])))
        else:
            L[i, j] = below(a[i, j], L[i, :j] * L[j, :j], L[j, j], a[j, j])
    return L


def _one_short(entry: float, products: Array, pivot: float, a_jj: float) -> float:
    return float((entry - products[:-1].sum()) / pivot)


def _added(entry: float, products: Array, pivot: float, a_jj: float) -> float:
    return float((entry + products.sum()) / pivot)


EXERCISES["cholesky_by_rows"] = matrix_exercise(
    _definite,
    np.linalg.cholesky,
    label="L",
    mistakes={
        "The entries above the diagonal are not 0.": Sign(
            lambda out, a: close(np.tril(out), np.linalg.cholesky(a))
        ),
        "The sums over the earlier columns are never subtracted.": (
            lambda a: np.tril(a) / np.sqrt(np.diag(a))
        ),
        "Below the diagonal, the sum over the earlier columns is never subtracted.": (
            partial(_by_rows, below=lambda entry, products, pivot, _: entry / pivot)
        ),
        "On the diagonal, the row's earlier entries are subtracted without being squared.": (
            partial(_by_rows, taken=np.sum)
        ),
        "This is the L of LU, with ones on its diagonal.": lambda a: lu(a)[0],
        "The root is taken entry by entry, which is not a matrix root.": Sign(
            lambda out, a: close(np.tril(out) ** 2, np.tril(abs(a)))
        ),
        "On the diagonal, the row's earlier entries are added before they are squared.": (
            partial(_by_rows, taken=lambda row: row.sum() ** 2)
        ),
        "Below the diagonal, the divisor is A[j, j], where L[j, j] is due.": (
            partial(
                _by_rows, below=lambda entry, products, _, a_jj: (entry - products.sum()) / a_jj
            )
        ),
        "Only the sum is divided by L[j, j]. Put brackets round the whole difference.": (
            partial(
                _by_rows, below=lambda entry, products, pivot, _: entry - products.sum() / pivot
            )
        ),
        "The sum stops one term early. It needs all j earlier columns, which is range(j).": [
            partial(_by_rows, below=_one_short),
            partial(_by_rows, below=_one_short, taken=lambda row: np.sum(row[:-1] ** 2)),
        ],
        "The sum over the earlier columns is added, where it should be subtracted.": [
            partial(_by_rows, below=_added),
            partial(_by_rows, below=_added, taken=lambda row: -np.sum(row**2)),
        ],
    },
    steps="""
        Start from zeros that are floats. In row i, go through the columns j from 0 to i. From A[i,
        j] subtract the dot product of L[i, :j] and L[j, :j]. On the diagonal take the root of that
        difference. Below it, divide the whole difference by L[j, j].
        """,
)


def _any_symmetric(rng: np.random.Generator) -> Cases:
    # None is singular in a way that round-off could decide.
    hard = [
        [[1, 2], [2, 1]],
        [[2, -1], [-1, 2]],
        [[-1, 0], [0, -2]],
        [[1, 0], [0, 0]],
        [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]],
        [[1, 2, 2], [2, 1, 2], [2, 2, 1]],
        [[2e-30, 1e-30], [1e-30, 2e-30]],
        [[1e-30, 2e-30], [2e-30, 1e-30]],
        [[-1]],
        [[-1, 0], [0, 2]],
        np.diag([-1, -1, -1]),
        np.diag([2, 0, 1]),
        np.diag([1, 2, 3]),
        [[2, 1, 0, 0], [1, -3, 1, 0], [0, 1, 2, 1], [0, 0, 1, -4]],
        np.zeros((3, 3)),
    ]
    return [(np.array(a, float),) for a in hard] + _definite(rng)


def _smallest(a: Array) -> float:
    return float(np.linalg.eigvalsh(a)[0])


EXERCISES["definiteness"] = matrix_exercise(
    _any_symmetric,
    lambda a: _smallest(a) > 0,
    label="answer",
    mistakes={
        "Only the full determinant is tested. Two negative eigenvalues make it positive too.": [
            lambda a: np.linalg.det(a) > 0,
            lambda a: np.linalg.det(a) > 0 and a[0, 0] > 0,
            lambda a: np.linalg.det(a) > 0 and np.diag(a).min() > 0,
            lambda a: np.linalg.det(a) > 0 and np.trace(a) > 0,
        ],
        "Only the diagonal is tested.": lambda a: np.diag(a).min() > 0,
        "This tests for positive entries, which is another matter.": lambda a: a.min() > 0,
        "A singular matrix is accepted: this tests for semidefinite.": [
            lambda a: _smallest(a) >= 0,
            lambda a: _smallest(a) > -1e-9,
        ],
        "A fixed tolerance refuses a matrix in small units, but units do not matter.": (
            lambda a: _smallest(a) > 1e-9
        ),
        "One positive eigenvalue is taken to be enough, but the smallest must be positive.": (
            lambda a: _smallest(-a) < 0
        ),
        "This tests only that no eigenvalue is 0, as singular values do, or eigenvalues.all() > 0 "
        "with its bracket misplaced. Each must be compared with 0.": (
            lambda a: np.linalg.det(a) != 0
        ),
        "Only the first eigenvalue or the first entry is tested, as when a loop returns True on "
        "its first pass. Return True only after the loop.": [
            lambda a: np.linalg.eigvals(a)[0].real > 0,
            lambda a: a[0, 0] > 0,
        ],
        "The answer is always True.": lambda a: True,
        "The answer is always False.": lambda a: False,
        "True and False are swapped.": lambda a: _smallest(a) <= 0,
        "The last leading minor, the whole determinant, is skipped. Check the end of the range.": (
            lambda a: all(np.linalg.det(a[:k, :k]) > 0 for k in range(1, len(a)))
        ),
    },
    steps="""
        Take the eigenvalues with eigvalsh, and see whether the smallest is above 0. Use no fixed
        tolerance, which would depend on the units. Or try a Cholesky factorisation, and see whether
        it fails.
        """,
)


def _semidefinite(rng: np.random.Generator) -> Cases:
    factors = [np.ones((3, 1)), *(rng.integers(1, 5, (d, 2)) for d in (4, 5, 6))]
    factors.append(1e-10 * np.array([[1, 0], [2, 3]]))  # a fixed tolerance loses small units
    repeated: Cases = [(np.eye(d) + 1,) for d in (3, 4, 5, 7)]  # eigenvalues d + 1, 1, 1, ...
    return _definite(rng) + repeated + [(1.0 * f @ f.T,) for f in factors]


def _is_skewed(out: Array, a: Array) -> bool:
    """Tell whether a root is right, or else is made of eigenvectors that are not orthogonal."""
    values = np.linalg.eigvalsh(a)
    repeated = np.any((np.diff(values) < 1e-9 * values[-1]) & (values[1:] > 1e-9 * values[-1]))
    # Their lengths are free: some processors give complex ones, of which the real part is taken.
    stretch = (out * (a @ out)).sum(axis=0) / np.maximum((out**2).sum(axis=0), 1e-300)
    scaled = close(a @ out, out * stretch) or close(out, out.T)
    return close(out @ out.T, a) or bool(repeated and scaled)


EXERCISES["bug_eigen_root"] = matrix_exercise(
    _semidefinite,
    partial(matrix_root, method="eigen"),
    label="SSᵀ",
    observe=lambda root, a: root @ root.T,
    mistakes={
        "The root is transposed: SᵀS is A, but SSᵀ is not.": Sign(
            lambda out, a: close(out.T @ out, a)
        ),
        "SSᵀ is A²: the eigenvalues are used without their roots.": lambda a: a,
        "SSᵀ is Λ, so √Λ scales the rows of V. It should scale the columns.": Sign(
            lambda out, a: close(np.sort(np.diag(out @ out.T)), np.linalg.eigvalsh(a))
        ),
        "It fails only where an eigenvalue is repeated. There np.linalg.eig gives eigenvectors "
        "that are not orthogonal: for a symmetric matrix, use eigh.": Sign(_is_skewed),
        "It fails only in small units, as a fixed tolerance or a fixed amount added does. Only "
        "the eigenvalues below 0 need changing, to 0.": Sign(
            lambda out, a: close(out @ out.T, a, 1e-4) or abs(a).max() < 1e-12
        ),
        "SSᵀ has the right eigenvalues but the wrong eigenvectors, as when V.T is used for V, or "
        "the values are reordered without their vectors. The eigenvectors are the columns of V.": (
            Sign(lambda out, a: close(np.linalg.eigvalsh(out @ out.T), np.linalg.eigvalsh(a)))
        ),
        "S is diagonal, as when a diagonal matrix is multiplied with * and not @.": Sign(
            lambda out, a: close(out, np.diag(np.diag(out)))
        ),
        "Every eigenvalue is replaced by the largest, as np.max does. np.maximum(values, 0) mends "
        "each one.": lambda a: np.linalg.eigh(a)[1] * np.sqrt(np.linalg.eigvalsh(a)[-1]),
    },
    steps="""
        eigh gives the eigenvectors as the columns of V. Round-off can leave an eigenvalue just
        below 0, so raise each such one to 0. Then multiply each column of V by the root of its own
        eigenvalue.
        """,
)


def _regressions(rng: np.random.Generator) -> Cases:
    cases: Cases = [(np.array([[1.0, 1], [1, 2], [1, 3]]), np.array([1.0, 2, 4]))]
    cases += [(rng.standard_normal((n, d)), rng.standard_normal(n)) for n, d in ((8, 2), (12, 4))]
    hard = np.vstack([np.ones(3), 3e-7 * np.eye(3)])  # Läuchli's example; κ is near 6e6
    return [*cases, (hard, hard @ np.array([1, 2, 3]))]


def _fit(x: Array, y: Array) -> Array:
    return np.linalg.lstsq(x, y)[0]


def _qr(x: Array, y: Array) -> tuple[Array, Array]:
    Q, R = np.linalg.qr(x)
    return R, Q.T @ y


def _without_transpose(x: Array, y: Array) -> Array:
    U, values, Vt = np.linalg.svd(x, full_matrices=False)
    return np.asarray(Vt @ (U.T @ y / values))


EXERCISES["least_squares"] = matrix_exercise(
    _regressions,
    _fit,
    label="β",
    mistakes={
        "This is Qᵀy. The triangular system is still to be solved.": Sign(
            lambda out, x, y: close(abs(out), abs(_qr(x, y)[1]))
        ),
        "Only the diagonal of R is used, as when a solver is told that R is lower triangular, or "
        "back substitution starts at the top.": lambda x, y: _qr(x, y)[1] / np.diag(_qr(x, y)[0]),
        "The system is solved with Rᵀ, where Rβ = Qᵀy is due.": (
            lambda x, y: np.linalg.solve(_qr(x, y)[0].T, _qr(x, y)[1])
        ),
        "The error grows like κ², as it does when XᵀX or Xᵀy is formed. Factor X itself, by QR.": (
            Sign(lambda out, x, y: close(out, _fit(x, y), 1e-12 + 2e-15 * np.linalg.cond(x) ** 2))
        ),
        "The third result of svd is Vᵀ, but is used as V. Transpose it.": _without_transpose,
    },
    steps="""
        Factor X itself as QR, in the thin form. Then β solves the triangular system Rβ = Qᵀy. Never
        form XᵀX, whose condition number is the square of that of X.
        """,
)


def _tables(rng: np.random.Generator) -> Cases:
    """Give impossible correlation tables, and valid ones, which must come back as they are."""
    tables = [
        [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]],
        [[1, 0.9, 0.2], [0.9, 1, 0.8], [0.2, 0.8, 1]],
        [[1, 0.5], [0.5, 1]],
        np.corrcoef(rng.standard_normal((4, 12))),
    ]
    for d in 4, 5, 8:
        upper = np.triu(rng.uniform(-0.9, 0.9, (d, d)), 1)
        tables.append(np.eye(d) + upper + upper.T)
    return [(np.array(table, float),) for table in [*tables, 1.6 * np.eye(4) - 0.6]]


def _unit(a: Array) -> Array:
    return np.asarray(a / np.sqrt(np.outer(np.diag(a), np.diag(a))))


def _clipped(table: Array, mend: Function = lambda w: w.clip(0), turn: bool = False) -> Array:
    values, V = np.linalg.eigh(table)
    V = V.T if turn else V
    return np.asarray(V * mend(values) @ V.T)


EXERCISES["repair_correlation"] = matrix_exercise(
    _tables,
    lambda table: _unit(_clipped(table)),
    label="the table",
    mistakes={
        "The table comes back as it was. Rebuild it from the mended eigenvalues.": np.copy,
        "The eigenvalues are mended, but the result is not rescaled to a unit diagonal.": _clipped,
        "The diagonal is overwritten with ones, which can make an eigenvalue negative again. "
        "Divide each entry (i, j) by sᵢsⱼ, where s holds the roots of the diagonal.": (
            lambda t: np.where(np.eye(len(t)), 1, _clipped(t))
        ),
        "The rescaling divides by the variances, where their roots are due.": (
            lambda t: _clipped(t) / np.outer(np.diag(_clipped(t)), np.diag(_clipped(t)))
        ),
        "The rescaling treats rows and columns differently. Entry (i, j) needs both sᵢ and sⱼ.": [
            lambda t: _clipped(t) / np.diag(_clipped(t)),
            lambda t: _clipped(t) / np.diag(_clipped(t))[:, None],
            lambda t: _clipped(t) / np.sqrt(np.diag(_clipped(t))),
            lambda t: _clipped(t) / np.sqrt(np.diag(_clipped(t)))[:, None],
        ],
        "The negative eigenvalues have their signs flipped, where they should become 0.": (
            lambda t: _unit(_clipped(t, abs))
        ),
        "This is VᵀΛV, where VΛVᵀ is due. The eigenvectors are the columns of V.": (
            lambda t: _unit(_clipped(t, turn=True))
        ),
        "Negative entries are set to 0, and not negative eigenvalues.": lambda t: t.clip(0),
        "The eigenvalues are raised to a small positive number, where 0 is asked for.": Sign(
            lambda out, t: close(out, _unit(_clipped(t)), 0.02) and _smallest(out) > 1e-9
        ),
    },
    steps="""
        Take the eigenvalues and eigenvectors with eigh, and set the negative eigenvalues to 0.
        Rebuild VΛVᵀ. With s the roots of its diagonal, divide entry (i, j) by sᵢsⱼ.
        """,
)


def _two_studies(rng: np.random.Generator) -> Cases:
    cases: Cases = [(np.array([[1.0]]), np.array([0.9]), np.array([0.6]))]
    cases.append((np.array([[1, 0.5], [0.5, 1]]), np.array([0.3, 0.2]), np.array([0.1, 0.4])))
    cases.append((np.array([[1, 0.5], [0.5, 1]]), np.array([0.7, 0.2]), np.array([0.1, 0.8])))
    for d in 2, 3, 5:
        table = np.asarray(np.corrcoef(rng.standard_normal((d + 2, d + 5))))
        cases.append((table[:d, :d], table[d, :d], table[d + 1, :d]))
    return cases


def _range(weigh: Function, r: Array, a: Array, b: Array, power: float = 0.5) -> Array:
    """Return the two ends, if `weigh(r)` is the inverse of r and `power` takes a square root."""
    w = weigh(r)
    return a @ w @ b + np.array([-1, 1]) * abs((1 - a @ w @ a) * (1 - b @ w @ b)) ** power


_correlation_range = partial(_range, np.linalg.inv)


def _unsquared_lengths(r: Array, a: Array, b: Array) -> Array:
    u, v = np.linalg.solve(np.linalg.cholesky(r), np.column_stack([a, b])).T
    reach = np.sqrt((1 - np.linalg.norm(u)) * (1 - np.linalg.norm(v)))
    return np.array([u @ v - reach, u @ v + reach])


EXERCISES["correlation_range"] = matrix_exercise(
    _two_studies,
    _correlation_range,
    label="[low, high]",
    mistakes={
        "The ends are swapped: the low one comes first.": (
            lambda *case: _correlation_range(*case)[::-1]
        ),
        "The remainders' variances are multiplied, where their sds are due.": (
            partial(_correlation_range, power=1)
        ),
        "Lengths are subtracted from 1, where squared lengths are due.": _unsquared_lengths,
        "R is ignored, as if the old variables were uncorrelated. Solve Lu = a.": (
            partial(_range, lambda r: np.eye(len(r)))
        ),
        "This solves Ru = a, where Lu = a is due.": partial(_range, lambda r: np.linalg.inv(r @ r)),
        "This solves with the upper factor, where the lower is due.": (
            partial(_range, lambda r: np.linalg.inv((L := np.linalg.cholesky(r)).T @ L))
        ),
        "The range is centred on 0. The new variables also covary through the old ones.": (
            lambda *case: _correlation_range(*case) - _correlation_range(*case).mean()
        ),
    },
    steps="""
        Factor R as LLᵀ, and solve Lu = a and Lv = b. The new variables covary by u·v through the
        old ones. What remains of them has the variances 1 − u·u and 1 − v·v, and can have any
        correlation from −1 to 1. So go that product of sds to each side of u·v.
        """,
)

_line = np.array([[3, 0, 0], [2, 2, 0], [4, -3, 2]])  # the gauges, in the machines' order
_logged = _line[[2, 0, 1]]
EXERCISES["three_gauges"] = mystery_exercise(
    "three_gauges",
    stats.multivariate_normal(cov=_logged @ _logged.T),
    mistakes={
        "The weights are right, but the columns must come in the sample's order.": (
            stats.multivariate_normal(cov=_line @ _line.T)
        ),
        "The root is transposed. With a draw in each row, SZ is Z @ S.T.": (
            stats.multivariate_normal(cov=_line.T @ _line)
        ),
    },
)
