"""Lecture 5: sums of random variables."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number=5,
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Spot the bug in Ann's return": ["bug_weighted_sum"],
        "Chi-square from uniforms": ["chi_square_from_uniforms"],
        "The F distribution": ["f_distribution_mean", "f_distribution"],
        'A Cauchy "with mean 10"': ["shifted_cauchy"],
        "A Dirichlet by sorting": ["dirichlet_shares", "dirichlet_shares_beta"],
        "Could Weldon have stopped sooner?": ["weldon_power"],
        "An insurer's bad year": ["insurer_normal", "insurer_tail"],
        "Waiting at the pharmacy": ["pharmacy_times"],
    },
)
