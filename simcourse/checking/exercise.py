"""What every exercise is, whatever its type of answer."""

import inspect
from abc import ABC, abstractmethod
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from simcourse.inputs.arrays import brief

from .result import Result


class SlipPasses(ValueError):
    """A declared mistake gives an answer that would pass."""


# While this is set, such a mistake is left out, since the numbers are already a student's.
NUMBERS_ARE_FIXED = ContextVar("NUMBERS_ARE_FIXED", default=False)


@dataclass(frozen=True, kw_only=True)
class Exercise(ABC):
    """A statement, its exact answer, its known slips and its worked steps.

    `pencil_exercise`, `sampler_exercise`, `estimate_exercise` and `matrix_exercise` make one.

    Attributes
    ----------
    statement : str
        What is asked, in Markdown with $TeX$. A lecture may state its exercise itself.
    steps : str
        The route to the answer, in plain text and without its values. A wrong answer is shown it.
    solution : str
        The worked answer, in Markdown.
    """

    statement: str = ""
    steps: str = ""
    solution: str = ""
    shows_exact: bool = True  # False on homework, where no verdict may hold an exact value

    takes_code: ClassVar[bool] = True  # and then `judge` is given the function as an `Answer`

    def __post_init__(self) -> None:
        for name in "statement", "steps", "solution":
            if not isinstance(text := getattr(self, name), str):
                raise TypeError(f"{name} must be a string, not {brief(text)}.")
            # So that each can be written as an indented block.
            tidy = " ".join(text.split()) if name == "steps" else inspect.cleandoc(text)
            object.__setattr__(self, name, tidy)

    @abstractmethod
    def judge(self, name: str, answer: Any, rng: np.random.Generator) -> Result:
        """Do the work of `check`, which is the way to call this."""

    @abstractmethod
    def what_to_give(self) -> str:
        """Return a sentence of Markdown on the form of the answer."""

    def wording(self) -> str:
        """Return the statement as a student gets it."""
        return f"{self.statement}\n\n{self.what_to_give()}"

    def tells_slips_apart(self) -> bool:
        """Tell, with no random draw, whether each known slip is well clear of the answer.

        This decides which problem a seed gives. So its limits are not round numbers, on which
        round parameters could land and leave the decision to round-off.
        """
        return True

    def route(self) -> list[str]:
        return [f"Hold your steps against these. {self.steps}"] if self.steps else []
