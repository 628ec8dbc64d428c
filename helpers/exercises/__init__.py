"""Exercises that check themselves: `check` judges an answer, and the others declare one."""

import pkgutil
import tomllib
from pathlib import Path

from simcourse.checking.estimates import add_estimate
from simcourse.checking.pencil import add_pencil
from simcourse.checking.progress import progress
from simcourse.checking.registry import EXERCISES as _EXERCISES
from simcourse.checking.registry import STEPS as _STEPS
from simcourse.checking.registry import check
from simcourse.checking.result import Result
from simcourse.checking.samplers.judge import add_exercise
from simcourse.checking.samplers.mystery import mystery

__all__ = ["Result", "add_estimate", "add_exercise", "add_pencil", "check", "mystery", "progress"]

_EXERCISES.modules += [module.name for module in pkgutil.iter_modules(__path__, f"{__name__}.")]
_STEPS.update(tomllib.loads(Path(__file__).with_name("steps.toml").read_text("utf-8")))
