"""The site as it is built by default: no solutions, and Pyodide from its official address."""

import json
import re
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from simcourse import notebook as nb
from simcourse.checking.pencil import PencilExercise
from simcourse.notebook import START
from simcourse.plots.kit import PIXELS_PER_INCH, SMALLEST
from tests.catalogue import EXERCISES
from tests.chromium import IMAGES_LOADED
from tests.course_files import LECTURES, NOTEBOOKS, SOLUTIONS, cells, lecture
from tests.site.hosting import hosted
from tests.site.inspection import SETTLED, accessibility_faults, broken_links, formulas_cut_off
from tests.site.student import run, wait_for_notebook

pytestmark = pytest.mark.slow
PAGES = {"index.html" if p.name == START else f"{p.stem}.html": p for p in NOTEBOOKS}
ONLY_IN_A_NOTEBOOK = (
    r"(?i)\b(?:press|tick) (?:draw|mirror)|\brun (?:the|this|both|its) (?:\S+ ){0,2}(?:cell|check)"
    r"|in a new cell|\b(?:left|right|middle)(?:-hand)? (?:panel|histogram|plot)"
)
OFFICIAL = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/"


@pytest.fixture(scope="module")
def host(default_site):
    with hosted(default_site) as host:
        yield host


def read(page, host, name):
    page.goto(host.url + name)
    page.evaluate("window.typeset")
    page.evaluate("document.fonts.ready")
    page.locator("img").evaluate_all("all => all.forEach((image) => (image.loading = 'eager'))")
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


def on_the_page(name):
    left_out = {"live", "progress", "practice", "find-course", "contents"}
    return [cell for cell in cells(PAGES[name]) if left_out.isdisjoint(nb.tags(cell))]


def tagged(source, tag):
    return [cell for cell in source if tag in cell.metadata.get("tags", [])]


@pytest.fixture(scope="module", params=PAGES)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def opened(visitor, host, name):
    """One visit for all the tests of a page, since typesetting a lecture takes seconds."""
    host.not_found.clear()
    visitor.outside.clear()
    with visitor.new_page() as page:
        page.emulate_media(reduced_motion="reduce")
        page.add_init_script("localStorage.clear()")  # the choices of other tests
        page.add_init_script("Math.random = () => 0")  # always the same practice problem
        read(page, host, name)
        if tagged(cells(PAGES[name]), "practice"):
            page.locator(".problem form").wait_for()
            page.evaluate("typeset")
        page.folded = page.locator("article details:not([open], .solution)").count()
        yield page
    assert (host.not_found, visitor.outside) == ([], [])


def test_a_page_is_whole_and_folded(opened, name):
    source = on_the_page(name)
    assert opened.locator("article .math").count() == opened.locator("mjx-container").count() > 0
    assert opened.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
    text = "".join(opened.locator("article p").all_text_contents())
    assert re.findall(r"\$|\*\*|not attempted yet|A still picture|not tried|toolbar", text) == []
    folds = sum(cell.source.count("<details>") for cell in source)
    folds += sum(len(tagged(source, tag)) for tag in ("result", "drawing", "setup"))
    assert opened.folded == folds
    assert opened.locator(".simcourse-question.right").count() == len(tagged(source, "question"))
    figures = opened.locator("article img:not(.simcourse-card img)")
    alts = figures.evaluate_all("all => all.map((image) => image.alt)")
    outputs = [output for cell in source for output in nb.outputs(cell)]
    bare = [o for o in outputs if nb.shown(o, "image/png") and not nb.shown(o, "text/html")]
    assert len(alts) == str(source).count("<img ") + len(bare)
    assert [alt for alt in alts if len(alt) < 20] == []


def test_each_explorer_and_function_to_write_links_to_its_cell(opened, name):
    source, live = on_the_page(name), f"lite/lab/index.html?path={PAGES[name].name}"
    explorers = [cell for cell in source if 'class="simcourse-still"' in str(cell)]
    to_write = [
        exercise.cells[0]
        for exercise in nb.exercises({"cells": source})
        if not all(isinstance(EXERCISES[each], PencilExercise) for each in exercise.names)
    ]
    linked = [cell for cell in source if cell in explorers + to_write]
    links = opened.locator(".simcourse-live a, .simcourse-do a")
    found = links.evaluate_all("all => all.map((link) => link.getAttribute('href'))")
    found.remove(live)
    assert list(dict.fromkeys(found)) == [f"{live}&cell={cell.id}" for cell in linked]
    assert opened.locator("article a[href*='lite/'] + small").count() == links.count()
    assert opened.locator(".simcourse-player [type=radio]").count() == 3 * len(explorers)


def test_a_page_shows_no_code_and_gives_no_order_that_needs_a_notebook(opened, name):
    code = "\n".join(opened.locator(".cell_input").all_text_contents())
    left = re.findall(r"(?m)^(?:check\(\S*|explorers\.)|raise NotImplementedError|= \.\.\.", code)
    assert left == (['check("first_try",'] if name == "index.html" else [])  # which shows a verdict
    text = " ".join(opened.locator("article p").all_text_contents())
    assert re.findall(ONLY_IN_A_NOTEBOOK, text) == []


def test_no_formula_touches_the_top_of_the_box_that_clips_it(opened):
    gaps = opened.locator("mjx-container[display]:visible").evaluate_all("""all => all.map(
      (box) => box.firstChild.getBoundingClientRect().top - box.getBoundingClientRect().top,
    )""")
    assert [gap for gap in gaps if gap < 2] == []


def test_on_a_phone_the_title_is_largest_and_code_and_figures_can_be_read(opened):
    opened.locator("details").evaluate_all("all => all.forEach((fold) => (fold.open = true))")
    opened.set_viewport_size({"width": 390, "height": 740})
    title, *headings = opened.locator("article :is(h1, h2, h3)").evaluate_all(
        "all => all.map((heading) => parseFloat(getComputedStyle(heading).fontSize))"
    )
    assert title > max(headings)
    code = opened.locator(".cell_input pre")
    assert code.evaluate_all("all => all.filter((box) => box.scrollWidth > box.clientWidth)") == []
    rows = opened.locator(".simcourse-enlarge img[width='960']")
    opened.wait_for_function(
        "all => all.every((image) => image.currentSrc !== image.src)", arg=rows.element_handles()
    )
    heights = rows.evaluate_all("all => all.map((image) => image.height)")
    assert [height for height in heights if height < 200] == []


def test_every_journey_is_light_and_described(opened, host):
    for player in opened.locator(".simcourse-player").all():
        for journey in json.loads(player.get_attribute("data-journeys")):
            for layout in "file", "upright":
                files = {host.folder / "frames" / frame[layout] for frame in journey["frames"]}
                assert len(files) > 4
                assert sum(file.stat().st_size for file in files) < 1e6, journey["title"]
            assert min(len(frame["alt"]) for frame in journey["frames"]) > 20


def test_a_page_stands_still(opened):
    heights = opened.evaluate("""async () => {
      const frame = () => new Promise(requestAnimationFrame).then(() => document.body.scrollHeight);
      for (const _ of Array(5)) await frame();
      return [await frame(), await frame(), await frame()];
    }""")
    assert len(set(heights)) == 1


def test_a_page_is_accessible(opened, screenshot, name):
    opened.locator(".simcourse-answer").evaluate_all("""all => all.forEach((form) => {
      form.querySelectorAll("input").forEach((box) => (box.value = "123"));
      form.requestSubmit();
    })""")
    assert accessibility_faults(opened, lambda view: screenshot(opened, f"{name[:2]}-{view}")) == []


def test_no_formula_is_cut_off_on_a_phone(opened):
    assert formulas_cut_off(opened) == []


def test_a_formula_that_is_cut_off_would_be_noticed_and_says_that_it_scrolls(page, host):
    text = (host.folder / "index.html").read_text("utf-8")
    long = re.sub(r'(?s)(<div class="math[^>]*>\s*\\\[).*?(?=\\\])', rf"\1{'x + ' * 15}y", text)
    page.route("**/index.html", lambda route: route.fulfill(body=long, content_type="text/html"))
    read(page, host, "index.html")
    assert ["x + x" in formula for formula in formulas_cut_off(page)] == [True]
    expect(page.locator(".math .simcourse-scrolls")).to_have_count(1)


def test_an_inaccessible_page_would_be_noticed(page, host):
    read(page, host, "index.html")
    page.locator(".cell_output img").first.evaluate("""image => {
      image.removeAttribute("alt");
      document.querySelector("#what-you-need h2").style.color = "#333";
    }""")
    found = {(view, rule) for view, rule, _ in accessibility_faults(page)}
    assert {("light", "image-alt"), ("dark", "color-contrast")} <= found
    assert ("light", "color-contrast") not in found


def test_figures_keep_their_colours_in_the_dark(page, host):
    page.emulate_media(color_scheme="dark")
    read(page, host, "index.html")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(page.locator(".simcourse-enlarge img").first).to_have_css("filter", "none")


def test_an_option_and_a_result_open_only_when_chosen(page, host):
    read(page, host, "index.html")
    options = page.locator(".simcourse-question")
    result, reveal = page.locator(".tag_result").first, page.locator(".simcourse-reveal p").first
    options.first.locator("summary").click()
    assert [answer.is_visible() for answer in options.locator("p").all()][:3] == [
        True,
        False,
        False,
    ]
    assert result.locator(".cell_input").is_visible()
    assert not result.locator(".cell_output").is_visible()
    assert not reveal.is_visible()
    result.get_by_text("Show the result").click()
    expect(result.locator(".cell_output")).to_be_visible()
    expect(reveal).to_be_visible()


def test_the_first_page_says_what_it_is_and_then_shows_a_picture(page, host):
    page.set_viewport_size({"width": 390, "height": 740})
    page.goto(host.url)
    expect(page.locator("article h1 + p")).to_contain_text("course")
    expect(page.locator("article img").first).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("slider").first).to_be_in_viewport()
    expect(start := page.get_by_role("link", name="Start lecture")).to_be_in_viewport(ratio=1)
    start.click()
    expect(page).to_have_url(f"{host.url}{LECTURES[0].stem}.html")


def test_on_a_phone_a_printed_sentence_wraps_and_an_explorer_can_be_read(page, host):
    page.set_viewport_size({"width": 390, "height": 740})
    page.emulate_media(reduced_motion="reduce")
    read(page, host, "index.html")
    sentences = page.locator(".cell_output pre:visible", has_text="standard error")
    excesses = sentences.evaluate_all("all => all.map((box) => box.scrollWidth - box.clientWidth)")
    assert set(excesses) == {0}

    read(page, host, f"{lecture(2).stem}.html")
    for player in page.locator(".simcourse-player").all():
        (journey, *_) = json.loads(player.get_attribute("data-journeys"))
        (slider := player.get_by_role("slider")).press("End")
        picture = player.locator("img")
        upright = journey["frames"][-1]["upright"]
        page.wait_for_function(
            "([image, file]) => image.currentSrc.endsWith(file)",
            arg=[picture.element_handle(), upright],
        )
        shown, bar = picture.bounding_box(), slider.bounding_box()
        scale = shown["width"] / journey["upright_size"][0]
        assert SMALLEST / 72 * PIXELS_PER_INCH * scale > 11  # px of the smallest type
        assert bar["y"] + bar["height"] - shown["y"] < 600  # both fit on the screen


def test_the_trimmed_style_sheet_styles_a_page_as_the_whole_one_does(page, host):
    styles = """() => [...document.querySelectorAll("body *")].map((node) => {
      const style = getComputedStyle(node);
      return ["display", "color", "background", "font", "margin", "padding", "border", "position"]
        .map((name) => style.getPropertyValue(name)).join();
    })"""
    import pydata_sphinx_theme  # of the extra `site`

    page.emulate_media(reduced_motion="reduce")
    read(page, host, "index.html")
    trimmed = page.evaluate(styles)
    (whole,) = Path(pydata_sphinx_theme.__file__).parent.rglob("styles/pydata-sphinx-theme.css")
    with page.route("**/pydata-sphinx-theme.css*", lambda route: route.fulfill(path=whole)):
        read(page, host, "index.html")
        assert page.evaluate(styles) == trimmed


def test_on_a_phone_a_figure_enlarges_and_the_menus_close_after_a_tap(page, host):
    page.set_viewport_size({"width": 390, "height": 740})
    read(page, host, f"{lecture(4).stem}.html")
    (small := page.locator(".simcourse-enlarge img:visible").first).click()
    large = page.get_by_role("dialog").get_by_role("img")
    expect(large).to_have_attribute("src", small.evaluate("image => image.src"))
    assert large.bounding_box()["width"] > 2 * small.bounding_box()["width"]
    page.get_by_role("button", name="Close").click()
    expect(large).to_be_hidden()

    page.locator(".secondary-toggle:visible").click()
    page.get_by_role("dialog").get_by_role("link", name="Summary").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.evaluate(SETTLED)
    expect(page.get_by_role("heading", name="Summary")).to_be_in_viewport()

    page.locator(".primary-toggle:visible").click()
    page.locator(f".bd-links a[href='{lecture(3).stem}.html']").click()
    expect(page.locator("article h1")).to_contain_text("Hierarchical models")


def player_on_the_start_page(page, host, number=0):
    page.goto(host.url)
    player = page.locator(".simcourse-player").nth(number)
    journeys = json.loads(player.get_attribute("data-journeys"))
    return player, [journey["frames"] for journey in journeys]


def expect_frame(player, frame):
    expect(player.locator("img")).to_have_attribute("src", re.compile(frame["file"]))
    expect(player.locator("img")).to_have_attribute("alt", frame["alt"])
    expect(player.locator(".settings > *")).to_have_text(frame["settings"])


def test_the_start_page_moves_unasked_and_loads_only_what_it_plays(page, host):
    page.set_viewport_size({"width": 390, "height": 664})
    asked = set()
    page.on("request", lambda request: asked.add(request.url.partition("/frames/")[2]))
    player, (first, second, _) = player_on_the_start_page(page, host)
    expect_frame(player, first[-1])
    assert "mean μ₁: 5.0" in first[-1]["settings"]
    assert first[0]["alt"].startswith("Two modes")
    assert first[-1]["alt"].startswith("One mode")
    # A browser decides for itself how early to load the first picture of the page's other player.
    other = page.locator(".simcourse-player source").last.get_attribute("srcset").rpartition("/")[2]
    assert {name for name in asked - {other} if "webp" in name} == {f["upright"] for f in first}
    player.get_by_role("radio").nth(1).check()
    expect_frame(player, second[-1])


def test_with_reduced_motion_it_waits_and_then_follows_keys_and_a_finger(page, visitor, host):
    page.emulate_media(reduced_motion="reduce")
    player, (first, second, _) = player_on_the_start_page(page, host)
    page.evaluate(SETTLED)
    assert player.get_by_role("button", name="Play").is_visible()
    slider = player.get_by_role("slider")
    slider.press("ArrowRight")
    expect_frame(player, first[1])
    expect(slider).to_have_attribute("aria-valuetext", "mean μ₁: −0.8")

    box, screen = slider.bounding_box(), visitor.new_cdp_session(page)
    for kind, part in ("touchStart", 0.04), ("touchMove", 0.3), ("touchMove", 0.5):
        point = {"x": box["x"] + part * box["width"], "y": box["y"] + box["height"] / 2}
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect_frame(player, first[len(first) // 2])  # while the finger is still down
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    player.get_by_role("radio").first.press("ArrowRight")
    expect_frame(player, second[0])
    player.get_by_role("button", name="Play").press("Enter")
    expect_frame(player, second[-1])


def test_a_frame_that_does_not_arrive_is_reported_and_tried_again(page, host):
    page.emulate_media(reduced_motion="reduce")
    player, (_, second, _) = player_on_the_start_page(page, host)
    with page.route("**/*.webp", lambda route: route.abort()):
        player.get_by_role("radio").nth(1).check()
        expect(player).to_contain_text("This picture did not load")
    player.get_by_role("button", name="Play").click()
    expect_frame(player, second[-1])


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
        page.locator(".simcourse-live a").click()
        expect(page.locator("#simcourse-notice")).to_contain_text(f"Could not download {OFFICIAL}")
        reachable = True
        page.reload()
        wait_for_notebook(page, START)
        code = "import pyodide, helpers\nprint(pyodide.__version__, helpers.cholesky([[9]]))"
        expect(run(page, code)).to_contain_text("0.27.7 [[3.]]")
    visitor.outside[:] = [
        address for address in visitor.outside if not address.startswith(OFFICIAL)
    ]
