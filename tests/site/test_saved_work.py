"""Nothing that a reader types in JupyterLite is lost."""

import json
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from simcourse.site import jupyterlite, runtime, sources, wheels
from tests.course_files import LECTURES, ROOT, cells
from tests.promises import released
from tests.site.hosting import hosted
from tests.site.student import (
    PANEL,
    cell_at,
    cells_now,
    choose,
    index_of,
    is_saved,
    leave_python_out,
    open_notebook,
    run,
    save,
    type_in,
    wait_for_notebook,
)

pytestmark = pytest.mark.slow
FILL_THE_STORAGE = """({ name, version, stores }) => new Promise((done) => {
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = () => Object.entries(stores).forEach(([name, items]) => {
    const store = request.result.createObjectStore(name);
    Object.entries(items).forEach(([key, item]) => store.put(item, key));
  });
  request.onsuccess = () => done(request.result.close());
})"""


@pytest.fixture
def host(bundled_site):
    """A new address each time, at which nothing has been saved yet."""
    with hosted(bundled_site) as host:
        leave_python_out(host)
        yield host


def sources_in(page):
    return [cell.source for cell in cells_now(page)]


class TestInTwoTabs:
    @pytest.fixture(scope="class")
    @staticmethod
    def tabs(visitor, bundled_site):
        with hosted(bundled_site) as host, visitor.new_page() as one, visitor.new_page() as two:
            leave_python_out(host)
            for tab in one, two:
                tab.on("dialog", lambda dialog: dialog.accept())  # "Leave this page?"
                open_notebook(tab, host)
            yield one, two

    def test_both_answers_are_kept(self, tabs):
        one, two = tabs
        first, second = [k for k, c in enumerate(cells_now(one)) if c.cell_type == "code"][:2]
        expected = sources_in(one)
        expected[first], expected[second] = "a = 1", "b = 2"
        for tab, index in (one, first), (two, second):
            type_in(tab, expected[index], index)
            tab.wait_for_function(f"!{PANEL}.context.model.dirty")  # it saves itself
        assert sources_in(two) == expected
        one.evaluate("dispatchEvent(new Event('focus'))")
        expect(cell_at(one, second)).to_contain_text("b = 2")

    def test_a_cell_that_both_save_at_once_is_kept_twice(self, tabs):
        one, two = tabs
        expected = sources_in(one)
        first = index_of(cells_now(one), "")
        for tab, code in (one, "a = 3"), (two, "a = 4"):
            tab.evaluate(f"""() => {{
              window.channel = new BroadcastChannel("now");
              window.saved = new Promise((done) => (channel.onmessage = () => {{
                {PANEL}.model.cells.get({first}).sharedModel.setSource("{code}");
                {PANEL}.context.save().then(done);
              }}));
            }}""")
        one.evaluate("new BroadcastChannel('now').postMessage(0)")
        for tab in tabs:
            tab.evaluate("saved")
        assert sum(tab.get_by_text("Both versions are kept").count() for tab in tabs) == 1
        assert [tab.locator(".jp-Dialog").count() for tab in tabs] == [0, 0]
        two.reload()
        wait_for_notebook(two, sources.START)
        found = sources_in(two)
        assert {found.pop(first), found.pop(first)} == {"a = 3", "a = 4"}
        assert found == expected[:first] + expected[first + 1 :]

    def test_cells_come_and_go_but_an_edited_one_stays(self, tabs):
        one, two = tabs
        for tab in tabs:
            save(tab)
        _, _, third, *rest = sources_in(one)
        new = "{ cell_type: 'code', source: 'new' }"
        one.evaluate(f"{PANEL}.model.sharedModel.deleteCellRange(0, 2)")
        one.evaluate(f"void {PANEL}.model.sharedModel.insertCell(1, {new})")
        two.evaluate(f"{PANEL}.model.cells.get(1).sharedModel.setSource('edited')")
        for tab in one, two, one:
            save(tab)
        assert sources_in(one) == sources_in(two) == ["edited", third, "new", *rest]

    def test_both_versions_of_a_text_file_are_kept(self, tabs):
        one, two = tabs
        contents = "jupyterapp.serviceManager.contents"
        one.evaluate(f"{contents}.save('a.py', {{ type: 'file', format: 'text', content: 'x' }})")
        for tab in tabs:
            tab.evaluate("void jupyterapp.commands.execute('docmanager:open', { path: 'a.py' })")
            tab.wait_for_function(f"{PANEL}.context.path === 'a.py' && {PANEL}.context.isReady")
        for tab, text in (one, "one"), (two, "two"):
            tab.evaluate(f"{PANEL}.context.model.fromString('{text}')")
            save(tab)
        expect(two.get_by_text("kept as a (other tab).py")).to_be_visible()
        read = f"async (path) => (await {contents}.get(path, {{ content: true }})).content"
        assert [one.evaluate(read, path) for path in ("a.py", "a (other tab).py")] == ["two", "one"]


def test_what_is_typed_during_a_save_or_just_before_leaving_is_saved(page, host):
    open_notebook(page, host)
    page.evaluate(f"""async () => {{
      const {{ context, model }} = {PANEL};
      const typeOn = () => (model.cells.get(0).sharedModel.source = "late");
      jupyterapp.serviceManager.contents.fileChanged.connect(typeOn);
      await context.save();
      jupyterapp.serviceManager.contents.fileChanged.disconnect(typeOn);
      await jupyterapp.commands.execute("docmanager:toggle-autosave");
      dispatchEvent(new Event("blur"));
    }}""")
    page.wait_for_function(f"!{PANEL}.context.model.dirty")
    page.reload()
    wait_for_notebook(page, sources.START)
    assert sources_in(page)[0] == "late"


@pytest.mark.parametrize("granted", [True, False])
def test_the_browser_is_asked_to_keep_the_work(page, host, screenshot, granted):
    page.add_init_script(f"""navigator.storage.persist = async () => {{
      setTimeout(() => (window.asked = true));
      return {json.dumps(granted)};
    }}""")
    page.set_viewport_size({"width": 390, "height": 800})
    open_notebook(page, host)
    assert not page.evaluate("window.asked")
    type_in(page, "my_answer = 42")
    page.wait_for_function("window.asked")
    assert page.get_by_text("which may delete it").count() == (not granted)
    if not granted:
        screenshot(page, "lite-storage")
        with page.expect_download() as download:
            page.locator("#simcourse-notices").get_by_role("button", name="Download").click()
        assert download.value.suggested_filename == sources.START
        assert "my_answer = 42" in str(cells(download.value.path()))


def test_work_saved_by_a_released_site_opens_whole(page, host):
    """The file is the database that the site of d6fe162 left in Chromium, less the cells."""
    database = json.loads(Path(__file__).with_name("saved_by_d6fe162.json").read_bytes())
    [(name, file)] = database["stores"]["files"].items()
    file["content"]["cells"] = old = released.notebook("d6fe162", name).cells
    old[index_of(old, "def ")].source = "my_answer = 42"
    index = index_of(old, r"explorers\.normal_mixture")
    old[index].id = "its-old-id"
    page.goto(f"{host.url}lite/course/site.json")
    page.evaluate(FILL_THE_STORAGE, database)

    new = cells(ROOT / "notebooks" / name)
    open_notebook(page, host, name, new[index_of(new, r"explorers\.normal_mixture")].id)
    assert [(c.id, c.source) for c in cells_now(page)] == [(c.id, c.source) for c in old]
    expect(cell_at(page, index)).to_be_in_viewport()

    lacking = next(k for k in reversed(range(len(new))) if new[k].id not in {c.id for c in old})
    open_notebook(page, host, name, new[lacking].id)
    expect(page.get_by_text("lacks the cell that this link names")).to_be_visible()
    with page.expect_navigation():
        page.get_by_role("button", name="Open a fresh copy").click()
    wait_for_notebook(page, name)
    assert sources_in(page) == [cell.source for cell in new]
    page.wait_for_function(f"{PANEL}.content.activeCellIndex === {lacking}")
    open_notebook(page, host, "04_mixtures (mine).ipynb")
    assert sources_in(page) == [cell.source for cell in old]


@pytest.fixture
def newer_site(host, pyodide, tmp_path, monkeypatch):
    """An instructor's: from an installation with a line more, and new editions of two lectures."""
    notebooks = sources.read(ROOT / "notebooks", solutions=False)
    notebooks = {path.name: notebooks[path.name] for path in LECTURES[:2]}
    for notebook in notebooks.values():
        notebook.cells[0].source += "\n\nNews."
        notebook.metadata["simcourse"] = {"edition": 99}
    for package in "helpers", "simcourse":
        shutil.copytree(ROOT / package, tmp_path / package)
    shutil.copytree(ROOT / "notebooks", tmp_path / "helpers/notebooks")
    with (tmp_path / "helpers/__init__.py").open("a") as source:
        source.write("NEWS = 'newer helpers'\n")
    monkeypatch.setattr(wheels, "ROOT", tmp_path)
    shutil.copytree(host.folder / "_static", tmp_path / "site/_static")
    jupyterlite.build(
        notebooks, runtime.read(pyodide), tmp_path / "site/lite", tmp_path / "scratch"
    )
    return tmp_path / "site"


def test_work_outlives_a_reload_and_a_newer_site(page, visitor, host, newer_site):
    only_read, worked_on = LECTURES[0].name, LECTURES[1].name
    host.replaced.clear()
    open_notebook(page, host, only_read)
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
    assert not page.evaluate(f"{PANEL}.context.model.dirty")
    assert not is_saved(page, only_read)
    host.replaced["python.json"] = None  # Python is not needed again until the end

    page.locator(".jp-DirListing-item", has_text=worked_on).dblclick()
    wait_for_notebook(page, worked_on)
    type_in(page, "my_answer = 42")
    page.wait_for_function(f"!{PANEL}.context.model.dirty")  # it saves itself
    page.reload()
    wait_for_notebook(page, worked_on)
    assert "my_answer = 42" in sources_in(page)

    host.folder = newer_site
    open_notebook(page, host, worked_on)
    assert "my_answer = 42" in sources_in(page)
    assert not sources_in(page)[0].endswith("News.")
    expect(page.get_by_text(f"{worked_on} has a newer edition")).to_be_visible()
    with page.expect_download() as download:
        choose(page, "File", "docmanager:download")
    assert "my_answer = 42" in str(cells(download.value.path()))

    with page.expect_navigation():
        page.get_by_role("button", name="Open a fresh copy").click()
    wait_for_notebook(page, worked_on)
    assert sources_in(page)[0].endswith("News.")
    page.goto("about:blank")
    with visitor.new_page() as tab:
        tab.goto(f"{host.url}lite/")  # which has no start page
        wait_for_notebook(tab, only_read)
        assert sources_in(tab)[0].endswith("News.")
    host.replaced.clear()
    open_notebook(page, host, f"{LECTURES[1].stem} (mine).ipynb")
    assert "my_answer = 42" in sources_in(page)
    code = "import helpers\nprint(helpers.NEWS, type(rng).__name__)"
    expect(run(page, code)).to_contain_text("newer helpers Generator")
