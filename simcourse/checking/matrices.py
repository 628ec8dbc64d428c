"""Judge a function of matrices or of data, by trying it on a set of cases."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcourse.checking.running.calling import Answer, Unjudgeable
from simcourse.inputs.arrays import Array

from .declaring import Sign, each_mistake
from .registry import EXERCISES
from .result import Result, entry

Case = tuple[Array, ...]
Cases = list[Case]
Function = Callable[..., Any]

SWAPPED = "The arguments are swapped. Take them in the order of the stub."
TRANSPOSED = "The result is transposed."
CUT = (
    "For an input of integers, the result is cut to integers too. np.zeros_like(A) and A.copy() "
    "hold integers if A does: make an array of floats."
)
OVERWRITES = "Your function overwrites its input, which its caller may still need: work on a copy."


def _off(seen: ArrayLike, exact: ArrayLike, tolerance: float = 1e-6) -> Array:
    gap = np.abs(np.subtract(seen, exact, dtype=float))
    return np.asarray(~(gap <= tolerance * np.abs(exact).max()))


def close(seen: ArrayLike, exact: ArrayLike, tolerance: float = 1e-6) -> bool:
    return np.shape(seen) == np.shape(exact) and not _off(seen, exact, tolerance).any()


def _write(value: ArrayLike) -> str:
    array = np.asarray(value, float)
    if array.ndim == 0:
        return f"{array:z.7g}"
    rows = [*map(_write, array[:6]), *["..."] * (len(array) > 6)]
    return f"[{', '.join(rows)}]"


def _input(case: Case) -> str:
    return " and ".join(map(_write, case))


@dataclass(frozen=True)
class MatrixExercise:
    cases: Callable[[np.random.Generator], Cases]
    right: Function
    mistakes: list[tuple[str, Function | Sign]]
    label: str
    observe: Function
    edit_ranks = 10

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        cases = self.cases(rng)
        if not answer.accepts(*cases[0]):
            raise Unjudgeable(f"Your function must take {len(cases[0])} argument(s): see its stub.")
        outputs: list[Array] = []
        wrong, problem, overwrites = [], None, False
        for case in cases:
            copies = tuple(np.copy(argument) for argument in case)
            try:
                outputs.append(self._output(answer, copies, case))
            except Unjudgeable as error:
                problem = error
                break
            overwrites |= not all(map(np.array_equal, copies, case))
            if not self._is_right(outputs[-1], case):
                wrong.append((case, outputs[-1], answer.warning))
        notes = [OVERWRITES] * overwrites
        if not wrong and not problem:
            passed = f"It is right on all {len(cases)} test cases."
            return Result(name, True, " ".join([passed, *notes]))
        swappable = len(cases[0]) == 2 and not answer.stopped
        if swappable and self._all_right(Answer(answer.function, 1), cases, -1):
            raise Unjudgeable(SWAPPED, mistake=SWAPPED)
        if problem and not wrong:  # otherwise the earlier fault is the one to mend first
            if problem.attempted:
                right = f" It was right on the {len(outputs)} before." if outputs else ""
                problem.args = (f"{problem}\nIts input was {_input(case)}.{right}",)
            raise problem

        mistake = next(self._fitting(outputs, cases), None)
        case, output, warning = wrong[0]
        where, row = self._comparison(output, case)
        found = f"It is wrong on {len(wrong)} of {len(outputs)} cases, such as {_input(case)}."
        feedback = " ".join(filter(None, [mistake, found, where, *notes])) + warning
        return Result(name, False, feedback, True, mistake, [row])

    def survives(self, answer: Answer, rng: np.random.Generator, effort: int) -> bool:
        return self._all_right(answer, self.cases(rng))

    def _all_right(self, answer: Answer, cases: Cases, order: int = 1) -> bool:
        """With an `order` of -1, the arguments are passed backwards."""
        with suppress(Unjudgeable):
            return all(
                self._is_right(self._output(answer, tuple(map(np.copy, case[::order])), case), case)
                for case in cases
            )
        return False

    def _output(self, answer: Answer, arguments: Case, case: Case) -> Array:
        output = answer.run(partial(answer.function, *arguments), f"with {_input(case)}")
        exact = np.asarray(self.right(*case))
        if output.shape != exact.shape:
            single = "True or False" if exact.dtype == bool else "one number"
            due = f"shape {exact.shape}" if exact.shape else single
            hint = ""
            if exact.dtype == bool:
                hint = " Combine many verdicts into one with .all() or .any()."
            elif np.squeeze(output).shape == exact.shape:
                hint = " Flatten it with .ravel()."
            elif output.ndim < exact.ndim == 2:
                hint = " For vectors, @ and * give no matrix: np.outer and np.diag do."
            raise Unjudgeable(f"It returned shape {output.shape}, where {due} is due.{hint}")
        if exact.dtype == bool and output not in (0, 1):
            raise Unjudgeable(f"Your function returned {output:.4g}, where True or False is due.")
        answer.require_finite(output)
        return output

    def _is_right(self, output: Array, case: Case) -> bool:
        return close(self.observe(output, *case), self.observe(self.right(*case), *case))

    def _fitting(self, outputs: list[Array], cases: Cases) -> Iterator[str]:
        """Yield the mistakes that explain every output: the declared ones, then the usual ones."""

        def cut(output: Array, *case: Array) -> bool:
            integers = any(np.asarray(argument).dtype.kind == "i" for argument in case)
            return self._is_right(output, case) or (integers and not np.any(output % 1))

        def fits(way: Function | Sign, output: Array, case: Case) -> bool:
            if isinstance(way, Sign):
                return bool(way.seen(output, *case))
            with suppress(np.linalg.LinAlgError):
                return close(self.observe(output, *case), self.observe(way(*case), *case))
            return False

        pairs = list(zip(outputs, cases, strict=False))
        for message, way in self.mistakes:
            if all(fits(way, output, case) for output, case in pairs):
                yield message
        if all(out.shape == out.T.shape and self._is_right(out.T, case) for out, case in pairs):
            yield TRANSPOSED
        floats = [case for _, case in pairs if all(np.asarray(a).dtype.kind == "f" for a in case)]
        if outputs[0].ndim and floats and all(cut(output, *case) for output, case in pairs):
            yield CUT

    def _comparison(self, output: Array, case: Case) -> tuple[str, tuple[str, str, str]]:
        """Return where a wrong output first goes wrong, and its row of the table."""
        exact, seen = (np.asarray(self.observe(v, *case)) for v in (self.right(*case), output))
        if exact.dtype == bool:
            return "", (self.label, str(exact), str(bool(seen)))
        row = self.label, _write(exact), _write(seen)
        if exact.ndim == 0:
            return "", row
        first = tuple(np.argwhere(_off(seen, exact))[0])
        values = f"{_write(seen[first])} where {_write(exact[first])} is due"
        return f"There {self.label} first goes wrong in {entry(first)}, which is {values}.", row


def add_matrix(
    name: str,
    cases: Callable[[np.random.Generator], Cases],
    right: Function,
    *,
    label: str,
    mistakes: Mapping[str, Function | Sign | list[Function | Sign]],
    observe: Function = lambda output, *case: output,
) -> None:
    """Declare an exercise whose answer maps arrays to an array, a number, or True or False.

    `cases` gives tuples of arguments. Put small ones first, since the first failure is shown.
    `right` is a right answer, and each mistake a wrong one. If many outputs are right,
    ``observe(output, *case)`` gives what they share. `label` names what is compared.
    """
    known = each_mistake(mistakes, "a wrong answer")
    EXERCISES[name] = MatrixExercise(cases, right, known, label, observe)
