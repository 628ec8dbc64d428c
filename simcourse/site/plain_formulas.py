"""Spell a formula on one line of plain text, for the search's excerpts."""

import re
from typing import Any

from bs4 import BeautifulSoup
from latex2mathml.converter import convert

_RAISED = str.maketrans("0123456789+−=()niT⊤", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵀ")
_LOWERED = str.maketrans("0123456789+−=()aehijklmnpstx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₚₛₜₓ")


def _bracketed(text: str) -> str:
    return text if re.fullmatch(r"[\w.]+", text) else f"({text})"


def _script(text: str, letters: dict[int, int], mark: str) -> str:
    small = all(ord(letter) in letters for letter in text)
    return text.translate(letters) if small else mark + _bracketed(text)


def _spelt(node: Any) -> str:
    """Write MathML on one line."""
    parts = [_spelt(child) for child in node.find_all(recursive=False)]
    match node.name, parts:
        case "mfrac", [top, bottom]:
            return f"{_bracketed(top)}/{_bracketed(bottom)}"
        case "msqrt", _:
            return "√" + _bracketed("".join(parts))
        case "msup", [base, power]:
            return base + _script(power, _RAISED, "^")
        case "msub", [base, index]:
            return base + _script(index, _LOWERED, "_")
        case "msubsup", [base, index, power]:
            return base + _script(index, _LOWERED, "_") + _script(power, _RAISED, "^")
        case "mover", [base, accent]:
            return base + {"^": "\u0302", "¯": "\u0304", "―": "\u0304"}.get(accent, "")
        case "mtable", _:
            return "…"
    text = "".join(parts) or str(node.get_text())
    return {",": ", ", "~": " ∼ "}.get(text, f" {text} " if text in set("=<>≤≥≈∣∼") else text)


def in_plain_words(tex: str) -> str:
    try:
        text = _spelt(BeautifulSoup(convert(tex), "html.parser"))
    except Exception:  # the converter's errors share no base class
        return "…"
    return "…" if "\\" in text else text
