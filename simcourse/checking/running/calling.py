"""Call a student's function, and turn what comes back into an array or a plain message."""

import inspect
import numbers
import pickle
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from simcourse.inputs.arrays import Array, brief

from .errors import first_warning, raised, their_lines
from .limits import OutOfTime, clock, held_back, time_limit

LIMIT = 10.0  # seconds for one call
PATIENCE = 7.0  # seconds that a check plans to spend in the function; slow code gets fewer draws
SLOW = 2.5  # seconds in the function, after which the student is told why they are waiting

SWAPPED = "The arguments are swapped: check passes size first, as in def answer(size, rng)."


class Unjudgeable(Exception):
    """The answer gave nothing that could be compared with the exact one."""

    def __init__(self, message: str, *, attempted: bool = True, mistake: str | None = None) -> None:
        super().__init__(message)
        self.attempted, self.mistake = attempted, mistake


class Answer:
    """A student's function, called quietly and under a time limit."""

    def __init__(self, function: Any, limit: float | None = None) -> None:
        self.function, self._limit = function, limit or LIMIT
        self.spent, self.calls = 0.0, 0
        self.printed = ""  # by one call, which it names
        self.drew = self.stopped = False  # it showed a figure; a call took too long
        self.warning = ""  # from the latest call
        self._silent = limit is not None

    def accepts(self, *args: Any, **kwargs: Any) -> bool:
        try:
            inspect.signature(self.function).bind(*args, **kwargs)
        except TypeError:
            return False
        except ValueError:  # a built-in with no signature: calling it will tell
            pass
        return True

    def run(self, call: Callable[[], Any], when: str, most: int = 100) -> Array:
        """Return what `call` gives, as floats. `when` names the call, as in "with size = 11"."""
        self.calls += 1
        start, failed = clock(), True
        tick = partial(self._sign_of_life, start, sys.stdout)
        with held_back() as output, np.errstate(all="warn", under="ignore"):
            try:
                with time_limit(self._limit, self._limit + LIMIT, tick):
                    value = call()
                    if isinstance(value, Iterator):
                        value = list(islice(value, most + 1))
                    array = _as_floats(value)
                failed = False
            except NotImplementedError:
                message = "Put your code in place of the line that raises NotImplementedError."
                raise Unjudgeable(message, attempted=False) from None
            except OutOfTime as error:
                self.stopped = True
                raise Unjudgeable(
                    f"Called {when}, your function went on for too long, so check stopped it. Look "
                    f"for a loop that never ends.{their_lines(error)}"
                ) from None
            except (Unjudgeable, KeyboardInterrupt):
                raise
            except BaseException as error:
                raise Unjudgeable(raised(error)) from None
            finally:
                self.spent += clock() - start
                if (failed or not self.printed) and output.excerpt():
                    self.printed = f"Called {when}, your function printed:\n{output.excerpt()}"
        self.drew |= output.shown
        self.warning = first_warning(output.warned)
        return array

    def _sign_of_life(self, start: float, stream: Any) -> None:
        if not self._silent and self.spent + clock() - start > SLOW:
            self._silent = True
            print("Still checking: your function takes a while.", file=stream, flush=True)

    def require_finite(self, array: Array) -> None:
        if bad := np.sum(~np.isfinite(array)):
            raise Unjudgeable(
                f"Your function returned NaN or infinity, in {bad} of {array.size} values. Look "
                "for a division by 0, the mean of a selection that kept nothing, or the root or "
                f"logarithm of a negative number, which round-off can make of a 0.{self.warning}"
            )


def _as_floats(value: Any) -> Array:
    if value is None:
        raise Unjudgeable(
            "Your function returned None. Does every branch end with a return statement? "
            "print gives None, and so do methods that work in place, as rng.shuffle and .sort()."
        )
    if hasattr(value, "rvs"):
        raise Unjudgeable(
            "Your function returned a law, and not draws from it. Those come from "
            ".rvs(size=size, random_state=rng)."
        )
    try:
        array = np.asarray(value)
    except ValueError:
        raise Unjudgeable(
            "Your function returned pieces of different shapes. Return one array, or the numbers "
            "that are asked for, and nothing else."
        ) from None
    if array.dtype.kind == "c" and not array.imag.any():  # np.linalg.eig's habit
        array = array.real
    for entry in [] if array.dtype.kind in "biuf" else array.flat:
        if not isinstance(entry, numbers.Real | np.bool_):
            cause = " It comes from the root of a negative number, or from eig where eigh is due."
            raise Unjudgeable(
                f"Your function returned {brief(entry)} where a real number is due."
                + cause * isinstance(entry, complex)
            )
    try:
        return array.astype(float)  # a copy, in case the function reuses its array
    except OverflowError:
        raise Unjudgeable("Your function returned a number too large for floating point.") from None


class UniformsOnly(np.random.Generator):
    """A generator that SciPy accepts as one, but that draws nothing except uniforms."""

    def __getattribute__(self, name: str) -> Any:
        if not name.startswith("_") and name not in ("random", "uniform", "spawn", "bit_generator"):
            raise AttributeError(
                f"This exercise allows uniforms alone: rng.random or rng.uniform, not rng.{name}."
            )
        return super().__getattribute__(name)


class Simulation:
    """An answer that takes ``(size, rng)``."""

    def __init__(self, answer: Answer, rng: np.random.Generator, uniforms_only: bool = False):
        self.answer, self.uses_rng = answer, False
        self._kind = UniformsOnly if uniforms_only else np.random.Generator
        self._seed, self._calls = int(rng.integers(2**63, dtype=np.uint64)), Counter[int]()
        f = answer.function
        if answer.accepts(1, rng):
            self._call = f
        elif answer.accepts(1, rng=rng):
            self._call = lambda size, rng: f(size, rng=rng)
        elif answer.accepts(1):
            self._call = lambda size, rng: f(size)
        else:
            raise Unjudgeable("Your function must take two arguments, as in def answer(size, rng).")

    def __call__(self, size: int, seed: int | None = None) -> Array:
        # Each call has a stream of its own, so that timings cannot change the later calls' draws.
        self._calls[size] += 1
        rng = self._kind(np.random.PCG64([self._seed, seed or size, seed or self._calls[size]]))
        untouched = self.uses_rng or pickle.dumps(rng.bit_generator)  # its state and its children
        when = f"with size = {size:,}"
        try:
            value = self.answer.run(partial(self._call, size, rng), when, size)
        except Unjudgeable as problem:
            if self.answer.calls == 1 and problem.attempted and self._is_swapped():
                raise Unjudgeable(SWAPPED, mistake=SWAPPED) from None
            raise
        self.uses_rng = self.uses_rng or pickle.dumps(rng.bit_generator) != untouched
        return value

    def _is_swapped(self) -> bool:
        with suppress(ValueError):
            names = list(inspect.signature(self.answer.function).parameters)
            first = names[:1] in (["rng"], ["gen"], ["generator"], ["random_state"])
            return len(names) > 1 and (first or names[1] in ("size", "n"))
        return False

    def notes(self) -> list[str]:
        if self.uses_rng:
            return []
        notes = ["Your function ignores rng: draw from it, so that its caller sets the seed."]
        if self._kind is UniformsOnly:
            notes.append("Until then, check cannot see whether you use uniforms alone.")
        return notes
