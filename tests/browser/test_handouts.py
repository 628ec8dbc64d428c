import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from helpers.cli import main
from tests.chromium import IMAGES_LOADED
from tests.course_files import (
    NOTEBOOKS,
    OUR_LABS,
    OUR_LECTURES,
    REVISION,
    SOLUTIONS,
    cells,
    lecture,
    stem,
)

pytestmark = pytest.mark.slow

INSPECT = """() => {
  const prose = [...document.querySelectorAll(".text_cell_render")].map((cell) => cell.textContent);
  return {
    alts: [...document.querySelectorAll(".cell img")].map((image) => image.alt),
    formulas: document.querySelectorAll("math").length,
    leftovers: prose.join(" ").match(/.{0,20}[$\\\\&].{0,20}/g),
    links: [...document.links].map((link) => link.href),
    wide: [document.documentElement, ...document.querySelectorAll("math")]
      .some((e) => e.scrollWidth > e.clientWidth + 2 && e.clientWidth > 0),
  };
}"""


@pytest.fixture(scope="module")
def handouts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("handouts")
    assert main(["export", str(folder), *(["--solutions"] if SOLUTIONS else [])]) == 0
    return folder


@pytest.mark.parametrize("path", NOTEBOOKS + SOLUTIONS, ids=stem)
def test_a_handout_is_whole_without_a_network(new_page, handouts, screenshot, path):
    page = new_page()
    page.goto((handouts / f"{stem(path)}.html").as_uri())
    page.wait_for_function(IMAGES_LOADED, arg="body")
    found = page.evaluate(INSPECT)
    screenshot(page, f"handout-{stem(path).replace('/', '-')}")
    stored = [o.data for cell in cells(path, "code") for o in cell.outputs if "data" in o]
    pictures = ["<img" in data.get("text/html", "") or "image/png" in data for data in stored]
    assert len(found["alts"]) == sum(pictures)
    assert min(map(len, found["alts"])) > 20
    assert found["formulas"] > 0
    assert found["leftovers"] is None
    assert not found["wide"]
    assert all(Path(url2pathname(urlparse(link).path)).is_file() for link in found["links"])
    assert page.online == []
    page.close()


def test_an_option_and_a_result_open_on_the_screen(new_page, handouts):
    page = new_page()
    page.goto((handouts / f"{stem(lecture(4))}.html").as_uri())
    assert page.locator("script").count() == 0
    for tag, inside in ("question", "details p"), ("result", ".output"), ("reveal", "details p"):
        cell = page.locator(f".celltag_{tag}").first
        expect(cell.locator(inside).first).to_be_hidden()
        cell.locator("summary").first.click()
        expect(cell.locator(inside).first).to_be_visible()
    expect(page.locator(".notes, .pointer").filter(visible=True)).to_have_count(0)
    page.close()


def letters(text):
    return re.sub(r"[^a-z]", "", text.lower().replace("ﬁ", "fi").replace("ﬀ", "ff"))


needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="A PDF needs Poppler.")


@needs_poppler
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_formula_sheet_prints_on_three_pages_of_its_own(new_page, handouts, tmp_path, paper):
    page = new_page()
    page.goto((handouts / f"{stem(REVISION)}.html").as_uri())
    page.pdf(path=tmp_path / "revision.pdf", format=paper)
    page.close()
    command = ["pdftotext", "-layout", tmp_path / "revision.pdf", "-"]
    printed = subprocess.check_output(command, encoding="utf-8").split("\f")
    tops = [sheet.strip().partition("\n")[0].strip() for sheet in printed]
    first = tops.index("Formula sheet")
    assert tops[first + 1] == "1. Square roots of a matrix"
    assert tops[first + 2 : first + 4] == ["Lab A. Fewer draws", "Glossary"]
    assert "rows sum to 1" in printed[first]  # the widest table is not cut off
    assert "Pearson's statistic" in printed[first + 1]
    assert "Permutation test" in printed[first + 2]
    assert "problem.check" not in "".join(printed)


@needs_poppler
@pytest.mark.parametrize("path", OUR_LECTURES + OUR_LABS, ids=stem)
def test_on_paper_the_answers_are_at_the_end(new_page, handouts, tmp_path, path):
    page = new_page()
    page.goto((handouts / f"{stem(path)}.html").as_uri())
    # What the reader has opened on the screen is not printed in its place either.
    page.locator("details").evaluate_all("all => all.forEach((fold) => (fold.open = true))")
    page.emulate_media(media="print")
    count = {
        selector: page.locator(selector).filter(visible=True).count()
        for selector in (".celltag_result .output", ".notes .output", ".celltag_room")
    }
    headings = page.locator("h2, h3, h4").all_inner_texts()
    page.pdf(path=tmp_path / "handout.pdf", format="A4")
    page.close()
    command = ["pdftotext", "-layout", tmp_path / "handout.pdf", "-"]
    text = subprocess.check_output(command, encoding="utf-8")
    body, notes = text.split("Notes: hints and answers")

    assert not re.search(r"(?i)not\s+attempted|run\s+this\s+cell|progress\(\d", text)
    tags = [tag for cell in cells(path) for tag in cell.metadata.get("tags", [])]
    assert count[".celltag_result .output"] == 0
    assert count[".notes .output"] == tags.count("result") > 0
    assert count[".celltag_room"] >= tags.count("exercise") > 0
    right = re.compile(r"(?m)^\s*Yes\. ")
    assert len(right.findall(notes)) == body.count("The answer: see") == tags.count("question")
    assert not right.search(body)
    hints = sum(cell.source.count("<summary>Hint<") for cell in cells(path))
    assert len(re.findall(r"(?m)^\s*Hint$", notes)) == hints > 0
    assert notes.count("What it shows") == tags.count("reveal")
    pointed = dict.fromkeys(re.findall(r"see note (\d+), at", body))
    assert list(pointed) == re.findall(r"(?m)^\s*Note (\d+)$", notes)

    # A page ends with its number. A picture under a heading would leave no text.
    feet = [re.sub(r"\s*\d*\s*$", "", sheet).rpartition("\n")[2] for sheet in text.split("\f")]
    assert not set(map(letters, feet)) & set(map(letters, headings))
