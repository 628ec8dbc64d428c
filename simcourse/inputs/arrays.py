"""Turn what a caller passes into clean numbers, or say what is wrong with it."""

import datetime
import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Seed: TypeAlias = np.random.Generator | int | None

MAX_VALUES = 10**8  # 800 MB of float64
_TIMES = np.timedelta64, np.datetime64, datetime.timedelta, datetime.date, datetime.time


def brief(value: object) -> str:
    """Return how an error message shows `value`: whole, or else by its type."""
    text = repr(value)
    return text if len(text) <= 60 and "\n" not in text else f"a {type(value).__name__} object"


def _is_masked(value: Any, depth: int = 3) -> bool:
    """Look inside lists too, whose rows lose their masks on the way into an array."""
    if depth and isinstance(value, Sequence) and not set(map(type, value)) <= {float, int, str}:
        return any(_is_masked(row, depth - 1) for row in value)
    return bool(np.ma.is_masked(value))


def as_array(name: str, value: ArrayLike) -> Array:
    """Return finite float64 numbers. This may be the caller's own array: never write to it."""
    if _is_masked(value):
        raise ValueError(f"{name} has masked entries. Fill them in or drop them.")
    if hasattr(value, "toarray"):  # a SciPy sparse matrix
        if math.prod(np.shape(value)) > MAX_VALUES:
            raise ValueError(
                f"{name} is sparse, and with its zeros filled in by .toarray() is over the memory "
                f"limit of {MAX_VALUES:,} numbers. Use scipy.sparse.linalg for a matrix this large."
            )
        value = value.toarray()
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} is ragged. Give every row the same length.") from None
    if array.dtype.kind not in "biuf":
        for entry in array.flat:
            if isinstance(entry, _TIMES):  # NumPy would count their ticks, and make NaT -9e18
                raise TypeError(
                    f"{name} holds times, which are not numbers until they have a unit. Drop the "
                    "gaps, subtract a start from dates, and divide by np.timedelta64(1, 'm') for "
                    "minutes (Python's own by timedelta(minutes=1))."
                )
            if not isinstance(entry, numbers.Real | Decimal | np.bool_):
                raise TypeError(f"{name} must hold real numbers only, but holds {brief(entry)}.")
    try:
        array = array.astype(float, copy=False)
    except OverflowError:
        raise ValueError(f"{name} is too large for floating point. Use smaller units.") from None
    if not np.isfinite(array).all():
        raise ValueError(f"{name} contains NaN or infinity. Use finite numbers.")
    return array


def precision(value: ArrayLike) -> float:
    """Return the machine epsilon of the coarsest floating-point type in `value`."""
    epsilons = [float(np.finfo(float).eps)]
    # A data frame has a type for each column, and np.asarray would keep only the finest.
    typed: Any = value if hasattr(value, "toarray") else np.asarray(value)
    for dtype in [typed.dtype, *np.ravel(getattr(value, "dtypes", []))]:
        if getattr(dtype, "kind", "") == "f":
            epsilons.append(float(np.finfo(dtype.type).eps))
    return max(epsilons)


def round_off(eps: float) -> float:
    """Return the relative error that is put down to rounding: 4e-11, or 2e-5 for float32."""
    return float(eps ** (2 / 3))


def as_vector(name: str, value: ArrayLike, length: int | None = None) -> Array:
    """Return a flat array. A single row or column counts as a vector."""
    array = as_array(name, value)
    if array.size == 0 or array.size != max(array.shape, default=1):
        raise ValueError(f"{name} must be a non-empty list of numbers, not of shape {array.shape}.")
    if length is not None and array.size != length:
        raise ValueError(f"{name} has length {array.size}, but must have length {length}.")
    return array.ravel()


def as_matrix(name: str, value: ArrayLike, *, square: bool = False) -> Array:
    array = as_array(name, value)
    if array.ndim != 2 or array.size == 0 or (square and len(array) != array.shape[1]):
        kind = "square matrix" if square else "matrix"
        raise ValueError(
            f"{name} must be a non-empty {kind}, but has shape {array.shape}. "
            "Write it as a list of rows, such as [[1, 2], [2, 9]]."
        )
    return array


def as_number(name: str, value: ArrayLike) -> float:
    array = as_array(name, value)
    if array.ndim != 0:
        raise TypeError(f"{name} must be a single number, not an array of shape {array.shape}.")
    return float(array)


def as_positive(name: str, value: ArrayLike, *, or_zero: bool = False) -> float:
    number = as_number(name, value)
    if number < 0 or (number == 0 and not or_zero):
        raise ValueError(f"{name} must be {'0 or more' if or_zero else 'above 0'}, not {number:g}.")
    return number


def as_probability(name: str, value: ArrayLike) -> float:
    number = as_number(name, value)
    if not 0 <= number <= 1:
        raise ValueError(f"{name} is a probability, so must lie between 0 and 1, not {number}.")
    return number


def as_success_probability(p: float, r: float) -> float:
    """Return a p for which the failures before r successes fit in a 64-bit integer."""
    p = as_probability("p", p)
    if max(r, 1) * (1 - p) > 1e15 * p:
        raise ValueError(
            f"p = {p:g} with r = {r:g} gives counts too large to store. "
            "Keep p above 0, and the mean r (1 - p) / p at most 1e15."
        )
    return p


def as_count(name: str, value: ArrayLike) -> int:
    """Return a whole number, 0 or more. A float such as 1e4 counts."""
    if isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be a whole number, not {value}.")
    number = as_number(name, value)
    if number < 0 or not number.is_integer():
        raise ValueError(f"{name} must be a whole number, 0 or more, not {value}.")
    return int(number)


def as_size(size: ArrayLike, width: int = 1, name: str = "size") -> int:
    """Return a number of draws, each of `width` numbers, that fits in memory."""
    count = as_count(name, size)
    if count * width > MAX_VALUES:
        raise ValueError(
            f"{name} asks for {float(count) * width:.3g} numbers, over the memory limit of "
            f"{MAX_VALUES:,} for one call. Draw in smaller batches."
        )
    return count


def as_rng(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng must be a numpy Generator, a whole number from 0 up, or None, not {brief(rng)}."
        ) from None


def as_choice(name: str, value: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
    return value


def refuse_overflow(result: Array, cause: str) -> Array:
    """Return `result`, unless valid but extreme arguments have made it overflow."""
    if not np.isfinite(result).all():
        raise ValueError(f"The result overflows floating point: {cause}.")
    return result
