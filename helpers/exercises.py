"""Exercises that check themselves: `check` judges an answer, and the others declare one."""

from simcourse.checking.catalogue import add_kind, add_lecture, declare
from simcourse.checking.declaring import Sign
from simcourse.checking.estimates.judge import add_estimate, estimate_exercise
from simcourse.checking.exercise import Exercise
from simcourse.checking.matrices import add_matrix, matrix_exercise
from simcourse.checking.pencil import add_pencil, pencil_exercise
from simcourse.checking.result import Result
from simcourse.checking.samplers.judge import add_exercise, sampler_exercise
from simcourse.checking.samplers.mystery import add_mystery, mystery
from simcourse.checking.verdicts import check
from simcourse.homework.sheet import Sheet
from simcourse.practice.choosing import practice
from simcourse.practice.problems import Problem
from simcourse.practice.progress import progress

__all__ = [
    "Exercise",
    "Problem",
    "Result",
    "Sheet",
    "Sign",
    "add_estimate",
    "add_exercise",
    "add_kind",
    "add_lecture",
    "add_matrix",
    "add_mystery",
    "add_pencil",
    "check",
    "declare",
    "estimate_exercise",
    "matrix_exercise",
    "mystery",
    "pencil_exercise",
    "practice",
    "progress",
    "sampler_exercise",
]
