"""Put what stopped a student's function into plain words."""

import linecache
import re
import traceback
from collections.abc import Iterable
from warnings import WarningMessage

from simcourse.checking.catalogue import catalogue

from .limits import is_theirs


def in_words(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error!s:.500}"
    except Exception:  # its own __str__ is broken
        return type(error).__name__


def raised(error: BaseException) -> str:
    text = in_words(error)
    known = catalogue().error_hints
    hints = [hint for pattern, hint in known.items() if re.search(pattern, text)]
    return "\n".join([f"Your function raised {text}{their_lines(error)}", *hints[:1]])


def their_lines(error: BaseException) -> str:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_theirs(f.filename)]
    lines = [f"\nLine {f.lineno}, in {f.name}: {f.line}" for f in frames[-3:]]
    return "".join(dict.fromkeys(lines))


def first_warning(warned: Iterable[WarningMessage]) -> str:
    for warning in warned:
        if issubclass(warning.category, RuntimeWarning) and is_theirs(warning.filename):
            line = linecache.getline(warning.filename, warning.lineno).strip()
            return f"\nLine {warning.lineno} gave the warning '{warning.message}': {line}"
    return ""
