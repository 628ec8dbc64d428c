"""The notebooks run in JupyterLite, from a site with its own Pyodide, under a sub-path."""

import json
import re

import pytest
from playwright.sync_api import expect

from simcourse.site.sources import START
from tests.course_files import LECTURES, SOLUTIONS, cells, stem
from tests.site.hosting import hosted
from tests.site.inspection import accessibility_faults, broken_links
from tests.site.student import (
    PANEL,
    cell_at,
    cells_now,
    choose,
    complaints,
    index_of,
    is_saved,
    nudge_a_slider,
    open_notebook,
    run,
    run_all,
    save,
    scroll_to,
    type_in,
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
    name, source = LECTURES[3].name, cells(LECTURES[3])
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
        expect(image).to_have_attribute("alt", re.compile("exact law: mean 2.30"))
        handle.drag_to(cell.locator(".widget-label").first)  # past the slider's left end
        expect(handle).to_have_attribute("aria-valuenow", handle.get_attribute("aria-valuemin"))
        weight = float(handle.get_attribute("aria-valuemin"))
        expect(image).to_have_attribute("alt", re.compile(f"exact law: mean {5 - 6 * weight:.2f}"))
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
        checks = [c for c in ran if c.cell_type == "code" and c.source.startswith("check(")]
        verdicts = ["".join(cell.outputs[-1].data["text/plain"]) for cell in checks]
        assert verdicts
        assert [verdict for verdict in verdicts if not re.match(r"\w+: passed\.", verdict)] == []

    @pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
    def test_a_students_own_table_and_a_warning(self, page, tmp_path, encoding):
        self.turn_to(page, START)
        name = f"{encoding}.csv"
        (tmp_path / name).write_text("Größe;x\n1,5;0\n#N/A;0\n4,5;0\n", encoding)
        with page.expect_file_chooser() as chooser:
            page.get_by_title("Upload Files").click()
        chooser.value.set_files(tmp_path / name)
        expect(page.locator("#filebrowser")).to_contain_text(name)
        code = f"import helpers.datasets, warnings\nwarnings.warn({name!r}, RuntimeWarning)\n"
        code += f"print({name!r}, helpers.datasets.read({name!r}, ['größe']).tolist())"
        expect(run(page, code)).to_contain_text(f"{name} [[1.5], [4.5]]")
        assert "RuntimeWarning" in str(complaints(cells_now(page)))

    def test_opening_a_notebook_again_leaves_its_variables_alone(self, page):
        self.turn_to(page, START)
        expect(run(page, "print('np' in globals())")).to_contain_text("False")

    def test_a_restart_ends_a_runaway_cell_and_runs_the_set_up(self, page):
        self.turn_to(page, START)
        expect(run(page, "print('looping')\nwhile True: pass")).to_contain_text("looping")
        choose(page, "Kernel", "kernelmenu:restart")
        page.locator(".jp-Dialog .jp-mod-accept").click()
        expect(page.locator("#simcourse-notice")).to_contain_text("You can read on")
        expect(run(page, "print(np.prod([6, 7]))")).to_have_text(re.compile(r"^\s*42\s*$"))
