"""Time the helpers side by side with their references, and print the results as Markdown."""

import argparse
import io
import os
import platform
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib
import nbformat
import numpy as np
import scipy
from nbclient import NotebookClient
from scipy import stats

import helpers
from helpers import explorers
from simcourse.files import notebooks_in
from simcourse.notebook import setup_cell
from simcourse.paths import NOTEBOOKS
from simcourse.widgets.canvas import encode

from . import homework, web
from .markdown import header, row

Work = Callable[[], object]
rng = np.random.default_rng(0)


def race(*works: Work, rounds: int = 11) -> list[float]:
    """Return each one's median time in milliseconds. They take turns, after one to warm up."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, record in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            record.append(1000 * (time.perf_counter() - start))
    return [statistics.median(record[1:]) for record in times]


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def normal(d: int) -> tuple[Any, Any]:
    factor = rng.standard_normal((d, 2 * d))
    return rng.standard_normal(d), factor @ factor.T


def mvn() -> None:
    header("`sample_mvn`", "ms", "÷ NumPy's fastest", "÷ drawing Z", "peak memory ÷ output")
    for n, d in (10**6, 2), (10**6, 3), (10**5, 50), (10**4, 500):
        law = normal(d)
        ours = partial(helpers.sample_mvn, *law, n, rng=rng)
        methods: Any = ("cholesky", "eigh", "svd")
        numpys = [partial(rng.multivariate_normal, *law, n, method=m) for m in methods]
        ms, z, *theirs = race(ours, partial(rng.standard_normal, (n, d)), *numpys)
        row(f"{n:,} × {d}", round(ms), ms / min(theirs), ms / z, peak_bytes(ours) / (8 * n * d))
    small, large = (partial(helpers.sample_mvn, *normal(3), n, rng=rng) for n in (10**6, 10**7))
    before, after = race(small, large, rounds=5)
    memory = peak_bytes(large) / peak_bytes(small)
    print(f"\nFrom 10⁶ to 10⁷ rows of 3: time × {after / before:.1f}, memory × {memory:.1f}.")


def gibbs_loop(size: int) -> None:
    chain, sd, x2 = np.empty((size, 2)), np.sqrt(0.19), 0.0
    for t in range(size):
        x1 = rng.normal(0.9 * x2, sd)
        x2 = rng.normal(0.9 * x1, sd)
        chain[t] = x1, x2


def others() -> None:
    _, a = normal(1000)
    parts = [stats.Normal(mu=-1, sigma=2), stats.Normal(mu=5, sigma=1)]
    pairs: dict[str, tuple[Work, Work]] = {
        "`cholesky`, d = 1000, against NumPy's": (
            lambda: helpers.cholesky(a),
            lambda: np.linalg.cholesky(a),
        ),
        "`sample_mixture`, 10⁶, against `Mixture.sample`": (
            lambda: helpers.sample_mixture([0.4, 0.6], parts, 10**6, rng=rng),
            partial(stats.Mixture(parts, weights=[0.4, 0.6]).sample, 10**6, rng=rng),
        ),
        "`gibbs_mvn`, 10⁵ × 2, against a plain loop": (
            lambda: helpers.gibbs_mvn([0, 0], [[1, 0.9], [0.9, 1]], 10**5, rng=rng),
            lambda: gibbs_loop(10**5),
        ),
    }
    header("Work", "ms", "ratio")
    for name, pair in pairs.items():
        ms, theirs = race(*pair)
        row(name, round(ms), ms / theirs)


def time_explorer(name: str) -> None:
    explorer = getattr(explorers, name)()
    slider = next(iter(explorer.controls.values()))
    if hasattr(slider, "options"):
        other = slider.options[slider.index + 3][1]
    else:
        other = (slider.value + slider.min + slider.max) / 3
    values = cycle([other, slider.value])
    ms, fresh = race(
        lambda: setattr(slider, "value", next(values)),
        lambda: encode(explorer.compose().figure(), draw=True),
    )
    row(f"`{name}`", round(ms), round(1000 / ms), ms / fresh)


def updates() -> None:
    header("Explorer", "ms an update", "frames a second", "÷ a fresh figure")
    for name in web.EXPLORERS:
        time_explorer(name)


def new_client(path: Path) -> NotebookClient:
    return NotebookClient(nbformat.read(path, 4), extra_arguments=["--IPKernelApp.log_level=ERROR"])


def time_set_up(path: Path) -> float:
    """Return the seconds that a new kernel takes for the cells down to the set-up."""
    client = new_client(path)
    last = client.nb.cells.index(setup_cell(client.nb))
    with client.setup_kernel():
        start = time.perf_counter()
        for index, cell in enumerate(client.nb.cells[: last + 1]):
            client.execute_cell(cell, index)
        return time.perf_counter() - start


def set_ups() -> None:
    header("Set-up cells", "seconds")
    for name, path in notebooks_in(NOTEBOOKS, solutions=False).items():
        row(name.removesuffix(".ipynb"), statistics.median(time_set_up(path) for _ in range(5)))


def lectures() -> None:
    header("Run All", "seconds")
    for name, path in notebooks_in(NOTEBOOKS, solutions=False).items():
        client = new_client(path)
        start = time.perf_counter()
        client.execute()
        row(name.removesuffix(".ipynb"), f"{time.perf_counter() - start:.1f}")


PARTS = {
    "mvn": mvn,
    "others": others,
    "explorers": updates,
    "set-up": set_ups,
    "lectures": lectures,
    "practice": homework.new_problems,
    "marking": homework.marking,
    "web": web.compare,
}


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python course.py benchmark", description=__doc__)
    parser.add_argument(
        "parts", metavar="PART", nargs="*", help=f"{', '.join(PARTS)}; default: all"
    )
    chosen = parser.parse_args(argv).parts or PARTS
    if unknown := [name for name in chosen if name not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}; choose from {', '.join(PARTS)}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # The tables are for a Markdown file, and hold characters that Windows' code pages lack.
        sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)
    versions = (f"{m.__name__} {m.__version__}" for m in (np, scipy, matplotlib))
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}", *versions, sep=", ")
    for name in chosen:
        PARTS[name]()


if __name__ == "__main__":
    main()
