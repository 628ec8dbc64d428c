"""Nothing that a reader types in JupyterLite is lost."""

import json
import re

import pytest
from playwright.sync_api import expect

from simcourse import notebook as nb
from tests.course_files import ROOT, cells
from tests.site.earlier_sites import FILL_THE_STORAGE, RELEASES, storage_left_by
from tests.site.hosting import hosted
from tests.site.student import (
    CONTENTS,
    PANEL,
    cell_at,
    cells_now,
    leave_python_out,
    open_notebook,
    save,
    sources_in,
    stored_text,
    switch_to,
    type_in,
    wait_for_notebook,
)

pytestmark = pytest.mark.slow


@pytest.fixture
def host(bundled_site):
    """A new address each time, at which nothing has been saved yet."""
    with hosted(bundled_site) as host:
        leave_python_out(host)
        yield host


@pytest.fixture(scope="module")
def tab(visitor, bundled_site):
    """A phone, which refuses to keep the work until `granted` is set."""
    with hosted(bundled_site) as host, visitor.new_page() as tab:
        leave_python_out(host)
        tab.host = host
        tab.add_init_script("""navigator.storage.persist = async () => {
          setTimeout(() => (window.asked = true));
          return Boolean(window.granted);
        }""")
        tab.set_viewport_size({"width": 390, "height": 800})
        open_notebook(tab, host)
        yield tab


def close(tab):
    tab.evaluate(f"""() => new Promise((closed) => {{
      const panel = {PANEL};
      panel.context.model.dirty = false;
      panel.context.disposed.connect(() => closed());
      panel.close();
    }})""")


def test_the_browser_is_asked_to_keep_the_work(tab, screenshot):
    assert not tab.evaluate("window.asked")
    type_in(tab, "my_answer = 42")
    expect(tab.get_by_text("which may delete it")).to_be_visible()
    screenshot(tab, "lite-storage")
    with tab.expect_download() as download:
        tab.locator("#simcourse-notices").get_by_role("button", name="Download").click()
    assert re.fullmatch(r"my-course-\d{4}-\d\d-\d\d\.zip", download.value.suggested_filename)
    assert b"my_answer = 42" in download.value.path().read_bytes()

    close(tab)
    tab.evaluate("[window.asked, window.granted] = [false, true]")
    switch_to(tab, nb.START)
    save(tab)
    tab.wait_for_function("window.asked")
    assert tab.locator("#simcourse-notices").inner_text() == ""  # nor of a newer edition


def test_what_is_typed_during_a_save_or_just_before_leaving_is_saved(tab):
    tab.evaluate(f"""async () => {{
      const {{ context, model }} = {PANEL};
      const typeOn = () => (model.cells.get(0).sharedModel.source = "late");
      await jupyterapp.commands.execute("docmanager:toggle-autosave");
      jupyterapp.serviceManager.contents.fileChanged.connect(typeOn);
      await context.save();
      jupyterapp.serviceManager.contents.fileChanged.disconnect(typeOn);
      dispatchEvent(new Event("blur"));
    }}""")
    tab.wait_for_function(f"!{PANEL}.context.model.dirty")
    assert json.loads(stored_text(tab, nb.START))["cells"][0]["source"] == "late"
    tab.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")


@pytest.mark.parametrize("release", RELEASES)
def test_work_saved_by_a_released_site_opens_whole(page, host, release):
    """test_lite.py runs it."""
    database, name = storage_left_by(release)
    old = database["stores"]["files"][name]["content"]["cells"]
    new = cells(ROOT / "notebooks" / name)
    shared = {cell.source: cell.id for cell in new if nb.is_explorer(cell)}
    index = next(k for k, cell in enumerate(old) if cell["source"] in shared)
    old[index]["id"] = "its-old-id"
    page.goto(f"{host.url}lite/course/site.json")
    page.evaluate(FILL_THE_STORAGE, database)

    def held(cells):
        return [(c["id"], c["source"], len(c.get("outputs", []))) for c in cells]

    # The first release's copy lacks the linked cell. The others have it under another id.
    lacking = max(k for k, cell in enumerate(new) if cell.id not in {c["id"] for c in old})
    is_first = release == RELEASES[0]
    open_notebook(page, host, name, new[lacking].id if is_first else shared[old[index]["source"]])
    assert held(cells_now(page)) == held(old)
    for file in database["stores"]["files"].values():
        if file["type"] == "file":
            read = f"async (path) => (await {CONTENTS}.get(path, {{ content: true }})).content"
            assert page.evaluate(read, file["path"]) == file["content"]
    if not is_first:
        expect(cell_at(page, index)).to_be_in_viewport()
        return

    expect(page.get_by_text("lacks the cell that this link names")).to_be_visible()
    with page.expect_navigation():
        page.get_by_role("button", name="Open a fresh copy").click()
    wait_for_notebook(page, name)
    assert sources_in(page) == [cell.source for cell in new]
    page.wait_for_function(f"{PANEL}.content.activeCellIndex === {lacking}")
    mine = name.replace(".ipynb", " (mine).ipynb")
    expect(page.get_by_text(f"Your answers are in {mine}")).to_be_visible()
    page.get_by_role("button", name="Open my answers").click()
    wait_for_notebook(page, mine)
    assert held(cells_now(page)) == held(old)


def test_a_copy_with_no_digest_is_told_of_other_prose_only(tab):
    """Earlier sites left none, and `--source` may keep an edition's number."""
    for edited in "code", "markdown":
        content = json.loads((tab.host.folder / "lite/files" / nb.START).read_bytes())
        del content["metadata"]["simcourse_site"]
        nb.cells(content, edited)[1]["source"] = "other"
        close(tab)
        file = {"type": "notebook", "format": "json", "content": content}
        tab.evaluate(f"file => {CONTENTS}.save('{nb.START}', file)", file)
        with tab.expect_request_finished(lambda request: f"/files/{nb.START}" in request.url):
            switch_to(tab, nb.START)
        type_in(tab, "some time later")
        save(tab)
        expect(tab.get_by_text("has a newer edition")).to_have_count(int(edited == "markdown"))
