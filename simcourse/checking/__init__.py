"""How answers are judged. What is asked is made with these names, in the problem bank."""

from .catalogue import Catalogue, Lecture
from .declaring import Sign
from .estimates.judge import estimate_exercise
from .exercise import Exercise
from .kinds import Kind, make_kind
from .matrices import matrix_exercise
from .pencil import pencil_exercise
from .samplers.judge import sampler_exercise
from .samplers.mystery import mystery_exercise

__all__ = [
    "Catalogue",
    "Exercise",
    "Kind",
    "Lecture",
    "Sign",
    "estimate_exercise",
    "make_kind",
    "matrix_exercise",
    "mystery_exercise",
    "pencil_exercise",
    "sampler_exercise",
]
