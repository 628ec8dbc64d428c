"""Save an explorer as its still picture: its widget dies with the kernel, and shows as an error."""

from typing import Any


def keep_stills(notebook: dict[str, Any]) -> None:
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if 'class="simcourse-still"' in "".join(data.get("text/html", "")):
                data.pop("application/vnd.jupyter.widget-view+json", None)


def before_save(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])
