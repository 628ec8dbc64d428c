"""The exact law of a mixture: each probability is the weighted average of its components'."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcourse.inputs.arrays import Array, Seed
from simcourse.inputs.components import Component
from simcourse.inputs.laws import Law


class Mixture:
    """A mixture, with the methods of a SciPy distribution such as ``stats.norm(0, 1)``."""

    def __init__(self, weights: Array, laws: list[Law], sampler: Callable[..., Array]) -> None:
        self.weights = weights / weights.sum()
        self.components = [law.scipy for law in laws]
        self._parts = [(w, law) for w, law in zip(self.weights, laws, strict=True) if w > 0]
        self._sampler = sampler

    def __repr__(self) -> str:
        weights = ", ".join(f"{w:.3g}" for w in self.weights)
        return f"<mixture with weights {weights}, mean {self.mean():.4g} and sd {self.std():.4g}>"

    def _average(self, value: Callable[[Law], Any]) -> Any:
        return sum(w * value(law) for w, law in self._parts)

    def cdf(self, x: ArrayLike) -> Any:
        """Return P(X ≤ x)."""
        return self._average(lambda law: law.cdf(x)) / self._average(lambda _: 1)  # ends at 1

    def sf(self, x: ArrayLike) -> Any:
        """Return P(X > x), with full precision far out in the tail."""

        def tail(law: Law) -> Any:
            if hasattr(law.scipy, "sf"):
                return law.scipy.sf(x)
            return law.scipy.ccdf(np.floor(x) if law.discrete else x)  # SciPy's newer family

        return self._average(tail) / self._average(lambda _: 1)

    def ppf(self, q: ArrayLike) -> Any:
        """Return the quantile: the smallest x with P(X ≤ x) ≥ q."""
        q = np.asarray(q, float)
        # It lies between the least and the greatest of the components' quantiles.
        ends = [law.quantile(q) for _, law in self._parts]
        low, high = np.min(ends, axis=0), np.max(ends, axis=0)
        x, inside = np.where(q == 0, low, high), (q > 0) & (q < 1)
        x[inside] = _first_to_reach(self.cdf, q[inside], low[inside], high[inside])
        return x[()]

    def mean(self) -> float:
        with np.errstate(all="ignore"):  # SciPy divides by the variance, which may be 0
            return float(self._average(lambda law: law.scipy.mean()))

    def var(self) -> float:
        """Return the variance within the components plus the variance between their means."""
        weights = self.weights[self.weights > 0]
        with np.errstate(all="ignore"):
            means, variances = np.transpose([law.moments() for _, law in self._parts])
            total = float(weights @ (variances + (means - weights @ means) ** 2))
        return math.inf if np.isinf(variances).any() else total

    def std(self) -> float:
        return math.sqrt(self.var())

    def support(self) -> tuple[float, float]:
        return min(law.low for _, law in self._parts), max(law.high for _, law in self._parts)

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Seed = None) -> Any:
        """Draw as `sample_mixture` does."""
        shape = () if size is None else size
        count = math.prod(shape) if isinstance(shape, tuple) else shape
        x = self._sampler(self.weights, self.components, count, rng=random_state)
        return x.reshape(shape)[()] if isinstance(shape, tuple) else x


class ContinuousMixture(Mixture):
    def pdf(self, x: ArrayLike) -> Any:
        return self._average(lambda law: law.scipy.pdf(x))


class DiscreteMixture(Mixture):
    def pmf(self, k: ArrayLike) -> Any:
        return self._average(lambda law: law.scipy.pmf(k))

    def ppf(self, q: ArrayLike) -> Any:
        # A shifted component's cdf may jump a rounding error before its whole number.
        x = super().ppf(q)
        return np.where(np.isclose(x, np.round(x), rtol=0, atol=1e-7), np.round(x) + 0.0, x)[()]


def exact_mixture(
    weights: Array, components: Mapping[str, Component], sampler: Callable[..., Array]
) -> Any:
    laws = []
    for name, component in components.items():
        try:
            laws.append(Law(component))
        except (TypeError, ValueError) as error:
            raise type(error)(name + str(error).removeprefix("law")) from None
    if len({law.discrete for law in laws}) > 1:
        raise ValueError(
            "components must be all continuous or all discrete, or the mixture has neither a pdf "
            "nor a pmf. sample_mixture can still draw from it."
        )
    return (DiscreteMixture if laws[0].discrete else ContinuousMixture)(weights, laws, sampler)


def _first_to_reach(cdf: Callable[[Array], Array], q: Array, low: Array, high: Array) -> Array:
    """Return the smallest float from `low` to `high` at which `cdf` reaches `q`."""

    def rank(x: Array) -> Array:  # read as integers, the bits of positive floats count them
        return np.abs(x).view(np.int64) * np.where(x < 0, -1, 1)

    def value(n: Array) -> Array:
        return np.copysign(np.abs(n).view(float), n)

    # Searching by rank takes at most 64 halvings at any scale, and finds a jump exactly. A call
    # of cdf costs much the same for one point as for hundreds, so a few q get many cuts each.
    pieces = max(2, 512 // max(len(q), 1))
    short, enough = rank(low)[:, None] - 1, rank(high)[:, None]
    while np.any(short + 1 < enough):
        step = np.maximum(enough // pieces - short // pieces, 1)
        cuts = np.minimum(short + step * np.arange(1, pieces), enough)
        reached = (cdf(value(cuts)) >= q[:, None]) | (cuts == enough)
        short = np.where(reached, short, cuts).max(axis=1, keepdims=True)
        enough = np.where(reached, cuts, enough).min(axis=1, keepdims=True)
    return value(enough[:, 0])
