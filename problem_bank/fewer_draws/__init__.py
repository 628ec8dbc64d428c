"""Lab A: any distribution, with fewer draws."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="A",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Large claims": ["pareto_claims"],
        "A semicircle by rejection": ["semicircle_acceptance", "semicircle"],
    },
)
