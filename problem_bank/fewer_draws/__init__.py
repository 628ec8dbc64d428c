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
        "Floods in pairs": ["antithetic_gain", "antithetic_level"],
        "A control, by hand": ["pumping_control"],
        "Five wet days": ["five_wet_days"],
    },
)
