"""What the search is given, and the file of synonyms."""

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell, new_notebook

from simcourse.files import Refusal
from simcourse.site import synonyms
from simcourse.site.links import Page
from simcourse.site.search_index import records


def page(file, article, *cells):
    html = BeautifulSoup(f"<nav>Menu</nav><article>{article}</article>", "html.parser")
    return Page(file, new_notebook(cells=list(cells)), html)


def test_answers_stay_out_of_the_index():
    article = """<section id="top"><h1>Week 1</h1><p>Which?</p>
      <details class="simcourse-question"><summary>Seven</summary><p>Yes.</p></details>
      <details class="simcourse-reveal"><summary>What it shows</summary><p>Seven.</p></details>
      <div class="cell_input">x = 1</div>
      <div class="cell_input"><pre>import helpers\nadd_pencil("sum", 3 + 4)</pre></div>
      <div class="cell_output"><div data-table="worked">42</div></div>
      <section id="below"><h2>Below</h2><p>More.</p></section></section>"""
    pages = [page("week.html", article), page("solutions/week.html", article)]
    found = [(r.anchor, r.title, r.text, r.code) for r in records(pages)]
    assert found == [("top", "Week 1", "Which?", "x = 1"), ("below", "Below", "More.", "")]


def test_only_a_glossarys_items_are_entries_and_their_sections_take_the_terms():
    item = '<ul><li><p><strong>{}</strong> Words. <a class="internal" href="{}">On</a></p></ul>'
    words = page(
        "words.html",
        f'<section id="a"><h2>A to Z</h2>{item.format("Pivot.", "week%201.html#lu")}</section>'
        f'<section id="b"><h2>Books</h2>{item.format("Devroye.", "#a")}</section>',
        new_markdown_cell("## A to Z", metadata={"tags": ["glossary"]}),
    )
    week = page("week 1.html", '<section id="lu"><h1>LU</h1><p>Text.</p></section>')
    found = {record.anchor: record.terms for record in records([words, week])}
    assert found == {"b": [], "lu": ["Pivot"], "term-pivot": ["Pivot"]}
    assert words.html.select_one("li#term-pivot")


def test_a_folders_synonyms_add_to_the_courses(tmp_path):
    (tmp_path / "synonyms.toml").write_text('normal = ["bell curve"]\npivot = ["Pivotelement"]')
    found = synonyms.read(tmp_path)
    assert (found["normal"], found["pivot"]) == (["Gaussian", "bell curve"], ["Pivotelement"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'two words = ["x"]', "Write each line like"),
        (b'normal = "Gaussian"', "'normal' needs a list"),
        (b"normal = [1]", "'normal' needs a list"),
        (b'normal = ["Gau\xdf"]', "not in UTF-8"),
    ],
)
def test_a_faulty_file_of_synonyms_is_named(tmp_path, content, cause):
    (tmp_path / "synonyms.toml").write_bytes(content)
    with pytest.raises(Refusal, match=f"synonyms.toml.*{cause}"):
        synonyms.read(tmp_path)
