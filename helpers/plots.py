"""The course's figures. Each function returns a `Picture`, which a notebook shows.

A picture carries a description computed from its data. That is its alt text, and what nbval
compares. `help(plots)` lists the functions.
"""

from simcourse.plots import *  # noqa: F403
from simcourse.plots import __all__ as __all__
