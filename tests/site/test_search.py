"""The search, as a reader uses it."""

import re
from urllib.parse import quote, unquote, urlsplit

import pytest
from playwright.sync_api import expect

from simcourse.notebook import headings
from simcourse.site import synonyms
from tests.course_files import FOLDER, REVISION, cells
from tests.notebooks.reading import tagged
from tests.site.inspection import accessibility_faults

pytestmark = pytest.mark.slow

TYPE = """async (query) => {
  const field = document.querySelector(".bd-search-container input");
  const list = document.querySelector("#search-hits");
  field.value = query;
  field.dispatchEvent(new Event("input"));
  while (list.ariaBusy === "true") await new Promise((resolve) => setTimeout(resolve));
  return [...list.querySelectorAll("a")].map((link) => [link.getAttribute("href"), link.text]);
}"""
ENTRY = re.compile(r"(?m)^- \*\*(.+?)\*\* .+ \[.+\]\((.+)\.ipynb#(.+)\)$")
GLOSSARY = [entry for cell in tagged(REVISION, "glossary") for entry in ENTRY.findall(cell.source)]


def letters(text):
    return re.sub(r"[\W_]", "", text).lower()


def place(notebook, heading):
    if heading.startswith("cell-id="):
        found = headings({"cells": cells(FOLDER / f"{notebook}.ipynb")})
        heading = next(each.text for each in found if each.fragment == heading)
    return "index" if notebook == "00_start_here" else notebook, letters(unquote(heading))


TAUGHT = {letters(term): place(notebook, heading) for term, notebook, heading in GLOSSARY}


@pytest.fixture
def search(page, host):
    """Type a query, and return the page and the title of each hit."""
    page.goto(f"{host.url}search.html")

    def hits(query):
        found = page.evaluate(TYPE, query)
        return [(urlsplit(to).path.removesuffix(".html"), letters(title)) for to, title in found]

    yield hits
    assert host.not_found == []


def test_each_term_of_the_glossary_finds_its_section_and_its_entry(search):
    assert len(GLOSSARY) > 100
    astray = []
    for term, notebook, heading in GLOSSARY:
        wanted = {place(notebook, heading), ("revision", letters(term))}
        # "Singular value decomposition (SVD)" is looked for in two ways.
        for query in filter(letters, re.split("[()]", term.removesuffix("."))):
            if not wanted <= set(first := search(query)[:3]):
                astray.append((query, first))
    assert astray == []


def test_other_words_for_a_term_find_its_section(search):
    terms = {
        "p value": "p-value",
        "P-values": "p-value",
        "t distribution": "Student's t distribution",
        "t-test": "t test",
        "negative binomial distribution": "Negative binomial",
        "MH": "Metropolis–Hastings algorithm",
        "CLT": "Central limit theorem",
        "mle": "Maximum likelihood",
        "ESS": "Effective sample size",
        "chi-squared": "Chi-square",
        "Box-Muller": "Box–Muller",
        "Cholesky factorization": "Cholesky decomposition",
        "multivariate Gaussian": "Multivariate normal",
    }
    astray = [q for q, term in terms.items() if TAUGHT[letters(term)] not in search(q)[:3]]
    assert astray == []


def test_each_synonym_finds_first_what_the_courses_word_does(search):
    spellings = {"standardise": ["standardize"], "factorisation": ["factorization"]}
    astray = []
    for ours, others in (synonyms.read(FOLDER) | spellings).items():
        best = search(ours)[:1]
        astray += [other for other in others if not best or best[0] not in search(other)[:3]]
    assert astray == []


def test_a_section_comes_first_and_in_plain_words(search, page):
    titles = {
        "Gibbs": "Gibbs",
        "cauchy": "Cauchy",
        "Old Faithful": "Old Faithful",
        "4.3": "Exercise 4.3",
        "exercise 4.1": "Exercise 4.1",
        "b.2": "Exercise B.2",
        "lecture 4": "4. Mixtures",
        "lab c": "Lab C.",
    }
    for query, title in titles.items():
        notebook, first = search(query)[0]
        assert letters(title) in first, query
        assert not notebook.startswith("solutions/")
        excerpts = " ".join(page.locator("#search-hits p").all_text_contents())
        assert len(excerpts) > 50
        assert re.findall(r"\\|\$|Skip to|Back to top|Answer it in|Show the result", excerpts) == []


def test_the_start_of_a_word_is_enough(search):
    for query, title in {"Old Fai": "Old Faithful", "Metrop": "Metropolis"}.items():
        assert any(letters(title) in found for _, found in search(query)[:3]), query


def test_a_reading_page_loads_none_of_it_and_leads_to_it(page, host):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{host.url}index.html")
    page.get_by_role("button", name="Search").first.click()
    (field := page.locator("input[name=q]:visible")).fill("roots are not unique")
    icon = page.locator(".bd-search:visible .fa-magnifying-glass").bounding_box()
    assert icon["x"] + icon["width"] <= field.bounding_box()["x"]
    assert [url for url in asked if re.search("pagefind|search|synonyms", url)] == []
    page.keyboard.press("Enter")
    (hit := page.locator("#search-hits a[href*='#roots-are-not-unique']")).wait_for()
    assert any("pagefind" in url for url in asked)
    assert accessibility_faults(page) == []
    hit.click()
    expect(page.get_by_role("heading", name="Roots are not unique")).to_be_in_viewport()


def test_an_entrys_hit_leads_to_the_entry(page, host):
    page.goto(f"{host.url}search.html?q={quote('z-score')}")
    page.locator("#search-hits").get_by_role("link", name="z-score").click()
    expect(page.locator("li:target")).to_contain_text("z-score. A value")
    page.wait_for_load_state()
    page.evaluate("typeset")
    expect(page.locator("li:target")).to_be_in_viewport()


def test_more_hits_come_on_request(page, host):
    page.goto(f"{host.url}search.html?q=variance")
    expect(links := page.locator("#search-hits a")).to_have_count(10)
    page.get_by_role("button", name="Show more").click()
    expect(links).to_have_count(20)
    expect(links.nth(10)).to_be_focused()


def test_a_word_that_the_course_lacks_finds_nothing(search, page):
    for query in "zebra", "<b>(zebra*", "normal zebra", '"', "?!":
        assert search(query) == [], query
        expect(page.get_by_role("status")).to_contain_text("No section")


def test_a_search_that_cannot_load_says_so(page, host):
    with page.route("**/pagefind.js", lambda route: route.abort()):
        page.goto(f"{host.url}search.html?q=variance")
        expect(page.get_by_role("status")).to_contain_text("could not load")
    page.goto((host.folder / "search.html").as_uri() + "?q=variance")
    expect(page.get_by_role("status")).to_contain_text("needs a web server")
    page.context.outside.clear()
