"""Do separate calls behave as independent samples from one law?"""

import numpy as np

from simcourse.inputs.arrays import Array

from .fit import categories, related


def _labels(batches: list[Array]) -> list[Array]:
    """Return a table of labels for each coordinate, with one call in each row."""
    columns = np.concatenate(batches).reshape(len(batches) * len(batches[0]), -1).T
    return [categories(column, 8).reshape(len(batches), -1) for column in columns]


def calls_differ(batches: list[Array]) -> bool:
    """Tell whether separate calls have different laws, as when a parameter is drawn once."""
    return bool(batches) and any(
        related(np.indices(labels.shape)[0].ravel(), labels.ravel()) for labels in _labels(batches)
    )


def calls_linked(batches: list[Array]) -> bool:
    """Tell whether a draw is related to the one in the same place of the next call."""
    return bool(batches) and any(
        related(labels[:-1].ravel(), labels[1:].ravel()) for labels in _labels(batches)
    )


def moments_forced(batches: list[Array]) -> bool:
    """Tell whether every call has the same mean, or the same sd, in some coordinate."""
    x = np.array(batches)
    if not batches or np.all(x == np.rint(x)):  # counts can tie by chance
        return False
    means, sds = x.mean(axis=1), x.std(axis=1)
    return bool(np.any(np.minimum(np.ptp(means, 0), np.ptp(sds, 0)) < 1e-6 * sds.min(axis=0)))
