"""Finds the header, and what each of its columns holds."""

import re

from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet.cells import folded
from tspdkit.formats.spreadsheet.grid import TITLE_ROWS, Cell, Row

_SYNONYMS = {
    "x": "x xcoord xcoor xcoordinate coordx posx xpos easting",
    "y": "y ycoord ycoor ycoordinate coordy posy ypos northing",
    "lat": "lat latitude latitud latitudine breite breitengrad breedtegraad gpslat gpslatitude",
    "lon": "lon lng long longitude longitud longitudine lange laenge langengrad lengtegraad "
    "gpslon gpslng gpslongitude",
    # Several of these may be present, and the earliest in this list names the stops.
    "name": "name stopname customername locationname naam nom nombre label customer client stop "
    "location place site address id stopid customerid node",
    "demand": "demand demands load quantity qty",
    "drone": "drone droneok droneallowed droneeligible bydrone flyable",
    "truck only": "truckonly nodrone nofly",
    "open": "open opens opening opentime earliest ready readytime twstart windowstart twopen",
    "close": "close closes closing closetime latest due duetime duedate twend windowend twclose",
    "depot": "depot isdepot",
    "type": "type kind role stoptype",
}
_WORDS = [(word, role) for role, words in _SYNONYMS.items() for word in words.split()]
_MEANINGS = {word: (role, rank) for rank, (word, role) in enumerate(_WORDS)}
_PAIRS = ({"x", "y"}, {"lat", "lon"})


def find_header(rows: list[Row]) -> int | None:
    """The index of the first row that names a pair of coordinates."""
    for index, row in enumerate(rows[: TITLE_ROWS + 1]):
        roles = {meaning[0] for cell in row.cells if (meaning := _meaning(cell))}
        if any(pair <= roles for pair in _PAIRS):
            return index
    return None


def columns_of(source: Source, header: Row) -> dict[str, int]:
    """Each role's column."""
    known = [(meaning, i) for i, cell in enumerate(header.cells) if (meaning := _meaning(cell))]
    columns: dict[str, int] = {}
    for (role, _), index in sorted(known):
        if columns.setdefault(role, index) != index and role not in ("name", "type"):
            both = f"{quoted(header.cells[columns[role]])} and {quoted(header.cells[index])}"
            raise source.error(f"the columns {both} both mean {role}; keep one", header.line)
    for one, other in (({"x", "y"}, {"lat", "lon"}), ({"drone"}, {"truck only"})):
        if one | other <= columns.keys():
            both = f"{', '.join(sorted(one))} and {', '.join(sorted(other))}"
            raise source.error(f"has both {both}; rename what is not to be used", header.line)
    if unknown := [quoted(cell) for cell in header.cells if cell != "" and not _meaning(cell)]:
        source.warn(f"these columns are not used: {', '.join(unknown[:10])}")
    return columns


def _meaning(cell: Cell) -> tuple[str, int] | None:
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    without_unit = re.sub(r"[(\[].*|[ _](deg|degrees|dd|km|m|kg)$", "", folded(cell))
    return _MEANINGS.get(re.sub(r"[\W_]", "", without_unit))
