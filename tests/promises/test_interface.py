"""Whatever was written against a release keeps working."""

import json
import pkgutil

import pytest
from numpy.testing import assert_allclose

from helpers import check, explorers, plots
from helpers.exercises import Result
from simcourse.checking.pencil import PencilExercise
from simcourse.commands import _parser
from tests.catalogue import EXERCISES
from tests.promises.released import DRAWS, HERE, RELEASES, draws, parameters

INTERFACES = [json.loads((HERE / release / "interface.json").read_bytes()) for release in RELEASES]


def released_items(part):
    items = [item for interface in INTERFACES for item in interface[part].items()]
    return [item for k, item in enumerate(items) if item not in items[:k]]


@pytest.mark.parametrize(("name", "released"), released_items("functions"))
def test_a_function_takes_the_calls_that_it_took(name, released):
    today = parameters(pkgutil.resolve_name(name))
    required = {text for text, _ in released}  # to gain a default breaks no call
    today = [[bare if (bare := t.partition("=")[0]) in required else t, kind] for t, kind in today]
    by_position = [p for p in released if "POSITIONAL" in p[1]]
    assert today[: len(by_position)] == by_position
    assert [p for p in released if p not in today] == []
    assert all("=" in text or "*" in text for text, kind in today if [text, kind] not in released)
    module, _, function = name.rpartition(".")
    assert function in pkgutil.resolve_name(module).__all__


@pytest.mark.parametrize(
    ("call", "released"),
    [pair for interface in INTERFACES for pair in zip(DRAWS, interface["draws"], strict=True)],
    ids=[f"{release}-{d[0]}" for release in RELEASES for d in DRAWS],
)
def test_a_seed_gives_the_draws_that_it_gave(call, released):
    today = draws(*call)
    assert_allclose(today["values"], released["values"], rtol=1e-10, atol=1e-13)
    assert (today["kind"], today["next"]) == (released["kind"], released["next"])


@pytest.mark.parametrize("name", sorted({name for i in INTERFACES for name in i["exercises"]}))
def test_an_exercise_keeps_its_name(name):
    def stub(*_):
        raise NotImplementedError

    pencil = isinstance(EXERCISES[name], PencilExercise)
    result = check(name, ... if pencil else stub)
    assert isinstance(result, Result)
    assert (result.passed, result.attempted, result.mistake) == (False, False, None)


@pytest.mark.parametrize(("name", "controls"), released_items("controls"))
def test_an_explorer_keeps_its_controls(name, controls):
    explorer = getattr(explorers, name)()
    assert isinstance(explorer, explorers.Explorer)
    assert set(controls) <= set(explorer.controls)
    assert explorer.description


def test_a_picture_has_a_description_and_a_figure():
    picture = plots.histogram([1.5, 2.5, 4])
    assert isinstance(picture, plots.Picture)
    assert picture.description
    assert picture.figure().axes


@pytest.mark.parametrize(
    "line",
    [
        "open",
        "update",
        "update DIR",
        "restore BACKUP DIR",
        "site DIR --solutions --pyodide FOLDER",
        "open DIR --port 8890 --no-browser",
        "export DIR --solutions --source FOLDER",
        "sheet A.ipynb KIND KIND --title T --kinds F.py --quiz 2",
        "mark A.ipynb IN OUT --gradebook G.csv --id-column ID --seconds 9 --memory 900",
    ],
)
def test_a_command_keeps_its_flags(line):
    assert _parser().parse_args(line.split()).command == line.split()[0]


def test_the_hook_that_hubs_name_still_saves_an_explorer_as_its_picture():
    data = dict(explorers.normal_mixture()._repr_mimebundle_())
    assert "application/vnd.jupyter.widget-view+json" in data
    model = {"type": "notebook", "content": {"cells": [{"outputs": [{"data": data}]}]}}
    hook = pkgutil.resolve_name("helpers.cli._stills.before_save")
    hook(model=model, path="a.ipynb", contents_manager=None)
    assert "application/vnd.jupyter.widget-view+json" not in data
    assert "<img" in data["text/html"]
