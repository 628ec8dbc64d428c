"""The entry to the command `simcourse`."""

from simcourse.commands import main

__all__ = ["main"]
