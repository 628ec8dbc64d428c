"""The class as an exported gradebook lists it, and the rows that an ID or a name leads to."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from simcourse.files import Refusal

from .platforms import Owner
from .sheet import plain_id
from .spreadsheets import Table

T = TypeVar("T")


def _loose(text: str) -> str:
    """Return an ID without what platforms add and spreadsheets drop: #, commas and first zeros."""
    return re.sub("[#,']", "", plain_id(text)).lstrip("0")


class Index(dict[tuple[bool, str], list[T]]):
    """Finds things by an ID: as it is spelt, or failing that loosely."""

    def __init__(self, pairs: Iterable[tuple[str, T]]) -> None:
        for text, thing in pairs:
            for key in (True, plain_id(text)), (False, _loose(text)):
                if key[1] and thing not in self.setdefault(key, []):
                    self[key].append(thing)

    def find(self, text: str) -> list[T]:
        return self.get((True, plain_id(text))) or self.get((False, _loose(text)), [])


def columns_of(table: Table) -> dict[str, list[str]]:
    """Return the columns that may name the students. A name may take two, in either order."""
    found: dict[str, list[str]] = {}
    for k, name in enumerate(table.header):
        found.setdefault(name, table.column(k))
    for k in range(len(table.header) - 1):
        for a, b in (k, k + 1), (k + 1, k):
            pairs = zip(table.column(a), table.column(b), strict=True)
            names = [f"{one} {two}" if (one + two)[:1].isalpha() else "" for one, two in pairs]
            found[f"{table.header[a]} + {table.header[b]}"] = names
    return found


def require_column(table: Table, name: str | None) -> None:
    if name is not None and name not in table.header:
        raise Refusal(f"The gradebook has no column {name!r}. It has {', '.join(table.header)}.")


class Roster:
    def __init__(
        self, table: Table, id_column: str | None, ids: Sequence[str], owners: Sequence[Owner]
    ) -> None:
        self.table, columns = table, columns_of(table)
        self._indexes = {
            name: Index((cell, row) for row, cell in enumerate(cells))
            for name, cells in columns.items()
        }
        groups = defaultdict(list)
        for owner in owners:
            groups[owner.platform].append(owner)
        self._accounts = {name: self._accounts_of(group) for name, group in groups.items() if name}
        typed, hits = self._best(ids)
        # Moodle's worksheet, for one, may have no column of the IDs that students type.
        self.has_ids = bool(hits and (id_column is None or self._hits(id_column, ids)))
        by_path = self._best([alias for owner in groups[""] for alias in owner.aliases])
        named = [found[0] for found in self._accounts.values() if found]
        named = [*[typed] * bool(hits), *named, *[by_path[0]] * bool(by_path[1])]
        if not named:
            raise Refusal("No column of the gradebook holds the ID or the name of any submission.")
        self.column = id_column or named[0]
        self.ids = [cell.strip().removeprefix("#") for cell in columns[self.column]]

    def _hits(self, column: str, names: Iterable[str]) -> int:
        return sum(bool(self._indexes[column].find(name)) for name in set(names))

    def _best(self, names: Sequence[str]) -> tuple[str, int]:
        hits = {column: self._hits(column, names) for column in self._indexes}
        return max(hits.items(), key=lambda each: each[1])

    def _accounts_of(self, group: list[Owner]) -> tuple[str, int] | None:
        """Return the column that names most of a platform's users, and by which alias."""
        for k in range(min(len(owner.aliases) for owner in group)):
            names = {owner.aliases[k] for owner in group}
            column, hits = self._best(list(names))
            if 2 * hits >= len(names):
                return column, k
        return None

    def rows_of_id(self, student_id: str) -> list[int]:
        return self._indexes[self.column].find(student_id)

    def rows_called(self, name: str) -> list[int]:
        """Look in every column. A short number in another is too likely to be a mark."""
        others = self._indexes.values() if len(name) > 3 else []
        return self.rows_of_id(name) or sorted({row for each in others for row in each.find(name)})

    def rows_of_owner(self, owner: Owner) -> list[int] | None:
        """Return None if the gradebook does not name people in the way that this path does."""
        if not owner.platform:
            return next(filter(None, map(self.rows_of_id, owner.aliases)), None)
        found = self._accounts[owner.platform]
        return self._indexes[found[0]].find(owner.aliases[found[1]]) if found else None

    def says_late(self, row: int) -> bool:
        """Tell whether Moodle's worksheet has it so."""
        header = self.table.header
        status = self.table.column(header.index("Status"))[row] if "Status" in header else ""
        return bool(re.search(r"\blate\b", status))
