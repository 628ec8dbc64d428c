"""Run the notebooks, and store their outputs in a form that depends on nothing else."""

import argparse
import base64
import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from simcourse.copies import edition_record
from simcourse.files import Refusal, notebooks_in, replace
from simcourse.notebook import cells, keep_stills, outputs, shown, tags
from simcourse.paths import NOTEBOOKS, ROOT
from simcourse.stamping import FINDER, stamp_from_its_folder

_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def normalise(notebook: Any) -> None:
    """Drop what a front end or a particular run has left behind, choices in questions too."""
    keep_stills(notebook)
    ours = {k: v for k, v in notebook.metadata.items() if k == "simcourse"}
    notebook.metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}, **ours}
    for cell in notebook.cells:
        cell.metadata = {k: v for k, v in cell.metadata.items() if k in ("tags", "slideshow") and v}
        if "result" in cell.metadata.get("tags", []):
            # Folded until it is run, so that the reader predicts it first.
            cell.metadata["jupyter"] = {"outputs_hidden": True}
            cell.metadata["collapsed"] = True  # as the classic Notebook spells it
        if "progress" in cell.metadata.get("tags", []):
            cell.outputs, cell.execution_count = [], None  # they would be nobody's standing
        if FINDER in cell.metadata.get("tags", []):
            cell.metadata["jupyter"] = {"source_hidden": True}
    if any("slideshow" in cell.metadata for cell in notebook.cells):
        notebook.metadata["simcourse_slides"] = True  # for the course's JupyterLab extension
        # The slideshow takes a key press for every cell, so let each press reveal one.
        for cell in notebook.cells:
            cell.metadata.setdefault("slideshow", {"slide_type": "fragment"})


def refresh(path: Path) -> bool:
    """Rewrite a notebook that runs without errors, and tell whether it changed."""
    before = path.read_bytes()
    notebook = nbformat.reads(before.decode(), as_version=4)
    stamp_from_its_folder(notebook, path.absolute())
    NotebookClient(
        notebook,
        kernel_name="python3",
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        coalesce_streams=True,
        record_timing=False,
        store_widget_state=False,
        resources={"metadata": {"path": path.parent}},
    ).execute(env=os.environ | {"SIMCOURSE_RECORD": "off"})
    normalise(notebook)
    after = (nbformat.writes(nbformat.from_dict(notebook)) + "\n").encode()
    return after != before and replace(path, before, after)


def slide_figures(paths: Iterable[Path]) -> dict[Path, bytes]:
    """Return the README's files for the cells tagged `fig-…`, each with its stored picture."""
    return {
        ROOT / "docs" / "figures" / f"{tag}.png": base64.b64decode(shown(output, "image/png"))
        for path in paths
        for cell in cells(json.loads(path.read_bytes()))
        for tag in tags(cell)
        for output in outputs(cell)
        if tag.startswith("fig-") and shown(output, "image/png")
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python course.py refresh", description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all of them")
    everything = notebooks_in(NOTEBOOKS, solutions=True).values()
    paths = parser.parse_args().notebooks or everything
    for path in paths:
        try:
            print("changed  " if refresh(path) else "unchanged", path, flush=True)
        except (CellExecutionError, OSError, Refusal, ValueError) as error:
            sys.exit(f"{error}\n{path} did not run, and is left as it was.")
    if any(path.resolve().is_relative_to(NOTEBOOKS.resolve()) for path in paths):
        edition_record.record(NOTEBOOKS)
        for file, picture in slide_figures(everything).items():
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(picture)


if __name__ == "__main__":
    main()
