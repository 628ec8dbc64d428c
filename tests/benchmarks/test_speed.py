"""The benchmark's own parts. No test here passes or fails on a time."""

import io
import sys

import pytest

from benchmarks import speed, web
from helpers import explorers


def test_a_race_takes_turns_and_drops_the_warm_up(monkeypatch):
    now, order, costs = [0.0], [], iter([9, 9, 1, 5, 3, 5, 2, 7])

    def work(name):
        order.append(name)
        now[0] += next(costs)

    monkeypatch.setattr(speed.time, "perf_counter", lambda: now[0])
    assert speed.race(lambda: work("a"), lambda: work("b"), rounds=3) == [2000, 5000]
    assert order == ["a", "b"] * 4


@pytest.mark.slow
@pytest.mark.parametrize("name", web.EXPLORERS)
def test_every_timed_update_really_redraws(name, monkeypatch):
    made = getattr(explorers, name)()
    frames = [made._frame]

    def race(update, _fresh):
        for _ in range(2):
            update()
            frames.append(made._frame)
        return 1, 1

    monkeypatch.setattr(explorers, name, lambda: made)
    monkeypatch.setattr(speed, "race", race)
    speed.time_explorer(name)
    assert frames[0] != frames[1] != frames[2]


def test_the_tables_survive_a_windows_code_page(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), "cp1252"))
    monkeypatch.setitem(speed.PARTS, "mvn", lambda: speed.header("10⁶", "÷ Z"))
    speed.main(["mvn"])
    assert "| 10⁶ | ÷ Z |" in written.getvalue().decode("utf-8")


def test_an_unknown_part_is_refused(capsys):
    with pytest.raises(SystemExit):
        speed.main(["wbe"])
    assert "there is no part 'wbe'" in capsys.readouterr().err


def test_the_web_part_says_what_it_needs(monkeypatch, capsys):
    monkeypatch.delenv("SIMCOURSE_PYODIDE", raising=False)
    speed.main(["web"])
    assert "set SIMCOURSE_PYODIDE" in capsys.readouterr().out
