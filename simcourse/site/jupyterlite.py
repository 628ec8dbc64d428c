"""The lectures to run: JupyterLite, with a kernel that has the course loaded when it starts."""

import copy
import json
import shutil
import sys
from pathlib import Path
from typing import Any

from simcourse.commands.editions import stated_number
from simcourse.paths import FRONTEND

from . import runtime, wheels
from .programs import run_module
from .sources import Notebooks, write

_KERNEL = "@jupyterlite/pyodide-kernel-extension"
_INSTALLED = Path(sys.prefix, "share", "jupyter", "labextensions")
_EXTENSIONS = [
    _INSTALLED / _KERNEL,
    _INSTALLED / "@jupyter-widgets/jupyterlab-manager",
    _INSTALLED / "anywidget",
    _INSTALLED / "jupyterlab-slideshow",
    _INSTALLED / "@deathbeds/jupyterlab-fonts",
    FRONTEND / "labextensions" / "simcourse",
]
_HEAD = """<title>Simulating Statistical Models</title>
<link rel="icon" href="../../_static/icon.svg">
<link rel="stylesheet" href="../course/page.css">
<script src="../course/page.js"></script>"""
# The kernel fetches these one after another, unless it is told that they are loaded. python.js
# loads them together, but for jedi and ssl, which the course does not need.
_PRELOADED = "comm ipykernel ipython jedi micropip piplite pyodide_kernel sqlite3 ssl".split()  # noqa: SIM905

# What the kernel would write into a notebook on opening it. That would count as the reader's work,
# and be saved over every later edition.
_KERNEL_METADATA = {
    "kernelspec": {"name": "python", "display_name": "Python (Pyodide)", "language": "python"},
    "language_info": {
        "codemirror_mode": {"name": "python", "version": 3},
        "file_extension": ".py",
        "mimetype": "text/x-python",
        "name": "python",
        "nbconvert_exporter": "python",
        "pygments_lexer": "ipython3",
        "version": "3.8",
    },
}


def _settings(*, bundled: bool) -> dict[str, Any]:
    return {
        "appName": "Simulating Statistical Models",
        "exposeAppInBrowser": True,
        "faviconUrl": "./../_static/icon.svg",
        "litePluginSettings": {
            f"{_KERNEL}:kernel": {
                "pyodideUrl": "./course/python.js",
                "loadPyodideOptions": {"packages": _PRELOADED},
                "disablePyPIFallback": bundled,
            }
        },
        "settingsOverrides": {
            "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 5},
            # JupyterLite has this command, but leaves it out of the menu.
            "@jupyterlab/mainmenu-extension:plugin": {
                "menus": [
                    {
                        "id": "jp-mainmenu-file",
                        "items": [{"command": "docmanager:download", "rank": 6}],
                    }
                ]
            },
        },
    }


def _add_loader(lite: Path, pyodide: runtime.Copy | None) -> None:
    course = lite / "course"
    shutil.copytree(FRONTEND / "lite", course, ignore=shutil.ignore_patterns("__pycache__"))
    local = f"pyodide-{runtime.VERSION}/"
    if pyodide:
        pyodide.write(course / local)
    plan = {
        "pyodide": local if pyodide else runtime.OFFICIAL,
        "packages": runtime.PACKAGES,
        "wheels": wheels.write(course, _INSTALLED / _KERNEL / "static" / "pypi"),
    }
    (course / "python.json").write_text(json.dumps(plan, indent=1))
    page = lite / "lab" / "index.html"
    page.write_text(page.read_text("utf-8").replace("<title>JupyterLite</title>", _HEAD), "utf-8")


def build(notebooks: Notebooks, pyodide: runtime.Copy | None, lite: Path, scratch: Path) -> None:
    files = copy.deepcopy(notebooks)
    for notebook in files.values():
        notebook.metadata.update(_KERNEL_METADATA)
    write(files, scratch / "files")
    runtime = {"jupyter-config-data": _settings(bundled=pyodide is not None)}
    (scratch / "jupyter-lite.json").write_text(json.dumps(runtime))
    options = {
        "output_dir": str(lite),
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": [str(path) for path in _EXTENSIONS],
    }
    (scratch / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    run_module("jupyterlite_core", "build", cwd=scratch)
    _add_loader(lite, pyodide)
    editions = {name: stated_number(notebook) for name, notebook in notebooks.items()}
    (lite / "course" / "editions.json").write_text(json.dumps(editions))
