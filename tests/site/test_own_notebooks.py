"""A site from an instructor's folder, which follows none of the course's conventions."""

import io
import json
import re
from contextlib import redirect_stdout
from importlib.util import find_spec

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from simcourse.files import Refusal
from simcourse.site import explorer_frames, postprocessing, sources
from simcourse.site.building import build
from tests.chromium import browser  # noqa: F401
from tests.site.hosting import hosted
from tests.site.inspection import broken_links

pytestmark = pytest.mark.slow
STILL = '<div class="simcourse-still"><img src="data:," alt="Stored"><p>A still picture</p></div>'


def ran(source):
    return new_code_cell(source, outputs=[new_output("display_data", {"text/html": STILL})])


AWKWARD = "Week #3 <b> 100%.ipynb"
DECLARES = """from helpers.exercises import add_pencil
import os
add_pencil("lu_pivots", 7 if os.environ["SIMCOURSE_RECORD"] == "off" else 8)"""


def awkward_cells():
    svg = {"a b.svg": {"image/svg+xml": '<svg xmlns="http://www.w3.org/2000/svg"/>'}}
    said = {"text/markdown": "**Bold** $x^2$", "text/plain": "<IPython.core.display.Markdown>"}
    return [
        new_markdown_cell("```python\n# comment\n```\n\n```{r}\nmean(x)\n```"),
        new_markdown_cell(r"$\newcommand{\Var}{\operatorname{Var}}$"),
        new_markdown_cell("% of all\n\n" + "More.\n\n" * 40 + r"## Far $\Var X$"),
        new_markdown_cell(r"$\text{a<b <script>window.ran = 1</script>}$ and $\boldsymbol{x}$"),
        new_markdown_cell(
            '<script>window.ran = 1</script>\n\n<b onclick="window.ran = 1">Bold</b>'
        ),
        new_markdown_cell("![Drawn](attachment:a%20b.svg)", attachments=svg),
        new_markdown_cell('<img alt="Too" src="attachment:a b.svg">', attachments=svg),
        new_markdown_cell("[Back](<week 1 é.ipynb>) [Dropped](gone.ipynb) [Find](search.ipynb)"),
        new_code_cell("display(Markdown(text))", outputs=[new_output("display_data", said)]),
        new_code_cell(DECLARES),
        new_code_cell('check("lu_pivots", ...)'),
    ]


def parsed(own, name):
    return BeautifulSoup((own[0] / name).read_text("utf-8"), "html.parser").article


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """The site's folder, and what its build printed."""
    if not find_spec("jupyterlite_core"):
        pytest.skip("Install the extra `site` to test the web edition.")
    pasted = {"dot.gif": {"image/gif": "R0lGODlhAQABAAAAACw="}}
    week = [
        new_markdown_cell("# Week one\n\n[On](old-notes.ipynb#Part-2:-More)"),
        new_markdown_cell("[Odd](Week%20%233%20%3Cb%3E%20100%25.ipynb#cell-id=far)"),
        new_markdown_cell("![A dot](attachment:dot.gif)", attachments=pasted),
        new_code_cell("%precision 3\nfrom helpers import explorers\nmine = [[1, 2], [2, 9]]"),
        new_code_cell("explorers.cholesky_steps(mine)"),
        ran("explorers.gibbs_path(size=5)"),
        new_code_cell("later = [[1]]\nraise SystemExit('No other cell may be run')"),
        ran("explorers.cholesky_steps(later)"),
    ]
    old = new_notebook(cells=[new_markdown_cell("## Part 2: More")])
    old.nbformat_minor = 4
    del old.cells[0]["id"]
    notebooks = {"week 1 é.ipynb": new_notebook(cells=week), "old-notes.ipynb": old}
    notebooks[AWKWARD] = new_notebook(cells=awkward_cells())
    notebooks[AWKWARD].cells[2].id = "far"
    notebooks["search.ipynb"] = new_notebook(cells=[new_markdown_cell("# Searching")])
    folder = tmp_path_factory.mktemp("own")
    sources.write(notebooks | {"empty.ipynb": new_notebook()}, folder / "mine")
    (folder / "mine" / "._empty.ipynb").write_bytes(b"\0\5\26\7")  # as macOS leaves
    with redirect_stdout(printed := io.StringIO()):
        build(folder / "site", source=folder / "mine", solutions=True, pyodide=None)
    assert len(list((folder / "mine").iterdir())) == 6
    return folder / "site", printed.getvalue()


def test_without_a_start_page_the_index_lists_the_notebooks(own):
    site, printed = own
    listed = [link.text for link in parsed(own, "index.html").select(".simcourse-card > a")]
    assert sorted(listed) == ["Searching", "Week #3 <b> 100%", "Week one", "empty", "old-notes"]
    assert broken_links(site) == [(AWKWARD, "gone.ipynb")]  # in the notebook, not on its page
    assert "WARNING" not in printed


def test_an_explorer_takes_the_instructors_arguments_or_keeps_its_still(own):
    site, printed = own
    page = (site / "week 1 é.html").read_text("utf-8")
    (player,) = parsed(own, "week 1 é.html").select("[data-journeys]")
    last = json.loads(player["data-journeys"])[0]["frames"][-1]
    assert last["alt"] == "Step 3 of 3. ℓ₂₂ = √(a₂₂ − ℓ₂₁²) = √(9 − 2²) = 2.24."
    assert (page.count('alt="Stored"'), page.count("&amp;cell=")) == (2, 3)
    assert "A still picture" not in page
    assert re.search(r"gibbs_path\(size=5\) does not move.*sweeps = 5.5", printed)
    assert re.search(r"cholesky_steps\(later\) does not move.*NameError", printed)


def test_a_pasted_picture_and_a_link_to_a_heading_work(own):
    page = parsed(own, "week 1 é.html")
    assert (own[0] / page.find(alt="A dot")["src"]).read_bytes().startswith(b"GIF89a")
    assert page.find("a", string="On")["href"] == "old-notes.html#part-2-more"
    assert page.find("a", string="Odd")["href"] == "Week%20-3%20-b-%20100-.html#far-var-x"


def test_an_awkward_notebooks_text_stays_text(own):
    page = parsed(own, "Week -3 -b- 100-.html")
    for words in "# comment", "mean(x)", "% of all", "a<b <script>", "Dropped":
        assert words in page.text
    assert page.select("script, [onclick]") == []
    assert "IPython" not in page.text
    assert page.select_one(".cell_output strong + .math")
    assert [(own[0] / image["src"]).read_text()[:4] for image in page.select("img")] == ["<svg"] * 2
    assert page.find("a", string="Find")["href"] == "search-2.html"
    assert "the link to gone.ipynb is left out" in own[1]


def test_a_macro_reaches_far_and_the_instructors_own_exercise_is_judged(own, browser):  # noqa: F811
    with hosted(own[0]) as host, browser.new_page() as page:
        page.goto(f"{host.url}Week -3 -b- 100-.html#far-var-x")
        page.evaluate("typeset")
        assert page.locator("article mjx-container").count() == 5
        assert page.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
        assert page.evaluate("window.ran") is None
        page.get_by_label("Your answer").fill("7")  # and so its cell ran with the record off
        page.keyboard.press("Enter")
        assert page.get_by_role("status").inner_text().startswith("Passed.")

        page.goto((own[0] / "Week -3 -b- 100-.html").as_uri())
        page.evaluate("typeset")
        assert page.locator("article mjx-container").count() == 5


def test_a_theme_that_has_changed_stops_the_build(own, tmp_path):
    page = (own[0] / "empty.html").read_text("utf-8")
    (tmp_path / "empty.html").write_text(page.replace("fontawesome.js", "icons.js"), "utf-8")
    with pytest.raises(Refusal, match=r"no script.*fontawesome"):
        postprocessing.finish(tmp_path, {"empty.ipynb": "empty"}, {"empty.ipynb": new_notebook()})


def test_a_set_up_cell_that_ends_python_is_refused_by_its_notebooks_name(tmp_path):
    setup = new_code_cell("import os; os._exit(3)", metadata={"tags": ["setup"]})
    cells = [setup, new_code_cell("explorers.morph()")]
    with pytest.raises(Refusal, match=r"a\.ipynb ended Python"):
        explorer_frames.draw({"a.ipynb": new_notebook(cells=cells)}, tmp_path / "frames", tmp_path)
