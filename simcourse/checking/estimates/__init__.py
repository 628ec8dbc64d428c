"""Judge a function that returns an estimate and its standard error."""

from .judge import add_estimate

__all__ = ["add_estimate"]
