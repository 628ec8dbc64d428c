"""An instructor's sheet, and students who fill it in."""

import copy
import csv
import json
import re
import zipfile

from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell

from helpers.cli import main
from helpers.exercises import Sheet

OWN_KINDS = """
from scipy import stats

from helpers.exercises import add_kind, pencil_exercise, sampler_exercise


def product(a, b):
    return pencil_exercise(
        a * b, tolerance=0, mistakes={"The numbers are added.": a + b},
        statement=f"What is ${a} \\\\times {b}$?", solution=f"The product is {a * b}.",
    )


def wait(mean):
    return sampler_exercise(
        stats.expon(scale=mean + 0.37), mistakes={"A rate.": stats.expon(scale=1 / mean)},
        statement=f"Draw exponentials of mean {mean} + 37/100.", solution="Use rng.exponential.",
    )


def sum_and_difference(a, b):
    return pencil_exercise(
        {"sum": a + b, "difference": a - b}, tolerance=0,
        statement=f"Add {a} and {b}, and subtract.", solution=f"They are {a + b} and {a - b}.",
    )


add_kind("pair", sum_and_difference, parameters={"a": range(500, 999), "b": range(1, 99)})
add_kind("product", product, parameters={"a": range(101, 999), "b": range(101, 999)})
add_kind("wait", wait, parameters={"mean": range(2, 60)})
"""


def run(*arguments):
    return main(list(map(str, arguments)))


def set_sheet(folder, *more, problems=("product", "wait")):
    (folder / "own.py").write_text(OWN_KINDS)
    path = folder / "week1.ipynb"
    assert run("sheet", path, *problems, "--kinds", folder / "own.py", *more) == 0
    return path


def numbers(student_id, label, version=2):
    statement = Sheet(student_id, seed="week1", version=version).problem(label)
    return [int(n) for n in re.findall(r"\d+", statement)]


class Copy:
    """A student's copy of a notebook."""

    def __init__(self, path):
        self.notebook = json.loads(path.read_bytes())
        self.cells = self.notebook["cells"]

    def cell(self, words):
        return next(
            c for c in self.cells if c["cell_type"] == "code" and words in "".join(c["source"])
        )

    def set(self, words, source):
        self.cell(words)["source"] = source
        return self

    def insert(self, before, source):
        self.cells.insert(self.cells.index(self.cell(before)), new_code_cell(source))
        return self

    def repeat(self, words):
        self.cells.append(copy.deepcopy(self.cell(words)))
        return self

    def delete(self, words):
        self.cells.remove(self.cell(words))
        return self

    def text(self):
        return json.dumps(self.notebook)


def answered(path, student_id, *, numbers_of=None):
    """Return a copy of the sheet with both answers right for `numbers_of`, or for its own ID."""
    a, b = numbers(numbers_of or student_id, "product")[:2]
    mean = numbers(numbers_of or student_id, "wait")[0] + 0.37
    mine = Copy(path)
    mine.cell("student_id =")["source"][0] = f'student_id = "{student_id}"\n'
    mine.set("answer_1 =", f"answer_1 = {a * b}")
    return mine.set(
        "def answer_2", f"def answer_2(size, rng):\n    return rng.exponential({mean}, size)"
    )


def grades(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def edit_grades(out, changes, source=None):
    """Save grades.csv with some cells changed, by file and column. None deletes a row."""
    rows = source or grades(out / "grades.csv")
    kept = [
        row | changes.get(file, {})
        for file, row in rows.items()
        if changes.get(file, {}) is not None
    ]
    with (out / "grades.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(kept[0]))
        writer.writeheader()
        writer.writerows(kept)


def decide(out, **cells):
    """Add a line to the file of decisions, as a spreadsheet would."""
    path = out / "decisions.csv"
    header = path.read_text("utf-8-sig").splitlines()[0].split(",")
    with path.open("a", encoding="utf-8", newline="") as file:
        csv.DictWriter(file, header).writerow(cells)


def words_of(page):
    return " ".join(BeautifulSoup(page.read_bytes(), "html.parser").get_text(" ").split())
