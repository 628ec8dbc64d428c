"""A build changes only what a build wrote."""

import itertools
import os

import pytest

from simcourse.files import Refusal
from simcourse.site import output_folder, reading_pages
from simcourse.site.building import build

DEFAULTS = {"source": None, "solutions": False, "pyodide": None}
OLD = {"index.html": "old", "solutions/deep/1.html": "secret", "lite/a.js": "same"}
NEW = {"index.html": "new", "lite/a.js": "same", "lite/more/b.js": "added"}


def lay(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def held(folder):
    files = (p for p in folder.rglob("*") if p.is_file() and p.name != output_folder.RECORD)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


@pytest.fixture
def site(tmp_path):
    output_folder.publish(lay(tmp_path / "old", OLD), tmp_path / "site")
    return tmp_path / "site"


@pytest.fixture
def new(tmp_path):
    return lay(tmp_path / "new", NEW)


def test_a_second_build_replaces_the_first_and_keeps_what_others_added(site, new):
    theirs = {"CNAME": "mine", ".git/HEAD": "ref", "lite/notes.txt": "mine"}
    output_folder.publish(new, lay(site, theirs))
    assert held(site) == NEW | theirs
    assert not (site / "solutions").exists()


def test_a_folder_with_only_hidden_files_will_do(tmp_path, new):
    output_folder.publish(new, lay(tmp_path / "branch", {".git/HEAD": "ref"}))
    assert held(tmp_path / "branch") == NEW | {".git/HEAD": "ref"}


@pytest.mark.parametrize(
    "name",
    ["index.html", "solutions/deep/1.html", "lite/more", "lite/more/b.js", "lite/more/b.js/c"],
)
def test_a_file_that_was_edited_or_is_in_the_way_stops_the_build(site, new, name):
    with pytest.raises(Refusal, match="not as a build wrote them"):
        output_folder.publish(new, lay(site, {name: "mine"}))
    assert held(site) == OLD | {name: "mine"}


@pytest.mark.skipif(os.name == "nt", reason="links need special rights on Windows")
def test_a_link_is_not_followed(site, new, tmp_path):
    (site / "lite/more").symlink_to(lay(tmp_path / "elsewhere", {"x": "mine"}))
    with pytest.raises(Refusal, match="more"):
        output_folder.publish(new, site)
    assert held(tmp_path / "elsewhere") == {"x": "mine"}


def test_a_build_stopped_at_any_step_is_finished_by_the_next(tmp_path, new, monkeypatch):
    old, replace = lay(tmp_path / "old", OLD), os.replace
    for stop in range(len(NEW) + 2):
        output_folder.publish(old, site := tmp_path / f"site{stop}")
        steps = itertools.count()

        def failing(source, target, steps=steps, stop=stop):
            if next(steps) == stop:
                raise KeyboardInterrupt
            replace(source, target)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", failing)
            with pytest.raises(KeyboardInterrupt):
                output_folder.publish(new, site)
        output_folder.publish(old, site)
        assert held(site) == OLD


@pytest.mark.parametrize(
    ("files", "dir", "reason"),
    [
        ({"thesis.tex": "mine"}, ".", "holds other files"),
        ({"thesis.tex": "mine"}, "thesis.tex", "not a folder"),
        ({"thesis.tex": "mine"}, "thesis.tex/site", "not a folder"),
        ({output_folder.RECORD: "[1"}, ".", "is damaged"),
    ],
)
def test_a_folder_that_is_not_for_a_site_is_refused(tmp_path, files, dir, reason):
    before = held(lay(tmp_path, files))
    with pytest.raises(Refusal, match=reason):
        build(tmp_path / dir, **DEFAULTS)
    assert held(tmp_path) == before


@pytest.mark.parametrize(
    ("files", "reason"),
    [({}, "no notebooks in"), ({"a.txt": ""}, "no notebooks in"), ({"a.ipynb": "{"}, "a.ipynb")],
)
def test_a_source_without_readable_notebooks_is_refused(site, tmp_path, files, reason):
    with pytest.raises(Refusal, match=reason):
        build(site, **DEFAULTS | {"source": lay(tmp_path / "mine", files)})
    assert held(site) == OLD


@pytest.mark.parametrize("error", [Refusal, OSError, KeyboardInterrupt])
def test_a_failed_build_leaves_the_site_as_it_was(site, monkeypatch, error):
    def fail(_notebooks, _title, scratch_site, _scratch):
        lay(scratch_site, NEW)
        raise error

    monkeypatch.setattr(reading_pages, "build", fail)
    with pytest.raises(error):
        build(site, **DEFAULTS)
    assert held(site) == OLD
