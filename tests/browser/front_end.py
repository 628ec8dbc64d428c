"""What a user does in JupyterLab or Notebook 7."""

import uuid
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from simcourse.plots.style import SMALLEST
from tests.chromium import IMAGES_LOADED
from tests.lab_server import request

in_both_apps = pytest.mark.parametrize("server", ["lab", "notebook"], indirect=True)

SHOWN = ".jp-deck-mod-onscreen"
IDLE = ".jp-Notebook-ExecutionIndicator[data-status='idle']"
TYPESET = """() => [...document.querySelectorAll(".jp-deck-mod-onscreen.jp-MarkdownCell")].every(
  (cell) => /^[^$]+$/.test(cell.querySelector(".jp-RenderedMarkdown")?.textContent ?? ""))"""
INSPECT_SLIDE = (Path(__file__).parent / "inspect_slide.js").read_text("utf-8")


def tagged(tag, cell):
    """Tag a cell, and fold a result as `refresh` does. A string is a Markdown cell."""
    cell = nbformat.v4.new_markdown_cell(cell) if isinstance(cell, str) else cell
    folded = {"jupyter": {"outputs_hidden": True}} if tag == "result" else {}
    return nbformat.from_dict(cell | {"metadata": {"tags": [tag], **folded}})


def deck(*cells, metadata=None):
    """Make a lecture from pairs of a slide type and a cell. A string is a Markdown cell."""
    notebook = nbformat.v4.new_notebook(
        metadata={"simcourse_slides": True} if metadata is None else metadata
    )
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    for slide_type, cell in cells:
        cell = nbformat.v4.new_markdown_cell(cell) if isinstance(cell, str) else cell
        marks = cell.metadata | {"slideshow": {"slide_type": slide_type}}
        notebook.cells.append(nbformat.from_dict(cell | {"metadata": marks}))
    return notebook


def upload(server, notebook):
    name = f"{uuid.uuid4().hex}.ipynb"
    request(server, f"api/contents/{name}", "PUT", {"type": "notebook", "content": notebook})
    return name


def saved_cells(server, name):
    return request(server, f"api/contents/{name}")["content"]["cells"]


def saving(page, name):
    """Wait, on leaving the block, until the notebook has been saved."""
    return page.expect_response(
        lambda reply: reply.request.method == "PUT" and f"api/contents/{name}" in reply.url
    )


def choose(page, menu, command):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(f".lm-Menu [data-command='{command}']").click()


def visit(page, server, name):
    # A new workspace has no other notebook open.
    route = f"lab/workspaces/{uuid.uuid4().hex}/tree" if server["app"] == "lab" else "notebooks"
    page.goto(f"{server['url']}{route}/{name}?token={server['token']}")


def open_notebook(page, server, name):
    visit(page, server, name)
    expect(page.locator(".jp-KernelName")).to_contain_text("Python 3")
    page.locator(IDLE).wait_for(state="attached")


def choose_run_all(page):
    choose(page, "Run", "runmenu:run-all")


def run_all(page):
    choose_run_all(page)
    page.locator(".simcourse-explorer img").first.wait_for(state="attached")
    page.locator(IDLE).wait_for(state="attached")


def present(page):
    page.get_by_title("Toggle Deck").click()
    page.locator(f".jp-Deck {SHOWN}").first.wait_for()


def active_cell(page):
    return page.evaluate(
        "+document.querySelector('.jp-Cell.jp-mod-active').dataset.windowedListIndex"
    )


def go_to(page, cell):
    """Step through the slides until that cell is the active one."""
    key = "PageDown" if active_cell(page) < cell else "PageUp"
    for _ in range(500):
        if active_cell(page) == cell:
            return
        page.keyboard.press(key)
    pytest.fail(f"{key} does not reach cell {cell}.")


def settle(page, within=SHOWN):
    page.wait_for_function(TYPESET)
    page.wait_for_function(IMAGES_LOADED, arg=within)
    # The figures are fitted in the frame after a change of size has been seen.
    page.evaluate(
        "async () => { for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame) }"
    )


def inspect_slide(page):
    settle(page)
    return dict(page.evaluate(INSPECT_SLIDE, SMALLEST))


def move_a_slider(page, within=SHOWN):
    image = page.locator(f"{within} .simcourse-explorer img")
    image.wait_for()
    settle(page, within)
    handle = page.locator(f"{within} .noUi-handle").first
    handle.hover()
    alt, source = image.get_attribute("alt"), image.get_attribute("src")
    # This is just the image's size, and stays, where a late frame may replace the image itself.
    holder = page.locator(f"{within} .simcourse-explorer .widget-html-content:has(img)")
    place = holder.bounding_box()
    at_left_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemin")
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + (50 if at_left_end else -40), box["y"] + box["height"] / 2, steps=4)
    page.mouse.up()
    expect(image).not_to_have_attribute("alt", alt)
    expect(image).not_to_have_attribute("src", source)
    settle(page, within)
    assert holder.bounding_box() == place
