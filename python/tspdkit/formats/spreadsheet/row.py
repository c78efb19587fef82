"""A row of cells, and the limits on how many a file may have."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from tspdkit.errors import InputError
from tspdkit.formats.limits import MAX_CELLS, MAX_SPREADSHEET_STOPS
from tspdkit.formats.source import Source
from tspdkit.formats.spreadsheet.cells import Cell

TITLE_ROWS = 50  # the most that may come above the header
_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\u2060"
_WITHOUT_INVISIBLE = dict.fromkeys(map(ord, _INVISIBLE))


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]  # stripped, and without the empty ones at the end
    width: int = 0  # with those, as far as the file writes them out

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def is_remark(self) -> bool:
        """A line such as "# checked in May" or "sep=;". A stop called "#4" has numbers too."""
        return str(self.cells[0]).startswith(("#", "sep=")) and not any(
            any(map(str.isdigit, str(cell))) for cell in self.cells[1:]
        )


Fit = Callable[[list[Row]], int]  # how much a table's first rows are what the caller looks for


def row_of(line: int, cells: Iterable[Cell]) -> Row:
    kept = list(cells)
    width = len(kept)
    while kept and kept[-1] == "":
        kept.pop()
    return Row(line, kept, width)


def cleaned(cell: str) -> str:
    text = (cell if cell.isascii() else cell.translate(_WITHOUT_INVISIBLE)).strip()
    # Exports write ="007" to keep a spreadsheet from changing a value.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def all_cleaned(cells: list[str]) -> list[str]:
    """Most rows need less than `cleaned` does, which shows in a large matrix."""
    joined = "".join(cells)
    if any(sign in joined for sign in ('"', *_INVISIBLE)):
        return list(map(cleaned, cells))
    return list(map(str.strip, cells))


def bounded(source: Source, rows: Iterable[Row], is_long: Fit) -> list[Row]:
    """All the rows. A table that `is_long` has more than one for each stop."""
    kept, cells = [], 0
    for row in rows:
        kept.append(row)
        if len(kept) == MAX_SPREADSHEET_STOPS + TITLE_ROWS + 2 and not is_long(kept):
            raise too_many_stops(source)
        if (cells := cells + len(row.cells)) > MAX_CELLS:
            raise too_many_cells(source)
    if not kept:
        raise source.error("is empty")
    return kept


def too_many_stops(source: Source) -> InputError:
    return source.error(f"has more than a spreadsheet's limit of {MAX_SPREADSHEET_STOPS:,} stops")


def too_many_cells(source: Source) -> InputError:
    return source.error(f"has more than the limit of {MAX_CELLS:,} cells")
