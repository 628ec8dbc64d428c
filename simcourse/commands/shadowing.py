"""Find a student's files that an `import` in a notebook may take for a library."""

import pkgutil
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

from simcourse.paths import PACKAGES


def shadows(folder: Path) -> list[Path]:
    """Return the modules and packages beside `folder`'s notebooks that have a library's name."""
    places = {folder, *(notebook.parent for notebook in folder.glob("[!.]*/*.ipynb"))}
    found = {
        Path(spec.origin).parent if module.ispkg else Path(spec.origin): module.name
        for place in sorted(places)
        for module in pkgutil.iter_modules([str(place)])
        if (spec := module.module_finder.find_spec(module.name, None)) and spec.origin
    }
    if not found:
        return []  # the usual case, which is spared the slow list of everything installed
    ours = {package.resolve(): package.name for package in PACKAGES}
    taken = {*ours.values(), *sys.stdlib_module_names, *packages_distributions()}
    return [path for path, name in found.items() if name in taken and path.resolve() not in ours]
