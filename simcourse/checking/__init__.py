"""How answers are judged. What is asked is declared in `helpers.exercises`, through these names."""

# ruff: noqa: F401
from .declaring import Sign
from .estimates.judge import add_estimate
from .pencil import add_pencil
from .progress import add_lecture
from .samplers.judge import add_exercise
from .samplers.mystery import add_mystery
