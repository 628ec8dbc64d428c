"""Lab D: fitting a model, with an error."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="D",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Unseen anglers": ["unreported_anglers"],
        "The error of a quiet week": ["quiet_week_error"],
    },
)
