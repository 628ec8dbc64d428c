"""One tab at a time writes a file, and no tab can lock the reader out."""

from contextlib import suppress

import pytest
from playwright.sync_api import Error, expect

from simcourse.notebook import START
from tests.backups import notebook
from tests.site.student import (
    CONTENTS,
    PANEL,
    answer,
    cell_at,
    cells_now,
    choose,
    index_of,
    is_saved,
    listed,
    open_notebook,
    rename_in_the_list,
    save,
    sources_in,
    stored_text,
    type_in,
    upload,
    wait_until_writing,
)

pytestmark = pytest.mark.slow
# Only the page's own steps may save, or a timer could do a test's work for it.
NO_AUTOSAVE = """() => jupyterapp.commands.isToggled("docmanager:toggle-autosave")
  && jupyterapp.commands.execute("docmanager:toggle-autosave")"""
# The next save stops after all its checks, just before it writes.
STALL = f"""() => {{
  const save = {CONTENTS}.save;
  {CONTENTS}.save = async (...args) => {{
    {CONTENTS}.save = save;
    await new Promise((go) => (window.go = go));
    return save.apply({CONTENTS}, args);
  }};
  {PANEL}.context.save();
}}"""
ENABLED = """() => jupyterapp.commands.listCommands().filter((id) =>
  /cell|undo|redo|run-|replace|forget|rename$|restore-checkpoint/.test(id)
  && !/^(filebrowser|console|apputils):/.test(id) && jupyterapp.commands.isEnabled(id))"""


def cover(tab):
    return tab.get_by_text("is open in another tab")


def take_over(tab):
    tab.get_by_role("button", name="Take over").click()
    wait_until_writing(tab)


@pytest.fixture(scope="module")
def both(visitor, host):
    """Opening a tab is the costly part, so these tests share two."""
    with visitor.new_page() as one, visitor.new_page() as two:
        for tab in one, two:
            tab.on("dialog", lambda dialog: dialog.accept())  # "Leave this page?"
            open_notebook(tab, host)
            tab.evaluate(NO_AUTOSAVE)
        yield one, two


@pytest.fixture
def tabs(both):
    """The tab that writes, and the one that waits."""
    one, two = both
    if cover(one).count():
        take_over(one)
    expect(cover(two)).to_be_visible()
    return both


def test_a_second_tab_says_so_and_takes_over_what_the_first_had_not_saved(tabs, screenshot):
    one, two = tabs
    index = index_of(cells_now(one), "")
    before = sources_in(two)
    screenshot(two, "lite-second-tab")
    cell_at(two, 0).click(force=True, position={"x": 200, "y": 10})
    two.keyboard.type("dd")  # which deletes a cell
    two.get_by_role("menuitem", name="Edit", exact=True).click()
    two.locator(".lm-Menu [data-command='notebook:delete-cell']").click(force=True)
    two.keyboard.press("Escape")
    assert sources_in(two) == before
    # Of all that the menus and the palette have for a notebook, the writer alone has any.
    assert "notebook:delete-cell" in one.evaluate(ENABLED)
    assert two.evaluate(ENABLED) == []

    type_in(one, "a = 1", index)
    take_over(two)
    expect(cover(one)).to_be_visible()
    for command in "notebook:undo-cell-action", "notebook:undo":
        two.evaluate("command => jupyterapp.commands.execute(command)", command)
    assert sources_in(two) == [*before[:index], "a = 1", *before[index + 1 :]]

    type_in(two, "a = 2", index)
    save(two)
    one.evaluate(f"{PANEL}.model.cells.get({index}).sharedModel.setSource('by a menu')")
    save(one)
    assert "a = 2" in stored_text(one, START)
    take_over(one)
    assert sources_in(one)[index] == "a = 2"
    assert one.evaluate(f"{PANEL}.content.activeCellIndex") == index
    assert [tab.locator(".jp-Dialog, .simcourse-tabs").count() for tab in tabs] == [0, 0]


@pytest.mark.parametrize("while_saving", [False, True])
def test_a_frozen_tab_is_passed_over_and_overwrites_nothing_when_it_thaws(tabs, while_saving):
    one, two = tabs
    mine, theirs = f"frozen = {while_saving}", f"awake = {while_saving}"
    type_in(one, mine)
    if while_saving:
        one.evaluate(STALL)
        one.wait_for_function("!!window.go")
    debugger = one.context.new_cdp_session(one)
    debugger.send("Debugger.enable")
    debugger.send("Debugger.pause")
    take_over(two)
    type_in(two, theirs)
    save(two)
    debugger.send("Debugger.disable")
    if while_saving:
        one.evaluate("go()")

    notice = one.locator(".simcourse-tabs")
    expect(notice).to_contain_text("This version is kept as")
    copy = notice.locator("span").inner_text().partition("kept as ")[2].removesuffix(".")
    notice.get_by_role("button", name="Close").click()
    expect(cover(one)).to_be_visible()
    assert mine in stored_text(two, copy)
    assert theirs in stored_text(two, START)
    assert one.locator(".jp-Dialog").count() == 0


def test_a_waiting_tab_does_not_bring_back_a_copy_that_was_set_aside(tabs):
    """As "Open a fresh copy" sets it aside."""
    one, two = tabs
    type_in(one, "old_edition = 1")
    take_over(two)
    two.evaluate(f"{CONTENTS}.rename('{START}', 'aside.ipynb')")
    two.evaluate(f"{PANEL}.context.save()")
    take_over(one)
    assert "old_edition = 1" not in sources_in(one)
    assert "old_edition = 1" in stored_text(one, "aside.ipynb")
    two.evaluate(f"{PANEL}.close()")
    two.evaluate(f"void jupyterapp.commands.execute('docmanager:open', {{ path: '{START}' }})")


def test_only_the_writer_renames_deletes_or_replaces_a_file(tabs, tmp_path):
    one, two = tabs
    type_in(one, "the_writers = 1")
    save(one)
    upload(two, tmp_path / "other.txt", "other")
    for change in (
        lambda: rename_in_the_list(two, START, "moved.ipynb"),
        lambda: (rename_in_the_list(two, "other.txt", START), answer(two, "Overwrite")),
        lambda: (listed(two, START).click(), two.keyboard.press("Delete"), answer(two, "Delete")),
    ):
        change()
        expect(two.locator(".jp-Dialog")).to_contain_text(f"{START} is in use in another tab")
        answer(two, "Close")
    assert "the_writers = 1" in stored_text(two, START)
    assert stored_text(two, "other.txt") == "other"
    assert not is_saved(two, "moved.ipynb")


def test_a_backup_goes_beside_a_file_that_another_tab_writes(tabs):
    """Nothing is stored, so only the writer's screen has its work."""
    one, two = tabs
    one.evaluate(f"{CONTENTS}.delete('{START}')")
    type_in(one, "unsaved = 1")
    with two.expect_file_chooser() as chooser:
        choose(two, "File", "simcourse:restore")
    chooser.value.set_files({"name": START, "mimeType": "", "buffer": notebook("uploaded")})
    notice = two.locator(".simcourse-restored")
    expect(notice).to_contain_text("The upload is beside it")
    notice.get_by_role("button", name="Close").click()
    save(one)
    assert "unsaved = 1" in stored_text(two, START)
    assert "uploaded" in stored_text(two, START.replace(".ipynb", " (restored).ipynb"))


def test_a_text_file_has_one_writer_too_and_closes_when_that_has_moved_it(tabs):
    one, two = tabs
    folder = one.evaluate(f"{CONTENTS}.newUntitled({{ type: 'directory' }})")["path"]
    path = f"{folder}/a.py"
    one.evaluate(f"{CONTENTS}.save('{path}', {{ type: 'file', format: 'text', content: 'x' }})")
    for tab in tabs:
        tab.evaluate(f"void jupyterapp.commands.execute('docmanager:open', {{ path: '{path}' }})")
        tab.wait_for_function(f"{PANEL}.context.path === '{path}' && {PANEL}.context.isReady")
    one.locator(".jp-FileEditor .cm-content").fill("one")
    take_over(two)
    expect(two.locator(".jp-FileEditor .cm-content")).to_have_text("one")
    with pytest.raises(Error, match="is in use in another tab"):
        one.evaluate(f"{CONTENTS}.delete('{folder}')")

    two.evaluate(f"{PANEL}.context.rename('b.py')")
    one.evaluate(f"{PANEL}.node.querySelector('.simcourse-cover button').click()")
    expect(one.get_by_text(f"{path} was renamed or deleted in another tab")).to_be_visible()
    expect(one.locator(".jp-FileEditor")).to_have_count(0)
    assert (stored_text(one, path), stored_text(one, f"{folder}/b.py")) == (None, "one")
    two.evaluate(f"{PANEL}.close()")


def test_a_crashed_or_closed_tab_lets_go(tabs, visitor, host):
    """The last test, since it ends both tabs."""
    one, two = tabs
    type_in(one, "before_the_crash = 1")
    save(one)
    with one.expect_event("crash"), suppress(Error):
        one.goto("chrome://crash")
    two.evaluate("dispatchEvent(new Event('focus'))")
    wait_until_writing(two)
    assert "before_the_crash = 1" in sources_in(two)
    two.close()
    with visitor.new_page() as three:
        open_notebook(three, host)
        type_in(three, "after = 1")
        save(three)
        assert "after = 1" in stored_text(three, START)
