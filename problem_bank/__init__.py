"""What the course asks, with exact answers and known slips: one folder for each lecture and lab.

In each, `kinds.py` has the kinds of problem that `practice` and homework draw from. A kind is a
function from round parameters to an exercise, and a lecture's exercise may be one case of it. A
slip's message holds no number of its version, so that it is recognised when it recurs.

All of it is private. Importing it declares nothing: `load` gathers it.
"""

import tomllib
from pathlib import Path

from simcourse.checking import Catalogue

from . import (
    fewer_draws,
    fitting,
    hierarchical,
    linalg,
    look_alike_data,
    mcmc,
    mixtures,
    mvn,
    simulation_study,
    start,
    sums,
)

LECTURES = [linalg.LECTURE, mvn.LECTURE, hierarchical.LECTURE, mixtures.LECTURE, sums.LECTURE]
LABS = [
    fewer_draws.LECTURE,
    look_alike_data.LECTURE,
    mcmc.LECTURE,
    fitting.LECTURE,
    simulation_study.LECTURE,
]


def load() -> Catalogue:
    hints = tomllib.loads(Path(__file__).with_name("error_hints.toml").read_text("utf-8"))
    course = Catalogue(exercises=dict(start.EXERCISES), error_hints=hints)
    for lecture in LECTURES + LABS:
        course.include(lecture)
    return course
