"""Answers to the exercises in the style of students, for measuring the checker.

A model wrote them from the lectures alone, without sight of the checker or the solutions. They
are not the work of real students, and the sentences on their mistakes are model-labelled.

Each of `WRONG` has one mistake, which shows in what it returns for some valid input, or makes it
crash. Each of `RIGHT` obeys its exercise's statement. The code is untyped and untidy on purpose.
"""

# Importing these fills the lists.
from . import hierarchical, linalg, mixtures, mvn, sums  # noqa: F401
from ._registry import RIGHT, WRONG, Answer

__all__ = ["RIGHT", "WRONG", "Answer"]
