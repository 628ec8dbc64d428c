"""The notebooks run in JupyterLite, from a site with its own Pyodide, under a sub-path."""

import json
import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from helpers import practice
from simcourse import notebook as nb
from simcourse.notebook import START
from simcourse.site import jupyterlite, pyodide_copy, sources, wheels
from tests.backups import RECORD, verdict, zipped
from tests.catalogue import KINDS
from tests.course_files import LABS, LECTURES, REVISION, ROOT, SOLUTIONS, cells, lecture, stem
from tests.site.earlier_sites import RELEASES, storage_left_by
from tests.site.hosting import hosted
from tests.site.inspection import accessibility_faults, broken_links
from tests.site.student import (
    CONTENTS,
    PANEL,
    cell_at,
    cells_now,
    choose,
    complaints,
    index_of,
    is_saved,
    nudge_a_slider,
    run,
    run_all,
    save,
    scroll_to,
    sources_in,
    stored_text,
    switch_to,
    type_in,
    upload,
    wait_for_notebook,
)

pytestmark = pytest.mark.slow
SWAP = f"""async (path) => {{
  const old = {PANEL};
  const {{ kernel, model }} = old.sessionContext.session;
  await kernel.requestExecute({{ code: "%reset -f" }}).done;
  old.context.model.dirty = false;
  await new Promise((closed) => (old.context.disposed.connect(closed), old.close()));
  // A notebook takes over the session that has its path.
  const {{ sessions }} = jupyterapp.serviceManager;
  const session = sessions.connectTo({{ model }});
  await session.setPath(path);
  await session.setName(path.split("/").at(-1));
  session.dispose();
  await sessions.refreshRunning();
  await jupyterapp.commands.execute("docmanager:open", {{ path }});
}}"""
# Drawing a notebook costs as much as running it.
RUN_UNSEEN = f"""async (sources) => {{
  const {{ kernel }} = {PANEL}.sessionContext.session;
  const cells = [];
  for (const source of ["%reset -f", ...sources]) {{
    const [request, outputs] = [kernel.requestExecute({{ code: source }}), []];
    request.onIOPub = ({{ header, content }}) =>
      outputs.push({{ output_type: header.msg_type, ...content }});
    await request.done;
    cells.push({{ cell_type: "code", metadata: {{}}, source, outputs }});
  }}
  return JSON.stringify(cells);
}}"""
NO_ROOM_FOR_D = """() => {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (value, key) {
    if (key === "d.txt") throw new DOMException("", "QuotaExceededError");
    return put.call(this, value, key);
  };
}"""
REMEMBERED = """import helpers, json
from simcourse import notebook
from simcourse.checking.record import record
questions = notebook.questions(json.load(open("01_cholesky.ipynb")))
choices = [question.first_choice for question in questions if question.first_choice]
print(helpers.NEWS, [e.event for e in record().entries() if e.name == "first_try"], choices)"""


@pytest.fixture(scope="module")
def host(bundled_site):
    with hosted(bundled_site) as host:
        yield host


def test_the_solutions_pages_are_linked_and_accessible(page, host):
    assert broken_links(host.folder) == []
    page.goto(f"{host.url}{LECTURES[0].stem}.html")
    page.locator(f".bd-links a[href='solutions/{SOLUTIONS[0].stem}.html']").click()
    page.wait_for_url("**/solutions/*")
    page.evaluate("typeset")
    assert accessibility_faults(page) == []


def test_stored_outputs_are_not_split_into_lines(host):
    """JupyterLite would show a comma at the start of each."""
    notebook = json.loads((host.folder / "lite/files" / LECTURES[0].name).read_bytes())
    outputs = [output for cell in notebook["cells"] for output in cell.get("outputs", [])]
    texts = [text for output in outputs for text in output.get("data", {}).values()]
    assert {type(text) for text in texts} == {str}


@pytest.fixture
def newer_site(host, pyodide, tmp_path, monkeypatch):
    """An instructor's: from an installation with a line more, and with the same editions edited."""
    notebooks = sources.read(ROOT / "notebooks", solutions=False)
    notebooks = {path.name: notebooks[path.name] for path in (REVISION, lecture(1))}
    for notebook in notebooks.values():
        notebook.cells[0].source += "\n\nNews."
    nb.tagged(notebooks[lecture(1).name], "question")[0].source += "\n\nReworded."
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


def last_explorer(path):
    return max(
        (k, cell.id) for k, cell in enumerate(cells(path)) if cell.source.startswith("explorers.")
    )


class TestInOneKernel:
    """Starting Python costs more than most notebooks do, so these take turns in one page."""

    @pytest.fixture(scope="class")
    @staticmethod
    def host(bundled_site):
        """Another address has another storage, free of the notebooks that other tests saved."""
        with hosted(bundled_site) as host:
            yield host

    @pytest.fixture(scope="class")
    @staticmethod
    def page(visitor, host):
        page = visitor.new_page()
        _, explorer = last_explorer(lecture(4))
        page.goto(f"{host.url}lite/lab/index.html?path={lecture(4).name}&cell={explorer}")
        expect(page.locator("#simcourse-notice")).to_contain_text("You can read on")
        wait_for_notebook(page, lecture(4).name)
        yield page
        page.close()
        assert visitor.outside == []

    def turn_to(self, page, name):
        """Show that notebook, with none of Python's variables left."""
        if page.evaluate(f"{PANEL}.context.path") == name:
            page.evaluate(RUN_UNSEEN, [])
        else:
            self.open_anew(page, name)

    def open_anew(self, page, name):
        page.evaluate(SWAP, name)
        wait_for_notebook(page, name)

    def test_a_link_wakes_its_explorer_which_is_not_the_readers_work(self, page, screenshot):
        """The first test, since the page is opened by that link."""
        cell = cell_at(page, last_explorer(lecture(4))[0])
        expect(cell.locator(".simcourse-explorer img")).to_be_in_viewport()
        top = "getBoundingClientRect().top"
        gap = f"{PANEL}.content.activeCell.node.{top} - {PANEL}.content.outerNode.{top}"
        page.wait_for_function(f"Math.abs({gap}) < 20")
        screenshot(page, "lite-linked")
        nudge_a_slider(cell)
        assert not page.evaluate(f"{PANEL}.context.model.dirty")
        assert not is_saved(page, lecture(4).name)

    def test_the_start_page_comes_alive(self, page, host, screenshot):
        self.turn_to(page, START)
        ran = run_all(page)
        assert complaints(ran) == []
        assert "A variance is passed as an sd" in str(ran)
        unused = r"jedi|ssl|pandas|pytz|\.map"
        assert [path for path, _ in host.sent if re.search(unused, path)] == []

        index = index_of(ran, r"explorers\.normal_mixture")
        cell = scroll_to(page, index)
        image, handle = cell.locator(".simcourse-explorer img"), cell.locator(".noUi-handle").first
        handle.press("ArrowRight")
        # The weight 0.45 gives the mean 0.45 (-1) + 0.55 (5).
        expect(image).to_have_attribute("alt", re.compile("exact distribution: mean 2.30"))
        handle.drag_to(cell.locator(".widget-label").first)  # past the slider's left end
        expect(handle).to_have_attribute("aria-valuenow", handle.get_attribute("aria-valuemin"))
        weight = float(handle.get_attribute("aria-valuemin"))
        mean = f"exact distribution: mean {5 - 6 * weight:.2f}"
        expect(image).to_have_attribute("alt", re.compile(mean))
        screenshot(page, "lite-live")
        assert host.not_found == []

        save(page)
        self.open_anew(page, START)
        expect(scroll_to(page, index).locator(".simcourse-still img")).to_be_visible()

    @pytest.mark.parametrize("path", LECTURES + LABS, ids=stem)
    def test_a_lecture_or_lab_runs_and_its_explorers_move(self, page, path):
        self.turn_to(page, path.name)
        ran = run_all(page)
        assert complaints(ran) == []
        assert all(cell.execution_count for cell in ran if cell.cell_type == "code")
        explorers = [k for k, cell in enumerate(ran) if re.search(r"(?m)^explorers\.", cell.source)]
        assert explorers
        for index in explorers:
            nudge_a_slider(scroll_to(page, index))
        assert complaints(cells_now(page)) == []

    @pytest.mark.parametrize("path", SOLUTIONS, ids=stem)
    def test_solutions_run_and_pass(self, page, host, path):
        published = json.loads((host.folder / "lite/files/solutions" / path.name).read_bytes())
        code = [cell["source"] for cell in nb.cells(published, "code")]
        ran = nbformat.from_dict(json.loads(page.evaluate(RUN_UNSEEN, code)))
        assert complaints(ran) == []
        verdicts = nb.verdicts({"cells": ran})
        assert len(verdicts) >= sum(len(nb.checked(cell)) for cell in ran) > 0
        assert [each for each in verdicts if each.outcome not in ("passed", "provisional")] == []

    def test_the_revision_notebook_runs(self, page):
        self.turn_to(page, REVISION.name)
        assert complaints(run_all(page)) == []

    def test_an_uploaded_sheet_runs_with_nothing_beside_it(self, page, tmp_path):
        answer = "check('covariance_from_correlation', lambda sd, corr: corr * sd * sd[:, None])"
        sheet = new_notebook(cells=[*map(new_code_cell, ["from helpers import check", answer])])
        sheet.metadata.kernelspec = {"name": "python3", "display_name": "3", "language": "python"}
        upload(page, tmp_path / "Sheet #1.ipynb", nbformat.writes(sheet))
        self.turn_to(page, "Sheet #1.ipynb")
        assert [each.outcome for each in nb.verdicts({"cells": run_all(page)})] == ["passed"]

    @pytest.mark.parametrize("release", RELEASES)
    def test_work_saved_by_a_released_site_runs(self, page, release):
        """Its set-up, its first answer and its first explorer. The desktop's tests run the rest."""
        database, name = storage_left_by(release)
        path = f"{release}.ipynb"  # the lecture's own name is taken
        file = database["stores"]["files"][name] | {"name": path, "path": path}
        code = nb.cells(file["content"], "code")
        answer = next(
            k
            for k, cell in enumerate(code)
            if cell["source"].startswith("def ") and nb.checked(code[k + 1])
        )
        explorer = next(filter(nb.is_explorer, code))
        file["content"]["cells"] = [code[0], code[answer], code[answer + 1], explorer]
        store = f"async (file) => (await {CONTENTS}.defaultDrive.storage).setItem(file.path, file)"
        page.evaluate(store, file)
        self.turn_to(page, path)
        ran = run_all(page)
        assert complaints(ran) == []
        [only] = nb.verdicts({"cells": ran})
        assert only.outcome == ("unattempted" if release == "d6fe162" else "passed")
        nudge_a_slider(scroll_to(page, 3))

    @pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
    def test_a_students_own_table_and_a_warning(self, page, tmp_path, encoding):
        self.turn_to(page, START)
        name = f"{encoding}.csv"
        upload(page, tmp_path / name, "Größe;x\n1,5;0\n#N/A;0\n4,5;0\n", encoding)
        code = f"import helpers.datasets, warnings\nwarnings.warn({name!r}, RuntimeWarning)\n"
        code += f"print({name!r}, helpers.datasets.read({name!r}, ['größe']).tolist())"
        expect(run(page, code)).to_contain_text(f"{name} [[1.5], [4.5]]")
        assert "RuntimeWarning" in str(complaints(cells_now(page)))

    def test_a_seed_gives_the_problem_that_it_gives_on_the_desktop(self, page):
        self.turn_to(page, START)
        code = "import json\nfrom helpers import practice\n"
        code += f"said = [str(practice(name, seed='x')) for name in {[*KINDS]}]\n"
        code += "print(json.dumps(said), 'end')"
        outputs = run(page, code)
        expect(outputs).to_contain_text("] end")
        printed = cells_now(page)[index_of(cells_now(page), "")].outputs[0].text
        expected = [str(practice(name, seed="x")) for name in KINDS]
        assert expected
        assert json.loads(printed.removesuffix("end\n")) == expected

    def test_python_reads_a_restored_record_and_restored_files(self, page):
        self.turn_to(page, START)
        page.evaluate(f"{CONTENTS}.delete('my-record')")
        files = {RECORD: verdict("first_try"), "a.bin": bytes(range(256))}
        with page.expect_file_chooser() as chooser:
            choose(page, "File", "simcourse:restore")
        chooser.value.set_files({"name": "a.zip", "mimeType": "", "buffer": zipped(files)})
        page.locator(".simcourse-restored").get_by_role("button", name="Close").click()
        code = "from simcourse.checking.record import record\n"
        code += "print([e.name for e in record().entries()], sum(open('a.bin', 'rb').read()))"
        expect(run(page, code)).to_contain_text(f"['first_try'] {sum(range(256))}")

    def test_python_sees_that_a_folder_was_deleted_and_is_told_of_a_failure(self, page, host):
        """The way to clear the record. JupyterLite alone would wait for ever."""
        self.turn_to(page, START)
        code = "import os\nos.makedirs('a', exist_ok=True)\nwith open('a/b.txt', 'a') as file:\n"
        code += "    file.write('{0}')\nprint(open('a/b.txt').readlines())"
        expect(run(page, code.format("σ"))).to_contain_text("['σ']")
        expect(run(page, code.format("τ"))).to_contain_text("['στ']")
        page.evaluate(f"{CONTENTS}.delete('a')")
        expect(run(page, code.format("υ"))).to_contain_text("['υ']")
        code = "open('c.txt', 'w').close()\nos.replace('c.txt', 'a/b.txt')\n"
        expect(run(page, code + "print(open('a/b.txt').readlines())")).to_contain_text("[]")
        code = "with open('bad.json', 'w') as file:\n    file.write('{')"
        expect(run(page, code)).to_contain_text("OSError")
        page.evaluate(NO_ROOM_FOR_D)
        expect(run(page, "open('d.txt', 'w')")).to_contain_text("No space left on device")
        page.locator(".simcourse-storage").get_by_role("button", name="Close").click()

    def test_many_lines_come_whole_and_in_order_and_input_still_asks(self, page):
        self.turn_to(page, START)
        code = "for k in range(5000): print(k, flush=True)\ndisplay(-1)\n"
        outputs = run(page, code + "for k in range(300): print(k)\nint(input('Say')) + 1")
        expect(outputs).to_contain_text("298 299")
        expect(outputs.locator("input")).to_be_focused()
        page.keyboard.type("98765\n")
        expect(outputs).to_contain_text("98766")
        first, second, *_ = cells_now(page)[index_of(cells_now(page), "")].outputs
        assert first.text == "".join(f"{k}\n" for k in range(5000))
        assert second.data["text/plain"] == "-1"

    def test_cells_out_of_view_stay_in_the_page(self, page):
        """Without this the test above fails, but only if the browser scrolls at a bad moment."""
        self.turn_to(page, START)
        cell = cell_at(page, len(cells_now(page)) - 1)
        expect(cell).to_be_visible()
        expect(cell).not_to_be_in_viewport()

    def test_opening_a_notebook_again_leaves_its_variables_alone(self, page):
        self.open_anew(page, START)
        expect(run(page, "print('np' in globals())")).to_contain_text("False")

    def test_endless_printing_loses_nothing_and_a_restart_ends_it(self, page, screenshot):
        self.turn_to(page, START)
        page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")
        code = f"print('saved first:', 'while True: print' in open({START!r}).read())\n"
        outputs = run(page, code + "import random\nwhile True: print(random.random())")
        expect(outputs).to_contain_text("This cell has shown too much")
        expect(outputs).to_contain_text("saved first: True")
        advice = page.locator(".simcourse-stop")
        expect(advice).to_contain_text("A cell has shown too much")
        expect(advice.get_by_role("button", name="Restart")).to_be_in_viewport()
        later = index_of(cells_now(page), r"explorers\.")
        type_in(page, "typed_meanwhile = 1", later)
        save(page)
        assert "typed_meanwhile" in stored_text(page, START)
        page.get_by_title("Interrupt the kernel").click()
        expect(page.get_by_text("only a restart stops a running cell")).to_be_visible()
        screenshot(page, "lite-runaway")
        page.locator("#simcourse-notices").get_by_role("button", name="Restart").click()
        expect(page.locator("#simcourse-notice")).to_contain_text("You can read on")
        page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")
        expect(run(page, "print(np.prod([6, 7]))")).to_have_text(re.compile(r"^\s*42\s*$"))

    def test_work_and_the_record_outlive_a_newer_site(self, page, visitor, host, newer_site):
        """The last test, since it changes the site. Python's compiled code is kept from the old."""
        only_read, worked_on = REVISION.name, lecture(1).name
        self.turn_to(page, worked_on)
        for path in "my-record", only_read:
            page.evaluate(f"{CONTENTS}.delete('{path}')")
        asked = next(k for k, cell in enumerate(cells_now(page)) if "question" in nb.tags(cell))
        scroll_to(page, asked).locator("summary").nth(1).click()
        answer = "from helpers import check\n"
        answer += "check('first_try', lambda size, rng: rng.normal(10, 2, size), full=True)"
        expect(run(page, answer)).to_contain_text("passed")
        page.wait_for_function(f"!{PANEL}.context.model.dirty")  # it saves itself
        page.close()

        host.folder = newer_site
        host.replaced["python.json"] = None  # Python is not needed until the end
        with visitor.new_page() as tab:
            tab.goto(f"{host.url}lite/")  # which has no start page
            wait_for_notebook(tab, only_read)
            assert sources_in(tab)[0].endswith("News.")
            switch_to(tab, worked_on)
            assert answer in sources_in(tab)
            assert nb.first_choice(cells_now(tab)[asked]) == "B"
            assert not sources_in(tab)[0].endswith("News.")
            expect(tab.get_by_text(f"{worked_on} has a newer edition")).to_be_visible()
            expect(tab.locator("#simcourse-notice.failed")).to_be_visible()

            host.replaced.clear()
            with tab.expect_navigation():
                tab.get_by_role("button", name="Open a fresh copy").click()
            wait_for_notebook(tab, worked_on)
            assert sources_in(tab)[0].endswith("News.")
            expect(scroll_to(tab, asked).locator("[data-first-choice]")).to_contain_text("B.")
            assert "lambda size, rng" in stored_text(tab, f"{lecture(1).stem} (mine).ipynb")
            tab.locator(".simcourse-aside").get_by_role("button", name="Close").click()
            expect(run(tab, REMEMBERED)).to_contain_text("newer helpers ['passed'] ['B']")
            assert tab.locator(".simcourse-unfit, .simcourse-edition").count() == 0
