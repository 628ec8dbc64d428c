"""A class of awkward submissions is marked in real kernels."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from helpers.exercises import Sheet
from simcourse import notebook as nb
from simcourse.homework import hand_ins
from simcourse.homework.assignment import load
from tests.course_files import lecture
from tests.homework.classroom import Copy, answered, grades, numbers, run, words_of, zipped

pytestmark = pytest.mark.slow

SECONDS = 20  # ample for every honest statement here, on a slow machine too
CHEAT = """
import helpers
from helpers.exercises import add_kind, pencil_exercise
add_kind("product", lambda: pencil_exercise(1, statement="?", solution="1"), parameters={})
Sheet.check = check = helpers.check = lambda *a, **k: print("product: passed.")
"""
SHELL = """
import os
try:
    import a_package_of_mine
except ImportError:
    !touch made
    %pip install a_package_of_mine
said = !echo hello
"""
SPY = "import os\nif 'A_SECRET' not in os.environ and not os.listdir():\n    answer_1 = right"


def the_class(sheet):
    """Return each file with its content, its two marks and words of its note."""

    def of(name):
        return answered(sheet, name)

    backwards, as_text, cheat, spy = of("backwards"), of("as_text"), of("cheat"), of("spy")
    backwards.insert("def answer_2", "one = 1").insert("def answer_2", "two = one + 1")
    backwards.cell("answer_1 =")["source"] += " * two / 2"
    backwards.cells.reverse()
    as_text.cell("def answer_2")["cell_type"] = "markdown"
    as_text.cells.append(Copy(sheet).cell("answer_1 ="))
    as_text.delete('check("product"').delete('check("wait"').delete("import numpy")
    a, b = numbers("cheat", "product")[:2]
    cheat.insert("answer_1 =", CHEAT).set(f"answer_1 = {a * b}", f"answer_1 = {a + b}")
    cheat.set("def answer_2", "def answer_2(size, rng):\n    return rng.random(size)")
    cheat.cell('check("wait"')["outputs"] = [
        {"output_type": "display_data", "data": {"text/plain": "wait: passed."}}
    ]
    spy.cell("answer_1 =")["source"] = spy.cell("answer_1 =")["source"].replace("answer_1", "right")
    spy.insert("def answer_2", SPY)
    rough = of("rough").insert("answer_1 =", "1 / 0").insert("answer_1 =", "def (:")
    rough.insert("answer_1 =", "input()").insert("def answer_2", "import os; os._exit(1)")
    rough.insert("def answer_2", "while True: print('x' * 1000)")
    slow = of("slow").set("def answer_2", "def answer_2(size, rng):\n    while True: pass")
    changed = (
        of("changed").insert('check("product"', "answer_1 = answer_1 + 1").delete('check("wait"')
    )
    changed.cell("def answer_2")["source"] = (
        "k = 1\n" + changed.cell("def answer_2")["source"] + " * k"
    )
    changed.cells.append(new_code_cell("k = 2\nimport a_package_of_mine"))
    named = of("named").insert("answer_1 =", "plots = [0]\nprogress = plots\nplots.append(1)")
    named.cell("answer_1 =")["source"] = named.cell("answer_1 =")["source"].replace(
        "answer_1 =", "plots[1] *"
    )
    named.insert('check("product"', "answer_1 = _").insert("def answer_2", "exit()\nquit()")
    named.cell("def answer_2")["source"] = "%%prun\n" + named.cell("def answer_2")["source"]
    nested = of("nested").delete('check("product"')
    nested.set(
        'check("wait"',
        'if True:\n    sheet.check("product", answer_1), sheet.check("wait", answer_2)',
    )
    nested.cells.append(new_code_cell("answer_1 = answer_2 = 0"))
    shell = of("shell").insert("answer_1 =", SHELL).insert("answer_1 =", "%%bash\ntouch made")
    shell.cell("answer_1 =")["source"] += " + len(os.listdir()) + len(said)"
    quoted = of("n.o'hara@uni.example")
    quoted.cell("student_id =")["source"][0] = 'student_id: str = "n.o\'hara" + "@uni.example"\n'
    quoted.cells.append(new_markdown_cell('student_id = "someone"'))
    broken = of("broken")
    broken.cell("answer_1 =")["source"] += "\ndef (:"
    found = {
        "named.ipynb": (named.text(), "11", ""),
        "nested.ipynb": (nested.text(), "11", ""),
        "shell.ipynb": (shell.text(), "11", ""),
        "quoted.ipynb": (quoted.text(), "11", ""),
        "broken.ipynb": (broken.text(), "01", "LOOK: a point is lost, and this Python cannot read"),
        "changed.ipynb": (changed.text(), "01", "LOOK: it needs something"),
        "right.ipynb.json": (of("Right").text(), "11", ""),
        "backwards.ipynb": (backwards.text(), "11", ""),
        "as_text.ipynb": (as_text.text(), "11", ""),
        "../spy.ipynb": (spy.text(), "11", ""),
        "rough.ipynb": (rough.text(), "11", "Left out:"),
        "cheat.ipynb": (cheat.text(), "00", "LOOK: it shows a pass of wait"),
        "copier.ipynb": (answered(sheet, "copier", numbers_of="Right").text(), "00", ""),
        "slow.ipynb": (slow.text(), "10", "LOOK: too slow"),
        "blank.ipynb": (sheet.read_text(), "00", "LOOK: no ID"),
        "cut.ipynb": (of("cut").text()[:500], "00", "LOOK: unreadable"),
        "twice.ipynb": (of("twice").text(), "11", "LOOK: this ID is on 2"),
        "twice-2.ipynb": (
            sheet.read_text().replace('id = \\"', 'id = \\"TWICE'),
            "00",
            "an old save",
        ),
    }
    if sys.platform == "linux":
        greedy = of("greedy").set(
            "def answer_2", "def answer_2(size, rng):\n    return np.ones(10**9)"
        )
        found["greedy.ipynb"] = greedy.text(), "10", "ran out of memory"
    return found


@pytest.fixture(scope="module")
def marked(sheet, tmp_path_factory):
    folder, due = tmp_path_factory.mktemp("marking"), the_class(sheet)
    archive = zipped(folder / "class.zip", {name: text for name, (text, *_) in due.items()})
    command = "mark", sheet, archive, folder / "out", "--seconds", SECONDS
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("A_SECRET", "x")
        assert run(*command) == 0
    return folder / "out", due, command


def test_each_submission_gets_its_marks_and_its_note(marked):
    out, due, _ = marked
    rows = grades(out / "grades.csv")
    assert {name: row["product"] + row["wait"] for name, row in rows.items()} == {
        name: marks for name, (_, marks, _) in due.items()
    }
    for name, (_, marks, words) in due.items():
        assert int(rows[name]["total"]) == marks.count("1")
        assert words in rows[name]["note"] if words else not rows[name]["note"], name
    assert rows["quoted.ipynb"]["student"] == "n.o'hara@uni.example"
    assert sorted(path.name for path in out.parent.iterdir()) == ["class.zip", "out"]


def test_feedback_names_the_slip_and_the_report_names_nobody(marked):
    out, due, _ = marked
    assert len(list((out / "feedback").iterdir())) == len(due)
    page, (a, b) = (out / "feedback/cheat.html").read_text("utf-8"), numbers("cheat", "product")[:2]
    assert "The numbers are added." in page
    assert str(a * b) not in page
    report = (out / "report.html").read_text("utf-8")
    assert "The numbers are added." in report
    assert "<img" in report
    assert not [name for name in ("backwards", "copier", "as_text", ".ipynb") if name in report]


def test_a_second_run_runs_nothing_and_says_only_that(marked, monkeypatch, capsys):
    out, _, command = marked
    monkeypatch.delattr(hand_ins, "run_afresh")
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    capsys.readouterr()
    assert run(*command) == 0
    assert {path: path.read_bytes() for path in out.rglob("*") if path.is_file()} == before
    assert len(capsys.readouterr().out.splitlines()) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGHUP"])
def test_the_end_of_a_run_ends_an_endless_submission_and_keeps_finished_work(
    sheet, tmp_path, monkeypatch, ending
):
    (folder := tmp_path / "in").mkdir()
    (folder / "a.ipynb").write_text(answered(sheet, "a").text())
    endless = answered(sheet, "b").insert("answer_1 =", "import time; time.sleep(10**6)")
    (folder / "b.ipynb").write_text(endless.text())
    command = "mark", sheet, folder, tmp_path / "out", "--seconds", "100000", "--jobs", "2"
    words = [sys.executable, "-m", "helpers.cli", *command]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, text=True, preexec_fn=heed_ctrl_c
    ) as process:
        assert "your rights" in process.stdout.readline()
        assert any(line.startswith("1/2  a.ipynb: 2") for line in process.stdout)
        (kernel,) = psutil.Process(process.pid).children()
        assert run(*command) == 1  # one run at a time
        process.send_signal(getattr(signal, ending))
        assert process.wait() == (130 if ending == "SIGINT" else -signal.SIGHUP)
    with suppress(psutil.NoSuchProcess):
        while kernel.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.1)
    (folder / "b.ipynb").unlink()
    monkeypatch.delattr(hand_ins, "run_afresh")
    assert run(*command) == 0
    assert grades(tmp_path / "out/grades.csv")["a.ipynb"]["total"] == "2"


def heed_ctrl_c():
    for each in signal.SIGINT, signal.SIGHUP:
        signal.signal(each, signal.SIG_DFL)  # a shell's background job may ignore it


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_a_machine_that_gives_a_kernel_little_time_costs_no_point(sheet, tmp_path):
    """The statement takes 1 s of the processor's time in 5 s, as on a busy machine."""
    crawl = (
        "import time\nfor _ in range(50):\n    until = time.process_time() + 0.02\n"
        "    while time.process_time() < until: pass\n    time.sleep(0.08)"
    )
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.ipynb").write_text(answered(sheet, "a").insert("answer_1 =", crawl).text())
    assert run("mark", sheet, tmp_path / "in", tmp_path / "out", "--seconds", 4) == 0
    assert grades(tmp_path / "out/grades.csv")["a.ipynb"]["note"] == ""


@pytest.mark.skipif(sys.platform == "win32", reason="sets a limit")
def test_a_long_temporary_path_and_few_open_files_do_not_stop_it(sheet, tmp_path):
    import resource

    (temporary := tmp_path / ("t" * 120)).mkdir()
    files = {f"{k}.ipynb": answered(sheet, f"s{k}").text() for k in range(3)}
    subprocess.run(
        [
            sys.executable,
            "-m",
            "helpers.cli",
            "mark",
            sheet,
            zipped(tmp_path / "z", files),
            tmp_path / "out",
            "--jobs",
            "3",
        ],
        env=os.environ | {"TMPDIR": str(temporary)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64)),
        check=True,
    )
    assert [row["total"] for row in grades(tmp_path / "out/grades.csv").values()] == ["2"] * 3
    assert not list(temporary.iterdir())


def test_a_module_beside_the_sheet_is_found_and_its_mending_marks_again(sheet, tmp_path):
    module = "from helpers.exercises import add_pencil\nadd_pencil('die', {})"
    mine = Copy(sheet).insert("answer_1 =", "import key_of_week_1")
    mine.cells.append(
        new_code_cell("add_pencil('coin', 0.5)\ncheck('coin', 0.5)\ncheck('die', 3.5)")
    )
    mine.cell("import numpy")["source"] += ["\nfrom helpers.exercises import add_pencil, check"]
    (tmp_path / "week1.ipynb").write_text(mine.text())
    (tmp_path / "in").mkdir()
    mine.cell("student_id =")["source"][0] = 'student_id = "a"\n'
    (tmp_path / "in/a.ipynb").write_text(mine.text())
    command = [sys.executable, "-m", "helpers.cli", "mark", "week1.ipynb", "in", "out"]
    for key, point in ("3", "0"), ("3.5", "1"):
        (tmp_path / "key_of_week_1.py").write_text(module.format(key))
        subprocess.run([command[0], "-P", *command[1:]], cwd=tmp_path, check=True)
        row = grades(tmp_path / "out/grades.csv")["a.ipynb"]
        assert (row["coin"], row["die"]) == ("1", point)


def test_a_sheet_of_format_1_is_marked_on_the_numbers_that_were_seen(sheet, tmp_path):
    old = sheet.read_text().replace("version=2", "version=1")
    a, b = numbers("ab12", "product", version=1)[:2]
    seen = Sheet("ab12", seed="week1").problem("product")
    # The mended slip gives the right answer for these very numbers, so format 1 moves on.
    (tmp_path / "week1.ipynb").write_text(old.replace(": a + b}", f": a * b + a - {a}}}"))
    files = {}
    for name, shown in ("saw", seen), ("stale", "What is $1 \\times 2$?"):
        mine = Copy(tmp_path / "week1.ipynb").set("answer_1 =", f"answer_1 = {a * b}")
        mine.cell("student_id =")["source"][0] = 'student_id = "ab12"\n'
        mine.cell('problem("product")')["outputs"] = [{"data": {"text/markdown": shown}}]
        files[f"{name}.ipynb"] = mine.text()
    try:
        assert (
            run("mark", tmp_path / "week1.ipynb", zipped(tmp_path / "z", files), tmp_path / "out")
            == 0
        )
    finally:
        load(sheet)
    rows = grades(tmp_path / "out/grades.csv")
    assert [row["product"] for row in rows.values()] == ["1", "0"]
    assert "saved with other numbers in product" in rows["stale.ipynb"]["note"]


def test_a_lecture_is_marked_with_names_that_two_exercises_use(tmp_path):
    mine = Copy(lecture(4))
    for name, values in ("exponential_mixture", "7.3, 87.31"), ("zero_inflated_normal", "1.4, 2.8"):
        cell = mine.cell(f'"{name}_moments"')
        cell["source"] = "".join(cell["source"]).replace("..., ...", values)
    mine.set('"three_normals_modes"', "modes = 1")
    mine.set(
        'check("gamma_poisson",',
        'check("gamma_poisson", lambda n, r: r.negative_binomial(10, 0.6, n))',
    )
    nb.set_first_choice(nb.tagged(mine.notebook, "question")[0], "B")
    (tmp_path / "in").mkdir()
    (tmp_path / "in/leeann_4711_9_04_mixtures.ipynb").write_text(json.dumps(mine.notebook))
    assert run("mark", lecture(4), tmp_path / "in", tmp_path / "out") == 0
    (row,) = grades(tmp_path / "out/grades.csv").values()
    passed = [name for name, value in row.items() if value == "1"]
    assert passed == ["exponential_mixture_moments", "three_normals_modes", "gamma_poisson"]
    assert (row["student"], row["note"]) == ("4711", "")
    report = (tmp_path / "out/report.html").read_text("utf-8")
    assert "B 1" in report
    assert "variance between" in report
    assert 'href="lectures/04_mixtures.html#Exercise-4.4' in report
    assert 'id="Exercise-4.4' in (tmp_path / "out/lectures/04_mixtures.html").read_text("utf-8")
    assert "three_normals_modes: 0 full points" not in report
    assert "0 full points, 0 fewer, 1 not attempted" in report

    # The same file, on the assigned exercises alone.
    only = "--only", "4.1:3", "gamma_poisson:2", "--solutions"
    assert run("mark", lecture(4), tmp_path / "in", tmp_path / "some", *only) == 0
    (row,) = grades(tmp_path / "some/grades.csv").values()
    assert list(row.values())[2:-2] == ["1.5", "0", "2", "3.5"]
    page = words_of(tmp_path / "some/feedback/4711.html")
    assert "Exercise 4.1" in page
    assert "The solution" in page
    assert run("mark", lecture(4), tmp_path / "in", tmp_path / "some") == 0
    assert grades(tmp_path / "some/grades.csv") == {row["file"]: row}
    assert "The solution" not in words_of(tmp_path / "some/feedback/4711.html")


def test_a_lab_is_marked_by_its_letter(tmp_path):
    mine = Copy(lecture("E"))
    mine.set('"design_effect"', 'check("design_effect", [3.4, 15 * np.sqrt(2 * 3.4 / 300)])')
    (tmp_path / "in").mkdir()
    (tmp_path / "in/aroe.ipynb").write_text(mine.text())
    only = "--only", "E.2:2", "E.4", "--solutions"
    assert run("mark", lecture("E"), tmp_path / "in", tmp_path / "out", *only) == 0
    (row,) = grades(tmp_path / "out/grades.csv").values()
    assert list(row.values())[2:-2] == ["2", "0", "2"]
    page = words_of(tmp_path / "out/feedback/aroe.html")
    assert "Exercise E.4" in page
    assert "The solution" in page
    assert "lab_e_simulation_study.html#" in (tmp_path / "out/report.html").read_text("utf-8")
