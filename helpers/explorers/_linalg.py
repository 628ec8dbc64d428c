"""Explorers for lecture 1."""

from dataclasses import replace
from functools import partial
from operator import methodcaller
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from numpy.typing import ArrayLike

from simcourse.inputs.arrays import Array
from simcourse.inputs.symmetric import as_symmetric
from simcourse.plots import kit
from simcourse.plots.kit import GREEN, INK, Frame, Picture, curve, note, number, numbers, single
from simcourse.widgets.controls import sampling, slider, tick_box
from simcourse.widgets.explorer import Explorer
from simcourse.widgets.journeys import Journey, span
from simcourse.widgets.tables import matrices, short
from simcourse.widgets.zoom import zoomed

from .. import plots
from ..linalg import cholesky, is_positive_definite, matrix_root

_SQUARE = np.array([(0, 0), (1, 0), (1, -1), (0, -1), (0, 0)])
_EXAMPLE = ((4, 2, -2, 4), (2, 10, 5, -1), (-2, 5, 21, 4), (4, -1, 4, 10))
_TABLE = ((1, 0.9, -0.9), (0.9, 1, 0.9), (-0.9, 0.9, 1))


def cholesky_steps(a: ArrayLike = _EXAMPLE) -> Explorer:
    """Step through the Cholesky factorisation of a symmetric matrix of up to 5 rows.

    Examples
    --------
    >>> explorer = cholesky_steps([[1, 2], [2, 9]])
    >>> explorer.controls["step"].value = 2
    >>> explorer
    Step 2 of 3. ℓ₂₁ = a₂₁ / ℓ₁₁ = 2 / 1 = 2.
    """
    matrix = as_symmetric("a", a)[0].copy()
    if (n := len(matrix)) > 5:
        raise ValueError(f"a has {n} rows, but at most 5 fit in the picture. Use a corner of it.")
    # A fills the columns from 0, and L those from n + 1.
    backdrop = [note(j, -i, short(value)) for (i, j), value in np.ndenumerate(matrix)]
    for name, left in ("A", 0), ("L", n + 1):
        backdrop.append(kit.polyline(n * _SQUARE + (left - 0.5, 0.5), color=kit.GREY, lw=1))
        backdrop.append(note(left - 0.75, (1 - n) / 2, name, size=16))
    frame = Frame((-1, 2 * n + 0.7), (0.5 - 1.55 * n, 0.6), backdrop=tuple(backdrop))
    steps = n * (n + 1) // 2
    control = slider("step", min(6, steps), 1, steps, 1)
    below = [step for step, (i, j) in enumerate(_order(n), 1) if i > j]
    journeys = [
        Journey("Step by step", {"step": range(1, steps + 1)}),
        Journey("Only below the diagonal", {"step": below or [1]}),
        Journey("The impossible table", {"step": range(1, 7)}, on=lambda: cholesky_steps(_TABLE)),
    ]
    return Explorer(partial(_step, matrix, frame), {"step": control}, journeys)


def _order(n: int) -> list[tuple[int, int]]:
    return [(i, j) for j in range(n) for i in range(j, n)]


def _step(a: Array, frame: Frame, step: int) -> Picture:
    n, order = len(a), _order(len(a))
    L, entries = np.zeros((n, n)), []
    for i, j in order[:step]:
        rest = a[i, j] - L[i, :j] @ L[j, :j]
        if failed := bool(i == j and rest <= 1e-14 * abs(a[i, i])):
            break
        L[i, j] = np.sqrt(rest) if i == j else rest / L[j, j]
        entries.append(note(n + 1 + j, -i, short(L[i, j])))
    symbols, values = _arithmetic(a, L, i, j)
    values += f", and {short(rest)} is not positive" if failed else f" = {short(L[i, j])}"
    read = {(row, n + 1 + k) for row in (i, j) for k in range(j + 1)} - {(i, n + 1 + j)}
    size = 13 if failed or n == 5 else 15  # so that a long line fits a phone
    marks = [
        _cells([(i, j), *read], label="read", fc=(GREEN, 0.25)),
        _cells([(i, n + 1 + j)], label="written", fc=(kit.PURPLE, 0.35), ec=INK, lw=2.5),
        note(n, 0.5 - 1.27 * n, f"{symbols}\n= {values}", size=size, linespacing=1.5),
    ]
    title = f"Step {len(entries)} of {len(order)}"
    if failed:
        title = f"Step {len(entries) + 1} of {len(order)}: A is not positive definite"
    return plots.panels(single(frame, marks + entries, title, f"{symbols} = {values}."))


def _cells(cells: list[tuple[int, int]], **style: Any) -> kit.Mark:
    squares = [np.add(_SQUARE, (column - 0.5, 0.5 - row)) for row, column in cells]
    return lambda ax: ax.add_collection(PolyCollection(squares, **style), False)


def _arithmetic(a: Array, L: Array, i: int, j: int) -> tuple[str, str]:
    """Return the formula for L[i, j] in symbols, and in numbers."""

    def name(row: int, column: int) -> str:
        return "ℓ" + kit.subscript(row + 1) + kit.subscript(column + 1)

    def value(row: int, column: int) -> str:
        return f"({short(L[row, column])})" if L[row, column] < 0 else short(L[row, column])

    sides = []
    for first, entry in ("a" + name(i, j)[1:], name), (short(a[i, j]), value):
        terms = [entry(i, k) + ("²" if i == j else "·" + entry(j, k)) for k in range(j)]
        top = f"({' − '.join([first, *terms])})" if terms else first
        sides.append(f"√{top}" if i == j else f"{top} / {entry(j, j)}")
    return f"{name(i, j)} = {sides[0]}", sides[1]


def three_correlations(*, size: int = 400, seed: int = 0) -> Explorer:
    """Move three correlations until no random vector can have them all."""
    names = {"r12": ("ρ₁₂", 0.6), "r13": ("ρ₁₃", -0.3), "r23": ("ρ₂₃", 0.3)}
    controls = {name: slider(label, at, -1, 1, 0.02) for name, (label, at) in names.items()}
    journeys = [
        Journey("Raise ρ₂₃", {"r23": span(0.3, 0.7, 0.02)}),
        Journey("Set ρ₁₂ = 1", {"r12": span(0.6, 1, 0.04)}, {"r23": span(0.2, -0.3, 0.1)}),
        Journey("All equal and negative", dict.fromkeys(names, span(-0.2, -0.6, 0.02))),
    ]
    return Explorer(_correlations, controls | sampling(size, seed), journeys)


def _correlations(r12: float, r13: float, r23: float, size: int, seed: int) -> Picture:
    table = np.array([[1, r12, r13], [r12, 1, r23], [r13, r23, 1]])
    values = np.linalg.eigvalsh(table)[::-1]
    possible = values[-1] > -1e-12
    verdict = "Singular" if possible else "Indefinite"
    usual = (-0.5, 2.1)
    fits = usual[0] + 1e-9 < values[-1] and values[0] < usual[1] - 1e-9
    spectrum = single(
        Frame(
            (0.4, 3.6), usual if fits else (-1.1, 3.1), "k", "eigenvalue λₖ", whole=True, decimals=1
        ),
        [
            kit.bars(np.arange(4) + 0.5, values, "", color="0.65"),
            curve([0, 4], [0, 0], color=INK, lw=1),
        ],
        "Positive definite" if is_positive_definite(table) else verdict,
        f"Eigenvalues {numbers(values)}.",
    )
    # The determinant is 0 or more exactly inside this ellipse.
    edge = kit.CIRCLE @ matrix_root([[1, r12], [r12, 1]], "symmetric")
    allowed = methodcaller("fill", *edge.T, fc=(GREEN, 0.25), ec=GREEN, label="possible")
    here = curve([r13], [r23], "your choice", color=INK, ls="none", marker="X", ms=12)
    region = single(
        Frame((-1.1, 1.1), (-1.1, 1.1), "ρ₁₃", "ρ₂₃", equal=True),
        [allowed, here],
        f"Given ρ₁₂ = {short(r12)}",
        f"{numbers([r13, r23])} is {'inside' if possible else 'outside'} the possible ellipse.",
    )
    box = (-3.5, 3.5)
    if not possible:
        reason = f"A combination\nwould have the\nvariance {short(values[-1])}"
        frame = Frame(box, box, "X₂", "X₃", equal=True)
        text = f"A combination would have the variance {number(values[-1])}."
        cloud = single(frame, [note(0, 0, reason, size=13)], "No such sample", text)
    else:
        z = np.random.default_rng(seed).standard_normal((size, 3))
        x = (z @ matrix_root(table, "symmetric"))[:, 1:]
        cloud = plots.scatter(
            x, title="A sample", xlabel="X₂", ylabel="X₃", xlim=box, ylim=box, equal=True
        )
    return replace(plots.panels(zoomed(spectrum, usual), region, cloud), inches=(9.6, 3.8))


def rotated_root(*, size: int = 150, seed: int = 0) -> Explorer:
    """Turn the root L Q of [[1, 2], [2, 9]]: the points move, and the ellipse stays."""
    controls = {"degrees": slider("angle of Q", 0, 0, 360, 2), "mirror": tick_box("mirror too")}
    journeys = [
        Journey("A full circle", {"degrees": range(0, 361, 12)}),
        Journey("Stop at 180°", {"degrees": range(0, 181, 12)}),
        Journey("328°, then mirror", {"degrees": range(360, 327, -8)}, {"mirror": True}),
    ]
    return Explorer(_rotation, controls | sampling(size, seed), journeys)


def _rotation(degrees: int, mirror: bool, size: int, seed: int) -> Picture:
    cov = np.array([[1, 2], [2, 9]])
    angle = np.radians(degrees)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    root = cholesky(cov) @ turn @ np.diag([1, -1 if mirror else 1])
    z = np.random.default_rng(seed).standard_normal((size, 2))
    cloud = plots.scatter(z @ root.T, [0, 0], cov, xlim=(-3, 3), ylim=(-9, 9))
    tables = matrices({"S": root, "SSᵀ": root @ root.T})
    return replace(plots.panels(kit.overlay(cloud, *kit.compass(2 * root)), tables), widths=(3, 2))
