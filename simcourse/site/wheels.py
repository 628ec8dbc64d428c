"""The wheels that a kernel needs beside Pyodide's own: the course, the widgets and the kernel."""

import hashlib
import io
import zipfile
from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from simcourse.paths import FRONTEND, PACKAGES, ROOT

# Repacked from this installation, so that each matches its JavaScript and none is downloaded.
_WIDGETS = ("comm", "ipywidgets")
_NOT_IN_A_KERNEL = {
    "cli",
    "notebooks",
    "commands",
    "copies",
    "site",
    "labextensions",
    "lite",
    "pages",
}
_UNUSED_FOLDERS = {"..", "__pycache__", "tests"}


def _wheel(name: str, version: str, files: Mapping[str, bytes]) -> tuple[str, bytes]:
    """Return a wheel's file name and its bytes, which depend on the arguments alone."""
    info = f"{name}-{version}.dist-info"
    content = {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n".encode(),
        **files,
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    content[f"{info}/RECORD"] = "".join(f"{p},,\n" for p in [*content, f"{info}/RECORD"]).encode()
    with zipfile.ZipFile(wheel := io.BytesIO(), "w") as archive:
        for path in sorted(content):
            archive.writestr(zipfile.ZipInfo(path), content[path], zipfile.ZIP_DEFLATED)
    return f"{name}-{version}-py3-none-any.whl", wheel.getvalue()


def _used(path: Path) -> bool:
    return _UNUSED_FOLDERS.isdisjoint(path.parts)


def _installed(name: str) -> tuple[str, bytes]:
    package = distribution(name)
    files = {
        path.as_posix(): path.read_binary()
        for path in package.files or []
        if _used(Path(path)) and path.name not in ("RECORD", "INSTALLER", "REQUESTED")
    }
    return _wheel(name, package.version, files)


def course() -> tuple[str, bytes]:
    """Return our packages without the commands and the notebooks, which include the solutions."""
    found = [path for package in PACKAGES for path in package.rglob("*")]
    paths = [path.relative_to(ROOT) for path in found if path.is_file()]
    files = {
        path.as_posix(): (ROOT / path).read_bytes()
        for path in paths
        if _used(path) and _NOT_IN_A_KERNEL.isdisjoint(path.parts)
    }
    return _wheel("simcourse", "1", files)  # its address changes with its content


def _kernel_patches() -> tuple[str, bytes]:
    name = "capped_output"
    return _wheel(name, "1", {f"{name}.py": (FRONTEND / "lite" / f"{name}.py").read_bytes()})


def write(folder: Path, kernel_wheels: Path) -> dict[str, Any]:
    """Write the wheels, and return their entries for Pyodide's lock file."""
    wheels = dict([course(), _kernel_patches(), *map(_installed, _WIDGETS)])
    for name in "ipykernel", "piplite", "pyodide_kernel":
        path = next(kernel_wheels.glob(f"{name}-*.whl"))
        wheels[path.name] = path.read_bytes()
    entries = {}
    for file, content in wheels.items():
        name, sha256 = file.split("-")[0].replace("_", "-"), hashlib.sha256(content).hexdigest()
        address = f"wheels/{sha256[:16]}/{file}"  # a new one for new content, whatever is cached
        (folder / address).parent.mkdir(parents=True)
        (folder / address).write_bytes(content)
        entries[name] = {"name": name, "file_name": address, "sha256": sha256}
    return entries
