"""The revision page on paper."""

import shutil
import subprocess

import pytest

from tests.course_files import REVISION
from tests.notebooks.reading import tagged

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("pdftotext"), reason="A PDF needs Poppler."),
]


def test_each_cell_of_the_formula_sheet_takes_one_page_and_is_whole(page, host, tmp_path):
    page.goto(f"{host.url}revision.html")
    page.evaluate("window.typeset")
    page.evaluate("document.fonts.ready")
    for paper in "A4", "Letter":
        page.pdf(path=tmp_path / "revision.pdf", format=paper)
        command = ["pdftotext", "-layout", tmp_path / "revision.pdf", "-"]
        printed = subprocess.check_output(command, encoding="utf-8").split("\f")
        tops = [sheet.strip().partition("\n")[0].strip() for sheet in printed]
        first = tops.index("Formula sheet")
        assert tops[first + 1] == "1. Square roots of a matrix"
        assert tops.index("Glossary") == first + len(tagged(REVISION, "sheet"))
        assert "variance is not 1" in printed[first]  # the last column of the widest table
        assert "Beta and Dirichlet" in printed[first + 1]
