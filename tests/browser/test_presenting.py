"""The clicker, the header and the size of the slides, on small notebooks made for the purpose."""

import re

import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from tests.browser import front_end as ui

pytestmark = pytest.mark.slow

LONG_ITEM = ("Move the slider a little way, and watch what the picture does. " * 4)[:220]
WITH_EXPLORER = [
    ("slide", new_code_cell("from helpers import explorers")),
    ("slide", "## A heading\n\n" + "Thirty words bring in the explorer. " * 5),
    ("fragment", new_code_cell("explorers.normal_mixture()")),
    ("fragment", "**Things to try**\n\n" + "".join(f"{k}. ({k}) {LONG_ITEM}\n" for k in (1, 2, 3))),
    ("slide", "The end."),
]
PROSE = [("slide", "# Title"), ("slide", "One."), ("fragment", "Two."), ("slide", "Three.")]


def show(page, server, cells, *, run=False, metadata=None):
    ui.open_notebook(page, server, ui.upload(server, ui.deck(*cells, metadata=metadata)))
    if run:
        ui.run_all(page)
    ui.present(page)


def press(page, *keys):
    """Return the active cell after each key."""
    return [page.keyboard.press(key) or ui.active_cell(page) for key in keys]


def type_size(page):
    size = "(text) => getComputedStyle(text).fontSize"
    return page.locator(".jp-RenderedMarkdown p").first.evaluate(size)


@ui.in_both_apps
def test_the_clicker_works_whatever_has_the_focus(page, server):
    show(page, server, WITH_EXPLORER, run=True)
    ui.go_to(page, 1)
    ui.go_to(page, 2)
    ui.move_a_slider(page)
    handle = page.locator(".noUi-handle").first
    handle.focus()
    weight = handle.get_attribute("aria-valuenow")
    assert press(page, "PageDown", "PageDown", "PageDown", "PageUp") == [2, 2, 4, 3]

    page.get_by_label("draws").fill("321")
    assert press(page, "PageUp", "PageUp", "PageUp", "PageUp")[2:] == [1, 0]
    expect(page.locator(".simcourse-explorer img")).to_have_attribute("alt", re.compile("321"))
    assert handle.get_attribute("aria-valuenow") == weight

    page.locator(f"{ui.SHOWN} .cm-content").click()
    assert press(page, "PageDown", "Space") == [1, 2]

    ui.go_to(page, 4)
    page.get_by_text("The end.").last.dblclick()
    page.locator(f"{ui.SHOWN} .cm-content").click()
    assert press(page, "PageDown", "PageUp", "PageDown") == [4, 3, 4]
    expect(page.locator(f"{ui.SHOWN} .jp-RenderedMarkdown")).to_be_visible()


def test_things_to_try_show_under_their_explorer_one_at_a_time(page, server, screenshot):
    def seen():
        """Return the thing to try that is in view, or else the active cell."""
        if (cell := ui.active_cell(page)) not in (2, 3):
            return cell
        (thing,) = page.locator(f"{ui.SHOWN} li:visible").all_inner_texts()
        return thing[:3]

    def click(arrow):
        page.locator(f".jp-deck-mod-direction-{arrow}:not(.jp-mod-disabled)").click()

    show(page, server, WITH_EXPLORER, run=True)
    ui.go_to(page, 1)
    for step, forward, back in [
        (page.keyboard.press, "PageDown", "PageUp"),
        (page.keyboard.press, "ArrowRight", "ArrowLeft"),
        (page.keyboard.press, "Space", "Shift+Space"),
        (click, "forward", "back"),
    ]:
        assert [step(forward) or seen() for _ in range(4)] == ["(1)", "(2)", "(3)", 4]
        assert [step(back) or seen() for _ in range(4)] == ["(3)", "(2)", "(1)", 1]
    ui.go_to(page, 2)
    ui.move_a_slider(page)
    assert ui.active_cell(page) == 2
    expect(page.locator(ui.SHOWN).last).to_have_css("opacity", "1")
    assert ui.inspect_slide(page) == {}
    screenshot(page, "longest-things-to-try")

    explorer = page.locator(f"{ui.SHOWN}.jp-CodeCell")
    expect(explorer.locator(".jp-Cell-inputWrapper")).to_have_css("height", "0px")
    explorer.press("Enter")
    expect(explorer.locator(".cm-content")).to_be_in_viewport(ratio=0.9)


def test_arrow_keys_move_a_slider_that_was_clicked(page, server):
    show(page, server, WITH_EXPLORER, run=True)
    ui.go_to(page, 1)
    ui.go_to(page, 2)
    handle, track = (page.locator(f".noUi-{part}").first for part in ("handle", "base"))
    for click in handle.click, lambda: track.click(position={"x": 20, "y": 2}):
        page.locator(".jp-Cell.jp-mod-active").focus()
        click()
        before = float(handle.get_attribute("aria-valuenow"))
        assert press(page, *["ArrowRight"] * 4) == [2] * 4
        assert float(handle.get_attribute("aria-valuenow")) > before
    assert press(page, "PageUp") == [1]


@ui.in_both_apps
def test_a_reload_and_escape_keep_the_place(page, server):
    show(page, server, [("slide", f"## Slide {k}\n\n" + "Text.\n\n" * 12) for k in range(30)])
    ui.go_to(page, 20)
    page.reload()
    expect(page.locator(".simcourse-place")).to_have_text("21 / 30")
    expect(page.locator(ui.SHOWN)).to_be_visible()
    for key in "ArrowRight", "Escape":
        page.evaluate("document.activeElement.blur()")  # as in a long lecture
        assert press(page, key) == [21]
    expect(page.locator(".simcourse-header")).to_be_hidden()
    expect(page.get_by_role("heading", name="Slide 21")).to_be_in_viewport()


def test_page_down_scrolls_as_usual_after_leaving_the_slides(page, server):
    show(page, server, [("slide", "Top.\n\n" + "Text.\n\n" * 200), ("slide", "The end.")])
    page.get_by_title("Exit Deck").click()
    expect(page.locator(".simcourse-header")).to_be_hidden()
    top = page.locator(".jp-RenderedMarkdown p").first
    top.click()
    assert press(page, "PageDown") == [0]
    expect(top).not_to_be_in_viewport()


def test_a_clickers_other_buttons_neither_edit_nor_reload(page, server):
    show(page, server, PROSE)
    cover = "() => getComputedStyle(document.body, '::after').backgroundColor === 'rgb(0, 0, 0)'"
    for key in "b", ".":
        assert press(page, key) == [0]
        assert page.evaluate(cover)
        assert press(page, "PageDown") == [0]
        assert not page.evaluate(cover)
    page.keyboard.press("b")
    page.mouse.click(640, 100)
    assert not page.evaluate(cover)
    assert page.locator(".jp-Cell").count() == len(PROSE)
    page.locator(ui.SHOWN).focus()
    page.keyboard.press("F5")
    page.wait_for_function("document.fullscreenElement !== null")
    page.keyboard.press("Enter")
    expect(page.locator(f"{ui.SHOWN} .cm-content")).to_be_focused()
    page.keyboard.type("b.")
    expect(page.locator(f"{ui.SHOWN} .cm-content")).to_contain_text("b.")


@ui.in_both_apps
def test_the_header_follows_an_instructors_edits(page, server, screenshot):
    cells = [
        ("slide", "# 6. My *own* lecture"),
        ("slide", "## First\n\n### The `root` of $\\Sigma$ ###"),
        ("skip", "## Left out"),
        ("subslide", "```python\n# a comment\n```\n\n<!--\n## Not yet\n-->"),
        ("fragment", new_code_cell("# another comment")),
        ("slide", "## 2. Second & last"),
    ]
    show(page, server, cells)
    parts = page.locator(".simcourse-trail > *, .simcourse-place")
    lecture, first = "6. My own lecture", re.compile(r"^First › The root of [^$\\]*$")
    expect(parts).to_have_text([lecture, "", "1 / 4"])
    for place in 2, 3, 3:
        page.keyboard.press("PageDown")
        expect(parts).to_have_text([lecture, first, f"{place} / 4"])
    expect(page.locator(".simcourse-header mjx-container")).to_be_visible()
    screenshot(page, f"header-{server['app']}")
    page.keyboard.press("PageDown")
    expect(parts).to_have_text([lecture, "2. Second & last", "4 / 4"])
    page.keyboard.press("Enter")
    page.locator(f"{ui.SHOWN} .cm-content").fill("Renamed\n---")
    expect(parts).to_have_text([lecture, "Renamed", "4 / 4"])


def test_the_header_names_the_course_where_there_is_room(page, server):
    metadata = {"simcourse_slides": True, "simcourse": {"course": "Stat <b>340</b>"}}
    cells = [("slide", "# 6. My own lecture"), ("slide", "## " + "A long heading. " * 5)]
    show(page, server, cells, metadata=metadata)
    course = page.locator(".simcourse-header").get_by_text("Stat <b>340</b>")
    expect(course).to_be_in_viewport(ratio=0.9)  # the border covers a pixel of its line
    page.keyboard.press("PageDown")
    expect(course).not_to_be_in_viewport()
    assert ui.inspect_slide(page) == {}


@ui.in_both_apps
def test_slides_fill_any_screen_and_one_that_is_too_tall_shrinks(page, server):
    show(page, server, [*PROSE[:2], ("slide", "Text.\n\n" * 19 + "Last.")])
    header = page.locator(".simcourse-header")
    fills = """() => {
      const { width } = document.querySelector(".jp-Deck").getBoundingClientRect();
      const share = width / Math.min(innerWidth, (innerHeight * 16) / 9);
      return 0.93 < share && share < 0.96;
    }"""
    for across, down in (1920, 1080), (1024, 768), (1280, 600), (1280, 720):
        page.set_viewport_size({"width": across, "height": down})
        page.wait_for_function(fills)
        expect(header).to_be_in_viewport(ratio=0.99)
    press(page, "PageDown", "PageDown")
    assert set(ui.inspect_slide(page)) == {"too tall"}
    for line in page.locator(f"{ui.SHOWN} p").all():
        expect(line).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize(
    ("metadata", "lecture"),
    [
        ({}, False),
        # How the first edition's notebooks are known.
        (
            {
                "@deathbeds/jupyterlab-fonts": {
                    "styles": {":root": {"body:has(&) .jp-Deck-Remote": {}}}
                }
            },
            True,
        ),
    ],
)
def test_only_the_courses_notebooks_are_restyled(page, server, metadata, lecture):
    show(page, server, PROSE, metadata=metadata)
    assert press(page, "PageDown", "PageDown", "PageDown", "PageUp") == [1, 2, 3, 2]
    assert page.locator(".simcourse-header").is_visible() == lecture
    assert type_size(page) == ("22px" if lecture else "14px")


def test_homework_is_off_the_slides_and_an_exercises_heading_ends_with_its_own(page, server):
    exercise = ui.tagged("exercise", "### Exercise 6.1")
    cells = [
        ("slide", "# Title\n## Part 1"),
        ("slide", exercise),
        ("slide", "On."),
        ("skip", "Work."),
    ]
    ui.open_notebook(page, server, ui.upload(server, ui.deck(*cells)))
    page.get_by_text("Work.").last.click()  # where Run All ends
    ui.present(page)
    parts = page.locator(".simcourse-trail > *, .simcourse-place")
    for place, section in enumerate(["Part 1", "Part 1 › Exercise 6.1", "Part 1"], 1):
        expect(parts).to_have_text(["Title", section, f"{place} / 3"])
        page.keyboard.press("PageDown")
    assert press(page, "Shift+Enter") == [2]
