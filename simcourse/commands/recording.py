"""Record the notebooks as they now are, so that `update` can tell a student's work from them."""

import json
from pathlib import Path

from simcourse.commands import editions
from simcourse.commands.files import notebooks_in, replace


def changes(folder: Path) -> dict[Path, bytes]:
    """Return the files that are behind, the record and notebooks, each as it should be."""
    record, files = json.loads(editions.RECORD.read_bytes()), {}
    for name, path in notebooks_in(folder, solutions=True).items():
        notebook = editions.parse(path.read_bytes())
        ids = [cell.get("id") for cell in notebook["cells"]]
        if not all(ids) or len(set(ids)) < len(ids):
            raise ValueError(f"Every cell of {path} needs an id of its own.")
        known = editions.editions(name, notebook)
        record[name] = [" ".join(map(":".join, edition.items())) for edition in known]
        # The number lets an older installation see that a copy is newer than itself.
        if editions.stated_number(notebook) != len(known):
            editions.state_number(notebook, len(known))
            files[path] = editions.serialise(notebook)
    if record != json.loads(editions.RECORD.read_bytes()):
        files[editions.RECORD] = (json.dumps(record, indent=1, sort_keys=True) + "\n").encode()
    return files


def record(folder: Path) -> None:
    for path, content in changes(folder).items():
        replace(path, path.read_bytes(), content)
        print("recorded ", path)
