"""Turns a table into stops."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tspdkit.formats.limits import MAX_SPREADSHEET_STOPS
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.reorder import with_depot
from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet import cells, matrix
from tspdkit.formats.spreadsheet.depot import find_depot
from tspdkit.formats.spreadsheet.grid import Grid, Row, read_grid, too_many_stops
from tspdkit.formats.spreadsheet.header import columns_of, find_header, name_columns, why_no_header
from tspdkit.formats.spreadsheet.places import read_places
from tspdkit.formats.spreadsheet.table import Table
from tspdkit.problems.stops import Floats, Stops


def read_instance(source: Source, reading: ReadOptions) -> Stops:
    grid = read_grid(source, lambda rows: find_header(rows) is not None, reading.sheet)
    header = find_header(grid.rows)
    if header is None and (stops := matrix.as_instance(grid, reading)):
        namings = [list(stops.labels)] if stops.labels else []
        depot = find_depot(source, namings, reading.depot)
    else:
        table = _bare_table(grid, reading) if header is None else _table(grid, header, reading)
        places = read_places(table)  # first, since a row that is no stop at all shows best here
        namings = [names for names in table.namings if any(names)]
        depot = find_depot(source, namings, reading.depot, table)
        stops = Stops(
            name=source.name,
            labels=tuple(namings[0]) if namings else None,
            flyable=_flyable(table, depot),
            demand=_demand(table, depot),
            windows=_windows(table, depot),
            **places,
        )
    if reading.truck_times is not None:
        second = Source(Path(reading.truck_times), reading.encoding)
        stops = replace(stops, truck_times=matrix.road_times(second, stops.size, namings, reading))
    return with_depot(stops, depot)


def _table(grid: Grid, at: int, reading: ReadOptions) -> Table:
    header = grid.rows[at]
    rows = [row for row in grid.rows[at + 1 :] if row.cells != header.cells and not _is_remark(row)]
    if not rows:
        raise grid.source.error("has a header and no stops", header.line)
    if grid.separator == " " and header.cells[0] == "#" and len(rows[0].cells) < len(header.cells):
        header = Row(header.line, header.cells[1:])  # as numpy.savetxt writes it
    # In a workbook a note beside the table cannot have pushed the other cells along.
    _check_rows(grid, rows, len(header.cells) if grid.separator else math.inf)
    return Table(grid, rows, columns_of(grid.source, header), reading, name_columns(header))


def _bare_table(grid: Grid, reading: ReadOptions) -> Table:
    """Without a header, two columns are x and y, and four are those of Zhang et al."""
    rows = [row for row in grid.rows if not _is_remark(row)] or grid.rows
    line, first = rows[0]
    if not any(map(cells.is_number, first)):
        raise why_no_header(grid.source, rows)
    if len(first) == 2:
        grid.source.warn("has no header, so its columns were read as x and y")
    elif len(first) != 4 or not cells.is_zero(first[2]):  # Zhang's depot opens at time 0
        cause = f"has {len(first)} columns and no header; add one, such as x,y or lat,lon"
        raise grid.source.error(cause, line)
    _check_rows(grid, rows, len(first))
    for row in rows:
        if len(row.cells) < len(first):
            raise grid.source.error(f"has {len(row.cells)} of {len(first)} cells", row.line)
    roles = ("x", "y", "open", "close")[: len(first)]
    return Table(grid, rows, {role: column for column, role in enumerate(roles)}, reading)


def _is_remark(row: Row) -> bool:
    """A line such as "# checked in May" or "sep=;". A stop called "#4" has coordinates too."""
    return str(row.cells[0]).startswith(("#", "sep=")) and not any(
        any(map(str.isdigit, str(cell))) for cell in row.cells[1:]
    )


def _check_rows(grid: Grid, rows: list[Row], width: float) -> None:
    if len(rows) > MAX_SPREADSHEET_STOPS:
        raise too_many_stops(grid.source)
    for row in rows:
        if len(row.cells) > width:
            raise grid.source.error(
                f"has {len(row.cells)} cells, and the table has {width} columns; "
                f"a name or a number that contains {grid.separator!r} must be in quotes",
                row.line,
            )


def _flyable(table: Table, depot: int) -> Any:
    role = next((role for role in ("drone", "truck only") if role in table), None)
    if role is None:
        return None
    answers = table.parse(role, cells.answer)
    given = {answer for node, answer in enumerate(answers) if node != depot} - {None}
    if not given:
        return None
    # Where only the exceptions are filled in, an empty cell is the opposite answer.
    for node, answer in enumerate(answers):
        if answer is None and node != depot and len(given) == 2:
            raise table.error(f"{role} is empty, and must be yes or no", node)
    said_yes = np.array([False in given if answer is None else answer for answer in answers])
    return said_yes if role == "drone" else ~said_yes


def _demand(table: Table, depot: int) -> Floats | None:
    if "demand" not in table:
        return None
    demand = table.numbers("demand", empty=math.nan)
    for node, value in enumerate(demand):
        if value < 0:
            raise table.error(f"demand is {value:g}, and must not be negative", node)
        if math.isnan(value) and node != depot:
            raise table.error("demand is empty; if this stop is the depot, mark or name it", node)
    if demand[depot] > 0:
        cause = f"the depot is on line {table.rows[depot].line}, so the demand there is left out"
        table.source.warn(f"{cause}; if another stop is the depot, mark or name it")
    return np.nan_to_num(demand)


def _windows(table: Table, depot: int) -> Floats | None:
    written = [cell for role in ("open", "close") for cell in table.cells(role) if cell != ""]
    if not written:
        return None
    for role in ("open", "close"):
        table.parse(role, _refuse_bare_clock)
    by_clock = any(cells.clock(cell) is not None for cell in written)
    opens, closes = (
        np.array(_hours(table, role, empty) if by_clock else table.numbers(role, empty))
        for role, empty in (("open", math.nan), ("close", math.inf))
    )
    for node in np.flatnonzero((closes < np.nan_to_num(opens)) | (opens < 0)).tolist():
        raise table.error("a window must open at 0 or later, and close no earlier", node)
    start = 0.0
    if by_clock:
        start = min(opens[np.isfinite(opens)], default=0.0)
        start = start if math.isnan(opens[depot]) else opens[depot]
        hours, minutes = divmod(round(start * 60), 60)
        table.source.warn(f"times are hours after {hours}:{minutes:02}, so speeds are per hour")
    return np.maximum(np.column_stack([np.nan_to_num(opens), closes]) - start, 0)


def _refuse_bare_clock(cell: Any) -> None:
    if isinstance(cell, str) and re.fullmatch(r"0\d[0-5]\d", cell):
        raise cells.CellError(f"is {quoted(cell)}; write a time of day as {cell[:2]}:{cell[2:]}")


def _hours(table: Table, role: str, empty: float) -> list[float]:
    def meaning(cell: Any) -> float:
        if (hours := empty if cell == "" else cells.clock(cell)) is None:
            raise cells.CellError(f"is {quoted(cell)}, among times of day such as 14:30")
        return hours

    return table.parse(role, meaning)
