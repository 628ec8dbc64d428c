import pytest

from simcourse.checking.verdicts import EXERCISES


@pytest.fixture
def scratch_name():
    yield "scratch"
    EXERCISES.pop("scratch", None)
