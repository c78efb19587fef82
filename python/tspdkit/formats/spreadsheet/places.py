"""The coordinates in a table, and the rows that have none or unlikely ones."""

import re
from typing import Any

import numpy as np

from tspdkit.formats.source import quoted
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.table import Table
from tspdkit.problems.stops import Floats

_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|totaal)\b")
# A stop this many degrees from the middle, and this many times further than is typical, is a stray.
_STRAY_DEGREES, _STRAY_RATIO = 5, 50


def read_places(table: Table) -> dict[str, Any]:
    """The fields of `Stops` that say where they are."""
    if not ("lat" in table and "lon" in table):
        _refuse_unplaced(table, "x", "y")
        points = np.column_stack([table.numbers("x"), table.numbers("y")])
        _refuse_totals(table, points)
        return {"points": points}
    _refuse_unplaced(table, "lon", "lat")
    longitudes = table.parse("lon", lambda cell: cells.angle(cell, "EW"))
    latitudes = table.parse("lat", lambda cell: cells.angle(cell, "NS"))
    points = np.column_stack([longitudes, latitudes])
    _refuse_totals(table, points)
    _check_degrees(table, "lon", points[:, 0], 360)
    _check_degrees(table, "lat", points[:, 1], 90)
    _warn_of_a_stray(table, points)
    return {"points": points, "metric": "great-circle"}


def _refuse_unplaced(table: Table, *roles: str) -> None:
    for index, row in enumerate(table.rows):
        if all(table.cell(role, index) == "" for role in roles):
            first = quoted(cells.text(next(cell for cell in row.cells if cell != "")))
            raise table.error(f"{first} has no coordinates; add them, or remove the row", index)


def _refuse_totals(table: Table, points: Floats) -> None:
    is_sum = len(points) > 2 and np.isclose(points[-1], points[:-1].sum(axis=0), 1e-3).any()
    if is_sum and any(_TOTAL.match(cells.folded(cell)) for cell in table.rows[-1].cells):
        raise table.error("is a row of totals, not a stop; remove it", -1)


def _check_degrees(table: Table, role: str, values: Floats, limit: int) -> None:
    for index in np.flatnonzero(np.abs(values) > limit).tolist():
        cause = f"{role} is {values[index]:g}, and must be within ±{limit} degrees"
        raise table.error(f"{cause}; are the columns swapped, or should they be x and y?", index)


def _warn_of_a_stray(table: Table, points: Floats) -> None:
    """A failed look-up of an address leaves 0, 0, and a slip swaps a pair or drops a sign."""
    offsets = (points - points[0] + 180) % 360 - 180
    distances = np.hypot(*(offsets - np.median(offsets, axis=0)).T)
    if distances.max() > max(_STRAY_DEGREES, _STRAY_RATIO * np.median(distances)):
        (lon, lat), line = points[distances.argmax()], table.rows[distances.argmax()].line
        table.source.warn(f"line {line} is far from the other stops, at lat {lat:g}, lon {lon:g}")
