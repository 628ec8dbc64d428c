"""Draw the frames of the explorers' journeys, with the explorers that the notebooks' cells make.

Each notebook gets a process of its own, which runs this module.
"""

import hashlib
import json
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from simcourse.commands.files import Refusal
from simcourse.plots.kit import PIXELS_PER_INCH

from .programs import run_module
from .sources import Notebooks

STILL = 'class="simcourse-still"'
# By cell id, the journeys as the page's player takes them.
Films = dict[str, list[dict[str, Any]]]


def is_explorer(cell: Any) -> bool:
    called = re.search(r"^explorers\.\w+\(", cell.source, re.MULTILINE)  # perhaps never run
    return cell.cell_type == "code" and bool(called or STILL in str(cell.outputs))


def draw(notebooks: Notebooks, frames: Path, scratch: Path) -> dict[str, Films]:
    """Write the frames into a folder, and return each notebook's films."""

    def in_a_process(name: str) -> Films:
        code = [cell for cell in notebooks[name].cells if cell.cell_type == "code"]
        if not (cells := {cell.id: cell.source for cell in code if is_explorer(cell)}):
            return {}
        setup = next((cell for cell in code if "setup" in cell.metadata.get("tags", [])), code[0])
        (room := scratch / name).mkdir(parents=True)
        (room / "cells.json").write_text(json.dumps([setup.source, cells]))
        try:
            run_module(__name__, room, frames, cwd=room)
        except Refusal as failure:
            raise Refusal(f"Running the explorers of {name} ended Python. {failure}") from None
        films, problems = json.loads((room / "films.json").read_bytes())
        for problem in problems:
            print(f"In {name}, {problem}")
        return dict(films)

    frames.mkdir(parents=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(notebooks, pool.map(in_a_process, notebooks), strict=True))


def film(explorer: Any, journey: Any, frames: Path) -> dict[str, Any]:
    """Draw one journey, or raise ValueError if it needs a setting that the explorer lacks."""
    explorer, shots = journey.on() if journey.on else explorer, []
    for step in journey.steps:
        settings = explorer._in_words(step)
        picture, alt = explorer._draw(step, "webp")
        name = f"{hashlib.sha256(picture).hexdigest()[:16]}.webp"  # whatever a browser has cached
        (frames / name).write_bytes(picture)
        shots.append({"file": name, "alt": alt, "settings": settings})
    size = [round(inches * PIXELS_PER_INCH) for inches in explorer._picture._inches]
    return {"title": journey.title, "size": size, "frames": shots}


def _work(room: Path, frames: Path) -> None:
    from IPython.core.interactiveshell import InteractiveShell  # for cells with magics
    from traitlets.config import Config

    shell: Any = InteractiveShell.instance(
        ipython_dir=str(room), config=Config({"HistoryManager": {"enabled": False}})
    )
    shell.display_formatter.mimebundle_formatter.enabled = False  # no still is needed
    setup, cells = json.loads((room / "cells.json").read_bytes())
    prepared, films, problems = shell.run_cell(setup), {}, []
    for key, source in cells.items():
        try:
            if not (done := shell.run_cell(source)).success:
                prepared.raise_error()  # the likelier cause
                done.raise_error()
            journeys = getattr(done.result, "_journeys", [])
            films[key] = [film(done.result, journey, frames) for journey in journeys]
        except Exception as error:  # whatever an instructor's cell raises
            problems.append(f"{' '.join(source.split())[:60]} does not move: {error!r}")
    (room / "films.json").write_text(json.dumps([films, problems]))


if __name__ == "__main__":
    _work(*map(Path, sys.argv[1:]))
