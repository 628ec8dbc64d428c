"""The save hook that a hub's configuration may name."""

from simcourse.commands.save_hook import before_save

__all__ = ["before_save"]
