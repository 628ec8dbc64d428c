"""The explorer of lab A."""

from simcourse.widgets.explorer import Explorer


def importance_weights(*, size: int = 1000, seed: int = 0) -> Explorer:
    raise NotImplementedError
