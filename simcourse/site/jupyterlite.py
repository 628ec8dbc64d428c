"""The lectures to run: JupyterLite, with a kernel that has the course loaded when it starts."""

import json
import shutil
import tomllib
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path

from simcourse.commands.editions import stated_number
from simcourse.commands.files import Refusal
from simcourse.paths import FRONTEND

from . import runtime, wheels
from .filming import is_explorer
from .programs import run_module
from .sources import START, Notebooks

_KERNEL = "@jupyterlite/pyodide-kernel-extension"
_WIDGETS = "@jupyter-widgets/jupyterlab-manager", "anywidget"
_EXTENSIONS = _KERNEL, *_WIDGETS, "jupyterlab-slideshow", "@deathbeds/jupyterlab-fonts"
_HEAD = """<title>Simulating Statistical Models</title>
<link rel="icon" href="../../_static/icon.svg">
<link rel="stylesheet" href="../course/page/style.css">"""


def _installed(extension: str) -> Path:
    """Return an extension's folder, which `pip install --user` puts outside the environment."""
    for folder in jupyter_path("labextensions"):
        if Path(folder, extension).is_dir():
            return Path(folder, extension)
    raise Refusal(f"Jupyter's extension {extension} is missing. Install the course again.")


def _described(notebook: Any) -> dict[str, Any]:
    """Return a notebook's edition, and the only code that the page may run unasked."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    setups = [cell for cell in code if "setup" in cell.metadata.get("tags", [])]
    return {
        "edition": stated_number(notebook),
        "setup": {"id": setups[0].id, "source": setups[0].source} if setups else None,
        "explorers": {cell.id: cell.source for cell in code if is_explorer(cell)},
    }


def _add_loader(lite: Path, pyodide: runtime.Copy | None) -> None:
    course = lite / "course"
    shutil.copytree(FRONTEND / "lite", course, ignore=shutil.ignore_patterns("__*", "*.toml"))
    local = f"pyodide-{runtime.VERSION}/"
    if pyodide:
        pyodide.write(course / local)
    plan = {
        "pyodide": local if pyodide else runtime.OFFICIAL,
        "packages": runtime.PACKAGES,
        "wheels": wheels.write(course, _installed(_KERNEL) / "static" / "pypi"),
    }
    (course / "python.json").write_text(json.dumps(plan, indent=1))


def _add_page(lite: Path, notebooks: Notebooks) -> None:
    chunks = (path for name in _WIDGETS for path in lite.glob(f"extensions/{name}/*/[0-9]*.js"))
    site = {
        "start": START if START in notebooks else next(iter(notebooks)),
        "notebooks": {name: _described(notebook) for name, notebook in notebooks.items()},
        "scripts": sorted(path.relative_to(lite).as_posix() for path in chunks),
    }
    (lite / "course" / "site.json").write_text(json.dumps(site))
    page = lite / "lab" / "index.html"
    text = page.read_text("utf-8").replace("<title>JupyterLite</title>", _HEAD)
    ours_first = "await import('../course/page/main.js');\n        await import("
    page.write_text(text.replace("await import(", ours_first), "utf-8")


def build(notebooks: Notebooks, pyodide: runtime.Copy | None, lite: Path, scratch: Path) -> None:
    settings = tomllib.loads((FRONTEND / "lite" / "settings.toml").read_text("utf-8"))
    kernel = settings["page"]["litePluginSettings"][f"{_KERNEL}:kernel"]
    kernel["disablePyPIFallback"] = pyodide is not None
    for name, notebook in notebooks.items():
        (file := scratch / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        # nbformat would split an output into lines, which JupyterLite joins with commas.
        metadata = {**notebook.metadata, **settings["notebook"]}
        file.write_text(json.dumps({**notebook, "metadata": metadata}))
    page = {"jupyter-config-data": settings["page"]}
    (scratch / "jupyter-lite.json").write_text(json.dumps(page))
    extensions = *map(_installed, _EXTENSIONS), FRONTEND / "labextensions" / "simcourse"
    options = {
        "output_dir": str(lite),
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": [str(path) for path in extensions],
    }
    (scratch / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    run_module("jupyterlite_core", "build", cwd=scratch)
    _add_loader(lite, pyodide)
    _add_page(lite, notebooks)
