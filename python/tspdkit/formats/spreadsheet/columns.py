"""What a table says about each stop, besides its name and its place."""

import math
import re
from collections.abc import Callable, Sequence
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from tspdkit.errors import InputError, spell
from tspdkit.formats.source import quoted
from tspdkit.formats.spreadsheet import cells, timing
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.entries import Matrix
from tspdkit.formats.spreadsheet.table import Table
from tspdkit.formats.spreadsheet.timing import WINDOW_ROLES, Timed
from tspdkit.problems.clock import Clock, TimeUnit, converted
from tspdkit.problems.road_times import ROAD_UNIT
from tspdkit.problems.stops import Floats, Offer

_LOAD_UNIT = re.compile(r"(?<=\d) ?(kgs?|g|t|lbs?|l|m3|m³|pcs)\.?$", re.IGNORECASE)


class Columns(TypedDict):
    """Fields of `Stops`."""

    flyable: NDArray[np.bool_] | None
    demand: Floats | None
    windows: Floats | None
    service: Floats | None
    truck_times: Floats | None
    clock: Clock
    offers: dict[str, Offer]


def read_columns(table: Table, depot: int, roads: Matrix | None, *, geographic: bool) -> Columns:
    table = table.without([role for role in table.layout.tentative if _is_wordy(table, role)])
    table = table.without(_rivals_of_window(table))
    _warn_of_unused(table)
    firm = table.without(table.layout.tentative)
    given = _given_unit(table)
    unit = given or (roads.unit if roads else None) or timing.stated_unit(table)
    windows = timing.read_windows(firm, depot, unit)
    if windows and windows.clock and not given and unit not in (None, "hours"):
        windows = timing.read_windows(firm, depot, None)  # speeds go with the clock, as per hour
    clock = (windows.clock if windows else None) or _clock(table, unit, geographic)
    unit = clock.unit or unit
    _announce(table, windows, geographic)

    offers: dict[str, Offer] = {}
    roles = [role for role in WINDOW_ROLES if role in table]
    _offer(offers, "demand", table, ["demand"], lambda: Timed(_demand(table, depot)))
    _offer(offers, "windows", table, roles, lambda: _windows(table, depot, unit, geographic))
    later = offers["windows"].clock if "windows" in offers else None

    def read_service() -> Timed:
        may_choose = geographic and not (roads or roles)
        return timing.read_service(table, depot, later.unit if later else unit, may_choose)

    _offer(offers, "service", table, ["service"], read_service)
    service = read_service() if "service" in firm else None
    return Columns(
        flyable=_flyable(table, depot),
        demand=_demand(table, depot) if "demand" in firm else None,
        windows=windows.values if windows else None,
        service=service.values if service else None,
        truck_times=converted(roads.times, roads.unit, unit) if roads else None,
        clock=(service.clock if service else None) or clock,
        offers=offers,
    )


def _offer(
    offers: dict[str, Offer],
    field: str,
    table: Table,
    roles: Sequence[str],
    read: Callable[[], Timed | None],
) -> None:
    """Read columns with tentative titles, keeping their faults and warnings until they count."""
    tentative = [role for role in roles if role in table and role in table.layout.tentative]
    if not tentative:
        return
    titles = {role: cells.text(table.title(role)) for role in tentative}
    with table.source.holding_warnings() as warnings:
        try:
            if found := read():
                offers[field] = Offer(titles, found.values, found.clock, tuple(warnings))
        except InputError as error:
            offers[field] = Offer(titles, fault=str(error))


def _windows(table: Table, depot: int, unit: TimeUnit | None, geographic: bool) -> Timed | None:
    windows = timing.read_windows(table, depot, unit)
    _announce(table, windows, geographic)
    return windows


def _given_unit(table: Table) -> TimeUnit | None:
    return table.reading.time_unit or (ROAD_UNIT if table.reading.roads else None)


def _clock(table: Table, unit: TimeUnit | None, geographic: bool) -> Clock:
    """A title's unit alone leaves the speeds as they are, and a clock would make them km/h."""
    if not geographic or _given_unit(table) or unit in (None, "hours"):
        return Clock(unit)
    remedy = spell("time_unit", unit)
    table.source.warn(f"speeds are km per {str(unit).rstrip('s')}; with {remedy} they are km/h")
    return Clock()


def _announce(table: Table, windows: Timed | None, geographic: bool) -> None:
    if windows and (clock := windows.clock) and not _given_unit(table):
        per = "hour" if geographic else str(clock.unit).rstrip("s")
        table.source.warn(
            f"times are {clock.unit} after {clock.show(0)}, and speeds are per {per}; "
            f"if travel times are in another unit, give {spell('time_unit')}"
        )


def _rivals_of_window(table: Table) -> list[str]:
    """One column may hold both ends of a window, in place of the two."""
    if "window" in table and "window" not in table.layout.tentative:
        return ["open", "close"]
    return ["window"] if "open" in table or "close" in table else []


def _is_wordy(table: Table, role: str) -> bool:
    """A column such as `Service` with `Express` in it has only the title in common."""
    return role != "name" and not any(re.search(r"\d", str(cell)) for cell in table.cells(role))


def _warn_of_unused(table: Table) -> None:
    layout = table.layout
    used = {*layout.columns.values(), *layout.naming}
    titles = enumerate(layout.header.cells if layout.header else ())
    if unused := [quoted(title) for column, title in titles if title != "" and column not in used]:
        table.source.warn(
            f"these columns are not used: {', '.join(unused[:10])}; "
            f"{spell('columns', {'ROLE': 'TITLE'})} gives one a role"
        )


def _flyable(table: Table, depot: int) -> NDArray[np.bool_] | None:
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


def _demand(table: Table, depot: int) -> Floats:
    mark, units = table.mark("demand"), set()

    def load(cell: Cell) -> float:
        if isinstance(cell, str) and (unit := _LOAD_UNIT.search(cell)):
            units.add(unit[1].lower().rstrip("s"))
            if len(units) > 1:
                raise cells.CellError(f"is {quoted(cell)}, and those above it have another unit")
            cell = cell[: unit.start()]
        return math.nan if cell == "" else cells.number(cell, mark)

    demand = table.parse("demand", load)
    for node, value in enumerate(demand):
        if value < 0:
            raise table.error(f"demand is {value:g}, and must not be negative", node)
        if math.isnan(value) and node != depot:
            raise table.error("demand is empty; if this stop is the depot, mark or name it", node)
    if demand[depot] > 0:
        cause = f"the depot is on line {table.rows[depot].line}, so the demand there is left out"
        table.source.warn(f"{cause}; if another stop is the depot, mark or name it")
    return np.nan_to_num(demand)
