"""Collect the samples on which a sampler is judged, in the time that there is."""

from dataclasses import dataclass

import numpy as np

from simcourse.checking.running.calling import PATIENCE, Simulation, Unjudgeable
from simcourse.inputs.arrays import Array

_PROBE = 11  # unlike any width, so that a transposed table shows
_STAGES = (500, 10_000, 50_000, 200_000, 1_000_000)
_SIZES = [digit * 10**power for power in range(1, 6) for digit in (2, 5, 10)]  # for slow code


@dataclass(frozen=True)
class Evidence:
    main: Array  # the longest call, for the law
    sequence: Array  # a call of up to 200,000, for the slower tests of order
    batches: list[Array]  # many short calls; none if the function is very slow
    reseeds: bool  # every call gave the same draws
    cut_short: bool  # the function was too slow for the longest call


@dataclass(frozen=True)
class Sampler:
    """A student's sampler, whose draws each have `width` numbers."""

    simulate: Simulation
    width: int

    def draw(self, size: int) -> Array:
        """Return `size` draws: a flat array if `width` is 1, and otherwise one in each row."""
        x, shape = self.simulate(size), (size,) if self.width == 1 else (size, self.width)
        if np.squeeze(x).shape != tuple(n for n in shape if n != 1):
            raise Unjudgeable(
                f"Asked for size = {size}, your function returned shape {x.shape}, not {shape}."
                f" {_shape_hint(x.shape, size, self.width)}".rstrip()
            )
        self.simulate.answer.require_finite(x)
        return x.reshape(shape)

    def repeat(self, size: int, times: int, seconds: float) -> list[Array]:
        calls, answer = list[Array](), self.simulate.answer
        until = answer.spent + seconds
        while len(calls) < times and answer.spent < until:
            calls.append(self.draw(size))
        return calls

    def collect(self) -> Evidence:
        calls = [self.draw(_PROBE), *self.ever_longer(0.8 * PATIENCE)]
        size = min(500, len(calls[-1]) // 10)
        batches = self.repeat(size, 40, PATIENCE / 5) if size >= 50 else []
        batches = batches if len(batches) >= 3 else []
        first, *others = batches or calls[:2]
        # A law with few values can give two short calls alike by chance.
        varied = len(np.unique(first)) >= (2 if batches else 5)
        reseeds = varied and all(np.array_equal(first, other) for other in others)
        sequence = [x for x in calls if len(x) <= 200_000][-1]
        main = calls[-1] if len(calls[-1]) >= 500 or reseeds else np.concatenate(calls)
        return Evidence(main, sequence, batches, reseeds, len(main) < self._stages[-1])

    @property
    def _stages(self) -> tuple[int, ...]:
        return _STAGES if self.width == 1 else _STAGES[:-1]

    def ever_longer(self, seconds: float) -> list[Array]:
        """Call with growing sizes, until the next would take too long."""
        answer, calls, size, pace = self.simulate.answer, list[Array](), _PROBE, np.inf
        until, stages = answer.spent + seconds, self._stages
        while size:
            before = answer.spent
            try:
                calls.append(self.draw(size))
            except Unjudgeable:
                if answer.stopped and calls and len(calls[-1]) >= stages[0]:  # slow, and not stuck
                    break
                raise
            pace, earlier = max(answer.spent - before, 1e-4) / size, pace
            # A loop that calls np.append takes longer for each draw as it goes.
            most = (until - answer.spent) / (pace * np.clip(pace / earlier, 1, 5))
            most = min(most, next((stage for stage in stages if stage > size), 0))
            size = max((n for n in _SIZES if size < n <= most), default=0)
        return calls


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
        return "The number of draws must be size, whatever is passed: none dropped, none extra."
    return ""
