"""The lectures to run: JupyterLite, with a kernel that has the course loaded when it starts."""

import html
import json
import shutil
import tomllib
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path

from simcourse import notebook as nb
from simcourse.files import Refusal
from simcourse.paths import FRONTEND

from . import pyodide_copy, wheels
from .links import page_names
from .page_weight import digest
from .sources import Notebooks
from .subprocesses import run_module

_KERNEL = "@jupyterlite/pyodide-kernel-extension"
_WIDGETS = "@jupyter-widgets/jupyterlab-manager"
_EXTENSIONS = _KERNEL, _WIDGETS, "jupyterlab-slideshow", "@deathbeds/jupyterlab-fonts"
_OUR_CODE = FRONTEND / "lite", FRONTEND / "labextensions" / "simcourse"
_HEAD = """<title>{title}</title>
<script type="importmap">{imports}</script>
<link rel="icon" href="../../_static/icon.svg">
<link rel="stylesheet" href="../course/page/style.css?{stamp}">"""


def _installed(extension: str) -> Path:
    """Return an extension's folder, which `pip install --user` puts outside the environment."""
    for folder in jupyter_path("labextensions"):
        if Path(folder, extension).is_dir():
            return Path(folder, extension)
    raise Refusal(f"Jupyter's extension {extension} is missing. Install the course again.")


def _stamp() -> str:
    """Return a digest of our code, to add to its addresses: a cache must not mix two releases."""
    paths = sorted(path for folder in _OUR_CODE for path in folder.rglob("*"))
    code = b"".join(path.read_bytes() for path in paths if path.suffix in (".js", ".css"))
    return digest(code)[:12]


def _text_digest(notebook: Any) -> str:
    text = json.dumps([(cell.cell_type, cell.source) for cell in notebook.cells])
    return digest(text.encode())


def _described(notebook: Any, page: str) -> dict[str, Any]:
    """Return a notebook's edition, its reading page, and the only code that may run unasked."""
    code = nb.cells(notebook, "code")
    setup = next((cell for cell in code if "setup" in nb.tags(cell)), None)
    return {
        "edition": nb.edition(notebook),
        "text": _text_digest(notebook),
        "page": f"{page}.html",
        "setup": {"id": setup["id"], "source": setup["source"]} if setup else None,
        "explorers": {cell["id"]: cell["source"] for cell in code if nb.is_explorer(cell)},
    }


def _add_loader(lite: Path, pyodide: pyodide_copy.Copy | None) -> None:
    course = lite / "course"
    unserved = shutil.ignore_patterns("__*", "*.toml", "capped_output.py")  # which is in a wheel
    shutil.copytree(FRONTEND / "lite", course, ignore=unserved)
    local = f"pyodide-{pyodide_copy.VERSION}/"
    if pyodide:
        pyodide.write(course / local)
    plan = {
        "pyodide": local if pyodide else pyodide_copy.OFFICIAL,
        "packages": pyodide_copy.PACKAGES,
        "files": f"files.js?{_stamp()}",
        "wheels": wheels.write(course, _installed(_KERNEL) / "static" / "pypi"),
    }
    (course / "python.json").write_text(json.dumps(plan, indent=1))


def _unfit(reason: str) -> Refusal:
    return Refusal(
        f"The site could not protect its readers' work in this JupyterLite: {reason}. "
        "Install the extra `site` again, for the tested version."
    )


def patch_page(lite: Path, title: str) -> None:
    """Make JupyterLite's page run ours first. No other file of JupyterLite's is changed."""
    stamp = _stamp()
    modules = [*lite.glob("course/page/*.js"), *lite.glob("extensions/simcourse/*.js")]
    addresses = sorted(f"../{path.relative_to(lite).as_posix()}" for path in modules)
    imports = json.dumps({"imports": {address: f"{address}?{stamp}" for address in addresses}})
    changes = {
        "<title>JupyterLite</title>": _HEAD.format(
            title=html.escape(title), imports=imports, stamp=stamp
        ),
        "await import(": "await import('../course/page/main.js');\n        await import(",
    }
    page = lite / "lab" / "index.html"
    text = page.read_text("utf-8")
    for target, replacement in changes.items():
        if text.count(target) != 1:
            raise _unfit(f"its page does not hold {target!r} exactly once")
        text = text.replace(target, replacement)
    # main.js gets hold of the application at this assignment.
    if not any(b"window.jupyterapp=" in path.read_bytes() for path in lite.glob("build/*.js")):
        raise _unfit("it does not set window.jupyterapp")
    page.write_text(text, "utf-8")


def _add_page(lite: Path, notebooks: Notebooks) -> None:
    chunks = lite.glob(f"extensions/{_WIDGETS}/*/[0-9]*.js")
    pages = page_names([*notebooks])
    site = {
        "start": nb.START if nb.START in notebooks else next(iter(notebooks)),
        "notebooks": {name: _described(notebooks[name], pages[name]) for name in notebooks},
        "scripts": sorted(path.relative_to(lite).as_posix() for path in chunks),
    }
    (lite / "course" / "site.json").write_text(json.dumps(site))


def build(
    notebooks: Notebooks, title: str, pyodide: pyodide_copy.Copy | None, lite: Path, scratch: Path
) -> None:
    settings = tomllib.loads((FRONTEND / "lite" / "settings.toml").read_text("utf-8"))
    kernel = settings["page"]["litePluginSettings"][f"{_KERNEL}:kernel"]
    kernel["disablePyPIFallback"] = pyodide is not None
    kernel["pyodideUrl"] = f"./course/python.js?{_stamp()}"
    for name, notebook in notebooks.items():
        (file := scratch / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        # A saved copy keeps the mark, and so tells which text it began as.
        mark = {"version": 1, "text": _text_digest(notebook)}
        metadata = {**notebook.metadata, **settings["notebook"], "simcourse_site": mark}
        # nbformat would split an output into lines, which JupyterLite joins with commas.
        file.write_text(json.dumps({**notebook, "metadata": metadata}))
    page = {"jupyter-config-data": {**settings["page"], "appName": title}}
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
    patch_page(lite, title)
