"""The small edits that undo the commonest slips in numerical code."""

import ast
from collections.abc import Iterator
from typing import Any, NamedTuple

FAR_FETCHED = 5  # the rank from which an edit is a mere guess

Options = Iterator[tuple[int, str]]  # a rank, and the new code


class Edit(NamedTuple):
    rank: int  # the lower, the likelier a slip it undoes, and the sooner it is tried
    old: Any  # a node
    new: str


_OPERATORS: dict[type, dict[str, int]] = {
    ast.Mult: {"@": 1, "/": 4, "**": 4, "+": 4},
    ast.MatMult: {"*": 2},
    ast.Div: {"*": 4},
    ast.FloorDiv: {"/": 1},
    ast.BitXor: {"**": 1},
    ast.Add: {"-": 4, "*": 4},
    ast.Sub: {"+": 4},
    ast.BitOr: {"&": 1},
    ast.BitAnd: {"|": 1},
    ast.Lt: {">": 2, "<=": 4},
    ast.LtE: {">": 2, "<": 4},
    ast.Gt: {"<": 2, ">=": 4},
    ast.GtE: {"<": 2, ">": 4},
}
# The functions of a group are taken for one another.
_CONFUSED = (
    "log log10 log2, random standard_normal, rand randn, uniform normal, eig eigh, var std, "
    "min max minimum maximum, dot outer, sum mean, any all, triu tril, cov corrcoef"
)
# The options that are forgotten, and the functions that take them.
_OPTIONS = {
    "axis=0 axis=1": "sum mean sort cumsum std var diff all any max min",
    "ddof=0 ddof=1": "cov std var",
    "lower=True lower=False": "cholesky solve_triangular",
    "rowvar=False": "cov corrcoef",
    "dtype=float": "zeros_like empty_like full full_like array",
    "replace=False": "choice",
    "keepdims=True": "sum mean std",
    "mode='economic'": "qr",
    "full_matrices=False": "svd",
}


def small_edits(function: ast.FunctionDef | ast.Lambda) -> Iterator[Edit]:
    body: Any = function.body
    nodes = [n for part in (body if isinstance(body, list) else [body]) for n in ast.walk(part)]
    arguments = [argument.arg for argument in function.args.args]
    size, rng = arguments if arguments[1:] in (["rng"], ["r"], ["gen"]) else ("", "")
    stored = [n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
    variables = list(dict.fromkeys([*([] if rng else arguments), *stored]))
    parents = {child: node for node in nodes for child in ast.iter_child_nodes(node)}
    for node in nodes:
        parent, options = parents.get(node), [(1, new) for new in _of_statement(node)]
        called = isinstance(parent, ast.Call) and node is parent.func
        loaded = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        value = isinstance(node, ast.expr) and loaded and not isinstance(node, ast.Slice)
        if value and not called and (code := ast.unparse(node)) not in (size, rng):
            options += _of_value(node, code, parent)
            if isinstance(node, ast.Call):
                options += _of_call(node, size, rng)
            elif isinstance(node, ast.BinOp | ast.Compare):
                options += _of_operation(node)
            elif code in variables:
                options += [(5, other) for other in variables if other != code]
        yield from (Edit(rank, node, new) for rank, new in options)


def _swaps(items: list[str]) -> Iterator[str]:
    for k in range(len(items) - 1):
        yield ", ".join([*items[:k], items[k + 1], items[k], *items[k + 2 :]])


def _of_value(node: ast.AST, code: str, parent: ast.AST | None) -> Options:
    if isinstance(node, ast.Attribute) and node.attr == "T":
        yield 1, ast.unparse(node.value)
    elif isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.MatMult):
        yield from [(1, f"({code}).T"), (1, f"np.diag({code})")]
    if isinstance(node, ast.UnaryOp):
        yield 3, ast.unparse(node.operand)
    if isinstance(node, ast.List | ast.Tuple):
        items = [ast.unparse(item) for item in node.elts] if len(node.elts) < 5 else []
        brackets = "[{}]" if isinstance(node, ast.List) else "({})"
        yield from ((3, brackets.format(swapped)) for swapped in _swaps(items))
        yield from ((1, item) for item in items if isinstance(parent, ast.Return))
        return
    number = isinstance(node, ast.Constant)
    # A large number is a count, whose square might not fit in memory.
    small = code.replace(".", "", 1).isdigit() and float(code) <= 1000
    if (number and not small) or isinstance(parent, ast.Attribute):
        return
    argument = isinstance(parent, ast.Call | ast.keyword)
    for form in "np.sqrt({})", "1 / ({})", "1 - ({})", "np.square({})":
        yield 2 if argument else 5, form.format(code)
    for form in "({}) + 1", "({}) - 1", "-({})", "({}) * 2", "({}) / 2":
        yield (3 if number else 5) + (not argument), form.format(code)
    if isinstance(parent, ast.BinOp) and not number:
        yield 3, f"({code})[:, None]"


def _of_operation(node: ast.BinOp | ast.Compare) -> Options:
    left, right = node.left, node.right if isinstance(node, ast.BinOp) else node.comparators[0]
    a, b = f"({ast.unparse(left)})", f"({ast.unparse(right)})"
    operator, *chained = [node.op] if isinstance(node, ast.BinOp) else node.ops
    for sign, rank in {}.items() if chained else _OPERATORS.get(type(operator), {}).items():
        yield rank, f"{a} {sign} {b}"
    if isinstance(node, ast.Compare):
        return
    if isinstance(node.op, ast.Mult) and isinstance(left, ast.List):  # which makes no copies
        yield 0, f"[{a}[0] for _ in range({b})]"
    if isinstance(node.op, ast.MatMult | ast.Div | ast.Sub):
        yield 3, ast.unparse(ast.BinOp(right, node.op, left))
    yield from [(3, a), (3, b)]
    # The brackets elsewhere.
    if isinstance(left, ast.BinOp):
        yield 2, ast.unparse(ast.BinOp(left.left, left.op, ast.BinOp(left.right, node.op, right)))
    if isinstance(right, ast.BinOp):
        yield 2, ast.unparse(ast.BinOp(ast.BinOp(left, node.op, right.left), right.op, right.right))
    if isinstance(node.op, ast.Pow) and isinstance(left, ast.Call) and len(left.args) == 1:
        inside = ast.BinOp(left.args[0], node.op, right)
        yield 2, ast.unparse(ast.Call(left.func, [inside], left.keywords))


def _of_call(node: ast.Call, size: str, rng: str) -> Options:
    """`size` and `rng` are the answer's names for its arguments, if it takes those."""
    head, args = ast.unparse(node.func), [ast.unparse(a) for a in node.args]
    named = {k.arg: ast.unparse(k) for k in node.keywords}
    owner, _, name = head.rpartition(".")
    draws = bool(rng) and (owner == rng or "random" in owner or name == "rvs")

    def call(*items: str, head: str = head, without: str = "") -> str:
        return f"{head}({', '.join([*items, *(v for k, v in named.items() if k != without)])})"

    for group in map(str.split, _CONFUSED.split(",")):
        for other in group if name in group else []:
            yield from [(0, call(*args, head=head.removesuffix(name) + other))] * (other != name)
    for options, functions in _OPTIONS.items():
        for option in options.split() if name in functions.split() else []:
            yield 1, call(*args, option, without=option.split("=")[0])
    if draws:
        yield 1, call(*args, f"size={size}")
    if len(args) == 2 and (draws or name in ("zeros", "ones", "empty")):
        yield 1, call(f"({', '.join(args)})")
    if args and (draws or "stats" in owner or name == "ppf" or args[-1] == rng):
        for keyword in "size", "scale", "p", "rng":
            yield 1, call(*args[:-1], f"{keyword}={args[-1]}")
    if not draws and len(args) <= 1 and (inner := args[0] if args else owner):
        yield 3, inner
    yield from ((3, call(swapped)) for swapped in _swaps(args))


def _of_statement(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.Expr(ast.Call(func, args) as call):  # whose result is lost
            for name in getattr(func, "value", None), *args[:1]:
                if isinstance(name, ast.Name):
                    yield f"{name.id} = {ast.unparse(call)}"
        case ast.Assign([_, _, *_] as targets, value):  # which all mean one array
            yield "; ".join(f"{ast.unparse(target)} = {ast.unparse(value)}" for target in targets)
