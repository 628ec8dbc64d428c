"""The notebooks run in JupyterLite, from a site with its own Pyodide, under a sub-path."""

import json
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from helpers import practice
from simcourse import notebook as nb
from simcourse.notebook import START
from tests.catalogue import KINDS
from tests.course_files import LECTURES, REVISION, SOLUTIONS, cells, lecture, stem
from tests.site.earlier_sites import RELEASES, storage_left_by
from tests.site.hosting import hosted
from tests.site.inspection import accessibility_faults, broken_links
from tests.site.student import (
    CONTENTS,
    PANEL,
    cell_at,
    cells_now,
    complaints,
    index_of,
    is_saved,
    nudge_a_slider,
    open_notebook,
    run,
    run_all,
    save,
    scroll_to,
    stored_text,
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


@pytest.fixture(scope="module")
def host(bundled_site):
    with hosted(bundled_site) as host:
        yield host


def test_the_solutions_pages_are_linked_and_accessible(page, host):
    assert broken_links(host.folder) == []
    page.goto(host.url)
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


def test_a_link_wakes_its_explorer_but_never_the_readers_code(page, host, screenshot):
    name, source = lecture(4).name, cells(lecture(4))
    index = max(k for k, cell in enumerate(source) if cell.source.startswith("explorers."))
    open_notebook(page, host, name, source[index].id)
    cell = cell_at(page, index)
    expect(cell.locator(".simcourse-still img")).to_be_in_viewport()
    expect(cell.locator(".simcourse-explorer img")).to_be_in_viewport()
    top = "getBoundingClientRect().top"
    page.wait_for_function(
        f"(({{activeCell, outerNode}}) => Math.abs(activeCell.node.{top} - outerNode.{top}) < 20)"
        f"({PANEL}.content)"
    )
    screenshot(page, "lite-linked")
    nudge_a_slider(cell)
    assert not page.evaluate(f"{PANEL}.context.model.dirty")
    assert not is_saved(page, name)

    type_in(page, "mine = 'set-up'")
    type_in(page, f"mine = 'explorer'\n{source[index].source}", index)
    save(page)
    page.reload()
    wait_for_notebook(page, name)
    expect(cell.locator(".simcourse-still img")).to_be_in_viewport()
    # Twice, since an explorer would be sent to the kernel only once Python is ready.
    for time in 1, 2:
        code = f"print({time}, check.__name__, type(rng).__name__, globals().get('mine'))"
        expect(run(page, code)).to_contain_text(f"{time} check Generator None")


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
        page.goto(f"{host.url}lite/")
        expect(page.locator("#simcourse-notice")).to_contain_text("You can read on")
        wait_for_notebook(page, START)
        yield page
        page.close()
        assert visitor.outside == []

    def turn_to(self, page, name):
        page.evaluate(SWAP, name)
        wait_for_notebook(page, name)

    def test_the_start_page_comes_alive(self, page, host, screenshot):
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
        self.turn_to(page, START)
        expect(scroll_to(page, index).locator(".simcourse-still img")).to_be_visible()

    @pytest.mark.parametrize("path", LECTURES, ids=stem)
    def test_a_lecture_runs_and_its_explorers_move(self, page, path):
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
    def test_solutions_run_and_pass(self, page, path):
        self.turn_to(page, f"solutions/{path.name}")
        ran = run_all(page)
        assert complaints(ran) == []
        verdicts = nb.verdicts({"cells": ran})
        assert len(verdicts) >= sum(len(nb.checked(cell)) for cell in ran) > 0
        assert [each for each in verdicts if each.outcome not in ("passed", "provisional")] == []

    @pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
    def test_a_students_own_table_and_a_warning(self, page, tmp_path, encoding):
        self.turn_to(page, START)
        name = f"{encoding}.csv"
        upload(page, tmp_path / name, "Größe;x\n1,5;0\n#N/A;0\n4,5;0\n", encoding)
        code = f"import helpers.datasets, warnings\nwarnings.warn({name!r}, RuntimeWarning)\n"
        code += f"print({name!r}, helpers.datasets.read({name!r}, ['größe']).tolist())"
        expect(run(page, code)).to_contain_text(f"{name} [[1.5], [4.5]]")
        assert "RuntimeWarning" in str(complaints(cells_now(page)))

    def test_the_revision_notebook_runs(self, page):
        self.turn_to(page, REVISION.name)
        assert complaints(run_all(page)) == []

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

    def test_an_uploaded_sheet_runs_with_nothing_beside_it(self, page, tmp_path):
        answer = "check('covariance_from_correlation', lambda sd, corr: corr * sd * sd[:, None])"
        sheet = new_notebook(cells=[*map(new_code_cell, ["from helpers import check", answer])])
        sheet.metadata.kernelspec = {"name": "python3", "display_name": "3", "language": "python"}
        upload(page, tmp_path / "Sheet #1.ipynb", nbformat.writes(sheet))
        self.turn_to(page, "Sheet #1.ipynb")
        assert [verdict.outcome for verdict in nb.verdicts({"cells": run_all(page)})] == ["passed"]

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
        [verdict] = nb.verdicts({"cells": ran})
        assert verdict.outcome == ("unattempted" if release == "d6fe162" else "passed")
        nudge_a_slider(scroll_to(page, 3))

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
        self.turn_to(page, START)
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
        expect(run(page, "print(np.prod([6, 7]))")).to_have_text(re.compile(r"^\s*42\s*$"))
