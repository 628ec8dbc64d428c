"""Refuse libraries that are too old. pip does so at an install, but a clone has had none."""

import numpy
import scipy

OLDEST = {numpy: (2, 0), scipy: (1, 14)}  # as in pyproject.toml


def require_libraries() -> None:
    for library, (major, minor) in OLDEST.items():
        if tuple(map(int, library.__version__.split(".")[:2])) < (major, minor):
            raise ImportError(
                f"The course needs {library.__name__} {major}.{minor} or newer, but this Python "
                f"has {library.__version__}. Upgrade it, and restart the kernel. Or run `python "
                "course.py` in the course's folder, which leaves this Python as it is."
            )
