"""JupyterLite on an awkward host, network or device: it works, or says why not."""

import re

import pytest
from playwright.sync_api import expect

from simcourse.notebook import START
from tests.course_files import cells, lecture
from tests.site.hosting import ELSEWHERE, hosted
from tests.site.student import (
    PANEL,
    cells_now,
    choose,
    index_of,
    is_saved,
    leave_python_out,
    nudge_a_slider,
    open_notebook,
    run,
    scroll_to,
    wait_for_notebook,
)

pytestmark = pytest.mark.slow
# What Safari on an iPad tells a worker.
AN_IPAD = b"""Object.defineProperties(WorkerNavigator.prototype, {
  platform: { value: "MacIntel" },
  userAgent: { value: "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Version/18.5 Safari/605.1" },
});"""


@pytest.fixture
def host(bundled_site):
    """A new address each time, so that nothing of it is in the browser's cache."""
    with hosted(bundled_site) as host:
        yield host


def test_an_ipad_with_a_careless_host_and_a_network_that_drops(page, host):
    """Three faults in one start, which is the costly part."""
    host.replaced["python.js"] = AN_IPAD + (host.folder / "lite/course/python.js").read_bytes()
    host.types["pyodide.asm.wasm"] = "application/octet-stream"
    open_notebook(page, host, lecture(2).name)
    code = "import pyodide_js\nprint('fast path:', pyodide_js._module._PyEM_CountArgsPtr)"
    expect(run(page, code)).to_contain_text("fast path: 0")

    host.down = True
    source = cells_now(page)
    index = index_of(source, r"explorers\.")
    run(page, source[index].source, index)
    nudge_a_slider(scroll_to(page, index))
    for index, cell in enumerate(source):
        if "$$" in cell.source:
            scroll_to(page, index).locator("mjx-container").first.wait_for(state="attached")
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    with page.expect_download() as download:
        choose(page, "File", "docmanager:download")
    assert "fast path" in str(cells(download.value.path()))
    # The browser looks for a newer service worker when it pleases, and keeps the old one.
    harmless = r"/(files|api)/|/service-worker\.js"
    assert [path for path in host.not_found if not re.search(harmless, path)] == []


@pytest.mark.parametrize(
    ("file", "content"),
    [("pyodide.asm.wasm", None), ("pyodide.asm.wasm", b"<h1>Sign in</h1>"), ("python.js", None)],
)
def test_a_file_that_does_not_come_is_named(page, host, file, content):
    host.replaced[file] = content
    page.goto(f"{host.url}lite/")
    expect(page.locator("#simcourse-notice")).to_contain_text(re.compile(f"did not start.*{file}"))


def test_plain_http_is_named_and_still_saves(page, visitor, host):
    leave_python_out(host)
    host.url = host.url.replace("127.0.0.1", ELSEWHERE)
    open_notebook(page, host)
    expect(page.get_by_text("This site needs https")).to_be_visible()
    page.evaluate(f"{PANEL}.context.save()")
    expect(page.get_by_text("which may delete it")).to_be_visible()
    assert is_saved(page, START)
    visitor.outside[:] = [address for address in visitor.outside if ELSEWHERE not in address]


def test_back_and_the_link_return_to_the_reading_page_at_its_place(page, host):
    leave_python_out(host)
    address = f"{host.url}{lecture(3).stem}.html"
    page.goto(address)
    link = page.locator("a[href*='&cell=']").last
    for leave in page.go_back, page.get_by_role("link", name="Reading page").click:
        link.click()
        wait_for_notebook(page, lecture(3).name)
        expect(page.get_by_role("link", name="Reading page")).to_have_attribute("href", address)
        leave()
        page.wait_for_url(address)
        expect(link).to_be_in_viewport()


def test_slides_turn(page, host, screenshot):
    leave_python_out(host)
    open_notebook(page, host)
    page.get_by_title("Toggle Deck").click()
    place = page.locator(".simcourse-place")
    expect(place).to_have_text(re.compile(r"^1\D"))
    page.keyboard.press("PageDown")
    expect(place).to_have_text(re.compile(r"^2\D"))
    screenshot(page, "lite-slide")


def test_a_phone_shows_the_linked_cell_and_not_the_files(page, host, screenshot):
    leave_python_out(host)
    page.set_viewport_size({"width": 390, "height": 800})
    exercise = [c for c in cells(lecture(3)) if c.source.startswith("### Exercise")][-1]
    heading = page.get_by_role("heading", name=re.search(r"Exercise [\d.]+", exercise.source)[0])
    open_notebook(page, host, lecture(3).name, exercise.id)
    expect(page.locator("#filebrowser")).to_be_hidden()
    expect(heading).to_be_in_viewport()
    screenshot(page, "lite-phone")
    expect(page.get_by_role("link", name="Reading page")).to_be_in_viewport(ratio=1)
    assert page.locator(".jp-Notebook").bounding_box()["width"] > 300
    assert page.locator("#simcourse-notices").inner_text() == ""
    page.reload()
    wait_for_notebook(page, lecture(3).name)
    expect(heading).to_be_in_viewport()
