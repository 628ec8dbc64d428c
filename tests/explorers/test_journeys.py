"""A journey as the reading pages draw it: on one set of axes, and upright for a phone."""

import numpy as np
import pytest

from helpers import explorers
from simcourse.site.explorer_frames import shots_of
from simcourse.widgets.phone_layout import upright
from tests.explorers.test_every_explorer import NAMES, assert_nothing_is_cut_off, limits, made


def heights(picture):
    """Return how far up each panel of densities its highest curve goes."""
    return [
        max(np.nanmax(line.get_ydata()) for line in ax.lines if len(line.get_ydata()) > 2)
        / ax.get_ylim()[1]
        for ax in picture.figure().axes
        if ax.get_ylabel() == "density"
    ]


def test_the_first_journey_fills_its_frame_and_is_not_shaded():
    explorer = explorers.normal_mixture()
    first, *_, last = shots_of(explorer, explorer.journeys[0])
    assert limits(first) == limits(last)
    assert 0.6 < heights(first)[0] < heights(last)[0] < 1
    assert [text.get_text() for ax in last.figure().axes for text in ax.texts] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_each_journey_keeps_its_axes_and_fits_a_phone(name):
    for journey in made(name).journeys:
        shots = shots_of(journey.on() if journey.on else made(name), journey)
        pictures = [shot for shot in shots if not isinstance(shot, str)]
        assert {tuple(limits(picture)) for picture in pictures} == {tuple(limits(pictures[0]))}
        assert_nothing_is_cut_off(upright(pictures[-1]).figure())
