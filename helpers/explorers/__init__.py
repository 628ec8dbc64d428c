"""Pictures with sliders. Each function returns an `Explorer`, which a notebook shows.

Those that draw a sample take its `size` and `seed`, which the reader can also change in place.
"""

from simcourse.widgets.explorer import Explorer

from ._fewer_draws import importance_weights
from ._fitting import em_steps
from ._hierarchical import shared_or_fresh, variance_split
from ._linalg import cholesky_steps, rotated_root, three_correlations
from ._look_alike_data import gaussian_copula
from ._mcmc import metropolis_steps
from ._mixtures import gamma_poisson, normal_mixture, zero_inflation
from ._mvn import gibbs_path, monte_carlo_error, morph
from ._simulation_study import power_curve
from ._sums import dirichlet, mixture_or_sum, sum_of_terms

__all__ = [
    "Explorer",
    "cholesky_steps",
    "dirichlet",
    "em_steps",
    "gamma_poisson",
    "gaussian_copula",
    "gibbs_path",
    "importance_weights",
    "metropolis_steps",
    "mixture_or_sum",
    "monte_carlo_error",
    "morph",
    "normal_mixture",
    "power_curve",
    "rotated_root",
    "shared_or_fresh",
    "sum_of_terms",
    "three_correlations",
    "variance_split",
    "zero_inflation",
]
