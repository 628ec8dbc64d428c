"""Keep a student's function from flooding the notebook, or from hanging it."""

import contextlib
import dis
import io
import os
import sys
import sysconfig
import time
import warnings
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any
from unittest.mock import patch

from simcourse.paths import FRONTEND, SUBJECT

_FOLDERS = *map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), SUBJECT, FRONTEND.parent
_LIBRARIES = *(f"{folder}{os.sep}" for folder in _FOLDERS), "<frozen"

_GRACE = 2.0  # seconds to wait for a library to return to the student's code
_SELF_JUMP = bytes([dis.opmap["JUMP_BACKWARD"], 1])  # `while True: pass`, which starts no new line

# Processor time makes a verdict the same on a busy machine. A browser has only the time of day.
clock: Callable[[], float] = getattr(time, "thread_time", time.perf_counter)


def is_theirs(filename: str) -> bool:
    # Compiled library code reports a relative path.
    return not filename.startswith(_LIBRARIES) and not filename.endswith((".pyx", ".pxd"))


def _debugging() -> bool:
    """Tell whether a debugger of Python 3.12 or later may be holding the code at a breakpoint."""
    monitoring = getattr(sys, "monitoring", None)
    return bool(monitoring and monitoring.get_tool(monitoring.DEBUGGER_ID))


class OutOfTime(BaseException):
    """Not an Exception, so that the function's own `except Exception` lets it through."""


@contextlib.contextmanager
def time_limit(seconds: float, wait: float, tick: Callable[[], object]) -> Iterator[None]:
    """Raise OutOfTime in code that runs for too long, and call `tick` now and then meanwhile.

    That is `seconds` on the processor, or `wait` in all, for code that sleeps or a busy machine.
    This traces the code, because signals fail on Windows and threads in a browser.
    """
    if sys.gettrace():  # a debugger, which must keep its hold
        yield
        return
    started, now = clock(), time.perf_counter
    look, latest, late = now() + 0.02, now() + wait, 0.0

    def trace(frame: FrameType, event: str, _: Any) -> Any:
        nonlocal look, late
        theirs = event != "call" or is_theirs(frame.f_code.co_filename)
        if now() > look:
            look = now() + 0.02
            tick()
            late = max(clock() - started - seconds, 0 if _debugging() else look - latest)
        # A library's frame may be a finaliser, which would swallow the error and end the tracing.
        if late > (0 if theirs else _GRACE):
            raise OutOfTime
        if event == "call" and theirs and sys.version_info < (3, 12):
            frame.f_trace_opcodes = _SELF_JUMP in frame.f_code.co_code
        return trace if theirs else None

    sys.settrace(trace)
    try:
        yield
    finally:
        sys.settrace(None)


class Output(io.StringIO):
    """What one call put out: the start of its text, its warnings, and whether it showed things."""

    shown = False
    warned: list[warnings.WarningMessage]

    def write(self, text: str) -> int:
        super().write(text[: max(0, 2000 - self.tell())])
        return len(text)

    def show(self, *_: Any, **__: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self.shown = True
        return {}, {}  # to IPython, an object with nothing to display

    def excerpt(self) -> str:
        lines = self.getvalue().rstrip().splitlines()
        return "\n".join(lines if len(lines) <= 12 else [*lines[:11], "..."])


@contextlib.contextmanager
def held_back() -> Iterator[Output]:
    """Collect whatever would appear under the cell."""
    output = Output()
    with contextlib.ExitStack() as stack:
        stack.enter_context(contextlib.redirect_stdout(output))
        stack.enter_context(contextlib.redirect_stderr(output))
        output.warned = stack.enter_context(warnings.catch_warnings(record=True))
        warnings.simplefilter("default")
        stack.enter_context(_figures_apart(output))
        if shell := "IPython" in sys.modules and sys.modules["IPython"].get_ipython():
            stack.enter_context(patch.object(shell.display_formatter, "format", output.show))
            stack.enter_context(patch.object(shell.display_pub, "publish", output.show))
            stack.enter_context(patch.object(shell.display_pub, "clear_output", output.show))
        yield output


@contextlib.contextmanager
def _figures_apart(output: Output) -> Iterator[None]:
    """Close the figures that are made meanwhile, and leave the earlier ones as they are."""
    plt = sys.modules.get("matplotlib.pyplot")
    earlier = plt.get_fignums() if plt else []
    with contextlib.ExitStack() as stack:
        if plt:
            # Not the method itself: pyplot's first figure gives `show` an attribute.
            stack.enter_context(patch.object(plt, "show", lambda *_, **__: output.show()))
        if plt and earlier:
            stack.callback(plt.figure, plt.gcf().number)
            plt.figure()
        try:
            yield
        finally:
            if plt := sys.modules.get("matplotlib.pyplot"):  # the function may have imported it
                for number in set(plt.get_fignums()) - set(earlier):
                    output.shown |= bool(plt.figure(number).axes)
                    plt.close(number)
