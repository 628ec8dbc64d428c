import pytest

from simcourse.checking.registry import EXERCISES
from simcourse.checking.slips import search


@pytest.fixture
def scratch_name():
    yield "scratch"
    EXERCISES.pop("scratch", None)


@pytest.fixture
def no_edits(monkeypatch):
    """Skip the search for a mending edit, which is slow, and changes no verdict."""
    monkeypatch.setattr(search, "PATIENCE", 0)
