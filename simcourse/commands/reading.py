"""Tidy a notebook for those who only read it, in a handout or on a page of the site."""

import re
from typing import Any


def unattempted(output: Any) -> bool:
    """Tell whether an output is the verdict on an exercise that nobody has attempted."""
    return bool(re.match(r"\S+: not attempted yet\.", output.get("data", {}).get("text/plain", "")))


def for_reading(notebook: Any) -> None:
    """Drop the progress cell, and the verdicts on exercises that nobody has attempted."""
    notebook.cells = [c for c in notebook.cells if "progress" not in c.metadata.get("tags", [])]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not unattempted(output)]
