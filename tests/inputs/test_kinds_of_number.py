"""Times, masks and exact numbers, which NumPy turns into floats wrongly or not at all."""

import datetime
from collections import deque
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import helpers
from helpers import plots

WAITS = pd.Series(pd.to_timedelta([50, 60, None, 70, 80], unit="min"))
DATES = pd.Timestamp("2024-01-01") + WAITS


@pytest.mark.parametrize(
    "times",
    [
        WAITS,
        WAITS.dropna().to_numpy(),
        list(WAITS),
        [np.timedelta64(5, "m"), 2.5],
        [datetime.timedelta(minutes=5)],
        DATES,
        DATES.dt.tz_localize("UTC"),
        DATES.to_numpy("datetime64[ns]"),
        [datetime.date(2024, 1, 1)],
        [datetime.time(9, 30)],
        pd.DataFrame({"n": range(5), "wait": WAITS}),
    ],
)
def test_times_are_refused_with_the_way_to_convert_them(times):
    with pytest.raises(TypeError, match=r"x holds times.*np\.timedelta64\(1, 'm'\)"):
        plots.histogram(times)


def test_the_way_to_convert_times_works():
    assert "mean 65.00" in plots.histogram(WAITS.dropna() / np.timedelta64(1, "m")).description


def test_a_mask_is_seen_inside_a_list():
    table = np.ma.masked_equal([[1, 2], [-999, 3], [2, 5], [3, 4]], -999)
    for points in table, list(table), tuple(table), deque(table), [list(row) for row in table]:
        with pytest.raises(ValueError, match="points has masked entries"):
            plots.scatter(points)
    assert "means (2.50, 4.50)" in plots.scatter(list(table[2:])).description


@pytest.mark.parametrize("kind", [Decimal, Fraction])
def test_exact_numbers_are_read_as_floats(kind):
    column = pd.Series([kind("1.5"), kind("2.5"), 6.5])
    assert plots.histogram(column).description == plots.histogram([1.5, 2.5, 6.5]).description
    assert_array_equal(
        helpers.sample_binomial(kind(10), kind("0.3"), kind(5), rng=1),
        helpers.sample_binomial(10, 0.3, 5, rng=1),
    )
    assert_array_equal(helpers.covariance([kind(1), kind(3)], kind("0.5")), [[1, 1.5], [1.5, 9]])
    with pytest.raises(ValueError, match="NaN or infinity"):
        plots.histogram([kind(1), Decimal("NaN")])
