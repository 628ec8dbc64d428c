"""The explorer of lab D."""

from simcourse.widgets.explorer import Explorer


def em_steps(*, size: int = 1000, seed: int = 0) -> Explorer:
    raise NotImplementedError
