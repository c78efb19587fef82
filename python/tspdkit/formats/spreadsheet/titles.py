"""What a column's title says: the column's role, and its unit of time."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from tspdkit.errors import InputError, spell
from tspdkit.formats.spreadsheet.cells import Cell, folded, squeezed
from tspdkit.formats.spreadsheet.moments import TIME_UNITS
from tspdkit.problems.clock import TimeUnit

# These always count. Of several names, the earliest in its list is shown.
_FIRM = {
    "x": "x xcoord xcoor xcoordinate coordx posx xpos easting",
    "y": "y ycoord ycoor ycoordinate coordy posy ypos northing",
    "lat": "lat latitude latitud latitudine breite breitengrad breedtegraad",
    "lon": "lon lng long longitude longitud longitudine lange laenge langengrad lengtegraad",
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
# These never decide the problem or the depot, and give way to a firm title.
# New titles belong here, so that a command which ignored the column keeps its meaning.
_TENTATIVE = {
    "name": "placename storename shopname sitename companyname cityname townname company store "
    "shop outlet branch school station recipient consignee kunde klant cliente nome destination "
    "town city village municipality ort stadt plaats ville ciudad cidade citta adresse adres "
    "direccion street title custno custid custnr cust nodeid nodeno orderid orderno order",
    "demand": "weight weights parcelweight packageweight orderweight totalweight grossweight "
    "payload mass kg kgs lbs gewicht poids peso demanda demande bedarf menge parcels packages "
    "pallets boxes cartons crates units volume",
    "service": "service servicetime servicetimes serviceduration svctime servtime stoptime "
    "stopduration dwell dwelltime unloading unloadingtime unloadtime handlingtime timeonsite "
    "timeatstop visitduration visittime servicezeit standzeit servicetijd tempsdeservice "
    "tiempodeservicio duration dauer duree duracion",
    "open": "openingtime opensat openfrom earliesttime earliestarrival earlieststart "
    "earliestdelivery timewindowstart timewindowopen timewindowfrom windowopen windowfrom "
    "twearly twfrom twbegin starttime timestart timefrom fromtime availablefrom notbefore "
    "releasetime from start von",
    "close": "closingtime closesat openuntil latesttime latestarrival lateststart latestdelivery "
    "timewindowend timewindowclose timewindowto windowclose windowto twlate twto endtime timeend "
    "timeto totime availableuntil availableto notafter deadline deliverby until to end bis",
    "window": "window timewindow timewindows tw timeslot slot openinghours zeitfenster",
}
ROLES = tuple(_FIRM | _TENTATIVE)
LIST_ROLES = ("from", "to", "time")  # of a list of travel times
PARTNERS = {"x": "y", "y": "x", "lat": "lon", "lon": "lat"}

_OWNER = re.compile(r"^(stop|customer|client|delivery|location|site|point|geo|gps)")
_FIRM_UNIT = re.compile(r"[(\[].*|[ _](deg|degrees|dd|km|m|kg)$")
_ANY_UNIT = re.compile(
    rf"[(\[].*|[\W_]+(in[ _])?({'|'.join(TIME_UNITS)}|kgs?|g|t|lbs?|tons?|tonnes|m3|units)\W*$"
)
_LONGEST = 80
_OF_NUMBERS = "0123456789.,-+eE;| \t"  # with the separators, since each of those is tried


class Meaning(NamedTuple):
    tentative: bool
    rank: int  # among the titles of its role, the lowest is preferred
    role: str


_MEANINGS = {
    word: Meaning(table is _TENTATIVE, rank, role)
    for table in (_FIRM, _TENTATIVE)
    for role, words in table.items()
    for rank, word in enumerate(words.split())
}


class Titles:
    """The known titles, and before them those that the user has given a role."""

    def __init__(self, columns: Mapping[str, str] | None) -> None:
        given = {_role(role): str(title) for role, title in (columns or {}).items()}
        self.of_list = {role: given.pop(role) for role in LIST_ROLES if role in given}
        self.asked = given  # an empty title turns its role off

    def meaning(self, cell: Cell) -> Meaning | None:
        for role, title in self.asked.items():
            if title and is_called(cell, title):
                return Meaning(False, -1, role)
        return known_meaning(cell)


def is_called(cell: Cell, title: str) -> bool:
    return (squeezed(cell) or folded(cell)) == (squeezed(title) or folded(title))


def known_meaning(cell: Cell) -> Meaning | None:
    if not isinstance(cell, str) or len(cell) > _LONGEST or not cell.strip(_OF_NUMBERS):
        return None
    return _look_up(cell)


def without_unit(title: Cell) -> str:
    return squeezed(_ANY_UNIT.sub("", _spaced(title)))


def time_unit(title: Cell) -> TimeUnit | None:
    """The unit in a title such as `Service (min)`, `ready_s` or `minutes`."""
    words = re.findall(r"[^\W_]+", _spaced(title))
    if not words or ":" in str(title) or words[-1] == "m":  # a layout such as h:mm, or metres
        return None
    if len(words) == 1 and len(words[0]) == 1:
        return None
    bracketed = re.findall(r"[(\[](?:in )?(\w+)", _spaced(title))
    return next(filter(None, map(TIME_UNITS.get, [words[-1], *bracketed])), None)


@lru_cache(maxsize=4096)
def _look_up(title: str) -> Meaning | None:
    word = squeezed(_FIRM_UNIT.sub("", folded(title)))
    whole, bare = _MEANINGS.get(word), _MEANINGS.get(_OWNER.sub("", word))
    if whole and not whole.tentative:
        return whole
    if bare and not bare.tentative and bare.role in (*PARTNERS, "name"):
        return bare  # stop_lat, Customer Latitude, POINT_X
    word = without_unit(title)
    found = whole or _MEANINGS.get(word) or _MEANINGS.get(_OWNER.sub("", word))
    return found._replace(tentative=True) if found and found.role in _TENTATIVE else None


def _spaced(title: Cell) -> str:
    return folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(title)[:_LONGEST]))


def _role(name: str) -> str:
    if name in (*ROLES, *LIST_ROLES):
        return name
    if meaning := known_meaning(name):  # weight, Latitude, truck_only
        return meaning.role
    roles = ", ".join((*ROLES, *LIST_ROLES))
    raise InputError(f"{spell('columns')} has the unknown role {name!r}; choose from {roles}")
