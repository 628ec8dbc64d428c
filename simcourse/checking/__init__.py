"""How answers are judged. What is asked is declared in `helpers.exercises`, through these names."""

from .declaring import Sign
from .estimates.judge import add_estimate, estimate_exercise
from .exercise import Exercise
from .lectures import add_lecture
from .matrices import add_matrix, matrix_exercise
from .pencil import add_pencil, pencil_exercise
from .samplers.judge import add_exercise, sampler_exercise
from .samplers.mystery import add_mystery
from .verdicts import declare

__all__ = [
    "Exercise",
    "Sign",
    "add_estimate",
    "add_exercise",
    "add_lecture",
    "add_matrix",
    "add_mystery",
    "add_pencil",
    "declare",
    "estimate_exercise",
    "matrix_exercise",
    "pencil_exercise",
    "sampler_exercise",
]
