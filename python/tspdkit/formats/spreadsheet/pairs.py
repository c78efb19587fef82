"""Travel times as a list, with a row for each pair of stops."""

import math
import re
from typing import NamedTuple

import numpy as np

from tspdkit.errors import spell
from tspdkit.formats.limits import MAX_MATRIX_NODES
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import quoted
from tspdkit.formats.spreadsheet import cells, titles
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.entries import Entries, Matrix, is_entry
from tspdkit.formats.spreadsheet.grid import Grid
from tspdkit.formats.spreadsheet.row import TITLE_ROWS, Row
from tspdkit.problems.stops import Floats

_END = r"(stop|node|location|place|city|point|site)?(id|name|index|no)?"
_TITLES = {
    "from": re.compile(rf"(from|origin|orig|source|src|start|von|van|input|i){_END}"),
    "to": re.compile(rf"(to|destination|dest|target|dst|end|nach|naar|j){_END}"),
    "time": re.compile(
        r"(total|travel|driving|drive|truck|road)*(time|duration)|(fahr)?zeit|dauer"
    ),
}
_DISTANCE = re.compile(
    r"(total|road)?(dist(ance)?|length|cost|weight|value)|km|m(iles|etres|eters)"
)


class Listing(NamedTuple):
    header: Row | None
    origin: int
    destination: int
    time: int


def find_listing(rows: list[Row], asked: dict[str, str]) -> Listing | None:
    """The header of a list, with the columns that are `asked` for or have the usual titles."""
    for row in rows[: TITLE_ROWS + 1]:
        if not 3 <= len(row.cells) <= TITLE_ROWS:
            continue
        origin, destination, time = (_column(row, role, asked) for role in titles.LIST_ROLES)
        if origin is None or destination is None:
            continue
        if time is None and "time" not in asked:
            time = _other_measure(row, {origin, destination})
        if time is not None:
            return Listing(row, origin, destination, time)
    return None


def bare_listing(rows: list[Row]) -> Listing | None:
    """A list without a header shows in two names and a number on each line."""
    opening = rows[:TITLE_ROWS]
    is_list = all(len(row.cells) == 3 and is_entry(row.cells[2]) for row in opening)
    has_names = all(not all(is_entry(row.at(side)) for row in opening) for side in (0, 1))
    return Listing(None, 0, 1, 2) if is_list and has_names else None


def read_listing(grid: Grid, listing: Listing, reading: ReadOptions) -> Matrix:
    """The stops come in the order of their first mention. A pair listed one way holds both ways."""
    header = listing.header or Row(0, [])
    rows = [row for row in grid.rows if row.line > header.line and row.cells != header.cells]
    if not rows:
        raise grid.source.error("has a header and no times", header.line)
    labels, origins, destinations = _ends(grid, rows, listing)
    column = [row.at(listing.time) for row in rows]
    title = header.at(listing.time)
    entries = Entries(grid, reading, [column], titles.time_unit(title))
    listed = entries.read(column)
    if listed is None:
        listed = np.array([_time(grid, entries, row, listing.time) for row in rows])
    listed[np.isnan(listed)] = math.inf
    times = np.full((len(labels), len(labels)), math.nan)
    times[origins, destinations] = listed
    clashes = (times[origins, destinations] != listed) & np.not_equal(origins, destinations)
    for index in np.flatnonzero(clashes).tolist():
        pair = f"{quoted(labels[origins[index]])} to {quoted(labels[destinations[index]])}"
        raise grid.source.error(f"{pair} is listed again, with another time", rows[index].line)
    if reading.truck_times and _DISTANCE.fullmatch(_word(title)) and not entries.unit:
        remedy = spell("columns", {"time": "TITLE"})
        grid.source.warn(f"{quoted(title)} counts as the time; {remedy} names another column")
    both_ways: Floats = np.where(np.isnan(times), times.T, times)
    return Matrix(both_ways, entries.unit, labels)


def _ends(grid: Grid, rows: list[Row], listing: Listing) -> tuple[list[str], list[int], list[int]]:
    labels: list[str] = []
    by_key: dict[str, int] = {}
    by_cell: dict[Cell, int] = {}  # most cells repeat, and folding them is slow

    def node(row: Row, column: int) -> int:
        if (cell := row.at(column)) not in by_cell:
            if cell == "" or len(labels) > MAX_MATRIX_NODES:
                limit = f"a matrix may have at most {MAX_MATRIX_NODES:,} stops"
                raise grid.source.error(limit if cell else "needs both of its stops", row.line)
            by_cell[cell] = by_key.setdefault(cells.text(cell).casefold(), len(labels))
            if by_cell[cell] == len(labels):
                labels.append(cells.text(cell))
        return by_cell[cell]

    width = len(listing.header.cells) if listing.header else 3
    grid.refuse_long_rows(rows, width)
    ends = [(node(row, listing.origin), node(row, listing.destination)) for row in rows]
    return labels, [origin for origin, _ in ends], [destination for _, destination in ends]


def _time(grid: Grid, entries: Entries, row: Row, column: int) -> float:
    try:
        return entries.time(row.at(column))
    except cells.CellError as error:
        raise grid.source.error(f"the time {error}", row.line) from None


def _column(row: Row, role: str, asked: dict[str, str]) -> int | None:
    for column, cell in enumerate(row.cells):
        if titles.is_called(cell, asked[role]) if role in asked else _has_role(cell, role):
            return column
    return None


def _has_role(title: Cell, role: str) -> bool:
    if not isinstance(title, str) or not title[:1].isalpha():
        return False
    has_unit = role == "time" and titles.time_unit(title) is not None
    return has_unit or _TITLES[role].fullmatch(_word(title)) is not None


def _other_measure(row: Row, ends: set[int]) -> int | None:
    rest = [column for column, cell in enumerate(row.cells) if column not in ends and cell != ""]
    distances = [column for column in rest if _DISTANCE.fullmatch(_word(row.cells[column]))]
    if distances:
        return distances[0]
    return rest[0] if len(rest) == 1 and not titles.known_meaning(row.cells[rest[0]]) else None


def _word(title: Cell) -> str:
    return re.sub(
        r"(?<=dist)km$|(?<=distance)(km|miles|meters|metres)$", "", titles.without_unit(title)
    )
