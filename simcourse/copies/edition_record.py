"""Record the notebooks as they now are, so that `update` can tell a student's work from them."""

import json
from pathlib import Path

from simcourse.files import notebooks_in, replace
from simcourse.notebook import edition, set_edition

from . import editions


def changes(folder: Path) -> dict[Path, bytes]:
    """Return the files that are behind, the record and notebooks, each as it should be."""
    record, files = json.loads(editions.RECORD.read_bytes()), {}
    for name, path in notebooks_in(folder, solutions=True).items():
        notebook = editions.parse(path.read_bytes())
        ids = [cell.get("id") for cell in notebook["cells"]]
        if not all(ids) or len(set(ids)) < len(ids):
            raise ValueError(f"Every cell of {path} needs an id of its own.")
        known = record[name] = editions.history(name, notebook)
        # The number lets an older installation see that a copy is newer than itself.
        if edition(notebook) != len(known):
            set_edition(notebook, len(known))
            files[path] = editions.serialise(notebook)
    if record != json.loads(editions.RECORD.read_bytes()):
        files[editions.RECORD] = (json.dumps(record, indent=1, sort_keys=True) + "\n").encode()
    return files


def record(folder: Path) -> None:
    for path, content in changes(folder).items():
        replace(path, path.read_bytes(), content)
        print("recorded ", path)
