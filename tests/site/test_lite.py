"""The notebooks in JupyterLite, from a site with its own Pyodide, under a sub-path and offline."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from simcourse.site import jupyterlite, runtime, sources, wheels
from simcourse.site.sources import START
from tests.course_files import LECTURES, ROOT, SOLUTIONS, cells, stem
from tests.site.hosting import hosted
from tests.site.inspection import accessibility_faults, broken_links
from tests.site.student import (
    PANEL,
    cells_now,
    choose,
    open_notebook,
    run,
    run_all,
    scroll_to,
    type_in,
    wait_for_notebook,
)


@pytest.fixture(scope="module")
def host(build, pyodide):
    with hosted(build("--solutions", "--pyodide", pyodide)) as host:
        yield host


def text_of(output):
    return "".join(output.get("text") or output.get("data", {}).get("text/plain", ""))


def complaints(cells):
    return [
        (cell.source, output.get("evalue") or text_of(output))
        for cell in cells
        for output in cell.get("outputs", [])
        if output.output_type == "error" or output.get("name") == "stderr"
    ]


def nudge_a_slider(page, cell):
    image, handle = cell.locator(".simcourse-explorer img"), cell.locator(".noUi-handle").first
    alt = image.get_attribute("alt")
    at_left_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemin")
    # Not the far end: a full turn of a root gives the same picture again.
    handle.press("ArrowRight" if at_left_end else "Home")
    expect(image).not_to_have_attribute("alt", alt)


def test_the_solutions_pages_are_linked_and_accessible(page, host):
    assert broken_links(host.folder) == []
    page.goto(host.url)
    page.locator(f".bd-links a[href='solutions/{SOLUTIONS[0].stem}.html']").click()
    page.wait_for_url("**/solutions/*")
    page.evaluate("MathJax.startup.promise")
    assert accessibility_faults(page) == []


def test_the_start_page_comes_alive(page, host, screenshot):
    host.sent.clear()
    page.goto(f"{host.url}lite/")
    expect(page.locator("#simcourse-notice")).to_contain_text("You can read on")
    screenshot(page, "lite-loading")
    wait_for_notebook(page, START)
    ran = run_all(page)
    assert complaints(ran) == []
    assert "A variance is passed as an sd" in str(ran)
    assert [path for path, _ in host.sent if re.search(r"jedi|ssl|pandas|pytz|\.map", path)] == []

    index = next(k for k, cell in enumerate(ran) if "explorers." in cell.source)
    cell = scroll_to(page, index)
    image, handle = cell.locator(".simcourse-explorer img"), cell.locator(".noUi-handle").first
    handle.press("ArrowRight")
    # The weight 0.45 gives the mean 0.45 (-1) + 0.55 (5).
    expect(image).to_have_attribute("alt", re.compile("exact law: mean 2.30"))
    handle.drag_to(cell.locator(".widget-label").first)  # past the slider's left end
    expect(handle).to_have_attribute("aria-valuenow", handle.get_attribute("aria-valuemin"))
    weight = float(handle.get_attribute("aria-valuemin"))
    expect(image).to_have_attribute("alt", re.compile(f"exact law: mean {5 - 6 * weight:.2f}"))
    screenshot(page, "lite-live")
    assert host.not_found == []

    page.evaluate(f"{PANEL}.context.save()")
    page.reload()
    wait_for_notebook(page, START)
    expect(scroll_to(page, index).locator(".simcourse-still img")).to_be_visible()


@pytest.mark.parametrize("path", LECTURES, ids=stem)
def test_a_lecture_runs_and_its_explorers_move(page, host, path):
    open_notebook(page, host, path.name)
    ran = run_all(page)
    assert complaints(ran) == []
    assert all(cell.execution_count for cell in ran if cell.cell_type == "code")
    explorers = [k for k, cell in enumerate(ran) if re.search(r"(?m)^explorers\.", cell.source)]
    assert explorers
    for index in explorers:
        nudge_a_slider(page, scroll_to(page, index))
    assert complaints(cells_now(page)) == []


@pytest.mark.parametrize("path", SOLUTIONS, ids=stem)
def test_solutions_run_and_pass(page, host, path):
    open_notebook(page, host, f"solutions/{path.name}")
    ran = run_all(page)
    assert complaints(ran) == []
    checks = [cell for cell in ran if cell.cell_type == "code" and cell.source.startswith("check(")]
    verdicts = [text_of(cell.outputs[-1]) for cell in checks]
    assert verdicts
    assert [verdict for verdict in verdicts if not re.match(r"\w+: passed\.", verdict)] == []


def test_a_students_own_table_a_warning_and_a_runaway_cell(page, host, tmp_path):
    open_notebook(page, host)
    (tmp_path / "mine.csv").write_text("x\n1\n2\n6\n")
    with page.expect_file_chooser() as chooser:
        page.get_by_title("Upload Files").click()
    chooser.value.set_files(tmp_path / "mine.csv")
    expect(page.locator("#filebrowser")).to_contain_text("mine.csv")
    code = "import numpy as np\nnp.mean([])\nprint(np.loadtxt('mine.csv', skiprows=1).mean())"
    expect(run(page, code)).to_contain_text(re.compile(r"\b3\.0\s*$"))
    assert "RuntimeWarning" in str(complaints(cells_now(page)))

    expect(run(page, "print('looping')\nwhile True: pass")).to_contain_text("looping")
    choose(page, "Kernel", "kernelmenu:restart")
    page.locator(".jp-Dialog .jp-mod-accept").click()
    expect(page.locator("#simcourse-notice")).to_contain_text("You can read on")
    expect(run(page, "print(6 * 7)")).to_contain_text("42")


def test_slides_turn(page, host, screenshot):
    open_notebook(page, host, LECTURES[0].name)
    page.get_by_title("Toggle Deck").click()
    try:
        place = page.locator(".simcourse-place")
        expect(place).to_have_text(re.compile(r"^1\D"))
        page.keyboard.press("PageDown")
        expect(place).to_have_text(re.compile(r"^2\D"))
        screenshot(page, "lite-slide")
    finally:
        # Presenting is a saved setting, which the next page would start in.
        page.evaluate("jupyterapp.commands.execute('deck:stop')")
        page.evaluate(
            "jupyterapp.serviceManager.settings.save('jupyterlab-slideshow:plugin', '{}')"
        )


def test_a_phone_shows_the_notebook_and_not_the_files(page, host, screenshot):
    page.set_viewport_size({"width": 390, "height": 800})
    open_notebook(page, host)
    expect(page.locator("#filebrowser")).to_be_hidden()
    screenshot(page, "lite-phone")
    assert page.locator(".jp-Notebook").bounding_box()["width"] > 300


@pytest.fixture
def newer_site(host, pyodide, tmp_path, monkeypatch):
    """The same site with a line more in `helpers`, and a new edition of every notebook."""
    notebooks = sources.read(ROOT / "notebooks", solutions=False)
    for notebook in notebooks.values():
        notebook.cells[0].source += "\n\nNews."
        notebook.metadata["simcourse"] = {"edition": 99}
    for package in "helpers", "simcourse":
        shutil.copytree(ROOT / package, tmp_path / package)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with (tmp_path / "helpers/__init__.py").open("a") as source:
        source.write("NEWS = 'newer helpers'\n")
    monkeypatch.setattr(wheels, "_ROOT", tmp_path)
    shutil.copytree(host.folder / "_static", tmp_path / "site/_static")
    jupyterlite.build(
        notebooks, runtime.read(pyodide), tmp_path / "site/lite", tmp_path / "scratch"
    )
    return tmp_path / "site"


def test_work_outlives_a_reload_and_a_newer_site(page, host, newer_site):
    only_read, worked_on = LECTURES[1].name, LECTURES[0].name
    with hosted(host.folder) as school:  # another address, at which nothing has been saved yet
        open_notebook(page, school, only_read)
        expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
        assert not page.evaluate(f"{PANEL}.context.model.dirty")

        page.locator(".jp-DirListing-item", has_text=worked_on).dblclick()
        wait_for_notebook(page, worked_on)
        type_in(page, "my_answer = 42")
        page.wait_for_function(f"!{PANEL}.context.model.dirty")  # it saves itself
        page.reload()
        wait_for_notebook(page, worked_on)
        assert "my_answer = 42" in str(cells_now(page))

        school.folder = newer_site
        open_notebook(page, school, worked_on)
        assert "my_answer = 42" in str(cells_now(page))
        assert not cells_now(page)[0].source.endswith("News.")
        expect(page.get_by_text(f"{worked_on} has a newer edition")).to_be_visible()
        with page.expect_download() as download:
            choose(page, "File", "docmanager:download")
        assert "my_answer = 42" in str(cells(download.value.path()))

        page.locator(".jp-DirListing-item", has_text=worked_on).click(button="right")
        page.locator("[data-command='filebrowser:rename']").click()
        page.locator(".jp-DirListing-editor").fill("mine.ipynb")
        page.keyboard.press("Enter")
        wait_for_notebook(page, "mine.ipynb")
        for name in worked_on, only_read:
            open_notebook(page, school, name)
            assert cells_now(page)[0].source.endswith("News.")
        expect(run(page, "import helpers\nprint(helpers.NEWS)")).to_contain_text("newer helpers")
