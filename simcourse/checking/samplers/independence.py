"""Are the draws independent of each other? A histogram cannot tell."""

import numpy as np
from scipy import fft, stats

from simcourse.inputs.arrays import Array

from .fit import LEVEL, categories, related


def _columns(x: Array) -> Array:
    return x.reshape(len(x), -1).T


def is_sorted(x: Array) -> bool:
    """Tell whether some column never falls, or never rises."""
    return len(x) >= 20 and any(
        len(np.unique(column[:: 1 + len(x) // 1000])) > (1 if len(x) >= 2000 else 10)
        and any(np.all(way * np.diff(column) >= 0) for way in (1, -1))
        for column in _columns(x)
    )


def order_fault(x: Array) -> str | None:
    """Say how the draws of one call depend on each other or on their place, if they do."""
    if is_sorted(x):
        return "The draws come in sorted order, so they are not independent."
    for column in _columns(x) if len(x) >= 200 else []:  # these tests need a fair sample
        labels = categories(column, 10)
        centred = labels - labels.mean()
        if lag := _linked_lag(centred) or _linked_lag(np.abs(centred)):
            carried = " Is a running sum or mean returned, or a variable not reset in a loop?"
            fault = f"The draws are not independent: each is related to the one {lag} before it."
            return fault + carried * (lag == 1)
        if related(np.arange(len(x)) * min(20, len(x) // 100) // len(x), labels):
            return "The draws are not independent: their law changes along the array."
    return None


def _linked_lag(scores: Array) -> int:
    """Return a lag at which the scores are clearly correlated, or 0."""
    if np.ptp(scores) == 0:
        return 0
    n, z = len(scores), ((scores - scores.mean()) / scores.std()).astype(np.float32)
    lags = np.arange(1, 3 * n // 4 if n >= 2000 else 4)
    padded = fft.next_fast_len(2 * n, real=True)
    products = fft.irfft(np.abs(fft.rfft(z, padded)) ** 2, padded)
    strength = np.abs(products[lags]) / np.sqrt(n - lags)
    clear = np.flatnonzero(strength > stats.norm.isf(LEVEL / 2 / len(lags)))
    return int(lags[clear[0]]) if len(clear) else 0


def in_blocks(x: Array) -> bool:
    """Tell whether the sample is a few long runs, each of independent draws from its own law."""
    windows = categories(_columns(x)[0], 10)[: len(x) // 50 * 50].reshape(50, -1).astype(float)
    means = windows.mean(axis=1)
    rest = (windows - means[:, None]).ravel()
    jumps = np.sum(np.abs(np.diff(means)) > 6 * np.sqrt(2 * rest.var() / windows.shape[1]))
    return bool(1 <= jumps <= 10 and abs(rest[1:] @ rest[:-1]) < 0.15 * (rest @ rest))
