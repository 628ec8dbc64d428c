"""The machinery that serves the course. All of it is private: notebooks reach it by `helpers`.

It knows no lecture. `checking.catalogue` loads the problem bank by its name, and nothing else here
imports the bank or `helpers`.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 (a clone is run by whatever Python a student has)
    raise ImportError(f"The course needs Python 3.11 or newer, not {sys.version.split()[0]}.")
