"""Lab E: a simulation study."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="E",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Four readings": ["t_statistic"],
        "Another trial's error": ["design_effect"],
        "A pilot's bias": ["pilot_bias"],
        "A budget of replicates": ["replicates_for_power"],
        "Larger classes": ["larger_classes"],
        "Five pairs": ["five_pairs"],
    },
)
