"""The first page's cards, and what becomes of a reader's answers and links when a part moves."""

import hashlib
import json
import re

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from simcourse import notebook as nb
from tests.chromium import browser  # noqa: F401
from tests.course_files import LABS, LECTURES, OUR_LABS, OUR_LECTURES, cells, lecture
from tests.promises import released
from tests.site.hosting import hosted

pytestmark = pytest.mark.slow
BEFORE_THE_LABS = "5d6ab9f"


@pytest.fixture(scope="module")
def host(default_site):
    with hosted(default_site) as host:
        yield host


@pytest.fixture
def reader(browser):  # noqa: F811
    with browser.new_page(reduced_motion="reduce") as page:
        yield page


def card_of(page, path):
    return page.locator(f".simcourse-card:has(a[href='{path.stem}.html'])")


def test_each_lecture_and_lab_has_a_card_with_its_own_figure_and_question(host):
    index = BeautifulSoup((host.folder / "index.html").read_bytes(), "html.parser")
    cards = {card.a["href"].removesuffix(".html"): card for card in index(class_="simcourse-card")}
    assert list(cards) == [*(path.stem for path in LECTURES + LABS), "revision"]
    ours = OUR_LECTURES + OUR_LABS
    assert len({cards[path.stem].img["src"] for path in ours}) == len(ours)
    for path in ours:
        question = cards[path.stem].p.text.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
        assert f"**{question}**" in cells(path)[0].source


def test_a_card_counts_choices_and_checked_answers_but_not_typing(reader, host):
    def count():
        reader.goto(host.url)
        return card_of(reader, lecture(4)).locator("small")

    address = f"{host.url}{lecture(4).stem}.html"
    reader.goto(address)
    asked = len(nb.questions({"cells": cells(lecture(4))}))
    asked += reader.locator(".simcourse-pencil").count()
    reader.locator(".simcourse-question summary").first.click()
    reader.locator(".simcourse-answer input").first.fill("1")
    expect(count()).to_have_text(f"1 of {asked} answered")
    reader.goto(address)
    reader.locator(".simcourse-answer input").first.press("Enter")
    expect(count()).to_have_text(f"2 of {asked} answered")


def remembered(cell):
    """Return the name under which format 1 keeps a choice in this question."""
    known_by = [cell.id, re.findall(r"<summary>(.*?)</summary>", cell.source)]
    text = json.dumps(known_by, ensure_ascii=False, separators=(",", ":"))
    return f"question:{hashlib.sha256(text.encode()).hexdigest()[:16]}"


def test_what_was_answered_in_a_lecture_counts_in_the_lab_that_it_has_moved_to(reader, host):
    names = [name for name in released.SOURCES[BEFORE_THE_LABS] if nb.unit(name)]
    old = [cell for name in names for cell in released.notebook(BEFORE_THE_LABS, name).cells]
    stored = {remembered(cell): {"first": 1, "open": [1]} for cell in old}
    checked = {name for cell in old for name in nb.checked(cell)}
    stored |= {f"answer:{name}": {"typed": ["1"], "checked": True} for name in checked}
    reader.goto(host.url)
    reader.evaluate(
        """(stored) => Object.entries(stored).forEach(([name, value]) => {
          localStorage[`simcourse-pages:${location.pathname}:v1:${name}`] = JSON.stringify(value);
        })""",
        stored,
    )
    reader.reload()
    for path in map(lecture, "ABCDE"):
        page = BeautifulSoup((host.folder / f"{path.stem}.html").read_bytes(), "html.parser")
        questions = {cell["id"] for cell in nb.tagged({"cells": cells(path)}, "question")}
        exercises = {form["data-name"] for form in page.select(".simcourse-pencil")}
        moved = len(questions & {cell.id for cell in old}) + len(exercises & checked)
        assert moved > 0
        expect(card_of(reader, path).locator("small")).to_have_text(re.compile(f"^{moved} of"))


def test_a_link_to_a_section_that_has_gone_offers_a_search(reader, host):
    reader.goto(f"{host.url}index.html#optional-batch-means")
    offer = reader.locator(".simcourse-lost a")
    expect(offer).to_have_attribute("href", "./search.html?q=batch+means")
    reader.goto(f"{host.url}index.html#monte-carlo-error")
    expect(offer).to_have_count(0)
