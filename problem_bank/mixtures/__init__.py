"""Lecture 4: mixtures."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number=4,
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Two kinds of wait": ["exponential_mixture_moments", "exponential_mixture"],
        "Three normals": ["three_normals_modes", "three_normals"],
        "Spot the bug in a perfect histogram": ["bug_mixture"],
        "A zero-inflated normal": ["zero_inflated_normal_moments", "zero_inflated_normal"],
        "The other p": ["gamma_poisson", "gamma_poisson_parameters"],
        "Real visits to the doctor": ["doctor_visits_fit"],
        "Another test for the geyser": ["longest_run"],
        "No visits again": ["no_visits_again"],
        "A mixture of all widths": ["normal_scale_mixture"],
        "Ticks on sheep": ["sheep_ticks"],
    },
)
