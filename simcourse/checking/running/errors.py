"""Put what stopped a student's function into plain words."""

import linecache
import re
import traceback
from collections.abc import Iterable
from warnings import WarningMessage

from .limits import is_theirs

# What an error most often means in this course. The first pattern that its text has is used.
_HINTS = {
    r"sample_\w+\(\) takes \d+ positional|gibbs_mvn\(\) takes \d+ positional": (
        "The helpers take the generator by name: write rng=rng."
    ),
    r"(Generator|UniformsOnly)' object has no attribute|not rng\.rand\.": (
        "A Generator's methods are random (uniforms), standard_normal, integers and so on, and "
        "take a shape as one tuple. rand, randn and randint belong to the older np.random."
    ),
    r"allows uniforms alone": (
        "The helpers and SciPy's samplers draw from other laws too, so build each ingredient "
        "from uniforms."
    ),
    r"truth value of an array": (
        "An if, and, or, min or max needs one value, and was given an array. To choose for each "
        "entry use np.where, & and |, or np.maximum; for one answer use .all() or .any()."
    ),
    r"length-1 arrays|0-dimensional arrays can be converted": (
        "An array was given where one number is due. The math module and float take one number: "
        "use np.sqrt, np.log and so on for arrays."
    ),
    r"integer scalar arrays can be converted|list indices must be": (
        "A list can be indexed by one whole number only, and range and size take one too. To "
        "pick many entries at once, make the list an np.array."
    ),
    r"bitwise_xor|for \^": "In Python a power is written **, not ^.",
    r"matmul|not aligned": (
        "In A @ B, A needs as many columns as B has rows. Print both shapes: is a .T missing, or "
        "are the factors in the wrong order?"
    ),
    r"broadcast|shape mismatch|not compatible with": (
        "Shapes are matched from their last axis, so one value for each row needs the shape "
        "(n, 1), as v[:, None] has. Print the shapes on that line. * multiplies entry by entry, "
        "and @ multiplies matrices."
    ),
    r"Cannot cast ufunc": "The array holds integers, so cannot take fractions. Make it of floats.",
    r"'list' and|'list'$|can't multiply sequence|only concatenate list|'list' object has no": (
        "A list does no arithmetic. Make it an np.array first."
    ),
    r"out of bounds|index out of range": "Python counts from 0, so the last of n places is n − 1.",
    r"^NameError": "Check its spelling, and that the cell that defines or imports it has been run.",
    r"unexpected keyword argument": (
        "NumPy's samplers take loc, scale and size. The scale is a normal's sd, and 1 / rate for "
        "an exponential or a gamma. SciPy's take the generator as random_state."
    ),
    r"'NoneType' (object|and)|and 'NoneType'": (
        "Something on that line is None. Methods that work in place, such as .sort(), .append and "
        "rng.shuffle, return None: use sorted, np.sort or rng.permutation for a result."
    ),
    r"as a data type": "A shape is one tuple, in brackets of its own, as in ((size, 3)).",
    r"high - low < 0": "uniform takes its two ends first. Pass the size by name: size=size.",
    r"scale < 0": "A scale or an sd cannot be negative. Are the arguments in the right order?",
    r"p < 0|p <= 0": (
        "A probability has left [0, 1]. Print its least and greatest values. If it comes from "
        "SciPy, the arguments after the shapes are loc and scale: so pass size by name, and give "
        "uniform a start and a width, where NumPy's takes both ends."
    ),
}


def in_words(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error!s:.500}"
    except Exception:  # its own __str__ is broken
        return type(error).__name__


def raised(error: BaseException) -> str:
    text = in_words(error)
    hints = [hint for pattern, hint in _HINTS.items() if re.search(pattern, text)]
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
