"""Lab B: data that look like yours."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="B",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Money for a bad day": ["loss_quantile"],
        "Ten stocks on one bad day": ["bad_day_together"],
    },
)
