"""Lecture 3: hierarchical models."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number=3,
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "A die, then coins": ["die_then_coins"],
        "How many fish?": ["fish_in_the_pond"],
        "Spot the bug": ["bug_hierarchy"],
        "A better mint": ["beta_binomial_variance", "beta_binomial"],
        "A random number of trials": ["binomial_hierarchy_mean", "binomial_hierarchy"],
        "Four days": ["four_days_variance"],
        "A poll that saves on travel": ["poll_coverage"],
        "Two readings a day": ["shared_pair_covariance", "shared_pair"],
        "What did the laboratory do?": ["soil_readings"],
    },
)
