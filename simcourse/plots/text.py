"""Keep a label as it was written. Matplotlib reads whatever two dollar signs enclose as TeX."""

import re

from matplotlib.mathtext import MathTextParser

_DOLLAR = re.compile(r"(?<!\\)\$")


def literal(text: object) -> str:
    """Escape each dollar sign that means money, and leave those that enclose mathematics."""
    return "\n".join(map(_literal_line, str(text).split("\n")))


def _literal_line(line: str) -> str:
    done, *pieces = _DOLLAR.split(line)
    while pieces:
        inside = pieces.pop(0)
        if pieces and _is_mathematics(done, inside, pieces[0]):
            done += f"${inside}${pieces.pop(0)}"
        else:
            done += rf"\${inside}"
    return done


def _is_mathematics(before: str, inside: str, after: str) -> bool:
    money = (
        inside != inside.strip()  # from $5 to $10
        or after[:1].isdigit()  # $5-$10
        or re.search(r"^[)\]},;:/]|[(\[/]$", inside)  # cost ($) and price ($)
        or re.search(r"\s[^\W\d_]{2,}\s", inside)  # $5 or 5$
        or (before[-1:].isalnum() and inside[:1] not in "^_")  # 5$-10$, but not m$^2$
    )
    if not inside or (money and not re.search(r"\\[A-Za-z]", inside)):
        return False
    try:
        MathTextParser("path").parse(f"${inside}$")
    except ValueError:
        return False
    return True
