"""Travel times as a square table or a triangle, with or without names along its sides."""

import math
from typing import NamedTuple

import numpy as np

from tspdkit.formats.options import ReadOptions
from tspdkit.formats.spreadsheet import cells, titles
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.entries import Entries, Matrix, is_blank, is_entry
from tspdkit.formats.spreadsheet.grid import Grid
from tspdkit.formats.spreadsheet.names import decorated
from tspdkit.formats.spreadsheet.row import Row


class Square(NamedTuple):
    across: list[str] | None  # the names of the columns
    down: list[str] | None
    rows: list[Row]  # the times alone
    corner: Cell = ""


def find_square(rows: list[Row], size: int) -> Square | None:
    """The last rows, if they hold `size` times each, or a triangle of them."""
    return _whole(rows, size) or _bare_triangle(rows, size)


def own_square(rows: list[Row]) -> Square | None:
    """The square of a file that is nothing else, which shows in its names or on its diagonal."""
    for size in range(len(rows), max(len(rows) - 4, 2), -1):
        square = _whole(rows, size)
        if square and (_has_diagonal(square) or _has_same_names(square) or _is_symmetric(square)):
            return square
    return _bare_triangle(rows, len(rows) + 1) if len(rows) > 2 else None


def read_square(grid: Grid, square: Square, reading: ReadOptions, columns: list[int]) -> Matrix:
    """The times in the order of the rows. `columns` holds the row that each column stands for."""
    size = len(square.rows)
    entries = Entries(
        grid, reading, (r.cells for r in square.rows), titles.time_unit(square.corner)
    )
    written = np.full((size, size), math.nan)
    for origin, row in enumerate(square.rows):
        times = entries.read(row.cells)
        if times is None:
            times = np.array(_one_by_one(grid, entries, row, columns.index(origin)))
        written[origin, : len(times)] = times
    times = written if columns == sorted(columns) else written[:, np.argsort(columns)]
    np.fill_diagonal(times, 0)
    if size > 1 and (half := _filled_half(grid, times)) is not None:
        times = np.where(half, times, times.T)
    else:
        _refuse_cut_rows(grid, square, columns)
    return Matrix(times, entries.unit)


def _whole(every: list[Row], size: int) -> Square | None:
    above, rows = every[:-size], every[-size:]
    if len(rows) != size:
        return None
    header = above[-1] if above and len(above[-1].cells) >= size else None
    if header and size > 1 and any(len(row.cells) >= size for row in above[:-1]):
        return None
    width = max(len(row.cells) for row in rows)
    if width > size + 1 or (header and len(header.cells) > size + 1):
        return None
    across = [cells.text(cell) for cell in header.cells[-size:]] if header else None
    firsts = [cells.text(row.at(0)) for row in rows]
    if width == size + 1 or firsts == across or not all(is_entry(row.at(0)) for row in rows):
        if width < size or (width == size and not header and rows[0].at(0) == ""):
            return None
        has_corner = header is not None and len(header.cells) > size
        corner = (header.cells[0] if header and has_corner else "") or _caption(above, header)
        named = [Row(row.line, row.cells[1:], max(row.width - 1, 0)) for row in rows]
        if width == size and not header and not _is_staircase(named):
            return None
        return Square(across, firsts, _upright(named), corner)
    # A lone empty corner belongs to a smaller matrix that has names.
    is_corner = size > 1 and rows[0].at(0) == "" and _repeats_as_names(rows)
    if is_corner or width < size:
        return None
    return Square(across, None, _upright(rows), _caption(above, header))


def _repeats_as_names(rows: list[Row]) -> bool:
    return not is_blank(rows[1].at(1)) and rows[0].cells[1:] == [row.at(0) for row in rows[1:]]


def _caption(above: list[Row], header: Row | None) -> Cell:
    return next((row.cells[0] for row in above if row is not header and len(row.cells) == 1), "")


def _bare_triangle(rows: list[Row], size: int) -> Square | None:
    """A triangle without names or a diagonal, which lacks its empty row."""
    if len(rows) != size - 1 or size < 3 or not all(is_entry(row.at(0)) for row in rows):
        return None
    lengths = [sum(cell != "" for cell in row.cells) for row in rows]
    if max(len(row.cells) for row in rows) > size:
        return None
    if lengths == list(range(1, size)) and not cells.is_zero(rows[0].cells[-1]):
        return Square(None, None, [Row(rows[0].line, []), *rows])
    if lengths == list(range(size - 1, 0, -1)) and not cells.is_zero(rows[-1].cells[-1]):
        return Square(None, None, _upright([*rows, Row(rows[-1].line, [])]))
    return None


def _is_staircase(rows: list[Row]) -> bool:
    return set(np.diff([len(row.cells) for row in rows]).tolist()) in ({1}, {-1})


def _upright(rows: list[Row]) -> list[Row]:
    """An upper triangle that was written from the left margin, moved under its columns."""
    if len(rows) < 3 or not _is_staircase(rows) or len(rows[0].cells) < len(rows[1].cells):
        return rows
    if any(row.width > len(row.cells) for row in rows):
        return rows  # its empty cells are written out, so it stands where it is meant to
    return [Row(row.line, [*[""] * (len(rows) - len(row.cells)), *row.cells]) for row in rows]


def _has_diagonal(square: Square) -> bool:
    diagonal = [row.at(index) for index, row in enumerate(square.rows)]
    if not all(is_entry(row.at(0)) and is_entry(row.at(1)) for row in square.rows):
        return False
    is_nil = all(is_blank(cell) or cells.is_zero(cell) for cell in diagonal)
    return is_nil or (len(set(diagonal)) == 1 and is_entry(diagonal[0]))


def _is_symmetric(square: Square) -> bool:
    corner = [
        [row.at(column) for column in range(len(square.rows[:10]))] for row in square.rows[:10]
    ]
    is_filled = all(is_entry(cell) for row in corner for cell in row)
    return is_filled and corner == [list(column) for column in zip(*corner, strict=True)]


def _has_same_names(square: Square) -> bool:
    return bool(square.across and square.down and decorated(square.across, square.down))


def _one_by_one(grid: Grid, entries: Entries, row: Row, diagonal: int) -> list[float]:
    times = []
    for column, cell in enumerate(row.cells):
        try:
            times.append(0.0 if column == diagonal else entries.time(cell))
        except cells.CellError as error:
            raise grid.source.error(f"time {column + 1} {error}", row.line) from None
    return times


def _filled_half(grid: Grid, times: np.ndarray) -> np.ndarray | None:
    """The side of the diagonal that holds the times, if the other is left empty or zero."""
    lower = np.tri(len(times), k=-1, dtype=np.bool_)
    empty, stated = np.isnan(times), times > 0
    for half, other in ((lower, lower.T), (lower.T, lower)):
        if not stated.any(where=other) and stated.any(where=half):
            if empty.all(where=other):
                return half
            if len(times) > 2:
                grid.source.warn("has only zeros on one side, so the other holds both ways")
                return half
    return None


def _refuse_cut_rows(grid: Grid, square: Square, columns: list[int]) -> None:
    """A row that ends early may have lost any of its cells, unlike one with empty cells."""
    size = len(square.rows)
    for origin, row in enumerate(square.rows if grid.separator else ()):
        width = max(row.width, len(row.cells))
        if width < size and not (width == size - 1 and columns[-1] == origin):
            cause = f"has {width} of {size} times; where there is no road, write inf"
            raise grid.source.error(cause, row.line)
