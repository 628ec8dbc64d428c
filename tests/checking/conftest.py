import pytest

from tests.catalogue import EXERCISES


@pytest.fixture
def scratch_name():
    yield "scratch"
    EXERCISES.pop("scratch", None)
