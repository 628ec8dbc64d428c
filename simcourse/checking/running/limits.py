"""Keep a student's function from hanging the notebook."""

import contextlib
import dis
import os
import sys
import sysconfig
import time
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

from simcourse.paths import PACKAGES

_FOLDERS = *map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), *PACKAGES
_LIBRARIES = *(f"{folder}{os.sep}" for folder in _FOLDERS), "<frozen"

_LOOK = 0.02  # seconds between readings of the processor's clock, which are slow
_GRACE = 2.0  # seconds to wait for a library to return to the student's code
_SELF_JUMP = bytes([dis.opmap["JUMP_BACKWARD"], 1])  # `while True: pass`, which starts no new line

# In processor time, a busy machine does not shorten a test. A browser has only the time of day.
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
    now = time.perf_counter
    started = clock()
    deadline = now() + wait
    next_look = now() + _LOOK
    late = 0.0

    def trace(frame: FrameType, event: str, _: Any) -> Any:
        nonlocal next_look, late
        theirs = event != "call" or is_theirs(frame.f_code.co_filename)
        if now() > next_look:
            next_look = now() + _LOOK
            tick()
            late = max(clock() - started - seconds, 0 if _debugging() else now() - deadline)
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
