"""Numbers as they are written in statements and solutions, the same on every machine."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike


def num(value: float) -> str:
    """Write a number in full if it has at most six digits, and otherwise round it to four."""
    clean = float(f"{round(float(value), 12) + 0.0:.10g}")  # so that round-off decides no digit
    digits = 6 if float(f"{clean:.6g}") == clean else 4
    return f"{Decimal(f'{clean:.{digits}g}'):f}"


def plain(value: float) -> str:
    """Write a number outside TeX, which needs a real minus sign."""
    return num(value).replace("-", "−")


def factor(value: float) -> str:
    """Write a number that follows an operator, or is squared: in brackets if it is negative."""
    return f"({num(value)})" if value < 0 else num(value)


def fraction(top: int, bottom: int) -> str:
    return str(Fraction(top, bottom))


def listed(values: Iterable[float]) -> str:
    return ", ".join(map(num, values))


def matrix(rows: ArrayLike) -> str:
    """Write a matrix in TeX."""
    body = r" \\ ".join(" & ".join(map(num, row)) for row in np.asarray(rows))
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"


def nested(rows: ArrayLike) -> str:
    """Write a matrix in Python."""
    return "[" + ", ".join(f"[{listed(row)}]" for row in np.asarray(rows)) + "]"
