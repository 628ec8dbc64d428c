"""The site as it is built by default: no solutions, and Pyodide from its official address."""

import zipfile

import pytest
from playwright.sync_api import expect

from simcourse.site.sources import START
from tests.chromium import IMAGES_LOADED
from tests.course_files import LECTURES, NOTEBOOKS, SOLUTIONS, cells
from tests.site.hosting import hosted
from tests.site.inspection import accessibility_faults, broken_links
from tests.site.student import run, wait_for_notebook

PAGES = {"index.html" if p.name == START else f"{p.stem}.html": p for p in NOTEBOOKS}
OFFICIAL = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/"


@pytest.fixture(scope="module")
def host(default_site):
    with hosted(default_site) as host:
        yield host


def read(page, host, name):
    page.goto(host.url + name)
    page.evaluate("window.MathJax?.startup?.promise")
    page.evaluate("document.fonts.ready")
    page.wait_for_function(IMAGES_LOADED, arg="body")


def test_no_link_is_broken(host):
    assert broken_links(host.folder) == []


def test_no_solution_is_anywhere(host):
    files = {p: p.read_bytes() for p in host.folder.rglob("*") if p.is_file()}
    for wheel in host.folder.rglob("*.whl"):
        with zipfile.ZipFile(wheel) as archive:
            files |= {wheel / name: archive.read(name) for name in archive.namelist()}
    assert any(path.match("helpers/datasets/*.csv") for path in files)
    assert [path for path in files if "solutions" in path.relative_to(host.folder).parts] == []
    titles = [cells(path)[0].source.splitlines()[0].removeprefix("# ") for path in SOLUTIONS]
    signs = [b"solutions/0", *(title.encode() for title in titles)]
    assert [path for path, content in files.items() if any(s in content for s in signs)] == []


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_and_accessible(page, host, screenshot, name):
    read(page, host, name)
    source = cells(PAGES[name])
    assert page.locator("article .math").count() == page.locator("mjx-container").count() > 0
    assert page.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
    assert not any("$" in text for text in page.locator("article p").all_inner_texts())
    hints = sum(cell.source.count("<details>") for cell in source)
    assert page.locator("article details:not([open])").count() == hints
    alts = page.locator("article img").evaluate_all("all => all.map((image) => image.alt)")
    assert len(alts) == str(source).count("<img ")
    assert min(map(len, alts)) > 20
    stills = str(source).count('class="simcourse-still"')
    live = f"a[href='lite/lab/index.html?path={PAGES[name].name}']"
    assert page.locator(f".simcourse-still {live}").count() == stills > 0
    assert page.locator(f".simcourse-live {live}").count() == 1
    assert host.not_found == []
    assert accessibility_faults(page, lambda view: screenshot(page, f"{name[:2]}-{view}")) == []


def test_an_inaccessible_page_would_be_noticed(page, host):
    read(page, host, "index.html")
    page.locator("article img").first.evaluate("""image => {
      image.removeAttribute("alt");
      document.querySelector("article h1").style.color = "#333";
    }""")
    found = {(view, rule) for view, rule, _ in accessibility_faults(page)}
    assert {("light", "image-alt"), ("dark", "color-contrast")} <= found
    assert ("light", "color-contrast") not in found


def test_figures_keep_their_colours_in_the_dark(page, host):
    page.emulate_media(color_scheme="dark")
    read(page, host, "index.html")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(page.locator("article img").first).to_have_css("filter", "none")


def test_search_finds_a_section(page, host):
    read(page, host, "index.html")
    page.get_by_role("button", name="Search").first.click()
    page.locator("input[name=q]:visible").fill("roots are not unique")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href*='#roots-are-not-unique']").wait_for()
    assert accessibility_faults(page) == []
    page.locator("#search-results a[href*='#roots-are-not-unique']").click()
    expect(page.get_by_role("heading", name="Roots are not unique")).to_be_in_viewport()


def test_the_menu_opens_on_a_phone(page, host):
    page.set_viewport_size({"width": 360, "height": 740})
    read(page, host, "index.html")
    page.locator(".primary-toggle:visible").click()
    page.locator(f".bd-links a[href='{LECTURES[2].stem}.html']").click()
    expect(page.locator("article h1")).to_contain_text("Hierarchical models")


def test_python_comes_from_the_official_address_or_says_why_not(page, visitor, host, pyodide):
    """That address is answered from the local copy, inside the browser."""
    reachable = False

    def answer(route):
        if not reachable:
            return route.abort()
        file = pyodide / route.request.url.removeprefix(OFFICIAL)
        return route.fulfill(path=file, headers={"Access-Control-Allow-Origin": "*"})

    assert not list(host.folder.rglob("*.wasm"))
    with visitor.route(f"{OFFICIAL}*", answer):
        read(page, host, "index.html")
        page.locator(".simcourse-still a").click()
        expect(page.locator("#simcourse-notice")).to_contain_text(f"Could not download {OFFICIAL}")
        reachable = True
        page.reload()
        wait_for_notebook(page, START)
        code = "import pyodide, helpers\nprint(pyodide.__version__, helpers.cholesky([[9]]))"
        expect(run(page, code)).to_contain_text("0.27.7 [[3.]]")
    visitor.outside[:] = [
        address for address in visitor.outside if not address.startswith(OFFICIAL)
    ]
