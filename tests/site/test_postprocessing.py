"""The small steps that finish a reading page."""

import pytest

from simcourse.site.links import page_names
from simcourse.site.page_weight import without_unused_rules
from simcourse.site.plain_formulas import in_plain_words


@pytest.mark.parametrize(
    ("rules", "kept"),
    [
        (".gone{a:b}.used{c:d}p{e:f}", ".used{c:d}p{e:f}"),
        (".used .gone{a:b}.gone,.used{c:d}", ".gone,.used{c:d}"),
        ("p:not(:is(.gone,.lost)){a:b}", "p:not(:is(.gone,.lost)){a:b}"),
        ('.gone{content:"}"}.used{content:"{"}', '.used{content:"{"}'),
        ("@media (x){.gone{a:b}.used{c:d}}", "@media (x){.used{c:d}}"),
        (
            "@keyframes k{12.5%{a:b}}a[href$=.pdf]{c:d}",
            "@keyframes k{12.5%{a:b}}a[href$=.pdf]{c:d}",
        ),
    ],
)
def test_only_a_rule_that_cannot_match_is_dropped(rules, kept):
    assert without_unused_rules("*{}" + rules, {"used"}) == "*{}" + kept


def test_pages_get_names_of_their_own():
    names = ["00_start_here", "index", "a#", "A?", "search", "week 1 é"]
    pages = page_names([f"{name}.ipynb" for name in names])
    assert list(pages.values()) == ["index", "index-2", "a-", "A--2", "search-2", "week 1 é"]


@pytest.mark.parametrize(
    ("tex", "words"),
    [
        (r"N(\mu, \sigma^2)", "N(μ, σ²)"),
        (r"\frac{a+b}{\sqrt{n}}", "(a+b)/(√n)"),
        (r"x_{12} = e^{-y}", "x₁₂ = e^(−y)"),
        (r"\unknown{x}", "…"),
        (r"\frac{", "…"),
    ],
)
def test_a_formula_is_spelt_out_for_the_search(tex, words):
    assert in_plain_words(tex) == words
