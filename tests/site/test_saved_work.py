"""Nothing that a reader types in JupyterLite is lost."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect

from simcourse import notebook as nb
from simcourse.site import jupyterlite, pyodide_copy, sources, wheels
from tests.course_files import REVISION, ROOT, cells, lecture
from tests.site.earlier_sites import FILL_THE_STORAGE, RELEASES, storage_left_by
from tests.site.hosting import hosted
from tests.site.student import (
    CONTENTS,
    PANEL,
    cell_at,
    cells_now,
    is_saved,
    leave_python_out,
    open_notebook,
    run,
    save,
    scroll_to,
    sources_in,
    stored_text,
    type_in,
    wait_for_notebook,
)

pytestmark = pytest.mark.slow
REMEMBERED = """import helpers, json
from simcourse import notebook
from simcourse.checking.record import record
questions = notebook.questions(json.load(open("02_multivariate_normal.ipynb")))
choices = [question.first_choice for question in questions if question.first_choice]
print(helpers.NEWS, [(entry.name, entry.event) for entry in record().entries()], choices)"""


@pytest.fixture
def host(bundled_site):
    """A new address each time, at which nothing has been saved yet."""
    with hosted(bundled_site) as host:
        leave_python_out(host)
        yield host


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
    wait_for_notebook(page, nb.START)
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
        assert re.fullmatch(r"my-course-\d{4}-\d\d-\d\d\.zip", download.value.suggested_filename)
        assert b"my_answer = 42" in download.value.path().read_bytes()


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

    open_notebook(page, host, name, shared[old[index]["source"]])
    assert held(cells_now(page)) == held(old)
    expect(cell_at(page, index)).to_be_in_viewport()
    for file in database["stores"]["files"].values():
        if file["type"] == "file":
            read = f"async (path) => (await {CONTENTS}.get(path, {{ content: true }})).content"
            assert page.evaluate(read, file["path"]) == file["content"]
    if release != RELEASES[0]:
        return

    lacking = max(k for k, cell in enumerate(new) if cell.id not in {c["id"] for c in old})
    open_notebook(page, host, name, new[lacking].id)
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


@pytest.mark.parametrize("edited", ["markdown", "code"])
def test_a_copy_with_no_digest_is_told_of_other_prose_only(page, host, edited):
    """Earlier sites left none, and `--source` may keep an edition's number."""
    content = json.loads((host.folder / "lite/files" / nb.START).read_bytes())
    del content["metadata"]["simcourse_site"]
    nb.cells(content, edited)[1]["source"] = "other"
    database, name = storage_left_by("4e77258")
    file = database["stores"]["files"][name] | {"name": nb.START, "path": nb.START}
    database["stores"]["files"] = {nb.START: file | {"content": content}}
    page.goto(f"{host.url}lite/course/site.json")
    page.evaluate(FILL_THE_STORAGE, database)
    with page.expect_request_finished(lambda request: f"/files/{nb.START}" in request.url):
        open_notebook(page, host)
    type_in(page, "some time later")
    save(page)
    expect(page.get_by_text("has a newer edition")).to_have_count(int(edited == "markdown"))


@pytest.fixture
def newer_site(host, pyodide, tmp_path, monkeypatch):
    """An instructor's: from an installation with a line more, and with the same editions edited."""
    notebooks = sources.read(ROOT / "notebooks", solutions=False)
    notebooks = {path.name: notebooks[path.name] for path in (REVISION, lecture(2))}
    for notebook in notebooks.values():
        notebook.cells[0].source += "\n\nNews."
    nb.tagged(notebooks[lecture(2).name], "question")[0].source += "\n\nReworded."
    packages = [shutil.copytree(package, tmp_path / package.name) for package in wheels.PACKAGES]
    shutil.copytree(ROOT / "notebooks", tmp_path / "helpers/notebooks")
    with (tmp_path / "helpers/__init__.py").open("a") as source:
        source.write("NEWS = 'newer helpers'\n")
    monkeypatch.setattr(wheels, "ROOT", tmp_path)
    monkeypatch.setattr(wheels, "PACKAGES", packages)
    shutil.copytree(host.folder / "_static", tmp_path / "site/_static")
    jupyterlite.build(
        notebooks,
        "A course",
        pyodide_copy.read(pyodide),
        tmp_path / "site/lite",
        tmp_path / "scratch",
    )
    return tmp_path / "site"


def test_work_and_the_record_outlive_a_reload_and_a_newer_site(page, visitor, host, newer_site):
    only_read, worked_on = REVISION.name, lecture(2).name
    host.replaced.clear()
    open_notebook(page, host, worked_on)
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
    assert not page.evaluate(f"{PANEL}.context.model.dirty")
    assert not is_saved(page, worked_on)

    asked = next(k for k, cell in enumerate(cells_now(page)) if "question" in nb.tags(cell))
    scroll_to(page, asked).locator("summary").nth(1).click()
    answer = "def mine(sd, corr): return corr * np.outer(sd, sd)\n"
    answer += "check('covariance_from_correlation', mine)"
    expect(run(page, answer)).to_contain_text("passed")
    page.wait_for_function(f"!{PANEL}.context.model.dirty")  # it saves itself
    host.replaced["python.json"] = None  # Python is not needed again until the end
    page.reload()
    wait_for_notebook(page, worked_on)
    assert answer in sources_in(page)
    assert nb.first_choice(cells_now(page)[asked]) == "B"
    assert page.get_by_text("has a newer edition").count() == 0

    host.folder = newer_site
    open_notebook(page, host, worked_on)
    assert answer in sources_in(page)
    assert not sources_in(page)[0].endswith("News.")
    expect(page.get_by_text(f"{worked_on} has a newer edition")).to_be_visible()
    with page.expect_navigation():
        page.get_by_role("button", name="Open a fresh copy").click()
    wait_for_notebook(page, worked_on)
    assert sources_in(page)[0].endswith("News.")
    assert nb.first_choice(cells_now(page)[asked]) == "B"
    expect(scroll_to(page, asked).locator("[data-first-choice]")).to_contain_text("B.")
    assert page.locator(".simcourse-unfit").count() == 0
    assert "def mine" in stored_text(page, f"{lecture(2).stem} (mine).ipynb")

    host.replaced.clear()
    with visitor.new_page() as tab:
        tab.goto(f"{host.url}lite/")  # which has no start page
        wait_for_notebook(tab, only_read)
        assert sources_in(tab)[0].endswith("News.")
        expect(run(tab, REMEMBERED)).to_contain_text(
            "newer helpers [('covariance_from_correlation', 'passed')] ['B']"
        )
    assert page.get_by_text("has a newer edition").count() == 0
