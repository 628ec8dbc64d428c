"""The small edits that undo the commonest slips in numerical code, each with its hint."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from .in_library_calls import Options, of_call, swaps

FAR_FETCHED = 5  # the rank from which an edit is a mere guess


class Rewrite(NamedTuple):
    rank: int  # the lower, the likelier a slip it undoes, and the sooner it is tried
    old: list[Any]  # one node, or all that read the same
    new: ast.AST
    hint: str


_OPERATORS: dict[type, list[tuple[int, str, str]]] = {
    ast.Mult: [
        (1, "@", "* multiplies entry by entry. A matrix product is written @."),
        (4, "/", "This multiplies, where it should divide."),
        (4, "**", "This multiplies, where a power is due: **."),
        (4, "+", "This multiplies, where it should add."),
    ],
    ast.MatMult: [(2, "*", "@ is a matrix product. To multiply entry by entry, write *.")],
    ast.Div: [(4, "*", "This divides, where it should multiply.")],
    ast.FloorDiv: [(1, "/", "// rounds down. Plain division is written /.")],
    ast.BitXor: [(1, "**", "In Python a power is written **, not ^.")],
    ast.Add: [(4, "-", "This adds, where it should subtract."), (4, "*", "A product is due.")],
    ast.Sub: [(4, "+", "This subtracts, where it should add.")],
    ast.BitOr: [(1, "&", "This asks for either condition, where both are due.")],
    ast.BitAnd: [(1, "|", "This asks for both conditions, where either is due.")],
}
_COMPARISONS = {ast.Lt: ("<=", ">"), ast.LtE: ("<", ">"), ast.Gt: (">=", "<"), ast.GtE: (">", "<")}
_FUNCTIONS = [
    ("_np.sqrt({})", "A square root is missing. A variance needs one to become an sd."),
    ("1 / ({})", "Its reciprocal is due, as when NumPy wants the scale and is given a rate."),
    ("1 - ({})", "One minus this is due, as when p is the chance of the other outcome."),
    ("_np.square({})", "Its square is due."),
]
_NUDGES = [
    ("({}) + 1", "Try it larger by 1."),
    ("({}) - 1", "Try it smaller by 1."),
    ("-({})", "Try the other sign."),
    ("({}) * 2", "Try it doubled."),
    ("({}) / 2", "Try it halved."),
]


def rewrites(function: ast.FunctionDef | ast.Lambda) -> Iterator[Rewrite]:
    body: Any = function.body
    nodes = [n for part in (body if isinstance(body, list) else [body]) for n in ast.walk(part)]
    arguments = [argument.arg for argument in function.args.args]
    size, rng = arguments if arguments[1:] in (["rng"], ["r"], ["gen"]) else ("", "")
    stored = [n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
    variables = list(dict.fromkeys([*([] if rng else arguments), *stored]))
    drawn = {
        ast.unparse(node.targets[0]): node.value
        for node in nodes
        if isinstance(node, ast.Assign) and f"{rng}." in ast.unparse(node.value) and rng
    }
    parents = {child: node for node in nodes for child in ast.iter_child_nodes(node)}
    twins = defaultdict(list)
    for node in nodes:
        parent = parents.get(node)
        called = isinstance(parent, ast.Call) and node is parent.func
        loaded = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        if isinstance(node, ast.expr) and loaded and not called and not isinstance(node, ast.Slice):
            twins[ast.unparse(node)].append(node)
    for code, same in twins.items():
        for node in same if code not in (size, rng) else []:
            options = list(_of_value(node, code, parents.get(node)))
            if isinstance(node, ast.Call):
                options += of_call(node, size, rng)
            elif isinstance(node, ast.BinOp | ast.Compare):
                options += _of_operation(node)
            elif code in variables:
                options += [
                    (5, v, f"Another variable is due: {v}.") for v in variables if v != code
                ]
            if code in drawn:
                hint = "These draws are used elsewhere too. Here fresh, independent ones are due."
                options.append((1, ast.unparse(drawn[code]), hint))
            for rank, text, hint in options:
                with suppress(SyntaxError):
                    new = ast.parse(text, mode="eval").body
                    yield Rewrite(rank, [node], new, hint)
                    if len(same) > 1 and node is same[0] and rank < FAR_FETCHED:
                        yield Rewrite(rank + 1, same, new, f"{hint} The same goes for each repeat.")
    for node in function, *nodes:
        for statement, text, hint in _of_block(getattr(node, "body", None)):
            yield Rewrite(1, [statement], ast.If(ast.Constant(1), ast.parse(text).body, []), hint)


def _of_value(node: ast.expr, code: str, parent: ast.AST | None) -> Options:
    if isinstance(node, ast.Attribute) and node.attr == "T":
        yield 1, ast.unparse(node.value), "This should not be transposed."
    elif isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.MatMult):
        yield 1, f"({code}).T", "Its transpose is due."
        yield 1, f"_np.diag({code})", "This is a vector, where np.diag of it, a matrix, is due."
    if isinstance(node, ast.UnaryOp):
        yield 3, ast.unparse(node.operand), "This should not be negated."
    if isinstance(node, ast.List | ast.Tuple):
        items = [ast.unparse(item) for item in node.elts[:5]]
        for text in swaps(items) if len(items) < 5 else []:
            brackets = "[{}]" if isinstance(node, ast.List) else "({})"
            yield 3, brackets.format(text), "Two of these are in the wrong order."
        for item in items if isinstance(parent, ast.Return) else []:
            yield 1, item, f"Return just {item}."
        return
    number = isinstance(node, ast.Constant)
    # A large number is a count, whose square might not fit in memory.
    small = code.replace(".", "", 1).isdigit() and float(code) <= 1000
    if (number and not small) or isinstance(parent, ast.Attribute):
        return
    argument = isinstance(parent, ast.Call | ast.keyword)
    for form, hint in _FUNCTIONS:
        yield 2 if argument else 5, form.format(code), hint
    for form, hint in _NUDGES:
        yield (3 if number else 5) + (not argument), form.format(code), hint
    if isinstance(parent, ast.BinOp) and not number:
        yield 3, f"({code})[:, None]", "This is laid along each row. Make it a column: [:, None]."


def _of_operation(node: ast.BinOp | ast.Compare) -> Options:
    left, right = node.left, node.right if isinstance(node, ast.BinOp) else node.comparators[0]
    a, b = f"({ast.unparse(left)})", f"({ast.unparse(right)})"
    if isinstance(node, ast.Compare):
        if len(node.ops) == 1 and (signs := _COMPARISONS.get(type(node.ops[0]))):
            yield 2, f"{a} {signs[1]} {b}", "The comparison is the wrong way round."
            yield 4, f"{a} {signs[0]} {b}", "The case of equality falls on the wrong side."
        return
    for rank, sign, hint in _OPERATORS.get(type(node.op), []):
        yield rank, f"{a} {sign} {b}", hint
    if isinstance(node.op, ast.Mult) and isinstance(left, ast.List):
        hint = "This repeats one object, and makes no copies. Build each item in a loop."
        yield 0, f"[{a}[0] for _ in range({b})]", hint
    if isinstance(node.op, ast.MatMult | ast.Div | ast.Sub):
        yield 3, ast.unparse(ast.BinOp(right, node.op, left)), "The two sides are swapped."
    for kept, dropped in (a, right), (b, left):
        yield 3, kept, f"`{ast.unparse(dropped):.40}` does not belong here."
    regrouped: list[ast.expr] = []
    if isinstance(left, ast.BinOp):
        regrouped.append(ast.BinOp(left.left, left.op, ast.BinOp(left.right, node.op, right)))
    if isinstance(right, ast.BinOp):
        regrouped.append(ast.BinOp(ast.BinOp(left, node.op, right.left), right.op, right.right))
    if isinstance(node.op, ast.Pow) and isinstance(left, ast.Call) and len(left.args) == 1:
        regrouped.append(
            ast.Call(left.func, [ast.BinOp(left.args[0], node.op, right)], left.keywords)
        )
    for code in map(ast.unparse, regrouped):
        yield 2, code, f"The brackets belong elsewhere: `{code:.70}`."


def _of_block(block: Any) -> Iterator[tuple[ast.stmt, str, str]]:
    """Yield a statement of a block, the code to put in its place, and the hint."""
    for k, node in enumerate(block if isinstance(block, list) else []):
        match node:
            case ast.Expr(ast.Call(func, args) as call):
                for name in getattr(func, "value", None), *args[:1]:
                    if isinstance(name, ast.Name):
                        hint = f"Its result is a new array, and is lost. Assign it to {name.id}."
                        yield node, f"{name.id} = {ast.unparse(call)}", hint
            case ast.Assign([_, _, *_] as targets, value):
                lines = [f"{ast.unparse(target)} = {ast.unparse(value)}" for target in targets]
                yield node, "\n".join(lines), "These names all mean one array. Give each its own."
            case ast.For(target, items, [*steps, last]):
                for line in block[:k]:
                    if isinstance(line, ast.Assign):
                        loop = ast.For(target, items, [line, *steps, last], [], lineno=0)
                        hint = (
                            f"`{ast.unparse(line):.50}` belongs inside this loop, to start afresh."
                        )
                        yield node, ast.unparse(loop), hint
                if steps:
                    shorter = ast.unparse(ast.For(target, items, steps, [], lineno=0))
                    hint = "Its last statement belongs after the loop: indent that less."
                    yield node, f"{shorter}\n{ast.unparse(last)}", hint
