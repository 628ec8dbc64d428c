"""Turn LaTeX into MathML, which a browser shows with no script and no network."""

import html
import itertools
import re
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from simcourse.files import Refusal

from .macros import Macros

# The converter knows these environments by other names, and neither labels nor space between rows.
_RESPELT = {
    r"\{aligned\}": "{align*}",
    r"begin\{gathered\}": "begin{array}{c}",
    r"end\{gathered\}": "end{array}",
    r"(?<=\\\\)\[[\d.]+(pt|em|ex)\]": "",
    r"\\label\{[^}]*\}": "",
}


class Formulas:
    """The formulas of one notebook, which must be converted from the top down."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._macros = Macros()
        self.unknown: set[str] = set()  # commands that are shown as they were typed

    def mathml(self, tex: str, display: str) -> str:
        try:
            plain = self._macros.expand(tex)
            if not plain.strip():
                return ""
            for old, new in _RESPELT.items():
                plain = re.sub(old, new, plain)
            root = convert_to_element(plain, display=display)
        except Exception:  # the converter's errors share no base class
            raise Refusal(
                f"Cannot read the formula {tex.strip()!r} in {self._name}. Check its LaTeX."
            ) from None
        for element in root.iter():
            # The converter mixes entities with raw text, in which a < would start a tag.
            element.text = html.unescape(element.text or "")
            self.unknown.update(re.findall(r"\\[A-Za-z]+", element.text))
        _mend_operators(root)
        _mend_spaces(root)
        return tostring(root, encoding="unicode", short_empty_elements=False)


def _mend_operators(root: Element) -> None:
    """The converter takes two operators for letters, and the sign of a number for a subtraction."""
    for parent in root.iter():
        previous = None
        for element in parent:
            if element.tag == "mi" and element.text in ("~", "±"):
                element.tag, element.text = "mo", element.text.replace("~", "∼")
            if element.tag == "mo" and element.text == "−" and previous in ("(", ",", "="):
                element.set("form", "prefix")
            previous = element.text


def _mend_spaces(root: Element) -> None:
    """Space as TeX does: nothing round a slash or a bar, and a little between log and x."""
    for parent in root.iter("mrow"):
        for element, following in itertools.zip_longest(parent, parent[1:]):
            is_name = element.tag in ("mi", "mo") and re.fullmatch(
                "[A-Za-z]{2,}", element.text or ""
            )
            if is_name or (element.tag == "mo" and element.text in ("/", "|")):
                is_bare = is_name and following is not None and following.tag != "mo"
                element.tag = "mo"
                element.attrib |= {"lspace": "0", "rspace": "0.17em" if is_bare else "0"}
