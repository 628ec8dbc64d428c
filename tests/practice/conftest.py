"""A small course of its own, a student's folder, and a calendar that a test turns."""

from datetime import UTC, datetime, timedelta

import pytest

from helpers.exercises import add_kind, add_lecture, add_pencil, pencil_exercise
from simcourse.checking import record, verdicts
from simcourse.practice import choosing, problems, progress
from tests.catalogue import EXERCISES, KINDS, LECTURES

ADDED = "The numbers are added."


def product(a, b):
    return pencil_exercise(
        a * b,
        tolerance=0,
        mistakes={ADDED: a + b},
        statement=f"What is {a} times {b}?",
        solution=f"It is {a * b}.",
    )


@pytest.fixture
def course(monkeypatch):
    """Lectures 8 and 9 stand in for the real ones, with two kinds of problem each."""
    for table in KINDS, LECTURES:
        for key in list(table):
            monkeypatch.delitem(table, key)
    for value, name in enumerate("abcd", 1):
        add_pencil(name, value, mistakes={ADDED: 10})
    add_lecture(8, {"First": ["d"]})
    add_lecture(9, {"Alone": ["a"], 'In <two> "parts"': ["b", "c"], "A proof": []})
    parameters = {"a": range(2, 30), "b": range(2, 30)}
    for name, lecture, revises in ("p", 8, ""), ("q", 8, "d"), ("r", 9, ""), ("s", 9, "a"):
        add_kind(name, product, parameters=parameters, lecture=lecture, revises=list(revises))
    yield
    KINDS.clear()
    LECTURES.clear()
    for name in "abcd":
        del EXERCISES[name]


@pytest.fixture
def restart(tmp_path, monkeypatch):
    """Keep the record in `tmp_path`. Calling this forgets all that a kernel holds."""

    def fresh_kernel():
        monkeypatch.setattr(record, "_RECORD", [record.Record(tmp_path)])

    fresh_kernel()
    return fresh_kernel


@pytest.fixture
def wait(monkeypatch):
    time = datetime(2030, 1, 1, tzinfo=UTC)

    def now():
        nonlocal time
        time += timedelta(seconds=1)
        return time

    def later(days):
        nonlocal time
        time += timedelta(days)

    for module in record, verdicts, problems, choosing, progress:
        monkeypatch.setattr(module, "now", now)
    return later
