"""What the sites of earlier releases left in a browser's storage, as read out of Chromium."""

import json
from pathlib import Path

import pytest

from tests.course_files import FOLDER
from tests.promises import released

RELEASES = "d6fe162", "4e77258", "5d6ab9f"
FILL_THE_STORAGE = """({ name, version, stores }) => new Promise((done) => {
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = () => Object.entries(stores).forEach(([name, items]) => {
    const store = request.result.createObjectStore(name);
    Object.entries(items).forEach(([key, item]) => store.put(item, key));
  });
  request.onsuccess = () => done(request.result.close());
})"""


def storage_left_by(release):
    """Return the database, and the name of the lecture in it.

    The file of d6fe162 lacks the cells, which are put back here. That of 4e77258 has an answer, its
    verdict and an uploaded table, and lacks only the checkpoint and the pictures' pixels. That
    of 5d6ab9f also has a first choice and a record.
    """
    database = json.loads(Path(__file__).with_name(f"saved_by_{release}.json").read_bytes())
    files = database["stores"]["files"]
    name = next(name for name in files if name.endswith(".ipynb"))
    if not (FOLDER / name).exists():
        pytest.skip(f"{name} has been dropped")
    if not files[name]["content"]["cells"]:
        cells = files[name]["content"]["cells"] = released.notebook(release, name).cells
        next(cell for cell in cells if cell.source.startswith("def ")).source += "  # my own"
    return database, name


def store_before_a_visit(page, host, name, content):
    """Leave this notebook as the reader's only file, in a database that lacks the other stores."""
    database, lecture = storage_left_by("4e77258")
    file = database["stores"]["files"][lecture] | {"name": name, "path": name, "content": content}
    database["stores"] = {"files": {name: file}}
    page.goto(f"{host.url}lite/course/site.json")
    page.evaluate(FILL_THE_STORAGE, database)
