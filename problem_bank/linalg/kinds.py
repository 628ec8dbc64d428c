"""The kinds of problem of lecture 1, on the roots of a matrix."""

from itertools import permutations, product
from math import log10, sqrt

import numpy as np
from scipy.stats import multivariate_normal as mvn

from helpers.linalg import covariance
from problem_bank.formatting import factor, listed, matrix, nested, num
from problem_bank.root_slips import root_mistakes, with_cov
from simcourse.checking import (
    Exercise,
    Kind,
    estimate_exercise,
    make_kind,
    pencil_exercise,
    sampler_exercise,
)

KINDS: list[Kind] = []

Triple = tuple[float, float, float]


def three_pivots(first: int, second: int, third: int, multiples: Triple) -> Exercise:
    a, b, c = multiples
    L = np.array([[1, 0, 0], [a, 1, 0], [b, c, 1]])
    A = L @ np.diag([first, second, third]) @ L.T
    corner = third + c**2 * second
    cleared = [A[0], [0, second, c * second], [0, c * second, corner]]
    if min(first, second, third) > 0:
        verdict = "All are positive, so the matrix is positive definite"
    else:
        verdict = "Not all are positive, so the matrix is not positive definite"
    return pencil_exercise(
        [first, second, third],
        mistakes={
            "These are the leading minors. The pivots are what elimination leaves.": (
                np.cumprod([first, second, third])
            ),
            "Only the first column is cleared. Go on to the second.": [first, second, corner],
            "A sign is lost in the last step, where a multiple of row 2 is subtracted.": (
                [first, second, corner + c**2 * second]
            ),
        },
        statement=rf"""
            The pivots of a symmetric matrix tell whether it is positive definite. Find the three
            pivots of this one, from the top down, without exchanging or rescaling any row.

            $${matrix(A)}$$
            """,
        steps="""
            Subtract multiples of row 1 from the rows below, to clear column 1. Then clear column 2
            with the new row 2. Rescale no row, and exchange none, as SciPy's lu would. The pivots
            are left on the diagonal, signs and all, and multiply to the determinant.
            """,
        solution=rf"""
            Subtract ${num(a)}$ times row 1 from row 2, and ${num(b)}$ times row 1 from row 3:

            $${matrix(cleared)}$$

            Then subtract ${num(c)}$ times the new row 2 from row 3. That leaves
            ${num(corner)} - {factor(c)} \times {factor(c * second)} = {third}$ in the corner.

            The pivots are ${listed([first, second, third])}$. {verdict}.
            """,
    )


KINDS.append(
    make_kind(
        "three_pivots",
        three_pivots,
        lecture=1,
        revises=["lu_pivots", "definiteness"],
        parameters={
            "first": [2, 3, 4, 5],
            "second": [-2, 1, 2, 3, 4, 5],
            "third": [-3, -2, -1, 1, 2, 3, 4],
            "multiples": [(2, 1, -1), (-1, 2, 1), (1, -2, -2), (3, -1, 2)],
        },
    )
)


def triangular_root(diagonal: Triple, below: Triple) -> Exercise:
    (l11, l22, l33), (l21, l31, l32) = diagonal, below
    L = np.array([[l11, 0, 0], [l21, l22, 0], [l31, l32, l33]])
    A = L @ L.T
    mistakes = {
        "This is the L of LU, with ones on its diagonal.": L / np.diag(L),
        "The pivots on the diagonal need their roots.": np.where(np.eye(3), L**2, L),
        "The sums over the earlier columns are never subtracted.": np.tril(A) / np.sqrt(np.diag(A)),
    }
    added = (A[2, 1] + l31 * l21) / l22
    if (left := A[2, 2] - l31**2 - added**2) > 0:  # or else the slip shows itself
        message = "A sign is lost in ℓ₃₂. The product ℓ₃₁ℓ₂₁ is negative, and is subtracted."
        mistakes[message] = np.array([L[0], L[1], [l31, added, sqrt(left)]])
    return pencil_exercise(
        L,
        mistakes=mistakes,
        statement=rf"""
            Find the lower triangular matrix $L$, with a positive diagonal, for which

            $$LL^\top = {matrix(A)}.$$

            Its entries $\ell_{{ij}}$ are whole numbers.
            """,
        steps="""
            Work from left to right. From entry (i, j) of the matrix subtract the dot product of
            rows i and j of L so far, which on the diagonal is a sum of squares. On the diagonal
            take the root, each time; below it, divide by ℓⱼⱼ. Multiply out L Lᵀ: the matrix must
            come back.
            """,
        solution=rf"""
            This is the Cholesky factor. Find it a column at a time.

            - $\ell_{{11}} = \sqrt{{{A[0, 0]}}} = {l11}$
            - $\ell_{{21}} = {A[1, 0]}/{l11} = {l21}$
            - $\ell_{{31}} = {A[2, 0]}/{l11} = {l31}$
            - $\ell_{{22}} = \sqrt{{{A[1, 1]} - {factor(l21)}^2}} = {l22}$
            - $\ell_{{32}} = ({A[2, 1]} - {factor(l31)} \times {factor(l21)})/{l22} = {l32}$
            - $\ell_{{33}} = \sqrt{{{A[2, 2]} - {factor(l31)}^2 - {factor(l32)}^2}} = {l33}$

            $$L = {matrix(L)}$$
            """,
    )


KINDS.append(
    make_kind(
        "triangular_root",
        triangular_root,
        lecture=1,
        revises=["cholesky_by_hand", "cholesky_by_rows"],
        parameters={
            "diagonal": list(product([2, 3, 4], [2, 3, 4], [2, 3, 4])),
            "below": [
                (down, across, last)
                for down, across in [(1, -1), (-1, 2), (2, -1), (-2, 1), (3, -1), (-1, 3)]
                for last in (1, 2, 3)
            ],
        },
    )
)


def _combination(a: int, b: int) -> str:
    first, second = (f"{abs(weight)}" if abs(weight) > 1 else "" for weight in (a, b))
    return f"{'-' if a < 0 else ''}{first}Z_1 {'-' if b < 0 else '+'} {second}Z_2"


def covariance_of_combinations(a: int, b: int, c: int, d: int) -> Exercise:
    S = np.array([[a, b], [c, d]])
    cov = S @ S.T
    return pencil_exercise(
        cov,
        mistakes={
            "This is SᵀS, where SSᵀ is due. Each X has its weights in a row of S.": S.T @ S,
            "A transpose is missing: with the weights of each X in a row of S, the covariance is "
            "SSᵀ.": S @ S,
            "The Z's are independent, but the X's are not: both are made of the same Z's.": (
                np.diag(np.diag(cov))
            ),
            "The weights are added and then squared, as if the two Z's were one.": (
                np.outer(S.sum(axis=1), S.sum(axis=1))
            ),
        },
        statement=rf"""
            $Z_1$ and $Z_2$ are independent, and each has variance 1. Find the $2 \times 2$
            covariance matrix of $(X_1, X_2)$, where

            $$\begin{{aligned}} X_1 &= {_combination(a, b)}, \\
            X_2 &= {_combination(c, d)}. \end{{aligned}}$$
            """,
        steps="""
            Write X = SZ, with the weights of each X in a row of S. The covariance is SSᵀ, in that
            order: entry (i, j) is the dot product of rows i and j of S.
            """,
        solution=rf"""
            Put the weights of each $X$ in a row of $S$, so that $X = SZ$. The covariance is
            $SS^\top$, whose entries are the dot products of those rows.

            - $\operatorname{{Var}}(X_1) = {factor(a)}^2 + {factor(b)}^2 = {cov[0, 0]}$
            - $\operatorname{{Var}}(X_2) = {factor(c)}^2 + {factor(d)}^2 = {cov[1, 1]}$
            - $\operatorname{{Cov}}(X_1, X_2) =$
              ${a} \times {factor(c)} + {factor(b)} \times {factor(d)} = {cov[0, 1]}$

            $$SS^\top = {matrix(cov)}$$

            A root is not unique. For any orthogonal $Q$, the weights $SQ$ give the same matrix.
            One such choice is ${matrix([[b, -a], [d, -c]])}$.
            """,
    )


KINDS.append(
    make_kind(
        "covariance_of_combinations",
        covariance_of_combinations,
        lecture=1,
        revises=["three_gauges"],
        parameters={
            "a": [1, 2, 3, 4],
            "b": [-3, -1, 2, 5],
            "c": [-2, 1, 3, 4],
            "d": [-4, -1, 2, 3],
        },
    )
)


def _correlation_ends(first: float, second: float) -> tuple[float, float]:
    reach = sqrt((1 - first**2) * (1 - second**2))
    return first * second - reach, first * second + reach


def third_correlation(first: float, second: float) -> Exercise:
    low, high = _correlation_ends(first, second)
    centre, reach = first * second, (high - low) / 2

    def ends(middle: float, half: float) -> dict[str, float]:
        return {"least": middle - half, "greatest": middle + half}

    return pencil_exercise(
        {"least": low, "greatest": high},
        mistakes={
            "Any one correlation may lie between −1 and 1, but the three limit each other.": (
                ends(0, 1)
            ),
            "The range is centred on 0, but Y and Z also covary through X.": ends(0, reach),
            "The distance from the centre to each end lacks its square root.": (
                ends(centre, reach**2)
            ),
            "The product of the three correlations has the wrong sign in the determinant.": (
                ends(-centre, reach)
            ),
        },
        statement=f"""
            Of three random variables, $X$ and $Y$ have the correlation ${first:g}$, and $X$ and
            $Z$ have the correlation ${second:g}$. Find the least and the greatest correlation that
            $Y$ and $Z$ can have.
            """,
        steps="""
            Call the known correlations a and b, and the unknown one r. Their 3 × 3 table must be
            positive semidefinite, so its determinant, 1 − a² − b² − r² + 2abr, must be at least
            0. That is a quadratic in r, and its two roots are the ends of the range.
            """,
        solution=rf"""
            Call the known correlations $a$ and $b$, and the unknown one $r$. Their table must be
            positive semidefinite, so its determinant is at least 0:

            $$1 - a^2 - b^2 - r^2 + 2abr \ge 0.$$

            Completing the square gives $(r - ab)^2 \le (1 - a^2)(1 - b^2)$. Here
            $ab = {num(centre)}$, and the root of the right side is
            $\sqrt{{{num(1 - first**2)} \times {num(1 - second**2)}}} = {num(reach)}$.

            So $r$ lies between ${num(low)}$ and ${num(high)}$.
            """,
    )


KINDS.append(
    make_kind(
        "third_correlation",
        third_correlation,
        lecture=1,
        revises=["correlation_range"],
        parameters={
            "first": [percent / 100 for percent in range(35, 100, 5)],
            "second": [tenths / 10 for tenths in range(-9, 10) if abs(tenths) > 1],
        },
        # An end near 0 would need many digits to be right to within 1%.
        where=lambda first, second: min(map(abs, _correlation_ends(first, second))) > 0.0777,
    )
)


def symmetric_square_root(direction: tuple[int, int], larger: int, smaller: int) -> Exercise:
    x, y = direction
    length = x**2 + y**2  # squared
    V = np.array([[x, -y], [y, x]]) / sqrt(length)
    roots = np.array([larger, smaller])
    S = (V * roots @ V.T).round(12)
    A = S @ S
    below = A[1, 0] / sqrt(A[0, 0])
    return pencil_exercise(
        S,
        mistakes={
            "The root is taken entry by entry, which is not a matrix root.": (
                np.sign(A) * np.sqrt(abs(A))
            ),
            "This is the Cholesky factor. It has LLᵀ = A, but is not symmetric.": np.array(
                [[sqrt(A[0, 0]), 0], [below, larger * smaller / sqrt(A[0, 0])]]
            ),
            "This is V√Λ, with the eigenvectors in V and the eigenvalues in Λ. The symmetric root "
            "has Vᵀ on its right too.": [
                (V * roots * signs)[:, order]
                for signs in product([1, -1], repeat=2)
                for order in ([0, 1], [1, 0])
            ],
            "The eigenvectors are not scaled to length 1.": S * length,
            "Each eigenvalue is paired with the other's eigenvector.": V * roots[::-1] @ V.T,
            "The eigenvalues are used without their roots, which gives A again.": A,
        },
        statement=rf"""
            Find the symmetric matrix $S$, with no negative eigenvalue, for which $SS = A$:

            $$A = {matrix(A)}.$$
            """,
        steps="""
            The eigenvalues add up to the trace, and multiply to the determinant. Find an
            eigenvector for each, and scale it to length 1. With those as the columns of V, and
            the eigenvalues in the same order in Λ, the root is V√ΛVᵀ. Square it: A must come back.
            """,
        solution=rf"""
            The trace of $A$ is {larger**2 + smaller**2} and its determinant is
            {(larger * smaller) ** 2}, so its eigenvalues are {larger**2} and {smaller**2}. Their
            eigenvectors are $({x}, {y})$ and $({-y}, {x})$, each to be divided by
            $\sqrt{{{length}}}$.

            The symmetric root has the same eigenvectors, and the
            eigenvalues {larger} and {smaller}. It is the sum of $\sqrt{{\lambda}}\,vv^\top$ over
            the two eigenvalues $\lambda$ of $A$, each with its unit eigenvector $v$:

            $$\frac{{{larger}}}{{{length}}}{matrix(np.outer([x, y], [x, y]))} +
            \frac{{{smaller}}}{{{length}}}{matrix(np.outer([-y, x], [-y, x]))}.$$

            $$S = {matrix(S)}$$
            """,
    )


KINDS.append(
    make_kind(
        "symmetric_square_root",
        symmetric_square_root,
        lecture=1,
        revises=["bug_eigen_root"],
        parameters={
            "direction": [(1, 1), (1, -1), (1, 2), (2, 1), (1, -2), (2, -1), (1, 3), (3, -1)],
            "larger": range(2, 7),
            "smaller": range(6),
        },
        where=lambda direction, larger, smaller: smaller < larger,
    )
)


def digits_left(largest: int, middle: int, smallest: float) -> Exercise:
    ratio = largest / smallest
    lost = 2 * log10(ratio)
    return pencil_exercise(
        {"smallest eigenvalue": smallest**2, "condition number": ratio**2, "digits": 16 - lost},
        mistakes={
            "The eigenvalues of XᵀX are the squares of the singular values of X.": [
                {"smallest eigenvalue": smallest},
                {"smallest eigenvalue": sqrt(smallest)},
            ],
            "That is for X itself. Forming XᵀX squares the condition number.": [
                {"condition number": ratio},
                {"digits": 16 - lost / 2},
            ],
            "These are the digits that are lost. Subtract them from those that a float holds.": (
                {"digits": lost}
            ),
        },
        statement=rf"""
            A table of data $X$ has three columns, and its singular values are {largest}, {middle}
            and {smallest:g}. A program fits a regression by forming $X^\top X$ and inverting it.
            Find the smallest eigenvalue of $X^\top X$, and the condition number of $X^\top X$.

            A float holds 16 digits, and inverting a matrix with the condition number $\kappa$
            loses $\log_{{10}}\kappa$ of them. By that rule, how many digits are left? Do not round
            the digits to a whole number.
            """,
        steps="""
            The eigenvalues of XᵀX are the squares of the singular values of X. Its condition
            number is the largest of them divided by the smallest. Take the logarithm of that to
            base 10, and subtract it from the digits that a float holds.
            """,
        solution=rf"""
            The singular value decomposition is $X = UDV^\top$, with the singular values in the
            diagonal $D$. Then $X^\top X = VD^2V^\top$, so its eigenvalues are their squares. The
            smallest is ${smallest:g}^2 = {num(smallest**2)}$, and

            $$\kappa = ({largest}/{smallest:g})^2 = {num(ratio**2)}.$$

            So the program loses {num(lost)} digits, and {num(16 - lost)} are left. A QR
            decomposition of $X$ itself never forms the product, and can keep {num(16 - lost / 2)}.
            """,
    )


KINDS.append(
    make_kind(
        "digits_left",
        digits_left,
        lecture=1,
        revises=["least_squares"],
        parameters={
            "largest": [12, 15, 20, 30, 40, 50, 60, 80, 90, 100, 120, 200, 300, 400, 600],
            "middle": [3, 7],
            "smallest": [0.001, 0.002, 0.004, 0.005, 0.01, 0.02, 0.04, 0.05, 0.1, 0.2],
        },
    )
)


def correlated_errors(sds: Triple, correlations: Triple) -> Exercise:
    r12, r13, r23 = correlations
    table = np.array([[1, r12, r13], [r12, 1, r23], [r13, r23, 1]])
    sd, zero = np.array(sds), np.zeros(3)
    cov = covariance(sd, table)
    return sampler_exercise(
        mvn(zero, cov),
        mistakes={
            **root_mistakes(zero, cov),
            "The correlation matrix is used as the covariance. Each entry needs both sds too.": (
                with_cov(zero, table)
            ),
            "The sds are treated as variances.": with_cov(zero, covariance(np.sqrt(sd), table)),
            "Variances are used where the sds are due.": with_cov(zero, covariance(sd**2, table)),
        },
        statement=rf"""
            The errors of three gauges are jointly normal, with means 0 and a covariance matrix
            $\Sigma$. Their **standard deviations** are {sds[0]}, {sds[1]} and {sds[2]}, in that
            order, and their **correlation** matrix is

            $${matrix(table)}.$$

            Draw such triples of errors, starting from `rng.standard_normal`.
            """,
        steps="""
            Entry (i, j) of the covariance matrix is the correlation times both sds. Find a root S
            of that matrix, with SSᵀ = Σ. If Z has three standard normals in each row, the draws
            are the rows of Z @ S.T.
            """,
        solution=rf"""
            Multiply each correlation by both standard deviations:

            $$\Sigma = {matrix(cov)}.$$

            If $LL^\top = \Sigma$, and $z$ is a column of standard normals, then $Lz$ has the
            covariance $\Sigma$. With a draw in each row, that is `Z @ L.T`.

            ```python
            import numpy as np

            def answer(size, rng):
                sd = np.array([{listed(sds)}])
                corr = np.array({nested(table)})
                L = np.linalg.cholesky(corr * np.outer(sd, sd))
                return rng.standard_normal((size, 3)) @ L.T
            ```
            """,
    )


KINDS.append(
    make_kind(
        "correlated_errors",
        correlated_errors,
        lecture=1,
        revises=["covariance_from_correlation"],
        parameters={
            "sds": list(permutations([2, 3, 4, 5], 3)),
            "correlations": [
                (0.5, 0.3, 0.6),
                (0.8, 0.4, 0.2),
                (-0.6, 0.4, -0.1),
                (0.7, -0.5, -0.3),
                (-0.4, -0.3, 0.7),
            ],
        },
    )
)


def _chance_possible(known: float, low: float, cross: float = 2) -> float:
    """Return the chance that 1 − known² − x² − y² + cross·known·xy > 0, for uniform x and y."""
    x = low + (1 - low) * (np.arange(20_000) + 0.5) / 20_000
    centre = cross * known * x / 2  # of the values of y that are possible, given x
    reach = np.sqrt(np.maximum(centre**2 + 1 - known**2 - x**2, 0))
    lengths = np.clip(centre + reach, low, 1) - np.clip(centre - reach, low, 1)
    return float(lengths.mean() / (1 - low))


def possible_tables(known: float, low: float) -> Exercise:
    chance = _chance_possible(known, low)
    limit = sqrt((1 + known) / 2)  # for two guesses that are equal
    return estimate_exercise(
        chance,
        mistakes={
            "Every table counts. Are only the diagonal or the 2 × 2 minors tested? Is only the "
            "upper triangle filled in, which eigvalsh does not read?": 1,
            "The product of the three correlations has the wrong sign in the determinant.": (
                _chance_possible(known, low, -2)
            ),
            "The product of the three correlations comes twice in the determinant.": (
                _chance_possible(known, low, 1)
            ),
            "One uniform is used for both guesses. Each needs its own.": (
                (limit - max(low, -limit)) / (1 - low)
            ),
        },
        statement=f"""
            The correlation of $X$ and $Y$ is known to be ${known:g}$. One analyst guesses the
            correlation of $X$ and $Z$, and another that of $Y$ and $Z$. The two guesses are
            independent, and each is uniform between ${low:g}$ and $1$.

            Estimate the chance that some three random variables could really have these three
            correlations. Simulate `size` pairs of guesses.
            """,
        steps="""
            Put the three correlations in a symmetric table, with ones on its diagonal. The table is
            possible if it has no negative eigenvalue. Its smaller leading minors are positive
            already, so the sign of its determinant settles that. Average the hits.
            """,
        solution=rf"""
            A table of correlations is possible exactly when it is positive semidefinite. The first
            two leading minors are 1 and {num(1 - known**2)}, so the determinant decides. With the
            known correlation $a$ and the guesses $b$ and $c$, it is

            $$1 - a^2 - b^2 - c^2 + 2abc.$$

            ```python
            def answer(size, rng):
                a = {known:g}
                b, c = rng.uniform({low:g}, 1, (2, size))
                possible = 1 - a**2 - b**2 - c**2 + 2 * a * b * c >= 0
                return possible.mean(), possible.std() / size**0.5
            ```

            Numerical integration gives {num(chance)}.
            """,
    )


KINDS.append(
    make_kind(
        "possible_tables",
        possible_tables,
        lecture=1,
        revises=["repair_correlation"],
        parameters={
            "known": [percent / 100 for percent in range(-90, 95, 5) if abs(percent) >= 25],
            "low": [-0.5, -0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2],
        },
        where=lambda known, low: known + 0.9 > 2 * low,  # or possible tables are rare
    )
)
