"""What all the explorers promise, tried at the ends of all their controls."""

import io
import itertools
import re
from functools import cache
from unittest import mock

import ipywidgets as widgets
import numpy as np
import pytest
from PIL import Image

from helpers import explorers
from simcourse.plots.kit import styled
from simcourse.widgets.canvas import encode

NAMES = [name for name in explorers.__all__ if name != "Explorer"]


@cache
def made(name):
    return getattr(explorers, name)()


@pytest.fixture(params=NAMES)
def explorer(request):
    """The same explorer in every test, put back as it was."""
    explorer = made(request.param)
    opening = {control: control.value for control in explorer.controls.values()}
    yield explorer
    set_at_once(explorer, opening)


def set_at_once(explorer, values):
    if changed := {control: value for control, value in values.items() if control.value != value}:
        *others, last = changed
        with mock.patch.object(explorer, "_draw", return_value=(b"", "")):
            for control in others:
                control.value = changed[control]
        last.value = changed[last]


def extremes(control):
    if isinstance(control, widgets.Dropdown):
        return [value for _, value in control.options]
    if isinstance(control, widgets.Checkbox):
        return [False, True]
    if isinstance(control, widgets.SelectionSlider):
        return [control.options[0][1], control.options[-1][1]]
    return [control.min, control.max]


def grey(data):
    return np.asarray(Image.open(io.BytesIO(data)).convert("L"), int)


def assert_nothing_is_cut_off(figure):
    for ax in figure.axes:
        for text in ax.title, ax.xaxis.label, ax.yaxis.label, *ax.texts:
            if text.get_text():
                corners = text.get_window_extent().corners()
                assert figure.bbox.count_contains(corners) == 4, text


def test_a_slider_opens_on_a_stop_and_every_stop_is_the_number_shown(explorer):
    for name, control in explorer.controls.items():
        if isinstance(control, widgets.SelectionSlider):
            stops = dict(control.options)
        elif isinstance(control, widgets.FloatSlider | widgets.IntSlider):
            steps = round((control.max - control.min) / control.step)
            values = [control.min + k * control.step for k in range(steps + 1)]
            stops = {format(value, control.readout_format): value for value in values}
            assert len(stops) == len(values), name
        else:
            assert "Slider" not in type(control).__name__
            continue
        shown = [float(text.replace(",", "")) for text in stops]
        assert shown == pytest.approx(list(stops.values()), abs=1e-9), name
        assert control.value in shown, name  # or else the browser moves it to the nearest


def stops_of(control):
    if hasattr(control, "options"):
        return [value for _, value in control.options]
    if isinstance(control, widgets.Checkbox):
        return [False, True]
    top = min(control.max, 20_000)
    return np.arange(control.min, top + control.step / 2, control.step).round(9).tolist()


def test_three_journeys_visit_only_settings_that_a_student_can_reach(explorer):
    assert len(explorer.journeys) == 3
    stops = {name: set(stops_of(control)) for name, control in explorer.controls.items()}
    for journey in explorer.journeys:
        assert len(journey.steps) > 4
        assert all(before != after for before, after in itertools.pairwise(journey.steps))
        assert [
            (k, v) for step in journey.steps for k, v in step.items() if v not in stops[k]
        ] == []


def test_code_can_set_a_slider_between_its_stops():
    explorer = explorers.gamma_poisson()
    r = explorer.controls["r"]
    assert (r.label, "Variance / mean = 4.00" in explorer.description) == ("2", True)
    r.value = 7.5
    assert (r.label, "Variance / mean = 1.80" in explorer.description) == ("7.5", True)
    r.value = 1e9
    assert (r.label, r.value) == ("1,000", 1000)


@pytest.mark.slow
def test_each_control_alone_changes_the_picture(explorer):
    start = explorer._frame
    for name, control in explorer.controls.items():
        usual, frames = control.value, set()
        whole_turn = [180] if name == "degrees" else []  # whose two ends are the same
        for value in extremes(control) + whole_turn:
            control.value = value
            frames.add(explorer._frame)
        control.value = usual
        assert frames - {start}, name
        assert explorer._frame == start  # so nothing is left over from earlier frames


def limits(picture):
    return [(panel.frame.x, panel.frame.y) for panel in picture.panels]


@pytest.mark.slow
def test_every_combination_of_extremes_gives_a_picture_on_one_of_a_few_axes(explorer):
    seen = [limits(explorer._picture)]
    for values in itertools.product(*map(extremes, explorer.controls.values())):
        settings = dict(zip(explorer.controls, values, strict=True))
        if settings.get("method") == "cholesky":  # at ρ = ±1, which has a test of its own
            continue
        picture = explorer.compose(**settings)
        seen.append(limits(picture))
        assert not re.search(r"\b(nan|inf)\b", picture.description), settings
        assert grey(explorer._canvas.show(picture)).min() < 50
    assert max(len(set(panel)) for panel in zip(*seen, strict=True)) <= 5


def test_a_new_sample_keeps_the_axes(explorer, request):
    # There the left panel's law is itself drawn at random.
    kept = slice("shared_or_fresh" in request.node.name, None)
    opening = limits(explorer._picture)
    for seed in range(1, 6) if "seed" in explorer.controls else ():
        assert limits(explorer.compose(seed=seed))[kept] == opening[kept]


def test_the_opening_picture_fits_beside_its_text_and_fills_its_axes(explorer):
    assert explorer._picture.inches[1] <= 4
    assert "cut off" not in explorer.description
    figure = explorer._picture.figure()
    assert not any(text.get_text() == "zoomed out" for ax in figure.axes for text in ax.texts)
    filled = [
        np.nanmax([np.nanmax(line.get_ydata()) for line in ax.lines if len(line.get_ydata()) > 2])
        / ax.get_ylim()[1]
        for ax in figure.axes
        if ax.get_ylabel() == "density"
    ]
    assert 0.7 < max(filled, default=0.8) < 1


@pytest.mark.slow
@pytest.mark.parametrize("end", [0, -1])
def test_an_update_looks_like_a_fresh_figure(explorer, end):
    controls = explorer.controls.values()
    ends = {c: extremes(c)[-1 if isinstance(c, widgets.Dropdown) else end] for c in controls}
    set_at_once(explorer, ends)
    fresh = explorer._picture.figure()
    assert_nothing_is_cut_off(fresh)
    for ax, kept in zip(fresh.axes, explorer._canvas._figure.axes, strict=True):
        ax.set_position(kept.get_position(original=True))
    for ax in explorer._canvas._figure.axes:  # wider numbers must not push a label off the edge
        if ax.get_ylabel():
            assert ax.yaxis.get_tightbbox().x0 >= 0
    with styled():
        differs = abs(grey(encode(fresh, draw=True)) - grey(explorer._frame)) > 80
    assert differs.mean() < 0.006  # marks cover the axis lines in one, and not in the other


@pytest.mark.slow
def test_the_still_goes_with_the_widget(explorer):
    bundle = explorer._repr_mimebundle_()
    assert {"application/vnd.jupyter.widget-view+json", "image/png"} < set(bundle)
    assert bundle["text/plain"] == explorer.description
    assert "A still picture" in bundle["text/html"]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in NAMES if name != "cholesky_steps"])
def test_the_button_and_the_arguments_set_the_seed(name):
    explorer = getattr(explorers, name)(size=50, seed=7)
    before = explorer.description
    explorer._box.children[0].children[-1].click()
    assert before != explorer.description == getattr(explorers, name)(size=50, seed=8).description
    for bad in {"size": 0}, {"size": 2.5}, {"size": 1e9}, {"seed": -1}:
        with pytest.raises(ValueError, match=next(iter(bad))):
            getattr(explorers, name)(**bad)
