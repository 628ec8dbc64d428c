"""In whatever order hand-ins, edits, regrades and interruptions come, the marks are the same."""

import random
import shutil

import pytest

from simcourse import files
from tests.homework.classroom import decide, edit_grades, grades

pytestmark = pytest.mark.slow

STUDENTS = "al", "bo", "cy"
ANSWERS = "a * b", "a + b"  # each is right under one of the two keys


class Term:
    """Acts as students and an instructor do, and keeps its own account of what is due."""

    def __init__(self, week, rng, monkeypatch):
        self.week, self.rng, self.monkeypatch = week, rng, monkeypatch
        self.answers, self.points, self.penalties, self.dropped = {}, {}, {}, set()
        self.key, self.handed_out = ANSWERS[0], week.sheet.read_text()
        self.export = week.export("ID\n" + "\n".join(STUDENTS))

    def hand_in(self):
        file = f"{self.rng.choice(STUDENTS)}-{self.rng.choice('112')}.ipynb"
        self.answers[file] = self.rng.choice(ANSWERS)
        self.week.hand_in(file, file[:2], product=self.answers[file])

    def mend_the_key(self):
        self.key = ANSWERS[self.key == ANSWERS[0]]
        swapped = self.handed_out.replace("a * b, tol", "a + b, tol")
        swapped = swapped.replace(": a + b},\\n", ": a * b},\\n")
        self.week.sheet.write_text(self.handed_out if self.key == ANSWERS[0] else swapped)

    def edit_the_grades(self):
        rows = grades(self.week.out / "grades.csv")
        file = self.rng.choice(list(rows))
        if len(rows) > 1 and self.rng.random() < 0.3:
            self.dropped.add(file)
            edit_grades(self.week.out, {file: None})
        else:  # a value that no cell has had, or it would not be an edit
            self.points[file] = self.rng.randrange(1, 200, 2) / 100
            edit_grades(self.week.out, {file: {"product": self.points[file]}})
        self.mark(self.rng.choice([None, *range(1, 12)]))

    def decide(self):
        student = self.rng.choice(STUDENTS)
        decide(self.week.out, student=student, penalty=self.penalties.setdefault(student, 1))

    def interrupt(self):
        self.mark(self.rng.randrange(1, 16))

    def mark(self, writes=None):
        """Mark, but stop at that many writes of a file."""
        draft, left = files._draft, iter(range(writes or 10**9, 0, -1))

        def failing(path, content):
            if next(left, 1) == 1:
                raise KeyboardInterrupt
            return draft(path, content)

        with self.monkeypatch.context() as patch:
            patch.setattr(files, "_draft", failing)
            assert self.week.mark(*self.export) in ([0, 130] if writes else [0])

    def due(self, student):
        own = [file for file in self.answers if file[:2] == student and file not in self.dropped]
        if len(own) != 1:
            return ""
        product = self.points.get(own[0], 2 * (self.answers[own[0]] == self.key))
        return f"{product + 3 - self.penalties.get(student, 0):g}"


@pytest.mark.parametrize("seed", range(6))
def test_the_gradebook_is_that_of_one_fresh_run(week, seed, monkeypatch, tmp_path):
    term = Term(week, rng := random.Random(seed), monkeypatch)
    term.hand_in()
    term.mark()
    acts = [term.hand_in, term.mend_the_key, term.edit_the_grades, term.decide, term.interrupt]
    for act in rng.choices([*acts, term.mark], [3, 1, 3, 1, 2, 1], k=25):
        act()
    term.mark()
    assert week.book() == {student: term.due(student) for student in STUDENTS}
    (fresh := tmp_path / "fresh").mkdir()
    shutil.copy(week.out / "decisions.csv", fresh)
    assert week.mark(*term.export, out=fresh) == 0
    for name in "gradebook.csv", "grades.csv", "feedback.zip", "report.html":
        assert (fresh / name).read_bytes() == (week.out / name).read_bytes(), name
