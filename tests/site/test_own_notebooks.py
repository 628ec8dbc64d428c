"""A site from an instructor's folder, which follows none of the course's conventions."""

import io
import json
import re
from contextlib import redirect_stdout
from html import unescape
from importlib.util import find_spec

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from simcourse.commands.files import Refusal
from simcourse.site import filming, sources
from simcourse.site.building import build
from tests.site.inspection import broken_links

pytestmark = pytest.mark.slow
STILL = '<div class="simcourse-still"><img src="data:," alt="Stored"><p>A still picture</p></div>'


def ran(source):
    return new_code_cell(source, outputs=[new_output("display_data", {"text/html": STILL})])


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """The site's folder, and what its build printed."""
    if not find_spec("jupyterlite_core"):
        pytest.skip("Install the extra `site` to test the web edition.")
    pasted = {"dot.gif": {"image/gif": "R0lGODlhAQABAAAAACw="}}
    week = [
        new_markdown_cell("# Week one\n\n[On](old-notes.ipynb#Part-2:-More)"),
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
    folder = tmp_path_factory.mktemp("own")
    sources.write(notebooks | {"empty.ipynb": new_notebook()}, folder / "mine")
    with redirect_stdout(printed := io.StringIO()):
        build(folder / "site", source=folder / "mine", solutions=True, pyodide=None)
    assert len(list((folder / "mine").iterdir())) == 3
    return folder / "site", printed.getvalue()


def test_without_a_start_page_the_index_lists_the_notebooks(own):
    site, printed = own
    article = (site / "index.html").read_text("utf-8").partition("<article")[2]
    listed = re.findall(r'toctree-l1"><a [^>]*>([^<]*)', article)
    assert listed == ["empty", "old-notes", "Week one"]
    assert broken_links(site) == []
    assert "WARNING" not in printed


def test_an_explorer_takes_the_instructors_arguments_or_keeps_its_still(own):
    site, printed = own
    page = (site / "week 1 é.html").read_text("utf-8")
    (journeys,) = re.findall('data-journeys="([^"]*)"', page)
    last = json.loads(unescape(journeys))[0]["frames"][-1]
    assert last["alt"] == "Step 3 of 3. ℓ₂₂ = √(a₂₂ − ℓ₂₁²) = √(9 − 2²) = 2.24."
    assert (page.count('alt="Stored"'), page.count("&amp;cell=")) == (2, 3)
    assert "A still picture" not in page
    assert re.search(r"gibbs_path\(size=5\) does not move.*sweeps = 5.5", printed)
    assert re.search(r"cholesky_steps\(later\) does not move.*NameError", printed)


def test_a_pasted_picture_and_a_link_to_a_heading_work(own):
    page = (own[0] / "week 1 é.html").read_text("utf-8")
    assert 'src="data:image/gif;base64,R0lGODlhAQABAAAAACw="' in page
    assert 'href="old-notes.html#part-2-more"' in page


def test_a_set_up_cell_that_ends_python_is_refused_by_its_notebooks_name(tmp_path):
    cells = [new_code_cell("import os; os._exit(3)"), new_code_cell("explorers.morph()")]
    with pytest.raises(Refusal, match=r"a\.ipynb ended Python"):
        filming.draw({"a.ipynb": new_notebook(cells=cells)}, tmp_path / "frames", tmp_path)
