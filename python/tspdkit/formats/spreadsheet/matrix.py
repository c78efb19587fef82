"""A file of travel times, beside the stops or in their place."""

import math
from dataclasses import replace

import numpy as np

from tspdkit.formats.limits import MAX_MATRIX_NODES
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet import cells, names
from tspdkit.formats.spreadsheet.aligned import split_at_gaps
from tspdkit.formats.spreadsheet.entries import Matrix
from tspdkit.formats.spreadsheet.grid import Grid, read_grid
from tspdkit.formats.spreadsheet.header import find_header
from tspdkit.formats.spreadsheet.pairs import bare_listing, find_listing, read_listing
from tspdkit.formats.spreadsheet.row import Row
from tspdkit.formats.spreadsheet.square import find_square, own_square, read_square
from tspdkit.formats.spreadsheet.table import Namings
from tspdkit.formats.spreadsheet.titles import Titles
from tspdkit.problems.gaps import missing_roads

_PLAINLY_HUGE = 1e9


def road_times(source: Source, size: int, namings: Namings, reading: ReadOptions) -> Matrix:
    """The matrix in the order of the stops. Each row is an origin."""
    _check_size(source, size)
    asked = Titles(reading.columns).of_list

    def fit(rows: list[Row]) -> int:
        if find_listing(rows, asked):
            return 2
        is_wide = any(len(row.cells) >= max(size, 2) for row in rows[1:])
        return is_wide and find_header(rows[:3], Titles(None)) is None

    grid = _tidied(read_grid(source, fit, is_long=lambda rows: fit(rows) == 2))
    if listing := find_listing(grid.rows, asked) or bare_listing(grid.rows):
        listed = read_listing(grid, listing, reading)
        return _in_order(source, _among_stops(source, listed, namings), namings, size)
    if (square := find_square(grid.rows, size)) is None:
        if (own := _own_matrix(grid, reading)) and len(own.labels or ()) > size:
            return _in_order(source, _among_stops(source, own, namings), namings, size)
        found = f"{len(grid.rows)} rows of up to {max(len(row.cells) for row in grid.rows)} cells"
        raise source.error(
            f"needs a row and a column for each of {size} stops, or the titles from, to and time, "
            f"and has {found}"
        )
    columns = list(range(size))
    down = (
        names.match(source, square.down or square.across or [], namings, size)
        if (square.down or square.across)
        else columns
    )
    if square.across and square.down and square.across != square.down:
        row_of = np.argsort(down).tolist()
        columns = [row_of[node] for node in names.match(source, square.across, namings, size)]
    return _moved(source, read_square(grid, square, reading, columns), down)


def own_times(grid: Grid, reading: ReadOptions) -> Matrix | None:
    """The matrix of a file that holds nothing else."""
    grid = _tidied(grid)
    if listing := find_listing(grid.rows, Titles(reading.columns).of_list) or bare_listing(
        grid.rows
    ):
        matrix: Matrix | None = read_listing(grid, listing, reading)
    else:
        matrix = _own_matrix(grid, reading)
    return matrix and _with_gaps(grid.source, matrix)


def _own_matrix(grid: Grid, reading: ReadOptions) -> Matrix | None:
    if (square := own_square(grid.rows)) is None:
        return None
    _check_size(grid.source, len(square.rows))
    columns: list[int] | None = list(range(len(square.rows)))
    if square.across and square.down:
        columns = names.decorated(square.across, square.down)
    if columns is None:
        raise grid.source.error("its rows and its columns must have the same names")
    return read_square(grid, square, reading, columns)._replace(labels=square.down or square.across)


def _check_size(source: Source, size: int) -> None:
    if size > MAX_MATRIX_NODES:
        raise source.error(f"a matrix may have at most {MAX_MATRIX_NODES:,} stops, not {size:,}")


def _tidied(grid: Grid) -> Grid:
    """Without remarks and a sheet's empty margin, and with names that hold spaces in one piece."""
    rows = [row for row in grid.rows if not row.is_remark()] or grid.rows
    if grid.separator == " " and not all(cells.is_number(row.at(1), math.inf) for row in rows[1:]):
        gapped = split_at_gaps(grid.source, rows)
        rows = gapped if gapped and len(gapped[-1].cells) > 2 else rows
    if grid.separator is None:
        margin = min(next(at for at, cell in enumerate(row.cells) if cell != "") for row in rows)
        rows = [Row(row.line, row.cells[margin:]) for row in rows] if margin else rows
    return replace(grid, rows=rows)


def _among_stops(source: Source, matrix: Matrix, namings: Namings) -> Matrix:
    """Without the places that are not among today's stops, if all of those are there."""
    labels = matrix.labels or []
    for naming in namings:
        wanted = set(map(cells.folded, naming))
        kept = [index for index, label in enumerate(labels) if cells.folded(label) in wanted]
        if len(naming) == len(kept) < len(labels):
            other = next(label for label in labels if cells.folded(label) not in wanted)
            count = len(labels) - len(kept)
            source.warn(f"{count} of its places, such as {quoted(other)}, are not among the stops")
            return Matrix(matrix.times[np.ix_(kept, kept)], matrix.unit, [labels[i] for i in kept])
    return matrix


def _in_order(source: Source, matrix: Matrix, namings: Namings, size: int) -> Matrix:
    return _moved(source, matrix, names.match(source, matrix.labels or [], namings, size))


def _moved(source: Source, matrix: Matrix, nodes: list[int]) -> Matrix:
    order = np.argsort(nodes)
    times = matrix.times if nodes == sorted(nodes) else matrix.times[np.ix_(order, order)]
    return _with_gaps(source, Matrix(times, matrix.unit))


def _with_gaps(source: Source, matrix: Matrix) -> Matrix:
    """With inf wherever there is no road."""
    times = matrix.times
    times[np.isnan(times)] = math.inf
    np.fill_diagonal(times, 0)
    missing = missing_roads(times)
    if (least := times.min(initial=math.inf, where=missing)) < _PLAINLY_HUGE:
        source.warn(f"{least:.0f} is far above its other times, so it counts as no road")
    times[missing] = math.inf
    return matrix
