"""Lab B: data that look like yours."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="B",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "From millimetres to logarithms": ["lognormal_parameters"],
        "Money for a bad day": ["loss_quantile"],
        "Driving rain": ["driving_rain"],
        "Six days, four of them dry": ["tied_ranks"],
        "Ten stocks on one bad day": ["bad_day_together"],
    },
)
