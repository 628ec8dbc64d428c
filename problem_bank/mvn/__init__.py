"""Lecture 2: the multivariate normal."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number=2,
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Three dimensions by Cholesky": ["mvn_cholesky"],
        "The same by the spectral root": ["mvn_spectral"],
        "A cloud that does not fit": ["bug_bivariate_covariance", "bug_bivariate"],
        "A title that lies": [],
        "The odder point": ["two_points_whitened"],
        "The other way round": ["reversed_conditional"],
        "Independent draws from Gibbs": ["gibbs_endpoints_sweeps", "gibbs_endpoints"],
        "Ten made-up scores": ["exact_scores"],
        "Above average in every way": ["above_average_penguin", "above_average_penguin_draws"],
        "The oddest penguin": ["whitened_length"],
        "The density, on paper": [],
        "A walk with a known end": ["pinned_walk_variances", "pinned_walk"],
        "The lost map": ["canal_gauges"],
    },
)
