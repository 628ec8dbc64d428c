"""Read a lecture as a student meets it: its words, questions and exercises."""

import itertools
import re

from tests.course_files import cells

_FOLD = re.compile(r"(?s)<details>\s*<summary>(.*?)</summary>(.*?)</details>")


def tags(cell):
    return cell.metadata.get("tags", [])


def tagged(path, tag):
    return [cell for cell in cells(path) if tag in tags(cell)]


def folds(cell):
    """Return each fold's summary and what it hides."""
    return [(summary, body.strip()) for summary, body in _FOLD.findall(cell.source)]


def words(cell):
    """Count the words in view, a question's options among them."""
    return len(_FOLD.sub(r"\1 ", cell.source).split()) if cell.cell_type == "markdown" else 0


def checked(cell):
    """Return the names of the exercises that a cell checks."""
    return re.findall(r'(?m)^check\("(\w+)"', cell.source) if cell.cell_type == "code" else []


def exercises(lecture):
    """Yield each exercise's cells, from its statement to its last check."""
    starts = [k for k, cell in enumerate(lecture) if "exercise" in tags(cell)]
    for start, stop in itertools.pairwise([*starts, len(lecture)]):
        last = max((k for k in range(start, stop) if checked(lecture[k])), default=start)
        yield lecture[start : last + 1]


def with_answers(lecture, solutions):
    """Return the lecture's sources by cell id, where the worked answers replace the stubs."""
    answers, pending = {}, ""
    for answer in (cell for cell in solutions if "answer" in tags(cell)):
        defined = {f"def {name}(" for name in re.findall(r"(?m)^def (\w+)", answer.source)}
        pending += answer.source + "\n"
        for cell in (cell for cell in lecture if cell.cell_type == "code"):
            stub = "NotImplementedError" in cell.source and any(d in cell.source for d in defined)
            if stub or ("..." in cell.source and set(checked(cell)) & set(checked(answer))):
                answers[cell.id], pending = pending.strip(), ""
    return answers
