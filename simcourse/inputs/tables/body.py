"""Collect the cells of the wanted columns, and refuse rows whose cells may have shifted."""

import re
from collections import defaultdict

from .cells import NUMBER
from .layout import Layout, Row
from .summaries import summary_label

# As Japanese and Chinese keyboards type them. Unicode's NFKC would also make 10² into 102.
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－", "0123456789.,+-")


class Body:
    """The rows below a header."""

    def __init__(self, layout: Layout, places: list[int]) -> None:
        self._layout = layout
        self._places = places
        self._width = layout.width
        self.lines: list[int] = []
        self.cells: list[list[str]] = [[] for _ in places]
        self.remarks: dict[str, list[int]] = defaultdict(list)  # the lines that each is about
        self.labels: dict[str, int] = {}  # the first line of each label such as "Total"
        self.unnamed: list[int] = []  # the lines that start with an empty cell
        self._lengths: dict[int, list[int]] = defaultdict(list)
        self._last_column: set[str] = set()  # the kinds of cell in it
        self._overhanging: list[str] = []  # the first cell of each row with one cell too many
        for row in layout.rows():
            self._add(row)

    def _add(self, row: Row) -> None:
        cells, width = row.cells, self._width
        if width == 1:  # in a lone column, a blank line is a gap
            cells = [cells[0].rstrip(",;"), *cells[1:]] if cells else [""]
        elif not any(cells):
            return
        if cells[:width] == self._layout.header[:width]:
            self.remarks["Left out, as the header again"].append(row.line)
            return
        self._refuse_unnamed_cells(row, cells)
        if row.last_line > row.line:
            remark = "Read as one row with what follows, up to a closing quote"
            self.remarks[remark].append(row.line)
        if label := summary_label(cells):
            self.labels.setdefault(label, row.line)
        if not cells[0]:
            self.unnamed.append(row.line)
        if len(cells) >= width:
            self._last_column.add(_kind(cells[width - 1]))
        if len(cells) > max(self._places):
            self._lengths[len(cells)].append(row.line)
        if len(cells) == len(self._layout.header) + 1:
            self._overhanging.append(cells[0])
        self.lines.append(row.line)
        for column, k in zip(self.cells, self._places, strict=True):
            cell = cells[k] if k < len(cells) else ""
            column.append(cell if cell.isascii() else cell.translate(_FULL_WIDTH))

    def _refuse_unnamed_cells(self, row: Row, cells: list[str]) -> None:
        layout, extra = self._layout, cells[self._width :]
        if len(cells) == len(layout.header):
            unnamed = bool(extra and NUMBER.fullmatch(extra[0]))
        else:
            one_more = len(cells) == len(layout.header) + 1
            unnamed = any(extra) or (one_more and _has_row_name(row.written, layout.separator))
        if unnamed:
            raise ValueError(
                f"Line {row.line} has more cells than the {self._width} that line {layout.start} "
                "names. Name every column (R's row names too, or write with row.names=FALSE), and "
                f"put quotes round a cell that holds {layout.separator!r}."
            )

    def check_lengths(self) -> None:
        """Refuse rows of another length whose numbers may have moved, and remark on the rest."""
        width, lengths = self._width, self._lengths
        usual = max(lengths, key=lambda n: len(lengths[n]), default=width)
        for length, lines in lengths.items():
            # A lost cell pulls numbers to the left, and a stray separator pushes them into a blank.
            short = length < width
            long = length > max(usual, len(self._layout.header))
            if (short and "number" in self._last_column) or (long and "empty" in self._last_column):
                raise ValueError(
                    f"Line {lines[0]} has {length} cells, but the header has {width}, so its "
                    "numbers may be in the wrong columns. Give it one cell for each column, even "
                    "if empty."
                )
            if short or long:
                remark = "Read from the left, with more or fewer cells than the header"
                self.remarks[remark] += lines
        if width > 1 and len(set(self._overhanging)) == len(self.lines):  # R's names all differ
            remark = (
                "Read from the left, with an empty last cell that has no name. If the first cell "
                "is R's row name, every column is one out, so give that column a name"
            )
            self.remarks[remark] += self.lines


def _kind(cell: str) -> str:
    if not cell:
        return "empty"
    return "number" if NUMBER.fullmatch(cell) else "text"


def _has_row_name(line: str, separator: str) -> bool:
    """Tell R's row with a name and an empty last cell from a row with a trailing separator.

    R quotes empty text, and it quotes a row's name but none of its numbers.
    """
    if line.rstrip().endswith(f'{separator}""'):
        return True
    return bool(re.match(rf'"[^"]*".*{re.escape(separator)}-?\d', line))
