"""The one rule by which running a cell again is not an attempt.

A cell belongs to the problem that it was run for. Unchanged, it does nothing to another problem,
until it is run twice in a row, which Run All never does.
"""

import zlib
from typing import NamedTuple

from simcourse.checking.record import Entry
from simcourse.checking.running.output import ipython_shell


class Cell(NamedTuple):
    name: str  # the same while its text is
    run: int  # which the kernel counts


_LATEST: dict[str, object] = {}  # the last run that was let through, and the last that waited


def running_cell() -> Cell | None:
    """Return the notebook's cell that is running, or None in a script."""
    shell = ipython_shell()
    if not hasattr(shell, "kernel"):
        return None
    texts = shell.history_manager.input_hist_raw
    return Cell(f"{zlib.crc32(texts[-1].strip().encode(errors='replace')):08x}", len(texts))


def is_left_over(cell: Cell, problem: tuple[str, str], entries: list[Entry]) -> bool:
    done = [entry for entry in entries if entry.seed is not None and entry.event != "set"]
    if any(entry.cell for entry in done):  # or else they are of a release that noted no cells
        done = [entry for entry in done if entry.cell == cell.name]
    owners = {(entry.name, entry.seed) for entry in done}
    repeated = _LATEST.get("waited") == (cell.name, cell.run - 1, problem)
    # One run of a loop may go through many problems.
    if not owners or problem in owners or repeated or _LATEST.get("through") == cell:
        _LATEST["through"] = cell
        return False
    _LATEST["waited"] = cell.name, cell.run, problem
    return True
