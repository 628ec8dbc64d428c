"""Open and tidy a notebook for those who only read it, in a handout or on a page of the site."""

import base64
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat

from simcourse.files import Refusal
from simcourse.notebook import OWN_KINDS, is_unattempted, source, tags
from simcourse.stamping import FINDER, stamp_from_its_folder

_NEED_A_KERNEL = {"progress", "live", FINDER}


def read(path: Path) -> Any:
    try:
        notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        nbformat.validate(notebook, relax_add_props=True)
    except Exception as error:  # nbformat meets a damaged file with errors of many kinds
        reason = str(error).partition("\n")[0] or "its structure is damaged"
        raise Refusal(f"Cannot read {path} as a notebook: {reason}") from None
    return notebook


def read_to_publish(path: Path) -> Any:
    """Read a notebook with today's title and address, which `refresh` may not yet have stored."""
    notebook = read(path)
    stamp_from_its_folder(notebook, path)
    return notebook


def for_reading(notebook: Any) -> None:
    """Drop the cells that need a kernel and the verdicts on untried exercises. Embed pictures."""
    notebook.cells = [
        cell
        for cell in notebook.cells
        # A sheet's own kinds hold its answers.
        if _NEED_A_KERNEL.isdisjoint(tags(cell)) and not source(cell).startswith(OWN_KINDS)
    ]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not is_unattempted(output)]
        embed_attachments(cell)


def embed_attachments(cell: Any) -> None:
    """Write the pictures that were pasted into a cell into its text, as data addresses."""
    addresses: dict[str, str] = {}
    for file, forms in cell.pop("attachments", {}).items():
        kind = next((kind for kind in forms if kind.startswith("image/")), None)
        if kind:
            content = "".join(forms[kind])
            if content.lstrip().startswith("<"):  # an SVG may be stored as it is
                content = base64.b64encode(content.encode()).decode()
            address = f"data:{kind};base64,{''.join(content.split())}"
            addresses |= dict.fromkeys([file, quote(file), quote(file, safe="()!*'")], address)
    if addresses:
        longest_first = "|".join(map(re.escape, sorted(addresses, key=len, reverse=True)))
        cell["source"] = re.sub(
            f"attachment:({longest_first})", lambda m: addresses[m[1]], source(cell)
        )
