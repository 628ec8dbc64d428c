"""Lab E: a simulation study."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="E",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Four readings": ["t_statistic"],
    },
)
