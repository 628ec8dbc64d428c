"""Run cells in this process, which spares the start of a kernel."""

import ast
import contextlib
import io
import warnings

from tests.course_files import lecture
from tests.notebooks.reading import tagged


def run(source, names, *, draw=False):
    """Return what a cell prints, and then its value. A figure counts through its description."""
    tree = ast.parse(source)
    last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else None
    with (
        contextlib.redirect_stdout(io.StringIO()) as printed,
        warnings.catch_warnings(action="error"),
    ):
        exec(compile(tree, "cell", "exec"), names)
        value = last and eval(compile(ast.Expression(last), "cell", "eval"), names)
        if value is not None:
            print(repr(value))
        if draw and hasattr(value, "_repr_mimebundle_"):
            value._repr_mimebundle_()
    return printed.getvalue()


def recipe(lab):
    """Return the names that a lab's recipe defines, with no other cell run."""
    (cell,) = tagged(lecture(lab), "recipe")
    run(cell.source, names := {})
    return names
