"""Exercises that check themselves: `check` judges an answer, and the others declare one."""

import pkgutil
import tomllib
from pathlib import Path

from simcourse.checking import (
    Exercise,
    Sign,
    add_estimate,
    add_exercise,
    add_lecture,
    add_matrix,
    add_mystery,
    add_pencil,
    declare,
    estimate_exercise,
    matrix_exercise,
    pencil_exercise,
    sampler_exercise,
    verdicts,
)
from simcourse.checking.kinds import add_kind
from simcourse.checking.result import Result
from simcourse.checking.running import errors
from simcourse.checking.samplers.mystery import mystery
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

verdicts.MODULES += [module.name for module in pkgutil.iter_modules(__path__, f"{__name__}.")]
errors.HINTS.update(tomllib.loads(Path(__file__).with_name("errors.toml").read_text("utf-8")))
