"""The explorer of lab E."""

from simcourse.widgets.explorer import Explorer


def power_curve(*, size: int = 1000, seed: int = 0) -> Explorer:
    raise NotImplementedError
