"""A mark: whose it is, its points, and what is in doubt about it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .hand_ins import HandIn

FLAG = "LOOK"


class Flag(NamedTuple):
    reason: str
    remedy: str  # what to write in decisions.csv

    def __str__(self) -> str:
        return f"{FLAG}: {self.reason}. In decisions.csv, {self.remedy}."


@dataclass
class Mark:
    hand_in: HandIn
    student: str = ""
    row: int | None = None  # in the gradebook
    counts: bool = True
    decided: dict[tuple[str, ...], Any] = field(default_factory=dict)  # as in a `Line`
    comments: list[tuple[str, str]] = field(default_factory=list)
    points: dict[str, float | None] = field(default_factory=dict)  # None until it has been read
    flags: list[Flag] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def file(self) -> str:
        return self.hand_in.file

    @property
    def earned(self) -> float:
        return sum(filter(None, self.points.values()))

    @property
    def penalty(self) -> float:
        return float(self.decided.get(("penalty",), 0))

    @property
    def has_own_total(self) -> bool:
        return ("points", "") in self.decided

    @property
    def total(self) -> float:
        return float(self.decided.get(("points", ""), max(0, self.earned - self.penalty)))

    @property
    def unread(self) -> list[str]:
        """The written questions that still need their points."""
        return [] if self.has_own_total else [k for k, v in self.points.items() if v is None]

    @property
    def is_final(self) -> bool:
        return self.counts and not (self.flags or self.unread)

    @property
    def waiting(self) -> str:
        remedy = "write this file, that question and its points"
        return str(Flag(f"{', '.join(self.unread)} must be read", remedy)) if self.unread else ""

    @property
    def note(self) -> str:
        waiting = [self.waiting] if self.counts and self.unread else []
        return " ".join([*map(str, self.flags), *self.remarks, *waiting])
