"""One face for SciPy's two families of distributions, for the plots and the checker."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, brief

QUARTILES = np.array([0.25, 0.5, 0.75])  # what stands in for the moments of a law without any


@dataclass(frozen=True)
class Law:
    """A law on the line: 0 with probability `p_zero`, and otherwise `scipy`."""

    scipy: Any
    p_zero: float = 0.0

    def __post_init__(self) -> None:
        try:
            valid = self.low <= self.high and math.isfinite(self.cdf(0))
        except (AttributeError, TypeError, ValueError):
            raise TypeError(
                "law must be a SciPy distribution of one variable, with its parameters, such as "
                f"stats.norm(0, 1), not {brief(self.scipy)}."
            ) from None
        if not valid:
            raise ValueError("law has parameters that SciPy rejects. Check their signs and ranges.")

    @property
    def discrete(self) -> bool:
        # The newer family gives every law a pmf, and does not export its base classes.
        kind = type(getattr(self.scipy, "dist", self.scipy))
        return any("discrete" in base.__name__.lower() for base in kind.__mro__)

    @property
    def low(self) -> float:
        return float(self.scipy.support()[0])

    @property
    def high(self) -> float:
        return float(self.scipy.support()[1])

    def some_values(self) -> Array:
        """Return enough of a discrete law's values, in order, to show how all are spaced."""
        if parts := getattr(self.scipy, "components", None):
            return np.unique(np.concatenate([Law(part).some_values() for part in parts]))
        table = getattr(getattr(self.scipy, "dist", self.scipy), "xk", None)
        if table is not None:  # from rv_discrete(values=...), perhaps shifted
            return np.asarray(table - table[0] + self.low)
        first = self.low if math.isfinite(self.low) else float(self.quantile(0.5))
        return first + np.arange(1 + (self.high > first))

    def pdf(self, x: ArrayLike) -> Array:
        return np.asarray((1 - self.p_zero) * self.scipy.pdf(x))

    def cdf(self, x: ArrayLike) -> Array:
        # The newer discrete laws interpolate between whole numbers.
        rest = self.scipy.cdf(np.floor(x) if self.discrete and hasattr(self.scipy, "icdf") else x)
        return np.asarray(self.p_zero * (np.asarray(x) >= 0) + (1 - self.p_zero) * rest)

    def quantile(self, p: ArrayLike) -> Array:
        below_zero = (1 - self.p_zero) * self.scipy.cdf(0)
        rest = (p - np.clip(np.asarray(p) - below_zero, 0, self.p_zero)) / (1 - self.p_zero)
        invert = getattr(self.scipy, "ppf", None) or self.scipy.icdf
        at_zero = (below_zero < p) & (p <= below_zero + self.p_zero)
        return np.where(at_zero, 0, invert(rest))

    def moments(self) -> tuple[float, float]:
        """Return the mean and variance, which may be NaN or infinite."""
        mean = float(self.scipy.mean())
        variance = float((getattr(self.scipy, "var", None) or self.scipy.variance)())
        kept = 1 - self.p_zero
        return kept * mean, kept * variance + (self.p_zero and kept * self.p_zero * mean**2)
