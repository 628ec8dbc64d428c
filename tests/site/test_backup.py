"""One download holds all of a reader's work, and an upload brings it back and replaces none."""

import json
import zipfile

import pytest
from playwright.sync_api import expect

from helpers.cli import main
from simcourse import notebook as nb
from simcourse.checking.record import Record
from simcourse.notebook import START
from tests.backups import MARK, RECORD, REFUSED, REPACKED, ZOE, notebook, verdict, zipped
from tests.course_files import FOLDER, LECTURES, cells
from tests.site.earlier_sites import RELEASES, storage_left_by
from tests.site.student import (
    CONTENTS,
    PANEL,
    choose,
    download,
    is_saved,
    open_notebook,
    save,
    sources_in,
    stored_text,
    switch_to,
    type_in,
    wait_for_notebook,
)

pytestmark = pytest.mark.slow
STORAGE = f"(await {CONTENTS}.defaultDrive.storage)"
QUOTA = 20_000_000
NOISE = """(size) => Array.from({ length: size / 5e4 }, () =>
  crypto.getRandomValues(new Uint8Array(5e4)))"""


def set_quota(page, host, size):
    origin = host.url.partition("/some")[0]
    page.devtools.send("Storage.overrideQuotaForOrigin", {"origin": origin, "quotaSize": size})


@pytest.fixture(scope="module")
def tab(visitor, host):
    with visitor.new_page() as tab:
        tab.devtools = visitor.new_cdp_session(tab)
        set_quota(tab, host, QUOTA)
        open_notebook(tab, host)
        yield tab


def as_new(page):
    """Leave what another browser would have: the site's start page, and nothing stored."""
    page.evaluate(f"""async () => {{
      for (const panel of [...jupyterapp.shell.widgets("main")]) {{
        if (!panel.context || panel.context.path === "{START}") continue;
        panel.context.model.dirty = false;
        panel.close();
      }}
    }}""")
    switch_to(page, START)
    page.evaluate(f"""async () => {{
      const {{ context }} = {PANEL};
      const isSaved = await {STORAGE}.getItem("{START}");
      await {STORAGE}.clear();
      if (isSaved || context.model.dirty) await context.revert();
    }}""")


@pytest.fixture
def page(tab):
    as_new(tab)
    return tab


def paths(page):
    return sorted(page.evaluate(f"async () => {STORAGE}.keys()"))


def give(page, content, name="backup.zip", menu=False):
    """Upload a file, and return the notice that it leads to."""
    page.evaluate("document.querySelectorAll('[class$=restored]').forEach((n) => n.remove())")
    with page.expect_file_chooser() as chooser:
        if menu:
            choose(page, "File", "simcourse:restore")
        else:
            page.get_by_title("Upload Files").click()
    chooser.value.set_files({"name": name, "mimeType": "", "buffer": content})
    return page.locator("#simcourse-notices [class$=restored]")


def test_all_goes_to_another_browser_and_to_the_desktop(page, tmp_path, screenshot):
    files = {"data/größe.csv": b"\xef\xbb\xbfx\r\n1\r\n", "a.bin": bytes(range(256)), "b.txt": b""}
    files[RECORD] = verdict("coin")
    expect(give(page, zipped(files))).to_contain_text("Restored 3 files and your record")
    type_in(page, "my_answer = 1")
    backup = download(page, "simcourse:back-up")
    with zipfile.ZipFile(backup) as archive:
        assert json.loads(archive.read(MARK)) == {"format": 1}
        assert {name: archive.read(f"my-course/{name}") for name in files} == files
    before = sources_in(page)

    as_new(page)
    assert sources_in(page) != before
    expect(give(page, backup.read_bytes(), menu=True)).to_contain_text("4 files and your record")
    assert sources_in(page) == before
    expect(page.locator("#filebrowser")).to_contain_text("my-record")
    screenshot(page, "lite-restored")
    restored = paths(page)
    assert restored == sorted([*files, START, "data", "my-record"])
    expect(give(page, backup.read_bytes())).to_contain_text("is already here")
    assert paths(page) == restored

    (tmp_path / START).write_bytes((FOLDER / START).read_bytes())  # as `open` leaves it
    assert main(["restore", str(backup), str(tmp_path)]) == 0
    assert [cell.source for cell in cells(tmp_path / START)] == before
    assert (
        json.loads((tmp_path / START).read_bytes())["metadata"]["kernelspec"]["name"] == "python3"
    )
    assert {name: (tmp_path / name).read_bytes() for name in files} == files
    assert [entry.name for entry in Record(tmp_path).entries()] == ["coin"]


def test_a_desktops_folder_brings_only_its_work(page):
    files = {f"my-course/{path.name}": path.read_bytes() for path in LECTURES}
    chosen = json.loads(files[name := f"my-course/{LECTURES[0].name}"])
    nb.set_first_choice(chosen["cells"][0], "B")
    notice = give(page, zipped(files | {name: json.dumps(chosen), "my-course/bad.ipynb": "{"}))
    expect(notice).to_contain_text("Restored 1 file from")
    expect(notice).to_contain_text("Not restored: bad.ipynb. It is damaged")
    assert paths(page) == [LECTURES[0].name]


def test_an_old_backup_goes_beside_newer_work_once_and_records_are_merged(page, screenshot):
    expect(give(page, zipped({RECORD: verdict("a") + verdict("b")}))).to_be_visible()
    type_in(page, "newer = 1")
    old = zipped({START: notebook("older"), RECORD: verdict("a") + verdict("c")})
    beside = START.replace(".ipynb", " (restored).ipynb")
    for words in "Restored 1 file and your record", "is already here":
        expect(notice := give(page, old)).to_contain_text(words)
        expect(notice).to_contain_text(f"is beside it: {beside}")
    screenshot(page, "lite-beside")
    save(page)
    assert paths(page) == [beside, START, "my-record", RECORD]
    assert "newer = 1" in stored_text(page, START)
    assert "older" in stored_text(page, beside)
    lines = filter(None, stored_text(page, RECORD).splitlines())
    assert [json.loads(line)["name"] for line in lines] == ["a", "b", "c"]


def test_a_notebook_that_is_uploaded_over_the_open_one_opens(page):
    """In its place if that has no work, and else beside it. That names a sheet's kernel."""
    give(page, notebook("first"), START)
    page.wait_for_function(f"{PANEL}.model.cells.get(0).sharedModel.source === 'first'")
    sheet = json.loads(notebook("second"))
    sheet["metadata"]["kernelspec"] = {"name": "python3", "display_name": "3", "language": "python"}
    expect(give(page, json.dumps(sheet).encode(), START)).to_contain_text(
        f"{START} stays as it was"
    )
    wait_for_notebook(page, START.replace(".ipynb", " (restored).ipynb"))
    assert sources_in(page) == ["second"]
    assert page.evaluate(f"{PANEL}.sessionContext.session.kernel.name") == "python"
    assert "first" in stored_text(page, START)
    assert page.locator(".jp-Dialog").count() == 0


@pytest.mark.parametrize("release", RELEASES)
def test_a_notebook_that_a_released_site_downloaded_comes_back(page, tmp_path, release):
    database, name = storage_left_by(release)
    content = database["stores"]["files"][name]["content"]
    (backup := tmp_path / name).write_text(json.dumps(content, indent=2))
    expect(give(page, backup.read_bytes(), name)).to_contain_text(f"Uploaded {name}")
    assert json.loads(stored_text(page, name)) == json.loads(backup.read_bytes())
    assert main(["restore", str(backup), str(tmp_path / "desktop")]) == 0
    assert nb.cells(json.loads((tmp_path / "desktop" / name).read_bytes())) == content["cells"]


@pytest.mark.parametrize("system", REPACKED)
def test_a_zip_that_was_packed_again(page, system):
    expect(give(page, REPACKED[system])).to_contain_text("Restored 1 file and your record")
    assert paths(page) == ["Zoë.ipynb", "my-record", RECORD]
    assert json.loads(stored_text(page, "Zoë.ipynb")) == json.loads(ZOE)
    assert stored_text(page, RECORD) == verdict("coin").decode()


def test_a_bad_zip_is_refused_whole_and_one_of_data_is_only_uploaded(page):
    for content, words in REFUSED.values():
        expect(give(page, content)).to_contain_text(words)
    expect(give(page, b"{", START)).to_contain_text("cannot be read as a notebook")
    assert paths(page) == []
    give(page, zipped({"a.csv": b"1"}), "data.zip")
    expect(page.locator("#filebrowser")).to_contain_text("data.zip")
    assert paths(page) == ["data.zip"]


def test_a_text_file_that_is_uploaded_over_the_open_one_shows(page):
    page.evaluate(f"{CONTENTS}.save('a.py', {{ type: 'file', format: 'text', content: 'old' }})")
    page.evaluate("void jupyterapp.commands.execute('docmanager:open', { path: 'a.py' })")
    expect(editor := page.locator(".jp-FileEditor .cm-content")).to_have_text("old")
    give(page, b"new", "a.py")
    page.locator(".jp-Dialog .jp-Dialog-button", has_text="Overwrite").click()
    expect(editor).to_have_text("new")


def test_full_storage_is_named_and_what_is_on_the_screen_downloads(page, host, screenshot):
    expect(give(page, REPACKED["no folder"])).to_contain_text("Restored")
    set_quota(page, host, 1)
    # Chromium looks at its quota again only for a write that the last one has no room for.
    fill = f"""async () => (await {CONTENTS}.defaultDrive.counters)
      .setItem("noise", ({NOISE})({2 * QUOTA}))"""
    page.evaluate(fill)

    switch_to(page, "Zoë.ipynb")
    type_in(page, "unsaved = 1", 0)
    notice = page.locator(".simcourse-storage")
    expect(notice).to_contain_text("storage is full, so your work is not being saved")
    page.keyboard.press("Control+s")
    screenshot(page, "lite-full")
    assert b"unsaved = 1" in download(page, "docmanager:download").read_bytes()
    with page.expect_download() as started:
        notice.get_by_role("button", name="Download all my work").click()
    with zipfile.ZipFile(started.value.path()) as archive:
        assert b"unsaved = 1" in archive.read("my-course/Zoë.ipynb")
        assert archive.read(f"my-course/{RECORD}") == verdict("coin")
    assert "unsaved" not in stored_text(page, "Zoë.ipynb")
    assert page.locator(".jp-Dialog, .simcourse-cover").count() == 0

    refusal = "Not restored: new.ipynb. This browser's storage is full."
    expect(give(page, zipped({"new.ipynb": ZOE}))).to_contain_text(refusal)
    assert not is_saved(page, "new.ipynb")
    set_quota(page, host, QUOTA)
    # The advice to keep a copy, which follows a first save, may take this notice's place.
    expect(notice).to_contain_text("is saved")
    assert "unsaved = 1" in stored_text(page, "Zoë.ipynb")
