"""The notebooks of every release run on today's helpers, and their solutions pass."""

import re

import pytest

from simcourse.notebook import REVISION
from tests.promises.released import NOTEBOOKS, SOURCES, notebook, outputs, verdicts


@pytest.mark.slow
@pytest.mark.parametrize(("release", "name"), NOTEBOOKS)
def test_it_runs_and_only_the_solutions_pass(release, name):
    code = "\n".join(source for _, kind, source in SOURCES[release][name] if kind == "code")
    exercises = re.findall(r'^check\("(\w+)"', code, re.MULTILINE)
    found = verdicts(outputs(notebook(release, name), draw=True))
    if name == REVISION:  # whose one check is of a practice problem
        assert list(found.values()) == [False]
    else:
        assert {found[exercise] for exercise in exercises} == {name.startswith("solutions/")}
