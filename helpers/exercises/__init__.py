"""Exercises that check themselves: `check` judges an answer, and the others declare one."""

import pkgutil
import tomllib
from pathlib import Path

from simcourse.checking import add_estimate, add_exercise, add_pencil, registry
from simcourse.checking.progress import progress
from simcourse.checking.registry import check
from simcourse.checking.result import Result
from simcourse.checking.running import errors
from simcourse.checking.samplers.mystery import mystery

__all__ = ["Result", "add_estimate", "add_exercise", "add_pencil", "check", "mystery", "progress"]

registry.MODULES += [module.name for module in pkgutil.iter_modules(__path__, f"{__name__}.")]
for _table, _file in (registry.STEPS, "steps.toml"), (errors.HINTS, "errors.toml"):
    _table.update(tomllib.loads(Path(__file__).with_name(_file).read_text("utf-8")))
