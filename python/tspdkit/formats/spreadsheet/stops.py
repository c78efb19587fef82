"""Turns a spreadsheet into stops."""

from pathlib import Path

from tspdkit.formats.options import ReadOptions
from tspdkit.formats.reorder import with_depot
from tspdkit.formats.source import Source
from tspdkit.formats.spreadsheet import matrix
from tspdkit.formats.spreadsheet.body import bare_table, titled_table
from tspdkit.formats.spreadsheet.columns import read_columns
from tspdkit.formats.spreadsheet.depot import find_depot
from tspdkit.formats.spreadsheet.entries import Matrix
from tspdkit.formats.spreadsheet.grid import read_grid
from tspdkit.formats.spreadsheet.header import PLACED, find_header, fit
from tspdkit.formats.spreadsheet.names import is_numbering
from tspdkit.formats.spreadsheet.pairs import find_listing
from tspdkit.formats.spreadsheet.places import read_places
from tspdkit.formats.spreadsheet.row import TITLE_ROWS, Row
from tspdkit.formats.spreadsheet.table import Namings, Table
from tspdkit.formats.spreadsheet.titles import Titles
from tspdkit.problems.clock import Clock, converted
from tspdkit.problems.stops import Stops


def read_instance(source: Source, reading: ReadOptions) -> Stops:
    titles = Titles(reading.columns)
    least = 1 if reading.truck_times else PLACED  # with a matrix, trucks need no coordinates

    def is_list(rows: list[Row]) -> bool:
        return find_listing(rows, titles.of_list) is not None

    def best_fit(rows: list[Row]) -> int:
        best = max((fit(row, titles) for row in rows[: TITLE_ROWS + 1]), default=0)
        return best if best >= least else is_list(rows)

    grid = read_grid(source, best_fit, reading.sheet, is_long=is_list)
    is_placed = find_header(grid.rows, titles) is not None
    if not (is_placed or titles.asked) and (own := matrix.own_times(grid, reading)):
        return _from_matrix(source, own, reading)
    at = find_header(grid.rows, titles, least)
    if at is None:
        return _from_table(bare_table(grid, titles, reading))
    return _from_table(titled_table(grid, at, titles, reading))


def _from_matrix(source: Source, own: Matrix, reading: ReadOptions) -> Stops:
    namings = [own.labels] if own.labels else []
    roads = _roads(len(own.times), namings, reading)
    unit = reading.time_unit or (roads or own).unit
    stops = Stops(
        name=source.name,
        distances=converted(own.times, own.unit, unit),
        truck_times=converted(roads.times, roads.unit, unit) if roads else None,
        labels=tuple(own.labels) if own.labels else None,
        clock=Clock(unit),
    )
    return with_depot(stops, find_depot(source, namings, reading.depot))


def _from_table(table: Table) -> Stops:
    places = read_places(table)  # first, since a row that is no stop at all shows best here
    firm, tentative = table.namings()
    namings = firm + tentative
    depot = find_depot(table.source, namings, table.reading.depot, table)
    # Beside a numbered matrix, a column such as `Order` is no reason to move its rows.
    worded = [names for names in tentative if not is_numbering(names)]
    roads = _roads(len(table.rows), firm + worded, table.reading)
    columns = read_columns(table, depot, roads, geographic=places.metric == "great-circle")
    stops = Stops(
        name=table.source.name,
        points=places.points,
        metric=places.metric,
        labels=tuple(namings[0]) if namings else None,
        **columns,
    )
    return with_depot(stops, depot)


def _roads(size: int, namings: Namings, reading: ReadOptions) -> Matrix | None:
    if reading.truck_times is None:
        return None
    source = Source(Path(reading.truck_times), reading.encoding)
    return matrix.road_times(source, size, namings, reading)
