"""Diagrams of how a model is simulated."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import methodcaller

import numpy as np
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike

from simcourse.inputs.arrays import as_vector

from .marks import CIRCLE, curve, note, polyline
from .picture import Frame, Mark, Picture, single
from .style import GREY, INK, SERIES
from .words import chance

_RADIUS = 0.27


def _arrow(start: int, end: int) -> Mark:
    """Join two nodes: straight if they are neighbours, and otherwise over those between."""
    far = end - start > 1
    dx, dy = _RADIUS * (np.sqrt([0.5, 0.5]) if far else np.array([1, 0]))
    tail, head = (start + dx, dy), (end - dx, dy)
    bend = "arc3,rad=-0.4" if far else "arc3"
    return lambda ax: ax.add_patch(
        FancyArrowPatch(
            tail, head, arrowstyle="-|>", connectionstyle=bend, mutation_scale=18, color=INK, lw=1.5
        )
    )


def graph(
    parents: Mapping[str, Sequence[str]], *, repeat: Sequence[str] = (), title: str = ""
) -> Picture:
    """Draw a dependence graph, with the variables in a row.

    Parameters
    ----------
    parents : dict
        For each variable, in the order of simulation, the list of those it depends on.
    repeat : list of str
        Neighbouring variables that are drawn afresh for each i. They get a box.
    title : str

    Examples
    --------
    >>> graph({"θ": [], "X": ["θ"]}, repeat=["X"])
    Dependence graph of θ, X. Arrows: θ to X. Repeated for each i: X.
    """
    if not isinstance(parents, Mapping) or not parents:
        raise TypeError("parents must be a dict, such as {'θ': [], 'X': ['θ']}.")
    names = list(parents)
    arrows = [(parent, child) for child in names for parent in parents[child]]
    for parent, child in arrows:
        if parent not in names[: names.index(child)]:
            raise ValueError(f"{child!r} depends on {parent!r}, so {parent!r} must come before it.")
    boxed = [k for k, name in enumerate(names) if name in repeat]
    if len(boxed) != len(repeat) or (boxed and np.ptp(boxed) >= len(boxed)):
        raise ValueError(f"repeat must list neighbours among {names}, not {repeat}.")

    marks = [_arrow(names.index(parent), names.index(child)) for parent, child in arrows]
    for k, name in enumerate(names):
        marks += [polyline(_RADIUS * CIRCLE + (k, 0), color=INK, lw=1.5), note(k, 0, name, size=16)]
    text = f"Dependence graph of {', '.join(names)}. Arrows: "
    text += (", ".join(f"{parent} to {child}" for parent, child in arrows) or "none") + "."
    if boxed:
        left, right = boxed[0] - 0.45, boxed[-1] + 0.45
        xs, ys = [left, right, right, left, left], [-0.62, -0.62, 0.62, 0.62, -0.62]
        marks.append(curve(xs, ys, color=GREY, lw=1.2))
        marks.append(note(right - 0.06, -0.47, "each i", ha="right", color=GREY))
        text += f" Repeated for each i: {', '.join(repeat)}."
    frame = Frame((-0.55, len(names) - 0.45), (-0.68, 0.68), equal=True)
    return replace(single(frame, marks, title, text), inches=(6.0, 2.0))


def unit_interval(weights: ArrayLike, u: ArrayLike, *, title: str = "") -> Picture:
    """Draw [0, 1) cut into one piece for each weight, and where the uniforms `u` fall.

    Examples
    --------
    >>> unit_interval([0.4, 0.6], [0.1, 0.5, 0.9])
    The unit interval, cut at (0.40). Of 3 uniforms, the pieces get 1, 2.
    """
    weights = as_vector("weights", weights)
    u = as_vector("u", u)
    if weights.min() < 0 or abs(weights.sum() - 1) > 1e-5:
        raise ValueError(f"weights must be 0 or more with sum 1, but sum to {weights.sum():g}.")
    if u.min() < 0 or u.max() > 1:
        raise ValueError("u must lie between 0 and 1, as draws from rng.random do.")
    edges = np.cumsum([0, *weights])
    marks: list[Mark] = [
        curve(u, np.full(len(u), 0.8), "uniforms", color=INK, ls="none", marker="v")
    ]
    for k, weight in enumerate(weights):
        color = SERIES[k % len(SERIES)]
        marks.append(methodcaller("axvspan", *edges[k : k + 2], 0, 0.68, fc=color, alpha=0.35))
        marks.append(note(edges[k] + weight / 2, 0.34, f"label {k}\nweight {chance(weight)}"))
    counts = ", ".join(map(str, np.histogram(u, edges)[0]))
    text = (
        f"The unit interval, cut at ({', '.join(map(chance, edges[1:-1]))}). "
        f"Of {len(u)} uniforms, the pieces get {counts}."
    )
    return replace(single(Frame(xlabel="u"), marks, title, text), inches=(8.0, 2.3))
