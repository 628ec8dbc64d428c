"""Lab C: MCMC for a hierarchical model."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number="C",
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Batch means by hand": ["batch_means_by_hand"],
        "An error bar from one chain": ["larger_of_two"],
    },
)
