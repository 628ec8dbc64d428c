"""What a student does in JupyterLite, and what the notebook then holds."""

import json
import re

import nbformat
from playwright.sync_api import expect

from simcourse.notebook import START
from simcourse.stamping import FINDER

PANEL = "window.jupyterapp?.shell.currentWidget"
CONTENTS = "jupyterapp.serviceManager.contents"
FINISHED = f"""() => {{
  const cells = [...{PANEL}.content.model.cells].filter((cell) => cell.type === "code");
  const failed = (cell) => cell.outputs.toJSON().some((output) => output.output_type === "error");
  return cells.every((cell) => cell.executionState === "idle") || cells.some(failed)
    || document.querySelector("#simcourse-notice.failed");
}}"""


def leave_python_out(host):
    """Most of what the page does needs no Python, whose start is most of a test's cost."""
    host.replaced["python.js"] = b"self.loadPyodide = () => new Promise(() => {});"


def open_notebook(page, host, name=START, cell=None):
    page.goto(f"{host.url}lite/lab/index.html?path={name}" + (f"&cell={cell}" if cell else ""))
    wait_for_notebook(page, name)


def switch_to(page, name):
    """Open another notebook in the same page, which is quicker than loading that again."""
    page.evaluate("path => void jupyterapp.commands.execute('docmanager:open', { path })", name)
    wait_for_notebook(page, name)


def wait_for_notebook(page, name):
    """Return when it is on the screen and has a kernel, which may still be starting."""
    shown = f"name => {PANEL}?.context?.path === name && {PANEL}.sessionContext.isReady"
    page.wait_for_function(shown, arg=name, polling=200)


def wait_until_writing(page):
    """Return when no other tab keeps this one from the open file."""
    expect(page.locator(".simcourse-cover:visible")).to_have_count(0)


def upload(page, path, text, encoding="utf-8"):
    path.write_text(text, encoding, newline="")
    with page.expect_file_chooser() as chooser:
        page.get_by_title("Upload Files").click()
    chooser.value.set_files(path)
    expect(page.locator("#filebrowser")).to_contain_text(path.name)


def choose(page, menu, command):
    page.locator("#jp-MainMenu").get_by_text(menu, exact=True).click()
    page.locator(f".lm-Menu [data-command='{command}']").click()


def listed(page, name):
    return page.locator(".jp-DirListing-itemText").get_by_text(name, exact=True)


def rename_in_the_list(page, name, new_name):
    listed(page, name).click(button="right")
    page.locator(".lm-Menu [data-command='filebrowser:rename']").click()
    page.locator(".jp-DirListing-editor").fill(new_name)
    page.keyboard.press("Enter")


def answer(page, button, text=None):
    if text:
        page.locator(".jp-Dialog input").fill(text)
    page.locator(".jp-Dialog .jp-Dialog-button", has_text=button).click()


def download(page, command):
    with page.expect_download() as started:
        choose(page, "File", command)
    return started.value.path()


def cells_now(page):
    as_text = page.evaluate(f"JSON.stringify({PANEL}.content.model.toJSON().cells)")
    return nbformat.from_dict(json.loads(as_text))


def sources_in(page):
    return [cell.source for cell in cells_now(page)]


def index_of(cells, pattern):
    """Return the place of the first code cell in view whose source starts with `pattern`."""
    code = ((k, c) for k, c in enumerate(cells) if c.cell_type == "code" and c.id != FINDER)
    return next(k for k, cell in code if re.match(pattern, cell.source))


def complaints(cells):
    return [
        (cell.source, output.get("evalue") or output.text)
        for cell in cells
        for output in cell.get("outputs", [])
        if output.output_type == "error" or output.get("name") == "stderr"
    ]


def stored_text(page, name):
    """Return the reader's own copy of a file, with a notebook as JSON, or None."""
    read = f"""async (name) => {{
      const file = await (await {CONTENTS}.defaultDrive.storage).getItem(name);
      return file && (file.format === "json" ? JSON.stringify(file.content) : file.content);
    }}"""
    return page.evaluate(read, name)


def is_saved(page, name):
    return stored_text(page, name) is not None


def save(page):
    page.evaluate(f"{PANEL}.context.save()")


def run_all(page):
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    choose(page, "Run", "runmenu:run-all")
    started = f"[...{PANEL}.content.model.cells].some((cell) => cell.executionState === 'running')"
    page.wait_for_function(started)
    page.wait_for_function(FINISHED, polling=500)
    assert page.locator("#simcourse-notice").text_content() == ""
    return cells_now(page)


def cell_at(page, index):
    return page.locator(f".jp-Cell[data-windowed-list-index='{index}']:visible")


def scroll_to(page, index):
    """Bring a cell into view, and return it."""
    page.dispatch_event("body", "wheel")  # or the page would hold a linked cell in view
    page.evaluate(f"index => {PANEL}.content.scrollToItem(index, 'start')", index)
    return cell_at(page, index)


def type_in(page, code, index=None):
    """Put `code` in place of a code cell's, by default the first, and return that cell."""
    cell = scroll_to(page, index_of(cells_now(page), "") if index is None else index)
    cell.locator(".cm-content").click()
    cell.locator(".cm-content").fill(code)
    return cell


def run(page, code, index=None):
    """Type `code` into a cell, run it, and return the area of its outputs."""
    cell = type_in(page, code, index)
    page.keyboard.press("Control+Enter")
    return cell.locator(".jp-OutputArea")


def nudge_a_slider(cell):
    image, handle = cell.locator(".simcourse-explorer img"), cell.locator(".noUi-handle").first
    expect(image).to_have_attribute("alt", re.compile("."))
    alt = image.get_attribute("alt")
    at_left_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemin")
    # Not the far end: a full turn of a root gives the same picture again.
    handle.press("ArrowRight" if at_left_end else "Home")
    expect(image).not_to_have_attribute("alt", alt)
