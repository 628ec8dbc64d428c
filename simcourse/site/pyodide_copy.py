"""Pyodide: which one the course is tested on, and how to bundle a copy of it."""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from simcourse.files import Refusal

from .output_folder import digest

VERSION = "0.27.7"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
# What a kernel loads of Pyodide's own packages. The others load when a cell imports them.
PACKAGES = ("ipython", "matplotlib", "micropip", "numpy", "scipy")

_CORE = ("pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip")
_LOCK = "pyodide-lock.json"


@dataclass(frozen=True)
class Copy:
    folder: Path
    lock: dict[str, Any]  # cut down to the packages that the folder can supply

    def write(self, target: Path) -> None:
        target.mkdir(parents=True)
        for name in *_CORE, *(package["file_name"] for package in self.lock["packages"].values()):
            shutil.copyfile(self.folder / name, target / name)
        (target / _LOCK).write_text(json.dumps(self.lock))


def _files_for(name: str, packages: dict[str, Any]) -> set[str]:
    package = packages[re.sub(r"[-_.]+", "-", name).lower()]
    return {package["file_name"]}.union(*(_files_for(n, packages) for n in package["depends"]))


def read(folder: Path) -> Copy:
    """Return the copy in `folder`, if it is the tested version and has all that is needed."""
    remedy = f"Give --pyodide the unpacked full distribution of Pyodide {VERSION}."
    try:
        lock = json.loads((folder / _LOCK).read_bytes())
        version, packages = lock["info"]["version"], lock["packages"]
        if version != VERSION:
            raise Refusal(f"{folder} holds Pyodide {version}. {remedy}")
        needed = set(_CORE).union(*(_files_for(name, packages) for name in PACKAGES))
    except (OSError, ValueError, LookupError, TypeError):
        raise Refusal(f"{folder} has no readable {_LOCK}. {remedy}") from None
    present = {path.name for path in folder.iterdir() if path.is_file()}
    if missing := sorted(needed - present):
        raise Refusal(f"{folder} lacks {', '.join(missing)}. {remedy}")
    whole = {name: packages[name] for name in packages if _files_for(name, packages) <= present}
    for package in whole.values():
        if digest(folder / package["file_name"]) != package["sha256"]:
            raise Refusal(f"{folder / package['file_name']} is damaged. {remedy}")
    return Copy(folder, lock | {"packages": whole})
