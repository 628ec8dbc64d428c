"""Read and write numbers of points."""

import re

Points = tuple[float, ...]  # one number for a whole answer, or one for each of its parts


def as_number(text: str) -> float | None:
    """Read 2, 1.5 or 1,5. Return None for anything else."""
    found = re.fullmatch(r"[0-9]+([.,][0-9]*)?|[.,][0-9]+", text.strip())
    return float(found[0].replace(",", ".")) if found else None


def shown(points: float) -> str:
    return f"{points:z.2f}".rstrip("0").rstrip(".")


def counted(points: float) -> str:
    return f"{shown(points)} point{'' if points == 1 else 's'}"


def with_points(word: str) -> tuple[str, Points | None]:
    """Split ``name:3`` or ``name:1+2``. A word may have no points, and a path its own colon."""
    name, colon, rest = word.rpartition(":")
    if not colon or re.search(r"[\\/]", rest):
        return word, None
    parts = [as_number(each) for each in rest.split("+")]
    if None in parts:
        raise ValueError(f"The points of {word} must be a number, or one for each part, as in 1+2.")
    return name, tuple(each for each in parts if each is not None)
