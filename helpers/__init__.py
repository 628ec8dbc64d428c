"""The code behind the course Simulating Statistical Models: one module for each lecture.

Figures are in `helpers.plots`, widgets in `helpers.explorers`, and `check` in `helpers.exercises`.
"""

from typing import TYPE_CHECKING, Any

from simcourse import versions as _versions

from .hierarchical import sample_normal_hierarchy
from .linalg import cholesky, covariance, gram_root, is_positive_definite, lu, matrix_root
from .mixtures import mixture_law, sample_gamma_poisson, sample_mixture, sample_zero_inflated
from .mvn import gibbs_mvn, mvn_logpdf, sample_mvn, sample_mvn_exact
from .sums import (
    sample_beta,
    sample_binomial,
    sample_chi_square,
    sample_dirichlet,
    sample_negative_binomial,
    sample_student_t,
    sample_weighted_sum,
)

if TYPE_CHECKING:
    from .exercises import check, mystery, practice, progress

__all__ = [
    "check",
    "cholesky",
    "covariance",
    "gibbs_mvn",
    "gram_root",
    "is_positive_definite",
    "lu",
    "matrix_root",
    "mixture_law",
    "mvn_logpdf",
    "mystery",
    "practice",
    "progress",
    "sample_beta",
    "sample_binomial",
    "sample_chi_square",
    "sample_dirichlet",
    "sample_gamma_poisson",
    "sample_mixture",
    "sample_mvn",
    "sample_mvn_exact",
    "sample_negative_binomial",
    "sample_normal_hierarchy",
    "sample_student_t",
    "sample_weighted_sum",
    "sample_zero_inflated",
]

_versions.require_libraries()


def __getattr__(name: str) -> Any:
    # These load on first use, so that a program that only samples loads no matplotlib.
    if name in ("check", "mystery", "practice", "progress"):
        from . import exercises

        return getattr(exercises, name)
    raise AttributeError(f"module 'helpers' has no attribute {name!r}")
