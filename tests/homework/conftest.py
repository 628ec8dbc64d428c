import json
from copy import deepcopy

import pytest

from simcourse.homework import hand_ins, report
from tests.catalogue import KINDS
from tests.homework.classroom import Copy, numbers, run, set_sheet

_RUNS = {}


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    yield set_sheet(tmp_path_factory.mktemp("instructor"), "--title", "Week one")
    del KINDS["product"], KINDS["wait"], KINDS["pair"]


class Week:
    """A sheet of 2 points for a product and 1 + 2 for a pair, with its folders."""

    def __init__(self, folder, sheet):
        self.sheet, self.handed_in, self.out = folder / "week1.ipynb", folder / "in", folder / "out"
        self.sheet.write_bytes(sheet.read_bytes())
        self._handed_out, self.kinds = sheet, sheet.with_name("own.py")
        self.handed_in.mkdir()

    def hand_in(self, file, student_id, product="a * b", pair="[a + b, a - b]", more=()):
        mine = Copy(self._handed_out)
        mine.cell("student_id =")["source"][0] = f'student_id = "{student_id}"\n'
        for k, (label, answer) in enumerate([("product", product), ("pair", pair)], 1):
            given = numbers(student_id or "nobody", label)[:2]
            mine.set(f"answer_{k} =", f"a, b = {given}\nanswer_{k} = {answer}")
        mine.cells += more
        (self.handed_in / file).parent.mkdir(exist_ok=True)
        (self.handed_in / file).write_text(mine.text())

    def export(self, text, encoding="utf-8"):
        (path := self.out.with_name("export.csv")).write_bytes(text.encode(encoding))
        return "--gradebook", path

    def mark(self, *more, out=None):
        return run("mark", self.sheet, self.handed_in, out or self.out, *more)

    def book(self, out=None):
        """Return the last cell of each row of the gradebook, by its first."""
        lines = ((out or self.out) / "gradebook.csv").read_text("utf-8").splitlines()[1:]
        return {line.split(",")[0]: line.split(",")[-1] for line in lines}


@pytest.fixture(scope="session")
def pencil_sheet(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pencil")
    return set_sheet(folder, "--title", "Week one", problems=["product:2", "pair:1+2"])


@pytest.fixture
def week(tmp_path, pencil_sheet, sheet, monkeypatch):
    """Each notebook runs in a real kernel, but only once in all these tests. No chart is drawn."""
    really = hand_ins.run_afresh

    def once(assignment, notebook, student_id, limits):
        key = assignment.preamble, json.dumps(notebook), student_id
        if key not in _RUNS:
            _RUNS[key] = really(assignment, notebook, student_id, limits)
        return deepcopy(_RUNS[key])

    monkeypatch.setattr(hand_ins, "run_afresh", once)
    monkeypatch.setattr(report, "_picture", lambda _: "")
    return Week(tmp_path, pencil_sheet)
