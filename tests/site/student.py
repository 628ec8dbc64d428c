"""What a student does in JupyterLite, and what the notebook then holds."""

import nbformat
from playwright.sync_api import expect

from simcourse.site.sources import START

TIMEOUT = 100_000
expect.set_options(timeout=TIMEOUT)
PANEL = "window.jupyterapp?.shell.currentWidget"
FINISHED = f"""() => {{
  const cells = [...{PANEL}.content.model.cells].filter((cell) => cell.type === "code");
  const failed = (cell) => cell.outputs.toJSON().some((output) => output.output_type === "error");
  return cells.every((cell) => cell.executionState === "idle") || cells.some(failed)
    || document.querySelector("#simcourse-notice.failed");
}}"""


def open_notebook(page, host, name=START):
    page.goto(f"{host.url}lite/lab/index.html?path={name}")
    wait_for_notebook(page, name)


def wait_for_notebook(page, name):
    """Return when it is on the screen and has a kernel, which may still be starting."""
    shown = f"name => {PANEL}?.context?.path === name && {PANEL}.sessionContext.isReady"
    page.wait_for_function(shown, arg=name, polling=200)


def choose(page, menu, command):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(f".lm-Menu [data-command='{command}']").click()


def cells_now(page):
    return nbformat.from_dict(page.evaluate(f"{PANEL}.content.model.toJSON().cells"))


def run_all(page):
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    choose(page, "Run", "runmenu:run-all")
    started = f"[...{PANEL}.content.model.cells].some((cell) => cell.executionState === 'running')"
    page.wait_for_function(started)
    page.wait_for_function(FINISHED, polling=500)
    assert page.locator("#simcourse-notice").text_content() == ""
    return cells_now(page)


def scroll_to(page, index):
    """Return a cell, which Jupyter leaves out of the page until it comes into view."""
    page.evaluate(f"index => {PANEL}.content.scrollToItem(index, 'start')", index)
    return page.locator(f".jp-Cell[data-windowed-list-index='{index}']:visible")


def type_in(page, code):
    """Put `code` in place of the first code cell's, and return that cell."""
    first = next(k for k, cell in enumerate(cells_now(page)) if cell.cell_type == "code")
    cell = scroll_to(page, first)
    cell.locator(".cm-content").click()
    cell.locator(".cm-content").fill(code)
    return cell


def run(page, code):
    """Run `code` in the first code cell, and return the area of its outputs."""
    cell = type_in(page, code)
    page.keyboard.press("Control+Enter")
    return cell.locator(".jp-OutputArea")
