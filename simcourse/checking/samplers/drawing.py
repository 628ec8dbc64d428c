"""Collect the samples on which a sampler is judged, in the time that there is."""

from dataclasses import dataclass

import numpy as np

from simcourse.checking.running.calling import Answer, Unjudgeable
from simcourse.checking.running.simulation import Simulation
from simcourse.inputs.arrays import Array

# The sizes of the calls, in order. A shortened test stops part of the way, so the short calls that
# are compared with each other stand between the long ones.
_BATCH = 500
_LEAST = (11, 11, 50)  # 11 is unlike any width, so that a transposed table shows
_FURTHER = (
    200,
    *[_BATCH] * 4,
    2000,
    10_000,
    *[_BATCH] * 8,
    50_000,
    *[_BATCH] * 28,
    200_000,
    1_000_000,
)
_MOST_ROWS = 200_000  # of a joint distribution, and for the slower tests of order


@dataclass(frozen=True)
class Evidence:
    main: Array  # the longest call, for the distribution
    sequence: Array  # the longest that the tests of order can take
    batches: list[Array]  # many short calls; none if the function is very slow
    reseeds: bool  # every call gave the same draws


class Sampler:
    """A student's sampler, whose draws each have `width` numbers."""

    def __init__(
        self, answer: Answer, rng: np.random.Generator, width: int, uniforms_only: bool
    ) -> None:
        self.width = width
        self._further = [size for size in _FURTHER if width == 1 or size <= _MOST_ROWS]
        self.simulate = Simulation(answer, rng, sum(self._further), uniforms_only)

    def collect(self) -> Evidence:
        calls = [self._checked(self.simulate(size), size) for size in _LEAST]
        calls += self._while_time(self._further)
        batches = [x for x in calls if len(x) == _BATCH]
        if len(batches) < 3:
            batches = []
        first, *others = batches or calls[:2]
        # A distribution with few values can give two short calls alike by chance.
        varied = len(np.unique(first)) >= (2 if batches else 5)
        reseeds = varied and all(np.array_equal(first, other) for other in others)
        sequence = max((x for x in calls if len(x) <= _MOST_ROWS), key=len)
        main = max(calls, key=len)
        if len(main) < _BATCH and not reseeds:
            main = np.concatenate(calls)
        return Evidence(main, sequence, batches, reseeds)

    def singles(self, count: int) -> Array | None:
        """Return the draws of `count` calls for one draw each, if there is time for them."""
        calls = self._while_time([1] * count)
        return np.concatenate(calls) if len(calls) == count else None

    def _while_time(self, sizes: list[int]) -> list[Array]:
        calls = []
        for size in sizes:
            if (x := self.simulate.if_time(size)) is None:
                break
            calls.append(self._checked(x, size))
        return calls

    def _checked(self, x: Array, size: int) -> Array:
        """Return `size` draws: a flat array if `width` is 1, and otherwise one in each row."""
        shape = (size,) if self.width == 1 else (size, self.width)
        if np.squeeze(x).shape != tuple(n for n in shape if n != 1):
            raise Unjudgeable(
                f"Asked for size = {size}, your function returned shape {x.shape}, not {shape}."
                f" {_shape_hint(x.shape, size, self.width)}".rstrip()
            )
        self.simulate.answer.require_finite(x)
        return x.reshape(shape)


def _shape_hint(shape: tuple[int, ...], size: int, width: int) -> str:
    if shape == (width, size):
        return "Put each draw in a row: transpose it, or join the columns with np.column_stack."
    if np.prod(shape) == width:
        return (
            "That is one draw. Pass size to each of rng's methods, by name if other arguments are "
            "left out. With a loop, see that the return comes after it, and not inside."
        )
    if shape == (size, size):
        return "A column of shape (size, 1) has met a flat array, which broadcasts to a square."
    if len(shape) == 2 and shape[0] == size:
        if width == 1:
            return "Each row is still to become one number: a sum over axis=1, say, or a choice."
        return f"Each row must hold {width} numbers."
    if len(shape) == 1 and shape[0] % size == 0 and shape[0] > size:
        return (
            "The pieces are laid end to end. + joins lists, where it adds arrays, and "
            "np.column_stack makes columns."
        )
    if len(shape) == 2 and shape[1] == size and width == 1:
        return "That is several arrays. Return only the draws that are asked for."
    if shape[:1] != (size,):
        return (
            "The number of draws must be size, whatever is passed: none dropped, none extra. If "
            "you sum a table that has a draw in each row, that is over axis=1."
        )
    if len(shape) == 1:
        return (
            f"Each draw is one number, where {width} are due. Print the shape of each factor: a "
            "vector in place of a matrix, such as one without np.diag, loses an axis."
        )
    return ""
