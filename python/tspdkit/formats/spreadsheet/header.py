"""Finds the header, and what each of its columns holds."""

import re

from tspdkit.errors import InputError
from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet.cells import folded, text
from tspdkit.formats.spreadsheet.grid import TITLE_ROWS, Cell, Row

_SYNONYMS = {
    "x": "x xcoord xcoor xcoordinate coordx posx xpos easting",
    "y": "y ycoord ycoor ycoordinate coordy posy ypos northing",
    "lat": "lat latitude latitud latitudine breite breitengrad breedtegraad",
    "lon": "lon lng long longitude longitud longitudine lange laenge langengrad lengtegraad",
    # Several of these may be present, and the earliest in this list names the stops.
    "name": "name stopname customername locationname naam nom nombre label customer client stop "
    "location place site address id stopid customerid node code number nr no",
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
_PARTNERS = {"x": "y", "y": "x", "lat": "lon", "lon": "lat"}
_OWNER = re.compile(r"^(stop|customer|client|delivery|location|site|point|geo|gps)")
_JOINED = re.compile(r"coord|wkt|geom|gps$|lat.*(lon|lng)|(lon|lng).*lat")


def find_header(rows: list[Row]) -> int | None:
    """The index of the first row that names a pair of coordinates."""
    for index, row in enumerate(rows[: TITLE_ROWS + 1]):
        roles = {meaning[0] for cell in row.cells if (meaning := _meaning(cell))}
        if any(pair <= roles for pair in _PAIRS):
            return index
    return None


def why_no_header(source: Source, rows: list[Row]) -> InputError:
    """The error for a table without one, about the row that comes closest."""
    line, titles = max(rows[: TITLE_ROWS + 1], key=lambda row: len(row.cells))
    roles = [meaning[0] for cell in titles if (meaning := _meaning(cell))]
    joined = [cell for cell in titles if _JOINED.search(folded(cell)[:80])]
    if len(titles) == 1 and re.search(r"[,;\t]", str(titles[0])):
        cause = "has each row in a single cell; split it into columns"
    elif half := next((role for role in roles if role in _PARTNERS), None):
        cause = f"has a column for {half}, and none for {_PARTNERS[half]}"
    elif joined:
        cause = f"seems to have both coordinates in {quoted(joined[0])}; split it into lat and lon"
    else:
        cause = "is in no known format: a table needs a header with x and y, or lat and lon"
    found = ", ".join(quoted(text(cell)) for cell in titles[:8])
    return source.error(f"{cause} (this line has {found})", line)


def name_columns(header: Row) -> list[int]:
    """The columns that identify a stop, the most readable first."""
    return [index for (role, _), index in _known(header) if role == "name"]


def columns_of(source: Source, header: Row) -> dict[str, int]:
    """Each role's column."""
    columns: dict[str, int] = {}
    for (role, _), index in _known(header):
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


def _known(header: Row) -> list[tuple[tuple[str, int], int]]:
    return sorted((found, i) for i, cell in enumerate(header.cells) if (found := _meaning(cell)))


def _meaning(cell: Cell) -> tuple[str, int] | None:
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    without_unit = re.sub(r"[(\[].*|[ _](deg|degrees|dd|km|m|kg)$", "", folded(cell))
    word = re.sub(r"[\W_]", "", without_unit)
    bare = _MEANINGS.get(_OWNER.sub("", word))  # stop_lat, Customer Latitude, POINT_X
    return _MEANINGS.get(word) or (bare if bare and bare[0] in (*_PARTNERS, "name") else None)
