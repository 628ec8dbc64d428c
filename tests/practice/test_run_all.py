"""The revision notebook in a real kernel, on real kinds: only what a student does counts."""

import os
import shutil

import pytest
from jupyter_client.manager import start_new_kernel

from simcourse import notebook as nb
from simcourse.checking import record
from simcourse.pages.reading import read
from simcourse.practice.history import attempts
from tests.course_files import ROOT
from tests.promises.released import HERE

pytestmark = pytest.mark.slow

REVISION = read(ROOT / "notebooks" / nb.REVISION)
SET_UP = nb.source(nb.setup_cell(REVISION))
RIGHT = "problem.check(*problem._exercise.parts.values())"
WAITS = "it has done nothing"


class Student:
    def __init__(self, folder):
        self.folder, self.manager = folder, None
        self.restart()

    def restart(self):
        self.leave()
        environment = os.environ | {"SIMCOURSE_RECORD": "", "PYTHONPATH": str(ROOT)}
        self.manager, self.client = start_new_kernel(cwd=self.folder, env=environment)
        self.run(SET_UP)

    def leave(self):
        if self.manager:
            self.client.stop_channels()
            self.manager.shutdown_kernel(now=True)

    def run(self, *cells):
        """Run cells in turn, and return all that they show."""
        shown = []

        def keep(message):
            content = message["content"]
            shown.append(content.get("text") or content.get("data", {}).get("text/plain", ""))

        for cell in cells:
            reply = self.client.execute_interactive(cell, output_hook=keep)
            assert reply["content"]["status"] == "ok", reply["content"]
        return "\n".join(shown)

    def events(self):
        return [entry.event for entry in record.Record(self.folder).entries()]

    def attempts(self):
        return [entry.event for entry in attempts(record.Record(self.folder).entries())]


@pytest.fixture
def student(tmp_path):
    (folder := tmp_path / "course").mkdir()
    (folder / nb.REVISION).write_text("{}")
    yield (student := Student(folder))
    student.leave()


@pytest.mark.parametrize(
    ("left", "event"),
    [("problem.solution()", "solution"), ("problem.skip()", "skipped"), (RIGHT, "passed")],
)
def test_a_cell_that_is_left_does_nothing_to_the_next_problem(student, left, event):
    cells = [SET_UP, "problem = practice('two_waits')", "problem.check(...)", left]
    assert WAITS not in student.run(*cells)
    for _ in range(2):
        assert WAITS in student.run(*cells)
        student.restart()
    cells[1] = "problem = practice(3)"
    for _ in range(2):
        assert WAITS in student.run(*cells)
    assert student.events() == ["set", event, "set", "set"]
    assert WAITS not in student.run(left)
    assert student.events()[-1] == event


def test_a_wrong_answer_is_one_miss_however_often_it_is_run(student):
    cells = "problem = practice('two_waits')", "problem.check(3, 18)"
    for _ in range(3):
        assert "not right yet" in student.run(*cells)
    student.run(RIGHT)
    assert "not right yet" not in student.run(*cells)
    assert student.events() == ["set", "wrong", "passed", "set"]


def test_a_cell_that_sets_and_checks_does_not_check_the_next_problem(student):
    cell = f"problem = practice('two_waits')\n{RIGHT}"
    student.run(cell, cell)
    assert student.attempts() == ["passed"]


def test_a_loop_may_work_many_problems(student):
    assert WAITS not in student.run("for k in range(3): print(practice(4, seed=k).solution())")


def test_a_cell_that_is_left_from_an_earlier_release_waits_too(student, tmp_path):
    shutil.unpack_archive(HERE / "5d6ab9f/stored.zip", tmp_path / "old")
    shutil.copytree(tmp_path / "old/my-record", student.folder / "my-record")
    with (student.folder / "my-record/more.txt").open("w") as file:
        file.write(record.Entry("long_call", "solution", record.now(), seed="1").line())
    before = student.attempts()
    assert WAITS in student.run("problem = practice(3)", "problem.solution()")
    assert student.attempts() == before


def test_a_sampler_may_use_numpy_and_an_error_is_no_miss(student):
    student.run("problem = practice('squared_errors')")
    assert "NameError" in student.run("problem.check(lambda size, rng: nmupy.ones(size))")
    assert student.attempts() == []
    assert "Error" not in student.run("problem.check(lambda size, rng: np.exp(rng.random(size)))")
    assert student.attempts() == ["wrong"]


@pytest.mark.skipif(os.name == "nt", reason="renames a folder that is in use")
def test_a_verdict_is_kept_after_a_change_of_folder_or_a_renaming(student, tmp_path):
    student.run("import os; os.chdir('..')", "problem = practice('two_waits')", RIGHT)
    student.run("os.chdir('course')", "problem = practice('long_call')")
    student.folder = student.folder.rename(tmp_path / "renamed")
    student.run(f"{RIGHT}  # again")
    assert student.attempts() == ["passed", "passed"]
