"""Questions, folds, exercises and parts, as stored. The house style binds only our own."""

import itertools
import json
import re
from collections import Counter

import pytest
from scipy import stats

from simcourse import notebook
from simcourse.checking.catalogue import headings
from tests.course_files import DROPPED, NOTEBOOKS, OUR_LABS, OUR_LECTURES, START, cells, stem
from tests.notebooks.reading import checked, exercises, folds, tagged, tags, words

our_lectures = pytest.mark.parametrize("path", OUR_LECTURES, ids=stem)
our_labs = pytest.mark.parametrize("path", OUR_LABS, ids=stem)
our_units = pytest.mark.parametrize("path", OUR_LECTURES + OUR_LABS, ids=stem)
our_pages = pytest.mark.parametrize("path", [START, *OUR_LECTURES, *OUR_LABS], ids=stem)


def slide_type(cell):
    return cell.metadata.slideshow.slide_type


def right_option(question):
    (right,) = (k for k, (_, why) in enumerate(folds(question)) if why.startswith("**Yes"))
    return right


@our_pages
def test_there_is_something_to_do_every_600_words(path):
    read, too_long = 0, {}
    for cell in cells(path):
        read += words(cell)
        if read > 600:
            too_long[cell.id] = read
        if "question" in tags(cell) or checked(cell):
            read = 0
    assert too_long == {}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=stem)
def test_a_question_has_lettered_options_and_a_right_one(path):
    for question in notebook.questions({"cells": cells(path)}):
        letters = [option.letter for option in question.options]
        assert len(set(letters)) == len(letters) >= 2, question.cell_id
        assert question.right, question.cell_id


@our_pages
def test_a_question_has_one_right_option_and_explains_each(path):
    assert len(tagged(path, "question")) >= (1 if path == START else 5 if path in OUR_LABS else 8)
    for cell in cells(path, "markdown"):
        asks = re.search(r"\*\*(Predict|Question):\*\*", cell.source)
        assert bool(asks) == ("question" in tags(cell)), cell.id
    for question in tagged(path, "question"):
        options = folds(question)
        assert "A. B. C. D. E. ".startswith("".join(summary[:3] for summary, _ in options))
        verdicts = Counter(why.partition(" ")[0] for _, why in options)
        assert verdicts == {"**Yes.**": 1, "**No.**": len(options) - 1}, question.id
        assert all(len(why.split()) > 5 for _, why in options), question.id
        # Outside Jupyter, a summary is plain HTML.
        assert not re.search(r"[$`*]", "".join(summary for summary, _ in options)), question.id


@pytest.mark.skipif(bool(DROPPED), reason="the balance is that of all the questions together")
@pytest.mark.parametrize("guess", ["longest", "shortest", 0, 1, 2, -1])
def test_guessing_by_length_or_place_does_no_better_than_chance(guess):
    questions = [
        question for path in OUR_LECTURES + OUR_LABS for question in tagged(path, "question")
    ]
    hits, chances = 0, []
    for question in questions:
        lengths = [len(re.sub("<.*?>", "", summary)) for summary, _ in folds(question)]
        extreme = {"longest": max(lengths), "shortest": min(lengths)}.get(guess)
        chosen = [k for k, n in enumerate(lengths) if n == extreme] or [guess % len(lengths)]
        hits += (right_option(question) in chosen) / len(chosen)
        chances.append(1 / len(lengths))
    by_chance = stats.poisson_binom(chances)
    assert abs(hits - by_chance.mean()) < 2 * by_chance.std()


@our_pages
def test_a_prediction_is_followed_by_a_folded_result(path):
    lecture = cells(path)
    for k, cell in enumerate(lecture):
        if "result" in tags(cell):
            assert cell.outputs, cell.id
            assert cell.metadata.jupyter.outputs_hidden, cell.id
            assert not any(tag.startswith("fig-") for tag in tags(cell)), cell.id
        if "reveal" in tags(cell):
            assert re.fullmatch(r"(?s)<details>.*</details>", cell.source.strip()), cell.id
        if "**Predict:**" in cell.source:
            shown = next(later for later in lecture[k:] if later.get("outputs"))
            assert "result" in tags(shown), cell.id


@our_units
def test_exercises_are_numbered_in_order_and_the_last_cell_lists_them(path):
    lecture, number = cells(path), notebook.unit(path.name)
    assert tags(lecture[-1]) == ["progress"]
    assert lecture[-1].source == f"from helpers import progress\n\nprogress({json.dumps(number)})"
    assert not lecture[-1].outputs
    listing = list(headings(number))
    found = list(exercises(lecture))
    for k, (statement, *_) in enumerate(found, 1):
        heading = statement.source.partition("\n")[0]
        assert heading.startswith(f"### Exercise {number}.{k}: ")
        assert heading[4:] in listing
    assert [n for cell in lecture for n in checked(cell)] == [
        name for exercise in found for cell in exercise for name in checked(cell)
    ]


@our_lectures
def test_a_lecture_closes_with_a_mystery_and_a_link_on(path):
    lecture = cells(path)
    assert re.search(r"\*\*Next:\*\*.*\.ipynb", lecture[-2].source)
    closing = exercises(lecture)[-1]
    assert any("mystery(" in cell.source for cell in closing if cell.cell_type == "code")


@our_lectures
def test_each_part_has_a_close_and_homework_stays_off_the_slides(path):
    lecture = cells(path)
    starts = [k for k, cell in enumerate(lecture) if re.match(r"## Part \d: ", cell.source)]
    assert len(starts) >= 2
    for before, start in itertools.pairwise(starts):
        assert any(cell.source.startswith("**So far.**") for cell in lecture[before:start])
    homework = next(k for k, cell in enumerate(lecture) if cell.source.startswith("## Homework"))
    assert {slide_type(cell) for cell in lecture[homework:]} == {"skip"}
    assert any(slide_type(cell) == "slide" for cell in tagged(path, "exercise"))


@our_labs
def test_a_lab_is_two_classes_and_a_recipe(path):
    lab = cells(path)
    sections = [h.text.partition(":")[0] for h in notebook.headings({"cells": lab}) if h.level == 2]
    assert sections == ["Part 1", "Part 2", "Summary", "Recipe"]
    assert len(exercises(lab)) >= 4
    (recipe,) = tagged(path, "recipe")
    assert "helpers" not in recipe.source
    assert re.search(r"\*\*Next:\*\*.*\.ipynb", lab[-2].source)


@our_pages
def test_an_explorer_shares_a_slide_with_its_introduction(path):
    lecture = cells(path)
    for k, cell in enumerate(lecture):
        if cell.source.startswith("**Things to try**"):
            introduction, explorer = lecture[k - 2 : k]
            assert (introduction.cell_type, slide_type(introduction)) == ("markdown", "slide")
            assert (explorer.source[:10], slide_type(explorer)) == ("explorers.", "fragment")
            assert re.findall(r"(?m)^(\d)\. ", cell.source) == ["1", "2", "3"]


def test_monte_carlo_error_is_taught_on_the_start_page_alone():
    teaching = [
        path
        for path in [START, *OUR_LECTURES, *OUR_LABS]
        if any(re.search(r"(?m)^#+ Monte Carlo error$", cell.source) for cell in cells(path))
    ]
    assert teaching == [START]


@our_units
def test_the_first_use_of_monte_carlo_error_points_to_where_it_is_taught(path):
    first = next(c for c in cells(path) if re.search("Monte Carlo error|standard.error", c.source))
    assert "00_start_here.ipynb#Monte-Carlo-error" in first.source
