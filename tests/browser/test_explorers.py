"""A live explorer and its still picture, in JupyterLab and in a Notebook 7 with no set-up."""

import io
import json
import re

import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_output
from PIL import Image
from playwright.sync_api import expect

from helpers import explorers
from simcourse.commands.save_hook import before_save
from tests.browser import front_end as ui
from tests.chromium import IMAGES_LOADED
from tests.course_files import START
from tests.lab_server import request

pytestmark = pytest.mark.slow

WIDGET = "application/vnd.jupyter.widget-view+json"


def run(page, server, *sources):
    code = [("slide", new_code_cell(source)) for source in sources]
    setup = new_code_cell("from helpers import explorers")
    name = ui.upload(server, ui.deck(("slide", setup), *code))
    ui.open_notebook(page, server, name)
    ui.run_all(page)
    return name


def expect_still(page):
    image = page.locator(".simcourse-still img").first
    expect(image).to_have_attribute("alt", re.compile("Two modes"))
    page.wait_for_function(IMAGES_LOADED, arg=".simcourse-still")


def expect_alt(page, words):
    expect(page.locator(".simcourse-explorer img")).to_have_attribute("alt", re.compile(words))


def test_a_still_shows_before_running(page, server):
    ui.open_notebook(page, server, START.name)
    expect_still(page)


@ui.in_both_apps
def test_an_explorer_is_saved_as_its_still_and_stays_alive(page, server):
    other = "import ipywidgets\nipywidgets.Button()"
    name = run(page, server, "explorers.normal_mixture()", other)
    page.locator(".noUi-handle").first.focus()
    with page.expect_response(lambda reply: reply.request.method == "PUT" and name in reply.url):
        page.keyboard.press("ControlOrMeta+s")
    saved = request(server, f"api/contents/{name}")["content"]["cells"]
    assert [WIDGET in cell["outputs"][0]["data"] for cell in saved[1:]] == [False, True]
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect_alt(page, "exact distribution: mean 2.30")
    ui.open_notebook(page, server, name)
    expect_still(page)


@pytest.mark.parametrize("view", ["notebook", "narrow", "slide"])
def test_the_last_frame_stands_in_while_the_next_loads(page, server, view):
    """Chromium loads a frame at once, so the test hides it, as Firefox does for an instant."""
    run(page, server, "explorers.normal_mixture()")
    if view == "narrow":
        page.set_viewport_size({"width": 700, "height": 900})
    elif view == "slide":
        ui.present(page)
        ui.go_to(page, 1)
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect_alt(page, "exact distribution: mean 2.30")
    ui.settle(page, ".simcourse-explorer")
    screen = page.locator(".simcourse-explorer .widget-html:has(img)")

    def grey():
        return np.asarray(Image.open(io.BytesIO(screen.screenshot())).convert("L"), float)

    shown = grey()
    screen.locator("img").evaluate("image => (image.style.visibility = 'hidden')")
    assert np.mean(abs(grey() - shown) > 80) < 0.01 < np.mean(shown < 175)


def with_dead_widget():
    output = new_output("display_data", explorers.normal_mixture()._repr_mimebundle_())
    assert WIDGET in output.data
    return ui.deck(("slide", new_code_cell("", outputs=[output])))


@ui.in_both_apps
def test_a_notebook_saved_with_a_dead_widget_shows_the_still(page, server):
    notebook = with_dead_widget()
    notebook.cells[0].metadata.trusted = True  # or Jupyter would not try the widget at all
    name = ui.upload(server, notebook)
    stored = request(server, f"api/contents/{name}")["content"]["cells"][0]
    assert stored["metadata"]["trusted"]
    assert WIDGET in stored["outputs"][0]["data"]
    ui.open_notebook(page, server, name)
    expect_still(page)


def test_the_hook_for_servers_keeps_only_the_still():
    notebook = with_dead_widget()
    before_save(model={"type": "notebook", "content": notebook}, path="a", contents_manager=None)
    assert WIDGET not in json.dumps(notebook)
    assert "simcourse-still" in json.dumps(notebook)


@ui.in_both_apps
def test_the_keyboard_works_the_controls_in_the_notebook_and_on_a_slide(page, server):
    run(page, server, "explorers.normal_mixture()", "1")
    work_the_controls(page, next_seed="1")
    ui.present(page)
    ui.go_to(page, 1)
    work_the_controls(page, next_seed="2")


def work_the_controls(page, next_seed):
    handle = page.locator(".noUi-handle").first
    handle.focus()
    # The weight w gives the mean w (-1) + (1 - w) 5, and starts at 0.4.
    for key, mean in ("Right", "2.30"), ("Up", "2.00"), ("Left", "2.30"), ("Down", "2.60"):
        page.keyboard.press(f"Arrow{key}")
        expect_alt(page, f"exact distribution: mean {mean}")
        expect(handle).to_be_focused()
    page.get_by_role("button", name="Draw anew").press("Enter")
    expect(page.get_by_label("seed")).to_have_value(next_seed)
    assert ui.active_cell(page) == 1


def test_labels_are_whole_a_fast_drag_skips_frames_and_handles_suit_a_finger(page, server):
    run(page, server, "explorers.normal_mixture()")
    labels = page.locator(".simcourse-explorer").locator(".widget-label, .widget-readout, button")
    assert labels.count() > 10
    cut = "all => all.filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.textContent)"
    assert labels.evaluate_all(cut) == []

    page.locator(".simcourse-explorer").evaluate("""box => {
      window.frames_shown = 0;
      const counter = new MutationObserver(() => frames_shown++);
      counter.observe(box.querySelector("img").parentElement, {childList: true});
      const slider = box.querySelectorAll(".noUi-target")[1].noUiSlider;
      for (let step = 0; step <= 120; step++) slider.set(-5 + step / 10);
    }""")
    # Both means end up positive: 0.4 (7) + 0.6 (5).
    expect_alt(page, "exact distribution: mean 5.80")
    assert 0 < page.evaluate("frames_shown") < 10

    page.context.new_cdp_session(page).send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page.wait_for_function("document.querySelector('.noUi-handle').offsetWidth >= 24")
