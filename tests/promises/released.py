"""What each release holds: its notebooks' sources, its interface and its seeded draws.

Each folder here describes the commit that it is named for, so it never changes. Running this file
on a release prints its interface.json.
"""

import inspect
import json
import re
from pathlib import Path

import nbformat
import numpy as np
from scipy import stats

import helpers
from tests.notebooks.running import run

HERE = Path(__file__).parent
RELEASES = ["e59ba40", "d6fe162", "4e77258", "5d6ab9f"]  # oldest first
SOURCES = {r: json.loads((HERE / r / "notebooks.json").read_bytes()) for r in RELEASES}
NOTEBOOKS = [(release, name) for release in RELEASES for name in SOURCES[release]]
_DRAWN = set()

MEAN, COV = [1, -3, 2], [[4, -1.5, 2.4], [-1.5, 1, -0.3], [2.4, -0.3, 9]]
PARTS = [stats.norm(-1, 2), lambda size, rng: rng.exponential(3, size), stats.poisson(4)]
METHODS = ["cholesky", "eigen", "symmetric", "svd", "conditional"]
DRAWS = [
    *[("sample_mvn", (MEAN, COV), {"method": method}) for method in METHODS],
    ("sample_mvn", ([4, 2], [[1, 2], [2, 4]]), {"method": "eigen"}),
    ("sample_mvn", (MEAN, np.ones((3, 3), np.float32)), {"method": "symmetric"}),
    ("sample_mvn", (MEAN, np.diag([2, 0, 1e-10])), {"method": "symmetric"}),
    ("sample_mvn_exact", (MEAN, COV), {}),
    ("gibbs_mvn", (MEAN, COV), {}),
    ("gibbs_mvn", (MEAN, COV), {"burn_in": 7, "start": [9, 9, 9]}),
    ("sample_normal_hierarchy", (2, 5, 3), {"shared": True}),
    ("sample_normal_hierarchy", (2, 5, 3), {"shared": False}),
    ("sample_mixture", ([0.3, 0.4, 0.3], PARTS), {}),
    ("sample_mixture", ([0.5, 0.5], [stats.Normal(), stats.Uniform(a=0, b=1)]), {}),
    ("sample_zero_inflated", (0.3, stats.gamma(2)), {}),
    ("sample_gamma_poisson", (2.5, 0.1), {}),
    ("sample_gamma_poisson", (0.5, 1e-6), {}),
    ("sample_weighted_sum", ([2, -1, 0.5], PARTS), {}),
    ("sample_binomial", (100, 0.3), {}),
    ("sample_negative_binomial", (3, 0.2), {}),
    ("sample_chi_square", (3.5,), {}),
    ("sample_student_t", (4,), {}),
    ("sample_beta", (2, 0.3), {}),
    ("sample_dirichlet", ([2, 0.1, 5],), {}),
]


def draws(name, args, options):
    """Return five draws, and then a uniform that shows where they left the generator."""
    rng = np.random.default_rng(2)
    x = getattr(helpers, name)(*args, 5, **options, rng=rng)
    return {"kind": x.dtype.kind, "values": x.tolist(), "next": rng.random()}


def parameters(function):
    """Return each parameter as it is written, less its annotation, and its kind."""
    return [
        [re.sub(r" at 0x\w+", "", str(p.replace(annotation=p.empty))), p.kind.name]
        for p in inspect.signature(function).parameters.values()
    ]


def notebook(release, name):
    """Return a released notebook, without outputs."""
    make = {"code": nbformat.v4.new_code_cell, "markdown": nbformat.v4.new_markdown_cell}
    cells = [make[kind](source, id=key) for key, kind, source in SOURCES[release][name]]
    return nbformat.v4.new_notebook(cells=cells)


def outputs(notebook, *, draw=False):
    """Run a notebook, which must give no error or warning. Return each code cell's text."""
    names, shown = {}, {}
    for cell in (each for each in notebook.cells if each.cell_type == "code"):
        # Drawing is most of the cost, and the releases share most of their cells.
        shown[cell.id] = run(cell.source, names, draw=draw and cell.source not in _DRAWN)
        _DRAWN.update([cell.source] * draw)
    return shown


def verdicts(shown):
    """Tell which exercises passed."""
    found = (re.search(r"(?m)^(\w+): (passed|not \w+ yet)", text) for text in shown.values())
    return {match[1]: match[2] == "passed" for match in found if match}


if __name__ == "__main__":
    from helpers import datasets, exercises, explorers, plots
    from tests.catalogue import EXERCISES

    functions = {
        f"{module.__name__}.{name}": parameters(getattr(module, name))
        for module in (helpers, datasets, exercises, explorers, plots)
        for name in module.__all__
        if inspect.isfunction(getattr(module, name))
    }
    controls = {
        name: list(getattr(explorers, name)().controls)
        for name in explorers.__all__
        if name != "Explorer"
    }
    interface = {"functions": functions, "controls": controls, "exercises": list(EXERCISES)}
    print(json.dumps(interface | {"draws": [draws(*call) for call in DRAWS]}))
