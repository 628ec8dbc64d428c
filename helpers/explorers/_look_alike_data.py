"""The explorer of lab B."""

from simcourse.widgets.explorer import Explorer


def gaussian_copula(*, size: int = 1000, seed: int = 0) -> Explorer:
    raise NotImplementedError
