"""Jupyter's hook for saving, which keeps each explorer as its still picture."""

from typing import Any

from simcourse.notebook import keep_stills


def before_save(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])
