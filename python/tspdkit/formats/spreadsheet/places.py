"""The coordinates in a table, and the rows that have none or unlikely ones."""

import re
from typing import NamedTuple

import numpy as np

from tspdkit.errors import spell
from tspdkit.formats.source import quoted
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.table import Table
from tspdkit.problems.stops import Floats, Metric

_COORDINATES = ("x", "y", "lat", "lon")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|totaal)\b")
# A stop this many degrees from the middle, and this many times further than is typical, is a stray.
_STRAY_DEGREES, _STRAY_RATIO = 5, 50


class Places(NamedTuple):
    points: Floats | None
    metric: Metric = "euclidean"


def read_places(table: Table) -> Places:
    if table.reading.truck_times and (lacking := _unplaced(table)):
        if len(lacking) < len(table.rows):
            line = table.rows[lacking[0]].line
            table.source.warn(f"line {line} has no coordinates, so only the road times are used")
        table = table.without(_COORDINATES)
    if not ("lat" in table and "lon" in table):
        if not ("x" in table and "y" in table):
            _refuse_totals(table, None)
            return Places(None)
        _refuse_unplaced(table)
        points = np.column_stack([table.numbers("x"), table.numbers("y")])
        _refuse_totals(table, points)
        _warn_of_degrees(table, points)
        return Places(points)
    _refuse_unplaced(table)
    longitudes = table.parse("lon", lambda cell: cells.angle(cell, "EW"))
    latitudes = table.parse("lat", lambda cell: cells.angle(cell, "NS"))
    points = np.column_stack([longitudes, latitudes])
    _refuse_totals(table, points)
    _check_degrees(table, "lon", points[:, 0], 360)
    _check_degrees(table, "lat", points[:, 1], 90)
    _warn_of_a_stray(table, points)
    return Places(points, "great-circle")


def _unplaced(table: Table) -> list[int]:
    written = zip(*map(table.cells, _COORDINATES), strict=True)
    return [index for index, row in enumerate(written) if all(cell == "" for cell in row)]


def _refuse_unplaced(table: Table) -> None:
    for index in _unplaced(table):
        first = quoted(cells.text(next(cell for cell in table.rows[index].cells if cell != "")))
        raise table.error(f"{first} has no coordinates; add them, or remove the row", index)


def _refuse_totals(table: Table, points: Floats | None) -> None:
    is_sum = points is None or (
        len(points) > 2 and np.isclose(points[-1], points[:-1].sum(axis=0), 1e-3).any()
    )
    if is_sum and any(_TOTAL.match(cells.folded(cell)) for cell in table.rows[-1].cells):
        raise table.error("is a row of totals, not a stop; remove it", -1)


def _check_degrees(table: Table, role: str, values: Floats, limit: int) -> None:
    for index in np.flatnonzero(np.abs(values) > limit).tolist():
        cause = f"{role} is {values[index]:g}, and must be within ±{limit} degrees"
        raise table.error(f"{cause}; are the columns swapped, or should they be x and y?", index)


def _warn_of_degrees(table: Table, points: Floats) -> None:
    """Places on the globe have many decimals, and lie close together and far from 0, 0."""
    east, north = np.abs(points).max(axis=0)
    is_fine = (np.abs(points * 100 - np.round(points * 100)) > 1e-6).any()
    spread, reach = np.ptp(points, axis=0).max(), max(east, north)
    is_remote = reach > (2 if is_fine else 20) * spread > 0 and (points % 1).any()
    if not (is_remote and 1 < reach <= 180 and min(east, north) <= 90):
        return
    lon, lat = (cells.text(table.title(role)) for role in ("yx" if north > 90 else "xy"))
    remedy = (
        spell("columns", {"lon": lon, "lat": lat}) if lon else "it the header lat,lon or lon,lat"
    )
    table.source.warn(
        f"x and y look like degrees, but count as plane units; if they are, give {remedy}"
    )


def _warn_of_a_stray(table: Table, points: Floats) -> None:
    """A failed look-up of an address leaves 0, 0, and a slip swaps a pair or drops a sign."""
    offsets = (points - points[0] + 180) % 360 - 180
    distances = np.hypot(*(offsets - np.median(offsets, axis=0)).T)
    if distances.max() > max(_STRAY_DEGREES, _STRAY_RATIO * np.median(distances)):
        (lon, lat), line = points[distances.argmax()], table.rows[distances.argmax()].line
        table.source.warn(f"line {line} is far from the other stops, at lat {lat:g}, lon {lon:g}")
