"""A square table of travel times, with or without the stops' names along its sides."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tspdkit.formats.limits import MAX_MATRIX_NODES
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.grid import Cell, Grid, Row, read_grid
from tspdkit.formats.spreadsheet.table import Namings, choose_mark
from tspdkit.problems import Stops
from tspdkit.problems.stops import Floats


class Square(NamedTuple):
    header: Row | None  # the names of the columns alone
    names: list[Cell] | None  # of the rows
    rows: list[Row]  # the times alone


def road_times(source: Source, size: int, namings: Namings, reading: ReadOptions) -> Floats:
    """The matrix in the order of the stops. Each row is an origin."""
    if size > MAX_MATRIX_NODES:
        raise source.error(f"a matrix may have at most {MAX_MATRIX_NODES:,} stops, not {size:,}")
    grid = read_grid(source, lambda rows: any(len(row.cells) >= max(size, 2) for row in rows[1:]))
    if (square := _square(grid, size)) is None:
        found = f"{len(grid.rows)} rows of up to {max(len(row.cells) for row in grid.rows)} cells"
        raise source.error(f"needs a row and a column for each of {size} stops, and has {found}")
    across = _order(source, square.header.cells, namings) if square.header else None
    differs = square.names and not (square.header and square.header.cells == square.names)
    down = _order(source, square.names or [], namings) if differs else across
    return _times(grid, square, reading, down or list(range(size)), across)


def as_instance(grid: Grid, reading: ReadOptions) -> Stops | None:
    """The stops of a file that is only a matrix, which shows in its empty or zero diagonal."""
    count = len(grid.rows)
    for size in range(count, max(count - 2, 2), -1):
        square = _square(grid, size)
        if square is None or not all(_is_nil(row.at(i)) for i, row in enumerate(square.rows)):
            continue
        if size > MAX_MATRIX_NODES:
            raise grid.source.error(f"a matrix may have at most {MAX_MATRIX_NODES:,} stops")
        across = [cells.text(name) for name in square.header.cells] if square.header else None
        names = [cells.text(name) for name in square.names] if square.names else across
        if across not in (None, names):
            raise grid.source.error("its rows and its columns must have the same names, in order")
        times = _times(grid, square, reading, list(range(size)), None)
        labels = tuple(names) if names else None
        return Stops(name=grid.source.name, distances=times, labels=labels)
    return None


def _square(grid: Grid, size: int) -> Square | None:
    """The last `size` rows, if they are as wide as `size` times with or without a name."""
    above, rows = grid.rows[:-size], grid.rows[-size:]
    width = max(len(row.cells) for row in rows)
    if len(rows) != size or width not in (size, size + 1):
        return None
    header = None
    if above and len(above[-1].cells) >= size:
        if len(above[-1].cells) > size + 1 or any(len(row.cells) >= size > 1 for row in above[:-1]):
            return None
        header = Row(above[-1].line, above[-1].cells[-size:])
    if width == size:
        # A lone empty corner belongs to a smaller matrix that has names.
        is_corner = size > 1 and rows[0].at(0) == "" and rows[1].at(1) != ""
        return None if is_corner else Square(header, None, rows)
    return Square(header, [row.at(0) for row in rows], [Row(n, row[1:]) for n, row in rows])


def _order(source: Source, names: Sequence[Cell], namings: Namings) -> list[int]:
    """The stop that each name stands for. Numbers that are no stops' ids count the rows."""
    size, written = len(names), [cells.text(name).casefold() for name in names]
    known = [[name.casefold() for name in naming] for naming in namings]
    counting = [[str(node + base) for node in range(size)] for base in (0, 1)]
    for candidates in (*known, *counting):
        if sorted(written) != sorted(candidates):
            continue
        if known and candidates not in known:
            source.warn("its numbers are no stops' names, so they were taken to count the stops")
        if written == candidates:
            return list(range(size))
        if len(set(written)) == size:
            position = {name: node for node, name in enumerate(candidates)}
            return [position[name] for name in written]
    every = {name for naming in known for name in naming}
    if strangers := [name for name, key in zip(names, written, strict=True) if key not in every]:
        raise source.error(
            f"has {quoted(cells.text(strangers[0]))} where a stop's name belongs, and no stop is "
            f"called that; it needs a row and a column for each of {size} stops"
        )
    raise source.error("must name each stop once, so two stops cannot share a name")


def _times(
    grid: Grid, square: Square, reading: ReadOptions, down: list[int], across: list[int] | None
) -> Floats:
    mark = choose_mark(grid, reading, [cell for row in square.rows for cell in row.cells])
    across = across or down
    times = np.zeros((len(down), len(down)))
    for origin, row in zip(down, square.rows, strict=True):
        for column, destination in enumerate(across):
            try:
                if origin != destination:
                    times[origin, destination] = _time(row.at(column), mark)
            except cells.CellError as error:
                raise grid.source.error(f"time {column + 1} {error}", row.line) from None
    written = times[np.ix_(down, across)]
    if len(times) > 2 and np.triu(written).any() != np.tril(written).any():
        raise grid.source.error("has only zeros on one side of its diagonal; fill in both ways")
    return times


def _time(cell: Cell, mark: str | None) -> float:
    if (value := cells.number(cell, mark)) < 0:
        raise cells.CellError(f"is {value:g}, and must not be negative")
    return value


def _is_nil(cell: Cell) -> bool:
    return cell in ("", "-") or cells.is_zero(cell)
