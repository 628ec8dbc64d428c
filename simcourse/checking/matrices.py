"""Judge a function of matrices or of data, by trying it on a set of cases."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcourse.checking.running.calling import Answer, TooSlow, Unjudgeable
from simcourse.inputs.arrays import Array, brief

from .catalogue import declare
from .declaring import Sign, each_mistake
from .exercise import Exercise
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
SPEED_UP = (
    "The input is small, so first see that each loop can end. To speed up one that does, use @, "
    "slices and np.sum in place of the inner loops."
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
    rows = [_write(row) for row in array[:6]]
    if len(array) > 6:
        rows.append("...")
    return f"[{', '.join(rows)}]"


def _itself(output: Array, *case: Array) -> Array:
    return output


def _input(case: Case) -> str:
    return " and ".join(map(_write, case))


@dataclass(frozen=True)
class MatrixExercise(Exercise):
    cases: Callable[[np.random.Generator], Cases]
    right: Function
    mistakes: list[tuple[str, Function | Sign]]
    label: str
    observe: Function

    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        cases = self.cases(rng)
        if not answer.accepts(*cases[0]):
            raise Unjudgeable(f"Your function must take {len(cases[0])} argument(s): see its stub.")
        outputs: list[Array] = []
        wrong = []
        problem: Unjudgeable | None = None
        overwrites = False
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
        notes = [OVERWRITES] if overwrites else []
        if not wrong and not problem:
            passed = f"It is right on all {len(cases)} test cases."
            return Result(name, True, " ".join([passed, *notes]))
        swappable = len(cases[0]) == 2 and not isinstance(problem, TooSlow)
        if swappable and self._right_when_swapped(answer, cases):
            raise Unjudgeable(SWAPPED, mistake=SWAPPED)
        if problem and not wrong:  # otherwise the earlier fault is the one to mend first
            if isinstance(problem, TooSlow):
                raise TooSlow(f"{problem}\n{SPEED_UP}")
            if problem.attempted:
                right = f" It was right on the {len(outputs)} before." if outputs else ""
                problem.args = (f"{problem}\nIts input was {_input(case)}.{right}",)
            raise problem

        mistake = next(self._fitting(outputs, cases), None)
        case, output, warning = wrong[0]
        where, row = self._comparison(output, case)
        found = f"It is wrong on {len(wrong)} of {len(outputs)} cases, such as {_input(case)}."
        feedback = " ".join(filter(None, [mistake, found, where, *notes])) + warning
        lines = [feedback] if mistake else [feedback, *self.route()]
        rows = [row] if self.shows_exact else []
        return Result(name, False, "\n".join(lines), True, mistake, rows)

    def what_to_give(self) -> str:
        return "Give a function that takes NumPy arrays, in the order in which they are named."

    def _right_when_swapped(self, answer: Answer, cases: Cases) -> bool:
        quiet = Answer(answer.function, full=answer.full)  # what these calls print is not shown
        quiet.sign_of_life = answer.sign_of_life
        with suppress(Unjudgeable):
            return all(
                self._is_right(self._output(quiet, tuple(map(np.copy, case[::-1])), case), case)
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
                return way.shows_in(output, *case)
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
        values = _write(seen[first])
        if self.shows_exact:
            values += f" where {_write(exact[first])} is due"
        return f"There {self.label} first goes wrong in {entry(first)}, which is {values}.", row


def matrix_exercise(
    cases: Callable[[np.random.Generator], Cases],
    right: Function,
    *,
    label: str = "the result",
    mistakes: Mapping[str, Function | Sign | list[Function | Sign]] | None = None,
    observe: Function = _itself,
    statement: str = "",
    steps: str = "",
    solution: str = "",
) -> Exercise:
    """Make an exercise whose answer maps arrays to an array, a number, or True or False.

    Parameters
    ----------
    cases : function
        From a generator to a list of tuples of arguments. Put small ones first, since the first
        failure is shown.
    right : function
        A right answer.
    label : str
        Names what is compared.
    mistakes : dict, optional
        From the feedback for a known mistake to a wrong answer that makes it, or a list of them.
    observe : function, optional
        If many outputs are right, ``observe(output, *case)`` gives what they have in common.
    statement, steps, solution : str
        See `Exercise`.
    """
    for name, function in ("cases", cases), ("right", right), ("observe", observe):
        if not callable(function):
            raise TypeError(f"{name} must be a function, not {brief(function)}.")
    known = each_mistake(mistakes, "a wrong answer")
    return MatrixExercise(
        cases, right, known, label, observe, statement=statement, steps=steps, solution=solution
    )


def add_matrix(
    name: str, cases: Callable[[np.random.Generator], Cases], right: Function, **options: Any
) -> None:
    """Declare a `matrix_exercise` under a name, for `check`."""
    declare(name, matrix_exercise(cases, right, **options))
