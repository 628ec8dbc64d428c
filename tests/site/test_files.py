"""Jupyter's commands on files do in a browser what they do on the desktop."""

import re

import pytest
from playwright.sync_api import expect

from simcourse.notebook import REVISION, START
from tests.course_files import cells
from tests.site.student import (
    CONTENTS,
    PANEL,
    answer,
    choose,
    is_saved,
    listed,
    open_notebook,
    rename_in_the_list,
    save,
    sources_in,
    stored_text,
    switch_to,
    type_in,
    upload,
    wait_for_notebook,
)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def tab(visitor, host):
    with visitor.new_page() as tab:
        open_notebook(tab, host)
        yield tab


@pytest.fixture
def page(tab):
    """The shared tab, on the start page."""
    switch_to(tab, START)
    return tab


def test_a_first_visit_never_upgrades_the_database(page):
    """An upgrade beside a read could hang the start."""
    save(page)
    page.evaluate(f"{CONTENTS}.createCheckpoint('{START}')")
    assert [each["version"] for each in page.evaluate("indexedDB.databases()")] == [1]


@pytest.mark.parametrize("target", ["kept.txt", REVISION])
def test_renaming_onto_a_name_that_exists_asks(page, tmp_path, target):
    """A notebook of the site's cannot be deleted first, as Jupyter expects."""
    if target != REVISION:
        upload(page, tmp_path / target, "precious")
    upload(page, tmp_path / "draft.txt", "draft")
    rename_in_the_list(page, "draft.txt", target)
    answer(page, "Cancel")
    assert stored_text(page, "draft.txt") == "draft"
    assert stored_text(page, target) == (None if target == REVISION else "precious")
    rename_in_the_list(page, "draft.txt", target)
    page.evaluate(f"""void (window.renamed = new Promise((done) => {CONTENTS}.fileChanged.connect(
      (_, {{ newValue }}) => newValue?.path === "{target}" && done())))""")
    answer(page, "Overwrite")
    page.evaluate("renamed")
    assert stored_text(page, target) == "draft"
    page.evaluate(f"{CONTENTS}.delete('{target}')")
    assert not is_saved(page, "draft.txt")


def test_save_as_saves_and_then_rename_in_the_menu_asks(page):
    type_in(page, "my_answer = 1")
    save(page)
    choose(page, "File", "docmanager:save-as")
    answer(page, "Save", "my copy.ipynb")
    wait_for_notebook(page, "my copy.ipynb")
    assert "my_answer = 1" in sources_in(page)

    type_in(page, "my_answer = 2")
    choose(page, "File", "docmanager:rename")
    answer(page, "Rename", START)
    expect(page.get_by_text(f"{START} already exists")).to_be_visible()
    assert "my_answer = 1" in stored_text(page, START)
    page.get_by_role("button", name="Overwrite").click()
    wait_for_notebook(page, START)
    type_in(page, "my_answer = 3")
    save(page)
    assert "my_answer = 3" in stored_text(page, START)
    assert not is_saved(page, "my copy.ipynb")
    assert page.locator(".jp-Dialog, .simcourse-cover").count() == 0


def test_a_new_notebook_does_not_replace_an_uploaded_one(page, tmp_path):
    mine = '{"cells": [], "metadata": {"mine": 1}, "nbformat": 4, "nbformat_minor": 5}'
    upload(page, tmp_path / "Untitled.ipynb", mine)
    new = page.evaluate(f"{CONTENTS}.newUntitled({{ type: 'notebook' }})")
    assert new["path"] == "Untitled1.ipynb"
    assert '"mine"' in stored_text(page, "Untitled.ipynb")


@pytest.mark.parametrize("name", ["data #1 100%.csv", "a%20b%2Fc.csv", "größe & 1+1.csv"])
def test_any_name_can_be_uploaded_moved_and_downloaded(page, tmp_path, name):
    upload(page, tmp_path / name, "x\n1\n")
    folder = name.removesuffix(".csv")
    page.evaluate(
        f"""async ([name, folder]) => {{
          const {{ path }} = await {CONTENTS}.newUntitled({{ type: "directory" }});
          await {CONTENTS}.copy(name, path);
          await {CONTENTS}.rename(path, folder);
        }}""",
        [name, folder],
    )
    assert stored_text(page, f"{folder}/{name}") == "x\n1\n"
    listed(page, name).click(button="right")
    with page.expect_download() as download:
        page.locator(".lm-Menu [data-command='filebrowser:download']").click()
    assert download.value.path().read_text() == "x\n1\n"
    for path in name, folder:
        page.evaluate(f"path => {CONTENTS}.delete(path)", path)
    assert not is_saved(page, name)
    assert not is_saved(page, f"{folder}/{name}")


def test_download_does_not_wait_for_a_server_that_hangs(page, host):
    type_in(page, "my_answer = 4")
    with host.hanging(), page.expect_download() as download:
        choose(page, "File", "docmanager:download")
    assert "my_answer = 4" in str(cells(download.value.path()))


def test_one_slow_save_does_not_put_off_the_next(page):
    """By Jupyter's clock it takes an hour, after which Jupyter would wait for ten."""
    page.evaluate(f"""() => {{
      const {{ getTime }} = Date.prototype;
      {PANEL}.context.saveState.connect(function slow(context, state) {{
        if (state !== "completed") return;
        context.saveState.disconnect(slow);
        Date.prototype.getTime = function () {{ return getTime.call(this) + 3600e3; }};
        setTimeout(() => (Date.prototype.getTime = getTime));
      }});
    }}""")
    for code in "slow = 1", "next = 2":
        type_in(page, code)
        page.wait_for_function(f"!{PANEL}.context.model.dirty")
    assert "next = 2" in stored_text(page, START)


def test_a_patch_whose_target_is_gone_says_so(page, host):
    attempt = """async (address) => {
      const { patch } = await import(address);
      try { patch({}, "vanished", () => {}); } catch (error) { return error.message; }
    }"""
    assert "lacks vanished" in page.evaluate(attempt, f"{host.url}lite/course/page/patching.js")
    expect(page.get_by_text("does not fit its JupyterLite")).to_have_count(1)
    expect(page.get_by_text("lacks vanished")).to_be_visible()


def test_slides_turn(page, screenshot):
    """The last test, since it leaves the deck open."""
    page.evaluate(f"({PANEL}).content.activeCellIndex = 0")
    page.get_by_title("Toggle Deck").click()
    place = page.locator(".simcourse-place")
    expect(place).to_have_text(re.compile(r"^1\D"))
    page.keyboard.press("PageDown")
    expect(place).to_have_text(re.compile(r"^2\D"))
    screenshot(page, "lite-slide")
