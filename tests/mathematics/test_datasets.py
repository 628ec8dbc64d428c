"""The tables, against figures published with them."""

import numpy as np
import pandas as pd
import pytest

from helpers.datasets import load
from tests.course_files import ROOT

ROWS = {
    "doctor_visits": 59,
    "longley": 16,
    "michelson": 100,
    "old_faithful": 272,
    "penguins": 342,
    "seattle_weather": 1461,
    "weldon": 11,
}


@pytest.mark.parametrize("name", ROWS)
def test_a_table_is_whole_and_its_columns_are_documented(name):
    table = load(name)
    assert pd.DataFrame(table).equals(pd.read_csv(ROOT / f"helpers/datasets/{name}.csv"))
    assert {len(column) for column in table.values()} == {ROWS[name]}
    assert all(column in load.__doc__ for column in table)


def test_longley_gives_the_certified_coefficients():
    y, *predictors = load("longley").values()
    beta = np.linalg.lstsq(np.column_stack([np.ones(16), *predictors]), y)[0]
    assert beta[[0, 1, 6]] == pytest.approx([-3482258.63459582, 15.0618722713733, 1829.15146461355])


def test_the_other_tables_have_their_known_totals():
    visits, penguins = load("doctor_visits"), load("penguins")
    assert visits["people"].sum() == 20_190
    assert np.unique(penguins["species"], return_counts=True)[1].tolist() == [151, 68, 123]
    assert load("michelson")["speed"].mean() == pytest.approx(852.4)
    assert load("old_faithful")["waiting"].mean() == pytest.approx(70.897, abs=0.001)
    dice = load("weldon")
    assert dice["fives_or_sixes"] @ dice["throws"] == 106_602 - 4  # four throws had 11


def test_seattles_days_are_in_order_with_their_known_totals():
    rain, high, low, _ = load("seattle_weather").values()
    assert np.sum(rain == 0) == 838
    assert np.all(low < high)
    years = np.split(rain, [366, 731, 1096])
    assert [year.sum() for year in years] == pytest.approx([1226.0, 828.0, 1232.8, 1139.2])


def test_changing_a_column_does_not_change_the_next_load():
    load("michelson")["speed"][:] = 0
    assert load("michelson")["speed"][0] == 850


@pytest.mark.parametrize("name", ["Penguins", "penguins.csv", "../penguins", 3, None])
def test_an_unknown_name_is_refused_with_the_choices(name):
    with pytest.raises(ValueError, match=r"name must be one of .*'penguins', .*'weldon', not"):
        load(name)
