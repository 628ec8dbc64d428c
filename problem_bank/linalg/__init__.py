"""Lecture 1: Cholesky, and other square roots of a matrix."""

from simcourse.checking import Lecture

from . import exercises, kinds

LECTURE = Lecture(
    number=1,
    exercises=exercises.EXERCISES,
    kinds=kinds.KINDS,
    titles={
        "Pivots by hand": ["lu_pivots"],
        "Covariance from correlation": ["covariance_from_correlation"],
        "Cholesky by hand": ["cholesky_by_hand"],
        "Cholesky by rows": ["cholesky_by_rows"],
        "Test for definiteness": ["definiteness"],
        "Spot the bug": ["bug_eigen_root"],
        "Least squares that keeps its digits": ["least_squares"],
        "Repair an impossible table": ["repair_correlation"],
        "The missing correlation": ["correlation_range"],
        "Three gauges": ["three_gauges"],
    },
)
