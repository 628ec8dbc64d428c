"""The explorer of lab C."""

from simcourse.widgets.explorer import Explorer


def metropolis_steps(*, size: int = 1000, seed: int = 0) -> Explorer:
    raise NotImplementedError
