"""A clone in a Jupyter that has nothing of ours: JupyterLab, or else the classic Notebook.

SIMCOURSE_PLAIN_PYTHON names that Jupyter's Python, which .ci/plain makes.
"""

import os
import shutil
import subprocess

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from simcourse.paths import PACKAGES
from tests import lab_server
from tests.browser import front_end as ui
from tests.chromium import IMAGES_LOADED, browser, new_page, screenshot  # noqa: F401
from tests.course_files import START

PYTHON = os.environ.get("SIMCOURSE_PLAIN_PYTHON")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not PYTHON, reason="it runs under .ci/plain"),
]
WORK = """from helpers import check, practice
print(check("beta_binomial_variance", 6).passed, practice(3).name)"""


def has(module):
    return (
        subprocess.run([PYTHON, "-I", "-c", f"import {module}"], capture_output=True).returncode
        == 0
    )


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    assert not has("simcourse")
    root = tmp_path_factory.mktemp("clone é")
    for package in PACKAGES:
        shutil.copytree(package, root / package.name)
    start = nbformat.read(START, 4)
    start.cells.append(new_code_cell(WORK))
    (root / "notebooks").mkdir()
    nbformat.write(start, root / "notebooks" / START.name)
    return root


@pytest.fixture(scope="module")
def server(clone, tmp_path_factory):
    app = "jupyterlab" if has("jupyterlab") else "notebook"
    command = app, "--allow-root", "--ip=127.0.0.1"
    with pytest.MonkeyPatch.context() as patch:
        for variable in "PYTHONPATH", "SIMCOURSE_RECORD":
            patch.delenv(variable, raising=False)
        scratch, port = tmp_path_factory.mktemp("jupyter"), lab_server.free_port()
        with lab_server.lab(clone, scratch, port, command, python=PYTHON) as found:
            yield found | {"app": "lab" if app == "jupyterlab" else "classic"}


@pytest.fixture(scope="module")
def page(server, new_page):  # noqa: F811
    page, name = new_page(), f"notebooks/{START.name}"
    page.set_viewport_size({"width": 1280, "height": 12_000})  # so that every cell is drawn
    if server["app"] == "lab":
        ui.open_notebook(page, server, name)
    else:
        ui.visit(page, server, name)
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok'")
    return page


def test_stored_figures_show_and_results_and_options_are_folded(page):
    expect(page.get_by_alt_text("Two modes").first).to_be_visible()
    page.wait_for_function(IMAGES_LOADED, arg=":is(.jp-OutputArea, .output_area)")
    outputs = page.locator(":is(.jp-OutputArea, .output_area) pre:visible")
    expect(outputs.filter(has_text="where the exact chance is")).to_have_count(1)
    expect(outputs.filter(has_text="10,000 throws")).to_have_count(0)
    option = page.locator("details", has_text="A. About 0.01")
    expect(option.get_by_text("Yes.")).to_be_hidden()
    option.locator("summary").click()
    expect(option.get_by_text("Yes.")).to_be_visible()


def test_a_slider_moves_and_the_record_is_kept(page, server, clone, screenshot):  # noqa: F811
    if server["app"] == "lab":
        ui.choose_run_all(page)
    else:
        page.evaluate("Jupyter.notebook.execute_all_cells()")
    outputs = page.locator(":is(.jp-OutputArea, .output_area) pre")
    expect(outputs.last).to_contain_text("True ")
    lines = "".join(path.read_text("utf-8") for path in clone.glob("notebooks/my-record/*"))
    assert '"name": "beta_binomial_variance", "event": "passed"' in lines
    assert '"event": "set"' in lines

    explorer = page.locator(".simcourse-explorer").first
    handle = explorer.locator(".noUi-handle, .ui-slider-handle").first
    # The weight w gives the mean w (-1) + (1 - w) 5, and goes from 0.4 to 0.45, and then to 1.
    expect(explorer.get_by_alt_text("exact distribution: mean 2.60")).to_be_visible()
    handle.press("ArrowRight")
    expect(explorer.get_by_alt_text("exact distribution: mean 2.30")).to_be_visible()
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 300, box["y"], steps=5)
    page.mouse.up()
    expect(explorer.get_by_alt_text("exact distribution: mean -1.00")).to_be_visible()
    page.wait_for_function(IMAGES_LOADED, arg=".simcourse-explorer")
    screenshot(page, f"plain-{server['app']}")
