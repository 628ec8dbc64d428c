"""The small edits that undo slips in calling NumPy and SciPy, each with its hint."""

import ast
from collections.abc import Iterator

Options = Iterator[tuple[int, str, str]]  # a rank, the new code and the hint

_NORMALS = "This draws uniforms, where normals are due."
_UNIFORMS = "This draws normals, where uniforms are due."
_NATURAL = "The natural logarithm is due, which is np.log."
_OTHERS = {
    ("log10", "log"): _NATURAL,
    ("log2", "log"): _NATURAL,
    ("random", "standard_normal"): _NORMALS,
    ("rand", "randn"): _NORMALS,
    ("uniform", "normal"): _NORMALS,
    ("standard_normal", "random"): _UNIFORMS,
    ("normal", "uniform"): _UNIFORMS,
    ("eig", "eigh"): "For a symmetric matrix use eigh, whose vectors are always orthogonal.",
    ("var", "std"): "This is a variance, where an sd is due.",
    ("std", "var"): "This is an sd, where a variance is due.",
    ("max", "maximum"): "max gives the largest entry. To compare entry by entry, use maximum.",
    ("min", "minimum"): "min gives the least entry. To compare entry by entry, use minimum.",
    ("dot", "outer"): "dot of two vectors is one number. Their table of products is outer.",
} | {
    (old, new): f"Another function is due here: {new}."
    for pair in ("sum mean", "any all", "min max", "minimum maximum", "triu tril", "cov corrcoef")
    for old, new in (pair.split(), pair.split()[::-1])
}
# An option to set, the functions that take it, and why.
_OPTIONS = [
    *[
        (f"axis={k}", "sum mean sort cumsum std var diff all any max min", "It needs another axis")
        for k in (0, 1)
    ],
    *[(f"ddof={k}", "cov std var", "This divides by the wrong count") for k in (0, 1)],
    *[(f"lower={v}", "cholesky solve_triangular", "The triangle is wrong") for v in (True, False)],
    ("rowvar=False", "cov corrcoef", "This takes each row for a variable"),
    ("dtype=float", "zeros_like empty_like full full_like array", "Integers cut off fractions"),
    ("replace=False", "choice", "This picks with replacement"),
    ("keepdims=True", "sum mean std", "The result must keep its axis, to line up with the rows"),
    ("mode='economic'", "qr", "SciPy's R is square only on request"),
    ("full_matrices=False", "svd", "U has as many columns as there are values only on request"),
]


def swaps(items: list[str]) -> Iterator[str]:
    for k in range(len(items) - 1):
        yield ", ".join([*items[:k], items[k + 1], items[k], *items[k + 2 :]])


def of_call(node: ast.Call, size: str, rng: str) -> Options:
    """`size` and `rng` are the answer's names for its arguments, if it takes those."""
    head, args = ast.unparse(node.func), [ast.unparse(a) for a in node.args]
    named = {k.arg: ast.unparse(k) for k in node.keywords}
    owner, _, name = head.rpartition(".")
    draws = bool(rng) and (owner == rng or "random" in owner or name == "rvs")

    def call(*items: str, head: str = head, without: str = "") -> str:
        return f"{head}({', '.join([*items, *(v for k, v in named.items() if k != without)])})"

    for (old, new), hint in _OTHERS.items():
        if name == old:
            yield 0, call(*args, head=head.removesuffix(old) + new), hint
    for option, functions, why in _OPTIONS:
        if name in functions.split():
            yield 1, call(*args, option, without=option.split("=")[0]), f"{why}: give it {option}."
    if draws:
        yield 1, call(*args, f"size={size}"), f"This draws once. Give it size={size}."
    if len(args) == 2 and (draws or name in ("zeros", "ones", "empty")):
        yield 1, call(f"({', '.join(args)})"), "A shape is one tuple, in brackets of its own."
    if args and (draws or "stats" in owner or name == "ppf" or args[-1] == rng):
        *first, last = args
        for keyword in "size", "scale", "p", "rng":
            hint = f"`{last}` is taken for another argument. Pass it by name, as {keyword}=."
            yield 1, call(*first, f"{keyword}={last}"), hint
    if not draws and len(args) <= 1 and (inner := args[0] if args else owner):
        yield 3, inner, f"{name} should not be applied here."
    for items in swaps(args):
        yield 3, call(items), "Two of its arguments are in the wrong order."
