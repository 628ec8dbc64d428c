"""Open and tidy a notebook for those who only read it, in a handout or on a page of the site."""

import re
from pathlib import Path
from typing import Any

import nbformat

from .files import Refusal


def read(path: Path) -> Any:
    try:
        notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        nbformat.validate(notebook, relax_add_props=True)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
        reason = str(error).partition("\n")[0]
        raise Refusal(f"Cannot read {path} as a notebook: {reason}") from None
    return notebook


def unattempted(output: Any) -> bool:
    """Tell whether an output is the verdict on an exercise that nobody has attempted."""
    return bool(re.match(r"\S+: not attempted yet\.", output.get("data", {}).get("text/plain", "")))


def for_reading(notebook: Any) -> None:
    """Drop the progress cell, and the verdicts on exercises that nobody has attempted."""
    notebook.cells = [c for c in notebook.cells if "progress" not in c.metadata.get("tags", [])]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not unattempted(output)]
