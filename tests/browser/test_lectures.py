"""Each lecture in JupyterLab: presented and played with, offline.

For one lecture, add `-k 04`. SIMCOURSE_SCREENSHOTS names a folder for pictures of its slides.
"""

import os
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from tests.browser import front_end as ui
from tests.course_files import OUR_LABS, OUR_LECTURES, START, stem

pytestmark = pytest.mark.slow

# The header is made from the cells' sources. This compares it with their rendered headings.
HEADER_IS_RIGHT = """([place, headed]) => {
  const text = (element) => element.textContent.replace("¶", "").trim();
  const cells = [...document.querySelectorAll(".jp-Cell")];
  const headings = headed.flatMap((k) => [...cells[k].querySelectorAll(
    ".jp-MarkdownOutput :is(h1, h2, h3, h4, h5, h6)")]);
  const [lecture, ...sections] = headings
    .filter((heading, k) => headings.slice(k + 1).every((later) => later.tagName > heading.tagName))
    .map(text);
  const shown = [...document.querySelectorAll(".simcourse-trail > *, .simcourse-place")];
  return shown.every((part) => part.checkVisibility())
    && shown.map(text).join("|") === [lecture, sections.slice(-2).join(" › "), place].join("|");
}"""


def slides_of(lecture):
    """Return the indices of each slide's cells."""
    slides = []
    for k, cell in enumerate(lecture):
        kind = cell.metadata.slideshow.slide_type
        if kind != "skip":
            if kind == "slide":
                slides.append([])
            slides[-1].append(k)
    return slides


def having(lecture, tag):
    return [k for k, cell in enumerate(lecture) if tag in cell.metadata.get("tags", [])]


@pytest.mark.parametrize("path", [START, *OUR_LECTURES, *OUR_LABS], ids=stem)
def test_every_slide_fits_and_every_explorer_moves(page, server, screenshot, path):
    notebook = nbformat.read(path, as_version=4)
    setup = next(cell for cell in notebook.cells if "setup" in cell.metadata.get("tags", []))
    # Drawing the cells is most of this test's cost, so the homework is left out.
    notebook.cells = lecture = [
        cell
        for cell in notebook.cells
        if cell.metadata.slideshow.slide_type != "skip" or cell is setup
    ]
    slides, exercises = slides_of(lecture), having(lecture, "exercise")
    shown = [k for slide in slides for k in slide]
    explorers = [k for k in shown if re.search(r"(?m)^explorers\.", lecture[k].source)]
    if os.environ.get("SIMCOURSE_SCREENSHOTS"):
        page.set_viewport_size({"width": 1920, "height": 1080})
    ui.open_notebook(page, server, ui.upload(server, notebook))
    # The stored outputs are those of a run. Only the explorers look different when they are live.
    page.locator(".jp-Cell").first.focus()
    for key in ["ArrowDown"] * lecture.index(setup) + ["ControlOrMeta+Enter"]:
        page.keyboard.press(key)
    page.set_default_timeout(600_000)  # the slideshow draws every cell as it starts
    ui.present(page)
    page.set_default_timeout(120_000)
    faults, moved = [], 0
    for number, slide in enumerate(slides, 1):
        for k in set(slide) & set(explorers):
            ui.go_to(page, k)
            page.keyboard.press("ControlOrMeta+Enter")
            ui.move_a_slider(page)
            moved += 1
        # "Things to try" shows with its explorer.
        last = slide[-2] if lecture[slide[-1]].source.startswith("**Things to try") else slide[-1]
        ui.go_to(page, last)
        headed = [k for k in shown if k <= last and (k in slide or k not in exercises)]
        page.wait_for_function(HEADER_IS_RIGHT, arg=[f"{number} / {len(slides)}", headed])
        if found := ui.inspect_slide(page):
            first = lecture[slide[0]]
            faults.append(f"slide {number}, cell {first.id}, {first.source[:40]!r}: {found}")
        screenshot(page, f"{path.stem[:2]}-{number:02}")
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)
    assert moved == len(explorers) > 0


def test_a_bad_slide_would_be_noticed(page, server):
    unlabelled = "from IPython.display import Image\nImage(explorer._frame)"
    notebook = ui.deck(
        ("slide", new_code_cell("from helpers import explorers\n(explorer := explorers.morph())")),
        ("slide", "**Things to try**\n\n" + "Text.\n\n" * 30 + "$\\frac{1}$ " + "wide" * 60),
        ("fragment", "# Title\n## " + "A long heading. " * 10),
        ("fragment", "<span style='font-size: 19px'>Small print.</span>"),
        ("fragment", new_code_cell(unlabelled)),
    )
    ui.open_notebook(page, server, ui.upload(server, notebook))
    ui.run_all(page)
    ui.present(page)
    page.locator(f"{ui.SHOWN} img:not(.cm-widgetBuffer)").wait_for()
    page.wait_for_function(HEADER_IS_RIGHT, arg=["2 / 2", [2]])
    assert not page.evaluate(HEADER_IS_RIGHT, ["1 / 2", [2]])
    assert set(ui.inspect_slide(page)) == {
        "too tall",
        "too wide",
        "section cut off",
        "broken formula",
        "no alt text",
        "small type",
        "Things to try without its explorer",
    }
