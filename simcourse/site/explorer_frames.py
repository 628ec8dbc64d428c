"""Draw the frames of the explorers' journeys, with the explorers that the notebooks' cells make.

Each notebook gets a process of its own, which runs this module.
"""

import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from simcourse.notebook import is_explorer
from simcourse.plots.kit import Picture
from simcourse.widgets.canvas import Canvas
from simcourse.widgets.phone_layout import upright
from simcourse.widgets.zoom import on_one_set_of_axes

from . import cell_runner
from .page_weight import digest
from .sources import Notebooks

# By cell id, the journeys as the page's player takes them.
Films = dict[str, list[dict[str, Any]]]
# A step's picture, or else why its settings give none.
Shot = Picture | str


def draw(notebooks: Notebooks, frames: Path, scratch: Path) -> dict[str, Films]:
    """Write the frames into a folder, and return each notebook's films."""

    def films_of(name: str) -> Films:
        sources = {cell.id: cell.source for cell in notebooks[name].cells if is_explorer(cell)}
        if not sources:
            return {}
        job = [sources, str(frames.resolve())]
        films, problems = cell_runner.in_a_process(__name__, name, notebooks[name], job, scratch)
        for problem in problems:
            print(f"In {name}, {problem}")
        return dict(films)

    frames.mkdir(parents=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(notebooks, pool.map(films_of, notebooks), strict=True))


def shots_of(explorer: Any, journey: Any) -> list[Shot]:
    def shot(step: dict[str, Any]) -> Shot:
        try:
            picture: Picture = explorer.compose(**step)
        except ValueError as error:
            return str(error)
        return picture

    shots = [shot(step) for step in journey.steps]
    steady = iter(on_one_set_of_axes([each for each in shots if isinstance(each, Picture)]))
    return [next(steady) if isinstance(each, Picture) else each for each in shots]


def _write_frames(shots: list[Shot], frames: Path) -> tuple[list[str], list[int]]:
    """Write a file for each shot. Return their names, and their size on a page."""
    pictures = [shot for shot in shots if isinstance(shot, Picture)]
    if not pictures:
        raise ValueError(shots[0])
    tallest = max(pictures, key=lambda one: sum(p.title.count("\n") for p in one.panels))
    canvas, names = Canvas(tallest), []
    for shot in shots:
        image = canvas.say(shot, "webp") if isinstance(shot, str) else canvas.show(shot, "webp")
        names.append(f"{digest(image)}.webp")  # whatever is cached
        (frames / names[-1]).write_bytes(image)
    return names, tallest.page_size


def film(explorer: Any, journey: Any, frames: Path) -> dict[str, Any]:
    """Draw one journey, wide and for a phone, or raise ValueError if it needs a setting that the
    explorer lacks."""
    if journey.on:
        explorer = journey.on()
    settings = [explorer.in_words(step) for step in journey.steps]
    shots = shots_of(explorer, journey)
    wide, size = _write_frames(shots, frames)
    for_a_phone = [shot if isinstance(shot, str) else upright(shot) for shot in shots]
    narrow, upright_size = _write_frames(for_a_phone, frames)
    described = [
        {"file": wide[k], "upright": narrow[k], "alt": str(shot), "settings": settings[k]}
        for k, shot in enumerate(shots)
    ]
    return {"title": journey.title, "size": size, "upright_size": upright_size, "frames": described}


def _work(job: Any, run: Callable[[str], Any]) -> tuple[Films, list[str]]:
    sources, frames = job
    films, problems = {}, []
    for key, source in sources.items():
        try:
            explorer = run(source)
            journeys = getattr(explorer, "journeys", [])
            films[key] = [film(explorer, journey, Path(frames)) for journey in journeys]
        except Exception as error:  # whatever an instructor's cell raises
            problems.append(f"{cell_runner.opening_words(source)} does not move: {error!r}")
    return films, problems


if __name__ == "__main__":
    cell_runner.serve(Path(sys.argv[1]), _work)
