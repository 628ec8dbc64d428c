"""JupyterLite on an awkward host, network or device: it works, or says why not."""

import json
import re

import pytest
from playwright.sync_api import expect

from simcourse import notebook as nb
from simcourse.notebook import START
from tests.course_files import cells, lecture
from tests.site.earlier_sites import store_before_a_visit
from tests.site.hosting import ELSEWHERE, hosted
from tests.site.student import (
    PANEL,
    cell_at,
    cells_now,
    choose,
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
    """Three faults in one start, which is the costly part, and a link to the reader's own code."""
    name = lecture(1).name
    content = json.loads((host.folder / "lite/files" / name).read_bytes())
    explorer = next(filter(nb.is_explorer, content["cells"]))
    index, call = content["cells"].index(explorer), explorer["source"]
    explorer["source"] = f"mine = 'explorer'\n{call}"
    nb.setup_cell(content)["source"] = "mine = 'set-up'"
    store_before_a_visit(page, host, name, content)
    host.replaced["python.js"] = AN_IPAD + (host.folder / "lite/course/python.js").read_bytes()
    host.types["pyodide.asm.wasm"] = "application/octet-stream"
    open_notebook(page, host, name, explorer["id"])
    expect(cell_at(page, index).locator(".simcourse-still img")).to_be_in_viewport()
    code = "import pyodide_js\nprint('fast path:', pyodide_js._module._PyEM_CountArgsPtr)"
    expect(run(page, code)).to_contain_text("fast path: 0")
    # Second, since an explorer would be sent to the kernel only once Python is ready.
    code = "print(check.__name__, type(rng).__name__, globals().get('mine'))"
    expect(run(page, code)).to_contain_text("check Generator None")

    host.down = True
    run(page, call, index)
    nudge_a_slider(scroll_to(page, index))
    for index, cell in enumerate(cells_now(page)):
        if "$$" in cell.source:
            scroll_to(page, index).locator("mjx-container").first.wait_for(state="attached")
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    with page.expect_download() as download:
        choose(page, "File", "docmanager:download")
    assert "check Generator None" in str(cells(download.value.path()))
    # The browser looks for a newer service worker when it pleases, and keeps the old one.
    harmless = r"/(files|api)/|/service-worker\.js"
    assert [path for path in host.not_found if not re.search(harmless, path)] == []


def test_a_file_that_does_not_come_is_named(page, host):
    """The first is the page's own kernel, and each later fault gets a new one."""
    host.replaced["python.js"] = (host.folder / "lite/course/python.js").read_bytes()  # not cached
    notice = page.locator("#simcourse-notice")
    wasm = "pyodide.asm.wasm"
    for file, content in (wasm, b"<h1>Sign in</h1>"), (wasm, None), ("python.js", None):
        host.replaced[file] = content
        if content:
            page.goto(f"{host.url}lite/")
        else:
            notice.evaluate("notice => (notice.textContent = '')")
            page.evaluate("void jupyterapp.serviceManager.kernels.startNew({ name: 'python' })")
        expect(notice).to_contain_text(re.compile(f"did not start.*{file}"))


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
    address = f"{host.url}{lecture(1).stem}.html"
    page.goto(address)
    link = page.locator("a[href*='&cell=']").last
    for leave in page.go_back, page.get_by_role("link", name="Reading page").click:
        link.click()
        wait_for_notebook(page, lecture(1).name)
        expect(page.get_by_role("link", name="Reading page")).to_have_attribute("href", address)
        leave()
        page.wait_for_url(address)
        expect(link).to_be_in_viewport()


def test_a_phone_shows_the_linked_cell_and_not_the_files(page, host, screenshot):
    leave_python_out(host)
    page.set_viewport_size({"width": 390, "height": 800})
    exercise = [c for c in cells(lecture(1)) if c.source.startswith("### Exercise")][-1]
    heading = page.get_by_role("heading", name=re.search(r"Exercise [\d.]+", exercise.source)[0])
    open_notebook(page, host, lecture(1).name, exercise.id)
    expect(page.locator("#filebrowser")).to_be_hidden()
    expect(heading).to_be_in_viewport()
    screenshot(page, "lite-phone")
    expect(page.get_by_role("link", name="Reading page")).to_be_in_viewport(ratio=1)
    assert page.locator(".jp-Notebook").bounding_box()["width"] > 300
    assert page.locator("#simcourse-notices").inner_text() == ""
    page.reload()
    wait_for_notebook(page, lecture(1).name)
    expect(heading).to_be_in_viewport()
