import re
from functools import cache
from urllib.parse import unquote

import pytest

from simcourse import notebook
from tests.course_files import DROPPED, NOTEBOOKS, ROOT, SOLUTIONS, cells

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *NOTEBOOKS, *SOLUTIONS]


def prose(path):
    if path.suffix == ".ipynb":
        return "\n".join(cell.source for cell in cells(path, "markdown"))
    return re.sub(r"(?s)```.*?```", "", path.read_text("utf-8"))


@cache
def anchors(path):
    if path.suffix == ".ipynb":
        # Jupyter cannot follow a link to a title with quotes or accents.
        headings = notebook.headings({"cells": cells(path)})
        return {heading.fragment for heading in headings}
    headings = re.findall(r"(?m)^#+ (.+)", prose(path))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(path):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"\$+[^$]+\$+", "", prose(path))):
        file, _, anchor = unquote(link).partition("#")
        target = path.parent / file if file else path
        if target.name in [dropped.name for dropped in DROPPED]:
            continue
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_every_link_and_anchor_leads_somewhere(path):
    assert list(broken_links(path)) == []


def test_a_broken_link_would_be_noticed(tmp_path):
    (page := tmp_path / "a.md").write_text("# A title\n[1](#a-title) [2](a.md#other) [3](b.md)")
    assert list(broken_links(page)) == ["a.md#other", "b.md"]


def test_the_docs_name_everything_public():
    import helpers
    from helpers import exercises, explorers, plots

    text = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
    names = [name for module in (helpers, plots, explorers, exercises) for name in module.__all__]
    assert [name for name in names if not re.search(rf"`{name}\b", text)] == []
