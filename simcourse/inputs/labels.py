"""Pair pandas inputs by their labels, so that no mean meets another variable's variance."""

from collections.abc import Mapping
from typing import Any

import numpy as np

Labels = list[str]  # as text, since a table read from a file has 1 as a row but "1" as a column


class _Labelled(np.ndarray):
    """A square array that remembers its variables, but only while none can have moved."""

    labels: Labels | None = None

    def __array_wrap__(self, array: Any, context: Any = None, scalar: bool = False) -> Any:
        if context and context[0].signature is None and array.shape == self.shape:  # as in 4 * cov
            return _labelled(array, self.labels)
        return array[()] if scalar else np.asarray(array)

    def copy(self, order: Any = "C") -> Any:
        return _labelled(np.array(self, order=order), self.labels)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def _labelled(matrix: Any, labels: Labels | None) -> Any:
    matrix = matrix.view(_Labelled)
    matrix.labels = labels
    return matrix


def keep_labels(matrix: Any, *sources: Any) -> Any:
    """Return the array, with the labels of the first source that has any, for `match_labels`."""
    found = [_labels(s, _variable_axis(s, is_table=False)) for s in sources if hasattr(s, "iloc")]
    found = [labels for labels in found if not _is_default(labels)]
    return _labelled(matrix, found[0]) if found else matrix


def match_labels(inputs: Mapping[str, Any], *, square: str = "", table: str = "") -> list[Any]:
    """Return the inputs, with their variables in the order of the first one that has labels.

    Each input is a vector, but for the symmetric matrix named `square`, and the one named
    `table`, which has a variable in each column. An input without labels stays as it is.
    """
    values = {
        name: rows_as_columns(name, value) if name == square else value
        for name, value in inputs.items()
    }
    if isinstance(matrix := values.get(square), _Labelled) and (own := matrix.labels):
        import pandas  # which is there, since the labels came from it

        named = [axis for v in inputs.values() if hasattr(v, "iloc") for axis in v.axes]
        if any(str(label) in own for axis in named for label in axis):  # else they say nothing
            values[square] = pandas.DataFrame(np.asarray(matrix), own, own)
    axes = {
        name: _variable_axis(value, is_table=name == table)
        for name, value in values.items()
        if hasattr(value, "iloc")
    }
    labels = {name: _labels(values[name], axis) for name, axis in axes.items()}
    if len({frozenset(found) for found in labels.values()}) > 1:
        labels = {name: found for name, found in labels.items() if not _is_default(found)}
    for name, found in labels.items():
        first = next(iter(labels))
        order = _order(name, found, first, labels[first])
        for axis in (0, 1) if name == square and values[name].ndim == 2 else (axes[name],):
            values[name] = values[name].take(order, axis=axis) if order else values[name]
    return list(values.values())


def rows_as_columns(name: str, matrix: Any) -> Any:
    """Return a symmetric matrix with its rows in the order of its columns, if it is a frame."""
    if not hasattr(matrix, "iloc") or matrix.ndim != 2 or len(matrix) != matrix.shape[1]:
        return matrix
    rows, columns = _labels(matrix, 0), _labels(matrix, 1)
    unnamed = _is_default(rows) or _is_default(columns)
    if set(rows).isdisjoint(columns) or (unnamed and set(rows) != set(columns)):
        return matrix
    order = _order(f"{name}'s index", rows, f"{name}'s header", columns)
    return matrix.take(order) if order else matrix


def _variable_axis(value: Any, *, is_table: bool) -> int:
    if value.ndim == 1:
        return 0
    rows, columns = value.shape
    only_rows_are_named = _is_default(_labels(value, 1)) and not _is_default(_labels(value, 0))
    return int(is_table or not (columns == 1 or (rows == columns and only_rows_are_named)))


def _labels(value: Any, axis: int) -> Labels:
    return [str(label) for label in value.axes[axis]]


def _is_default(labels: Labels) -> bool:
    """Tell whether these are the 0, 1, 2, ... that pandas gives to what has no name."""
    return labels == [str(k) for k in range(len(labels))]


def _order(name: str, labels: Labels, other: str, wanted: Labels) -> list[int]:
    """Return where each wanted label is, or nothing if there is nothing to move."""
    if labels == wanted or len(labels) == len(wanted) == 1:
        return []
    places = {label: k for k, label in enumerate(labels)}
    if len(places) == len(labels) and sorted(labels) == sorted(wanted):
        return [places[label] for label in wanted]
    if odd := [label for label in labels + wanted if (label in labels) != (label in wanted)]:
        cause = f"only {name if odd[0] in places else other} has {odd[0]!r}"
    else:
        cause = "a label is repeated"
    raise ValueError(
        f"{name} and {other} cannot be matched by label: {cause}. Give both the same labels, "
        "once each, or use .to_numpy() to pair them by position."
    )
