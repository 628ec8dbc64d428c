"""Labels come out as they were written, in the reader's font."""

import matplotlib
import numpy as np
import pytest
from matplotlib.cbook import is_math_text
from matplotlib.text import Text
from scipy import stats

from helpers import plots
from simcourse.plots.text import literal
from tests.plots.artists import axes, legend

POINTS = np.array([[0, 0], [1, 4], [2, 2]])
LABELLED = {
    "title": lambda s: plots.histogram([1.5], title=s),
    "xlabel": lambda s: plots.density([1, 2], xlabel=s),
    "ylabel": lambda s: plots.intervals([1], 1, 1, ylabel=s),
    "rival": lambda s: plots.histogram([1.5], others={s: stats.norm()}),
    "mark": lambda s: plots.histogram([1.5], marks={s: 1}),
    "curve": lambda s: plots.lines([1, 2], {s: [1, 2]}),
    "error": lambda s: plots.error_growth([1, 10], {s: [1, 10]}),
    "group": lambda s: plots.scatter(POINTS, groups=[s, s, "b"]),
    "strip": lambda s: plots.strips({s: [1, 2]}),
    "column": lambda s: plots.pairs(POINTS, [1, 2], np.eye(2), names=[s, "b"]),
    "corner": lambda s: plots.simplex(np.eye(3), names=[s, "b", "c"]),
    "node": lambda s: plots.graph({s: []}),
}


@pytest.mark.parametrize("make", LABELLED.values(), ids=LABELLED)
def test_every_kind_of_label_keeps_its_dollars_and_underscores(make):
    figure = make("_a: 5% $1, 9% $5").figure()
    figure.canvas.draw()
    assert r"_a: 5% \$1, 9% \$5" in [text.get_text() for text in figure.findobj(Text)]


@pytest.mark.parametrize(
    "text",
    [
        "5% under $10, 95% under $500",
        "$5-$10",
        "5$-10$",
        "cost ($) and price ($)",
        "US$/CA$",
        "from $5 to 10$",
        "$$",
        "$a_b_c$",
        r"$\nosuchcommand$",
        "price_$ and cost_$",
    ],
)
def test_money_and_broken_tex_stay_text(text):
    assert not is_math_text(literal(text))
    assert literal(text).replace(r"\$", "$") == text


@pytest.mark.parametrize(
    "text", [r"$\sigma^2$", "$x$ and $y$", "m$^2$", "CO$_2$", "$n = 10$", r"$ \mu $", r"\$5"]
)
def test_mathematics_and_escaped_dollars_are_left_alone(text):
    assert literal(text) == text


def test_money_and_mathematics_can_share_a_label():
    assert literal(r"$5 at $\sigma$ = 1, or $6") == r"\$5 at $\sigma$ = 1, or \$6"


def test_a_name_need_not_be_a_string():
    assert legend(plots.lines([1, 2], {0: [1, 2], 0.5: [2, 1]})) == ["0", "0.5"]


@pytest.mark.parametrize(
    "setting", [{"font.family": "STIXGeneral"}, {"font.sans-serif": ["STIXGeneral"]}]
)
def test_the_readers_font_is_used(setting):
    picture = plots.scatter(POINTS, title="Title")
    usual = picture._png()
    with matplotlib.rc_context(setting):
        assert axes(picture)[0].title.get_fontname() == "STIXGeneral"
        assert picture._png() != usual
    assert picture._png() == usual


def test_a_font_that_lacks_a_subscript_borrows_it(recwarn):
    with matplotlib.rc_context({"font.family": "cmss10"}):
        plots.scatter(POINTS)._png()
    assert not [warning for warning in recwarn if "Glyph" in str(warning.message)]
