"""Pictures with sliders. Each function returns an `Explorer`, which a notebook shows.

Those that draw a sample take its `size` and `seed`, which the reader can also change in place.
"""

# ruff: noqa: F401
from simcourse.widgets.explorer import Explorer

from ._hierarchical import shared_or_fresh, variance_split
from ._linalg import cholesky_steps, rotated_root, three_correlations
from ._mixtures import gamma_poisson, normal_mixture, zero_inflation
from ._mvn import gibbs_path, monte_carlo_error, morph
from ._sums import dirichlet, mixture_or_sum, sum_of_terms

__all__ = [name for name, value in list(globals().items()) if callable(value)]
