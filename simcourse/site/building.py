"""Build the web edition: one static folder, with pages to read and lectures to run."""

import tempfile
from pathlib import Path

from simcourse import settings
from simcourse.paths import NOTEBOOKS

from . import jupyterlite, output_folder, pyodide_copy, reading_pages, sources, synonyms


def build(folder: Path, *, source: Path | None, solutions: bool, pyodide: Path | None) -> None:
    """Publish the notebooks of `source`, or else the course's own, or raise `Refusal`.

    The whole site is made in a scratch folder first, so that a failure leaves `folder` alone.
    """
    output_folder.check(folder)
    bundled = pyodide_copy.read(pyodide) if pyodide else None
    notebooks = sources.read(source or NOTEBOOKS, solutions=solutions)
    title = settings.of_course(source or NOTEBOOKS).title
    other_words = synonyms.read(source or NOTEBOOKS)
    with tempfile.TemporaryDirectory(prefix="simcourse-site-") as name:
        scratch = Path(name)
        site = scratch / "site"
        print("Building the pages", flush=True)
        reading_pages.build(notebooks, title, site, scratch / "pages")
        synonyms.write(other_words, site)
        print("Building JupyterLite", flush=True)
        jupyterlite.build(notebooks, title, bundled, site / "lite", scratch / "lite")
        output_folder.publish(site, folder)
