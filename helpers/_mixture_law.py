"""A mixture's exact distribution: each probability is a weighted average of its components'."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from helpers._mixture_entropy import label_information
from helpers._mixture_numerics import expectation, quantile
from simcourse.inputs.arrays import Array, Seed
from simcourse.inputs.laws import Law


class Mixture:
    """A mixture, with the methods of a SciPy distribution such as ``stats.norm(0, 1)``."""

    def __init__(self, weights: Array, laws: list[Law], eps: float, sampler: Any) -> None:
        self.weights = weights / weights.sum()
        self.components = [law.scipy for law in laws]
        parts = list(_flattened(self.weights, laws))
        self._w = np.array([w for w, _ in parts])
        self._laws = [law for _, law in parts]
        self._eps = eps
        self._sampler = sampler

    def __repr__(self) -> str:
        weights = ", ".join(f"{w:.3g}" for w in self.weights)
        return f"<mixture with weights {weights}, mean {self.mean():.4g} and sd {self.std():.4g}>"

    def _average(self, value: Callable[[Law], Any]) -> Any:
        total = sum(w * value(law) for w, law in zip(self._w, self._laws, strict=True))
        return total / sum(self._w)  # so that a cdf ends at exactly 1

    def _log_average(self, log: Callable[[Law], Any]) -> Any:
        with np.errstate(all="ignore"):
            terms = [np.log(w) + log(law) for w, law in zip(self._w, self._laws, strict=True)]
            return np.logaddexp.reduce(terms)

    def _log_tail(self, name: str, x: ArrayLike, rest: Array) -> Any:
        small = self._log_average(lambda law: law.log_tail(name, x))
        return np.where(rest < 0.5, np.log1p(-np.minimum(rest, 0.5)), small)[()] + 0.0

    def cdf(self, x: ArrayLike) -> Any:
        """Return P(X ≤ x)."""
        return self._average(lambda law: law.at("cdf", x))

    def sf(self, x: ArrayLike) -> Any:
        """Return P(X > x), with full precision far out in the tail."""
        return self._average(lambda law: law.at("sf", x))

    def logcdf(self, x: ArrayLike) -> Any:
        return self._log_tail("logcdf", x, self.sf(x))

    def logsf(self, x: ArrayLike) -> Any:
        return self._log_tail("logsf", x, self.cdf(x))

    def ppf(self, q: ArrayLike) -> Any:
        """Return the quantile: the smallest x with P(X ≤ x) ≥ q."""
        return quantile(self._w, self._laws, q, self._eps, upper=False)

    def isf(self, q: ArrayLike) -> Any:
        """Return the smallest x with P(X > x) ≤ q."""
        return quantile(self._w, self._laws, q, self._eps, upper=True)

    def median(self) -> float:
        return float(self.ppf(0.5))

    def interval(self, confidence: ArrayLike) -> tuple[Any, Any]:
        """Return the ends of a range with this probability, and equal tails."""
        tail = (1 - np.asarray(confidence)) / 2
        if np.any((tail < 0) | (tail > 0.5)):
            raise ValueError(f"confidence must lie between 0 and 1, not {confidence!r}.")
        return self.ppf(tail), self.isf(tail)

    def support(self) -> tuple[float, float]:
        return min(law.low for law in self._laws), max(law.high for law in self._laws)

    def mean(self) -> float:
        with np.errstate(all="ignore"):  # SciPy divides by the variance, which may be 0
            return float(self._average(lambda law: law.scipy.mean()))

    def var(self) -> float:
        """Return the variance within the components plus the variance between their means."""
        with np.errstate(all="ignore"):
            means, variances = np.transpose([law.moments() for law in self._laws])
            total = float(self._w @ (variances + (means - self._w @ means) ** 2))
        return math.inf if np.isinf(variances).any() else total

    def std(self) -> float:
        return math.sqrt(self.var())

    def moment(self, order: int) -> float:
        """Return the mean of X to this power."""
        with np.errstate(all="ignore"):
            return float(self._average(lambda law: law.scipy.moment(order)))

    def stats(self, moments: str = "mv") -> Any:
        """Return those named of the mean, variance, skewness and excess kurtosis: "mvsk"."""
        found = {"m": self.mean(), "v": np.float64(self.var())}
        if set(moments) & set("sk"):
            with np.errstate(all="ignore"):
                mean, v, third, fourth = np.transpose([law.central() for law in self._laws])
                d = mean - found["m"]
                found["s"] = self._w @ (third + 3 * d * v + d**3) / found["v"] ** 1.5
                fourth += 4 * d * np.nan_to_num(third) + 6 * d**2 * v + d**4
                found["k"] = self._w @ fourth / found["v"] ** 2 - 3
        chosen = tuple(value for key, value in found.items() if key in moments)
        return chosen[0] if len(chosen) == 1 else chosen

    def expect(
        self, func: Any = None, lb: Any = None, ub: Any = None, conditional: bool = False, **kw: Any
    ) -> float:
        """Return the mean of func(X) over lb ≤ X ≤ ub, or if `conditional`, given that."""
        ends = -np.inf if lb is None else lb, np.inf if ub is None else ub
        total = self._average(lambda law: expectation(law, func or np.positive, *ends, **kw))
        return float(np.divide(total, self.expect(np.ones_like, lb, ub) if conditional else 1))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Seed = None) -> Any:
        """Draw as `sample_mixture` does."""
        shape: Any = () if size is None else size
        count = math.prod(shape) if np.ndim(shape) else shape
        x = self._sampler(self.weights, self.components, count, rng=random_state)
        return x.reshape(shape)[()] if np.ndim(shape) else x


class ContinuousMixture(Mixture):
    def pdf(self, x: ArrayLike) -> Any:
        return self._average(lambda law: law.at("pdf", x))

    def logpdf(self, x: ArrayLike) -> Any:
        return self._log_average(lambda law: law.at("logpdf", x))

    def entropy(self) -> float:
        """Return the components' own entropy, plus what X tells of which one it came from."""
        with np.errstate(all="ignore"):
            own = self._average(lambda law: law.scipy.entropy())
            return float(own + label_information(self._w, self._laws))


class DiscreteMixture(Mixture):
    def pmf(self, k: ArrayLike) -> Any:
        return self._average(lambda law: law.at("pmf", k))

    def logpmf(self, k: ArrayLike) -> Any:
        return self._log_average(lambda law: law.at("logpmf", k))

    def entropy(self) -> float:
        return -self.expect(self.logpmf)


def _flattened(weights: Array, laws: list[Law]) -> Iterator[tuple[float, Law]]:
    """Yield the distributions that have any weight, with a mixture among them taken apart."""
    for w, law in zip(weights, laws, strict=True):
        if parts := getattr(law.scipy, "components", None):
            yield from _flattened(w * law.scipy.weights, [Law(part) for part in parts])
        elif w > 0:
            yield w, law
