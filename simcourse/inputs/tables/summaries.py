"""Refuse a row that sums up the others, since it would pass for an observation."""

import re

import numpy as np

from ..arrays import Array

_TOTAL = re.compile(r"(\w+ |sub-?)?totals?|summe|gesamt|totale|totaal", re.IGNORECASE)
_STATISTIC = re.compile(r"means?|averages?|median|st(d|andard)?\.? ?dev\w*", re.IGNORECASE)
_CODE = re.compile(r"avg|sd|std|sum", re.IGNORECASE)  # SD is also South Dakota, and SUM summer


def summary_label(cells: list[str]) -> str:
    """Return the row's label if it is that of a summary, and otherwise nothing."""
    label = next(filter(None, cells), "").partition("(")[0].strip(" :=*.")
    matched = _TOTAL.fullmatch(label) or _STATISTIC.fullmatch(label) or _CODE.fullmatch(label)
    return label if matched else ""


def _at_the_end(line: int, lines: list[int]) -> bool:
    return line >= max(lines[-5:][0], lines[len(lines) // 2])


def _is_total(label: str) -> bool:
    return label.lower() == "sum" or bool(_TOTAL.fullmatch(label))


def _refusal(label: str, line: int) -> ValueError:
    remedy = "change its label" if _is_total(label) else "move it to the middle of the table"
    return ValueError(
        f"Line {line} holds {label!r}, which looks like a summary of other rows. Delete it, or if "
        f"it is an observation, {remedy}."
    )


def refuse_labelled(labels: dict[str, int], lines: list[int]) -> None:
    """Refuse a total anywhere, and a statistic at the end: "average" may be a grade elsewhere.

    `labels` holds the first line of each label.
    """
    for label, line in labels.items():
        if _TOTAL.fullmatch(label) or (_STATISTIC.fullmatch(label) and _at_the_end(line, lines)):
            raise _refusal(label, line)


def refuse_coded(labels: dict[str, int], x: Array, lines: list[int]) -> None:
    """Refuse a sum anywhere, or a closing row such as SD, if its numbers are that statistic."""
    coded = {
        label: lines.index(line)
        for label, line in labels.items()
        if _CODE.fullmatch(label) and (_is_total(label) or _at_the_end(line, lines))
    }
    for label, k in coded.items():
        rest = np.delete(x, list(coded.values()), axis=0)
        fits = [
            _is_sum(value, column, k)
            if _is_total(label)
            else _is_statistic(label, value, column[~np.isnan(column)])
            for value, column in zip(x[k], rest.T, strict=True)
        ]
        if np.mean(fits) >= 0.5:
            raise _refusal(label, lines[k])


def _is_sum(value: float, others: Array, place: int) -> bool:
    """Tell whether a value adds up two or more of the rows just above its place, or just below."""
    with np.errstate(all="ignore"):
        runs = [np.nancumsum(side)[1:] for side in (others[:place][::-1], others[place:])]
        return bool(np.isclose(value, np.concatenate(runs), 0.002, 0).any())


def _is_statistic(label: str, value: float, others: Array) -> bool:
    if len(others) < 2:
        return False
    with np.errstate(all="ignore"):
        found = [others.mean()] if label.lower() == "avg" else [others.std(), others.std(ddof=1)]
        return bool(np.isclose(value, found, 0.01, 0.51 * _last_place(np.array(value))).any())


def _last_place(row: Array) -> Array:
    """Return the unit to which each number may have been rounded."""
    return np.asarray(0.1 ** np.sum([np.round(row, places) != row for places in range(9)], axis=0))


def refuse_unlabelled(x: Array, lines: list[int], unnamed: list[int]) -> None:
    """Refuse totals or means in a row at either end. `unnamed` lines start with an empty cell."""
    for k in [*range(max(len(x) - 4, 0), len(x)), 0]:
        row = x[k]
        rest = x[:k] if k else x[1:]
        blank = unnamed[:1] == [lines[k]]
        if np.isnan(row).any() or np.isfinite(rest).sum(axis=0).min() < 3:
            continue
        with np.errstate(all="ignore"):
            exact = np.all(np.nan_to_num(rest) % 1 == 0, axis=0)  # else shown rounded, perhaps
            total = np.isclose(row, np.nansum(rest, axis=0), np.where(exact, 0, 1e-3), 0)
            total &= np.abs(row) > np.nanmax(np.abs(rest), axis=0)
            total &= ~exact | (np.abs(row) >= 10) | blank  # small counts add up by chance
            unit = _last_place(row)
            mean = np.abs(row - np.nanmean(rest, axis=0)) <= 0.51 * unit
            # An ordinary row may lie at the mean too, so it must be too close, or look unlike them.
            chance = np.prod(np.minimum(unit / np.nanstd(rest, axis=0), 1))
            apart = blank or np.any(exact & (unit < 1))
        if np.all(total | mean) and (total.any() or chance < 0.001 or apart):
            raise ValueError(
                f"Line {lines[k]} holds the {'totals' if total.any() else 'means'} of the other "
                "rows. Delete it, or if it is an observation, move it to the middle of the table."
            )
