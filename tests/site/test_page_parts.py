"""The code that a reading page leaves out, and the copies that it makes of a figure."""

import numpy as np
import pytest
from PIL import Image

from helpers import plots
from simcourse.plots.kit import pixels
from simcourse.site import page_code
from simcourse.site.figure_copies import emblem, stacked

STUB = "def f(size, rng):\n    raise NotImplementedError"


@pytest.mark.parametrize(
    ("source", "left"),
    [
        ('a = ...  # yours\nb = np.array([[..., 0]])\ncheck("x", [a, b])', ""),
        ('data = load()\nmean = ...\ncheck(\n    "x", mean\n)', "data = load()"),
        ('row = x[..., 0]\ncheck("x", row)', "row = x[..., 0]"),
        ('a = 1; check("x", a)', 'a = 1; check("x", a)'),
        ('%time a = 1\ncheck("x", a)', '%time a = 1\ncheck("x", a)'),
    ],
)
def test_checks_and_blanks_go_and_all_other_code_stays(source, left):
    assert page_code.without_checks(source) == left


def test_only_a_stub_that_a_link_stands_for_goes():
    source = f"def g(x):\n    return x\n\n\n{STUB}"
    assert page_code.stubs(source) == {"f": "f(size, rng)"}
    assert page_code.without_stubs(source, {"f", "g"}) == "def g(x):\n    return x"
    assert page_code.without_stubs(source, set()) == source


def drawn(count):
    panels = [plots.histogram(np.arange(50.0) ** (k + 1), xlabel="x") for k in range(count)]
    return pixels((plots.panels(*panels) if count > 1 else panels[0]).figure(), draw=True)


def ink(image):
    return int((np.asarray(image.convert("RGB")).min(axis=2) < 245).sum())


@pytest.mark.parametrize("count", [2, 3])
def test_a_row_of_panels_becomes_a_column_with_all_its_ink(count):
    column = stacked(row := drawn(count))
    assert column.width < 0.6 * row.width
    assert column.height > 0.8 * count * row.height
    assert ink(column) == ink(row)


def test_a_single_panel_is_not_cut_and_a_grey_figure_has_no_emblem():
    figure = drawn(1)
    assert stacked(figure) is None
    assert emblem(figure).width > figure.width / 2
    assert emblem(figure.convert("L")) is None
    assert stacked(Image.new("RGB", (1400, 500), "white")) is None
