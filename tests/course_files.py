"""Where the course's files are, and what its notebooks hold.

An instructor may drop lectures and add their own, so no test finds one by its place in a list.
"""

from pathlib import Path

import nbformat
import pytest

from simcourse import notebook

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "notebooks"
START, REVISION = FOLDER / notebook.START, FOLDER / notebook.REVISION
NOTEBOOKS = sorted(FOLDER.glob("[!.]*.ipynb"))
LECTURES = [path for path in NOTEBOOKS if isinstance(notebook.unit(path.name), int)]
LABS = [path for path in NOTEBOOKS if isinstance(notebook.unit(path.name), str)]
SOLUTIONS = sorted(FOLDER.glob("solutions/[!.]*.ipynb"))

# The house style binds these, and not an instructor's own lectures.
OURS = {
    1: FOLDER / "01_cholesky.ipynb",
    2: FOLDER / "02_multivariate_normal.ipynb",
    3: FOLDER / "03_hierarchical_models.ipynb",
    4: FOLDER / "04_mixtures.ipynb",
    5: FOLDER / "05_sums_of_random_variables.ipynb",
    "A": FOLDER / "lab_a_fewer_draws.ipynb",
    "B": FOLDER / "lab_b_look_alike_data.ipynb",
    "C": FOLDER / "lab_c_mcmc.ipynb",
    "D": FOLDER / "lab_d_fitting.ipynb",
    "E": FOLDER / "lab_e_simulation_study.ipynb",
}
OUR_LECTURES = [path for path in LECTURES if path in OURS.values()]
OUR_LABS = [path for path in LABS if path in OURS.values()]
DROPPED = [path for path in OURS.values() if not path.exists()]


def lecture(number):
    """Return the path of one of our lectures or labs, or skip the test if it has been dropped."""
    if OURS[number] in DROPPED:
        pytest.skip(f"{notebook.unit_name(number)} has been dropped", allow_module_level=True)
    return OURS[number]


def cells(path, kind=None):
    return [c for c in nbformat.read(path, as_version=4).cells if kind in (None, c.cell_type)]


def stem(path):
    return path.relative_to(FOLDER).with_suffix("").as_posix()
