"""Lab C: MCMC for a hierarchical model."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="C",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Move or stay": ["move_or_stay"],
        "Steps that multiply": ["multiplying_steps"],
        "Batch means by hand": ["batch_means_by_hand"],
        "An error bar from one chain": ["larger_of_two"],
        "School 7 by hand": ["school_seven"],
        "Infections on the wards": ["log_wards"],
    },
)
