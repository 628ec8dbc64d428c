"""Pencil answers, practice and questions on the reading pages, and what the pages remember."""

import json

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from simcourse import notebook as nb
from simcourse.checking.pencil import PencilExercise
from simcourse.site.pencil_tables import pencil_versions
from tests.catalogue import EXERCISES, KINDS
from tests.chromium import browser  # noqa: F401
from tests.course_files import LABS, LECTURES, cells, lecture
from tests.site.hosting import hosted

pytestmark = pytest.mark.slow
MOMENTS = "exponential_mixture_moments"
CUT_OFF = """async (problem) => {
  const solution = problem.querySelector(".solution");
  solution.open = true;
  await new Promise((toggled) => solution.addEventListener("toggle", toggled));
  const boxes = problem.querySelectorAll(".statement, .solution > div, mjx-container[display]");
  const tooWide = [...boxes].filter((box) => box.scrollWidth > box.clientWidth + 1);
  return tooWide.some((box) => !box.matches(".simcourse-scrolls"));
}"""
BLOCK = """Object.defineProperty(window, "localStorage", {
  configurable: true,
  get() { throw new DOMException("Access is denied", "SecurityError"); },
})"""
FILL_UP = """Storage.prototype.setItem = (key) => {
  if (key.startsWith("simcourse")) throw new DOMException("Full", "QuotaExceededError");
}"""


@pytest.fixture(scope="module")
def host(default_site):
    with hosted(default_site) as host:
        yield host


@pytest.fixture
def phone(browser):  # noqa: F811
    """A page on a phone that has never been to the site. No script of it may fail."""
    errors = []
    with browser.new_context(viewport={"width": 390, "height": 740}, has_touch=True) as context:
        context.set_default_timeout(120_000)
        context.on("weberror", lambda failure: errors.append(failure.error))
        yield context.new_page()
    assert errors == []


def at_the_exercise(page, host):
    """Return the form of lecture 4's first exercise, having followed a link to it."""
    file = f"{lecture(4).stem}.html"
    place = BeautifulSoup((host.folder / file).read_bytes(), "html.parser").find(
        attrs={"data-name": MOMENTS}
    )
    page.goto(f"{host.url}{file}#{place.find_parent('section')['id']}")
    return page.locator(f"[data-name={MOMENTS}] form")


def at_the_practice(page, host):
    page.goto(f"{host.url}revision.html#practice")
    page.locator(".problem form").wait_for()
    return page.locator(".simcourse-practice")


def answer(form, *texts):
    for box, text in zip(form.locator("input").all(), texts, strict=True):
        box.fill(text)
    form.get_by_role("button", name="Check").tap()
    return form.get_by_role("status")


def solve(practice, host):
    """Type the answer that Python has for the problem on show."""
    name = practice.locator(".problem").get_attribute("data-kind")
    stored = practice.page.evaluate(
        "localStorage[Object.keys(localStorage).find((key) => key.endsWith(':v1:practice'))]"
    )
    (kind,) = (k for k in json.loads(practice.get_attribute("data-kinds")) if k["name"] == name)
    ids = [problem["id"] for problem in json.loads((host.folder / kind["file"]).read_bytes())]
    exercise = list(pencil_versions(KINDS[name]))[ids.index(json.loads(stored)["id"])]
    return answer(practice, *(f"{v:.6g}" for part in exercise.parts.values() for v in part.flat))


@pytest.mark.parametrize("path", LECTURES + LABS, ids=lambda path: path.stem)
def test_every_pencil_exercise_has_a_form(host, path):
    names = [name for cell in cells(path) for name in nb.checked(cell)]
    page = BeautifulSoup((host.folder / f"{path.stem}.html").read_bytes(), "html.parser")
    assert [place["data-name"] for place in page.select(".simcourse-pencil")] == [
        name for name in names if isinstance(EXERCISES[name], PencilExercise)
    ]


def test_an_answer_is_judged_kept_and_forgotten(phone, host):
    host.sent.clear()
    form = at_the_exercise(phone, host)
    expect(answer(form, "73/10", "87,3")).to_have_text("Passed. It is right, to within 1%.")
    phone.evaluate("typeset.then(() => document.fonts.ready)")
    assert 5e5 < sum(size for _, size in host.sent) < 1.5e6
    expect(form.get_by_role("status")).to_be_in_viewport()

    expect(answer(form, "", "")).to_contain_text("Not attempted yet.")
    expect(answer(form, "7.3", "<b>9")).to_contain_text("“<b>9” cannot be read (variance).")
    expect(form.get_by_label("variance")).to_be_focused()
    phone.keyboard.press("ControlOrMeta+a")
    phone.keyboard.type("9,34")
    expect(form.get_by_role("status")).to_be_empty()
    phone.keyboard.press("Enter")
    expect(form.get_by_role("status")).to_contain_text(
        "mean is right. Your variance is off. A known"
    )

    options = phone.locator(".simcourse-question")
    options.nth(1).locator("summary").tap()
    options.nth(0).locator("summary").press("Enter")
    phone.reload()
    expect(form.get_by_label("variance")).to_have_value("9,34")
    expect(form.get_by_role("status")).to_contain_text("Not right yet.")
    expect(phone.locator(".simcourse-question[open]")).to_have_count(2)
    expect(options.nth(1)).to_contain_text("your first choice")
    expect(phone.get_by_text("your first choice")).to_have_count(1)

    phone.evaluate("localStorage.other = 'kept'")
    phone.once("dialog", lambda dialog: dialog.accept())
    with phone.expect_navigation():
        phone.get_by_role("button", name="Forget my answers").tap()
    expect(form.get_by_label("variance")).to_have_value("")
    expect(phone.locator(".simcourse-question[open], .simcourse-first")).to_have_count(0)
    assert phone.evaluate("localStorage.other") == "kept"


def test_a_matrix_is_typed_entry_by_entry_and_none_may_be_empty(phone, host):
    phone.goto(f"{host.url}{lecture(1).stem}.html")
    form = phone.locator("[data-name=cholesky_by_hand] form")
    form.get_by_label("row 1, column 1").focus()
    for value in EXERCISES["cholesky_by_hand"].parts["answer"].flat:
        phone.keyboard.type(f"{value:g}")
        phone.keyboard.press("Tab")
    phone.keyboard.press("Enter")
    expect(form.get_by_role("status")).to_contain_text("Passed.")
    form.get_by_label("row 1, column 3").fill("")
    phone.keyboard.press("Enter")
    expect(form.get_by_role("status")).to_contain_text("empty (your answer, row 1, column 3)")


def test_practice_serves_judges_and_keeps_its_problems(phone, host):
    host.sent.clear()
    practice = at_the_practice(phone, host)
    expect(solve(practice, host)).to_contain_text("Passed.")
    phone.evaluate("typeset.then(() => document.fonts.ready)")
    assert 5e5 < sum(size for _, size in host.sent) < 1.5e6
    expect(practice.locator(".solution > div")).to_be_hidden()
    practice.get_by_text("Worked solution").tap()
    expect(practice.locator(".solution > div")).to_be_visible()

    problem = practice.locator(".problem")
    first = problem.get_attribute("data-kind")
    phone.reload()
    expect(practice.get_by_role("status")).to_contain_text("Passed.")
    expect(problem).to_have_attribute("data-kind", first)

    practice.get_by_role("button", name="Next problem").press("Enter")
    expect(problem).not_to_have_attribute("data-kind", first)
    expect(practice.locator(".statement")).to_be_focused()
    expect(practice.locator(".statement")).to_be_in_viewport()
    expect(practice.get_by_role("status")).to_be_empty()

    last = problem.get_attribute("data-kind")
    practice.get_by_label("Problems from").select_option("Lecture 4")
    for _ in range(3):
        expect(problem).not_to_have_attribute("data-kind", last)
        last = problem.get_attribute("data-kind")
        assert KINDS[last].lecture == 4
        expect(solve(practice, host)).to_contain_text("Passed.")
        practice.get_by_role("button", name="Next problem").tap()


def test_every_kind_of_pencil_problem_is_served_and_fits_a_phone_or_says_that_it_scrolls(
    phone, host
):
    practice = at_the_practice(phone, host)
    due = {name for name, kind in KINDS.items() if any(pencil_versions(kind, 1))}
    problem, served, faults = practice.locator(".problem"), [], []
    for _ in due:
        served.append(problem.get_attribute("data-kind"))
        phone.evaluate("typeset")
        assert problem.locator(".math").count() == problem.locator("mjx-container").count()
        assert problem.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
        if problem.evaluate(CUT_OFF):
            faults.append(served[-1])
        assert "$" not in problem.inner_text()
        practice.get_by_role("button", name="Next problem").tap()
        expect(problem).not_to_have_attribute("data-kind", served[-1])
    assert sorted(served) == sorted(due)
    assert faults == []
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_open_problem_outlasts_a_rewording(phone, host):
    practice = at_the_practice(phone, host)
    expect(solve(practice, host)).to_contain_text("Passed.")

    def reword(route):
        problems = route.fetch().json()
        route.fulfill(json=[p | {"id": f"new {p['id']}", "statement": "New."} for p in problems])

    with phone.route("**/problems/*", reword):
        phone.reload()
        expect(practice.locator(".statement")).to_have_text("New.")
        expect(practice.get_by_role("status")).to_contain_text("Passed.")


def test_a_problem_that_does_not_arrive_is_reported_and_the_open_one_stays(phone, host):
    practice = at_the_practice(phone, host)
    practice.locator("input").first.fill("12")
    with phone.route("**/problems/*", lambda route: route.abort()):
        practice.get_by_role("button", name="Next problem").tap()
        expect(practice.get_by_role("alert")).to_contain_text("No problem came")
    expect(practice.locator("input").first).to_have_value("12")


def test_damaged_storage_stops_nothing_and_a_later_format_is_left_alone(phone, host):
    phone.goto(host.url)
    phone.locator(".simcourse-question summary").first.tap()
    answer(at_the_exercise(phone, host), "1", "2")
    at_the_practice(phone, host)
    keys = [key for key in phone.evaluate("Object.keys(localStorage)") if "simcourse" in key]
    assert [key.split(":")[2:4] for key in sorted(keys)] == [
        ["v1", what] for what in ("answer", "kind", "practice", "question")
    ]
    later = keys[0].replace(":v1:", ":v2:")
    phone.evaluate("key => (localStorage[key] = 'later')", later)
    wrong_types = dict.fromkeys(["typed", "first", "open", "served", "start", "kind"], (-1, None))
    for damage in '{"typed": ["1", ', "null", json.dumps(wrong_types):
        phone.evaluate(
            "([keys, text]) => keys.map((k) => (localStorage[k] = text))", [keys, damage]
        )
        phone.goto(host.url)
        expect(phone.locator(".simcourse-memory")).to_contain_text("kept in this browser")
        expect(phone.locator(".simcourse-first")).to_have_count(0)
        expect(solve(at_the_practice(phone, host), host)).to_contain_text("Passed.")
    form = at_the_exercise(phone, host)
    expect(form.get_by_label("mean")).to_have_value("")
    assert phone.evaluate("key => localStorage[key]", later) == "later"


@pytest.mark.parametrize("trouble", [BLOCK, FILL_UP], ids=["blocked", "full"])
def test_without_storage_the_page_works_and_says_that_it_forgets(phone, host, trouble):
    phone.add_init_script(f"{trouble}; undefined")
    practice = at_the_practice(phone, host)
    said = answer(practice, *["-98765"] * practice.locator("input").count())
    expect(said).to_contain_text("Not right yet.")
    expect(phone.locator(".simcourse-memory")).to_contain_text("does not let the page remember")
    phone.locator(".primary-toggle:visible").tap()
    expect(phone.get_by_role("dialog")).to_be_visible()
