"""Read a table's cells as numbers, and refuse what may not be the observation that it seems."""

import math
import re

import numpy as np

from .arrays import Array, brief

_GAP = re.compile(r"#?n[/.]?a\.?|#nv|<na>|nan|null|none|missing|[-–—.?]*", re.IGNORECASE)
NUMBER = re.compile(
    r"(?P<sign>[-+−–]?)(?=[.,]?\d)"
    r"(?P<whole>\d*|[1-9]\d{0,2}(?P<group>[,.'’\s])\d{3}(?:(?P=group)\d{3})*)"
    r"(?:(?!(?P=group))(?P<mark>[.,])(?P<fraction>\d*))?(?P<power>[eE][-+−]?\d+)?"
)
_TWO_WAYS = re.compile(r"[-+−–]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 and 1.234


def decimal_marks(cells: list[str]) -> set[str]:
    """Return the decimal marks of those numbers that can be read in one way only."""
    clear = (NUMBER.fullmatch(cell) for cell in set(cells) if not _TWO_WAYS.fullmatch(cell))
    return {number["mark"] for number in clear if number and number["mark"]}


def as_numbers(name: str, cells: list[str], lines: list[int], marks: set[str]) -> Array:
    """Return a column, with NaN for a gap. `marks` count if it shows no decimal mark itself."""
    marks, x = decimal_marks(cells) or marks, np.full(len(cells), np.nan)
    for k, cell in enumerate(cells):
        if number := NUMBER.fullmatch(cell):
            sign, whole, group, mark, fraction, power = number.groups("")
            digits = f"{sign}{whole.replace(group, '')}.{fraction}{power}"
            x[k] = float(digits.replace("−", "-").replace("–", "-"))
            if marks != {mark} and _TWO_WAYS.fullmatch(cell):
                raise ValueError(
                    f"Line {lines[k]} has {cell!r} for {name!r}, where {mark!r} may mark decimals "
                    f"or thousands. Write {digits}0 or {sign}{whole}{fraction}."
                )
        if not math.isfinite(x[k]) and not _GAP.fullmatch(cell):
            raise ValueError(
                f"Line {lines[k]} has {brief(cell)} for {name!r}, which is not a finite number. "
                "Write the number alone, or empty the cell. Delete lines of units or notes."
            )
    return x


def refuse_summaries(x: Array, lines: list[int], unnamed: list[int]) -> None:
    """Refuse totals or means in a row at either end. `unnamed` lines start with an empty cell."""
    for k in [*range(max(len(x) - 4, 0), len(x)), 0]:
        row, rest, blank = x[k], x[:k] if k else x[1:], unnamed[:1] == [lines[k]]
        if np.isnan(row).any() or np.isfinite(rest).sum(axis=0).min() < 3:
            continue
        with np.errstate(all="ignore"):
            exact = np.all(np.nan_to_num(rest) % 1 == 0, axis=0)  # else shown rounded, perhaps
            total = np.isclose(row, np.nansum(rest, axis=0), np.where(exact, 0, 1e-3), 0)
            total &= np.abs(row) > np.nanmax(np.abs(rest), axis=0)
            total &= ~exact | (np.abs(row) >= 10) | blank  # small counts add up by chance
            unit = 0.1 ** np.sum([np.round(row, places) != row for places in range(9)], axis=0)
            mean = np.abs(row - np.nanmean(rest, axis=0)) <= 0.51 * unit
            # An ordinary row may lie at the mean too, so it must be too close, or look unlike them.
            chance = np.prod(np.minimum(unit / np.nanstd(rest, axis=0), 1))
            apart = blank or np.any(exact & (unit < 1))
        if np.all(total | mean) and (total.any() or chance < 0.001 or apart):
            raise ValueError(
                f"Line {lines[k]} holds the {'totals' if total.any() else 'means'} of the other "
                "rows. Delete it, or if it is an observation, move it to the middle of the table."
            )
