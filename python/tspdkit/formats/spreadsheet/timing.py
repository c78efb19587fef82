"""A table's windows and service times, in one unit of time."""

import math
import re
from typing import NamedTuple

import numpy as np

from tspdkit.errors import spell
from tspdkit.formats.source import quoted
from tspdkit.formats.spreadsheet import cells, moments, titles
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.day import lay_out
from tspdkit.formats.spreadsheet.table import Table
from tspdkit.problems.clock import Clock, TimeUnit, converted
from tspdkit.problems.stops import Floats

WINDOW_ROLES = ("open", "close", "window")
_BETWEEN = re.compile(r"\s*(?:\s-\s|–|—|\.\.|\bto\b|\bbis\b|~)\s*")
_LONG_SERVICE = 2  # hours


class Timed(NamedTuple):
    values: Floats
    clock: Clock | None = None  # if the values settle it


def stated_unit(table: Table) -> TimeUnit | None:
    """The unit in the title of a window's column."""
    firm = (role for role in WINDOW_ROLES if role in table and role not in table.layout.tentative)
    return next(filter(None, (titles.time_unit(table.title(role)) for role in firm)), None)


def read_windows(table: Table, depot: int, unit: TimeUnit | None) -> Timed | None:
    """Times of day without a `unit` become hours."""
    if "window" in table:
        table = table.with_halves("window", ("open", "close"), _halves)
    written = [cell for role in ("open", "close") for cell in table.cells(role) if cell != ""]
    if not written:
        return None
    for role in ("open", "close"):
        table.parse(role, _refuse_bare_clock)
    if any(not cells.is_number(cell) and moments.moment(cell) for cell in written):
        windows = list(
            zip(table.parse("open", _moment), table.parse("close", _moment), strict=True)
        )
        day = lay_out(table, windows, depot)
        seconds = np.round(day.hours * 3600)
        return Timed(
            converted(seconds, "seconds", unit or "hours"), Clock(unit or "hours", day.start)
        )
    opens, closes = _durations(table, "open", 0.0, unit), _durations(table, "close", math.inf, unit)
    for node in np.flatnonzero((closes < opens) | (opens < 0)).tolist():
        raise table.error("a window must open at 0 or later, and close no earlier", node)
    _warn_of_disguised_clock(
        table, np.concatenate([opens, closes[closes < math.inf]]), opens[depot]
    )
    return Timed(np.column_stack([opens, closes]))


def read_service(table: Table, depot: int, unit: TimeUnit | None, may_choose: bool) -> Timed:
    """The time at each stop. If it `may_choose`, nothing else has a unit and speeds are km/h."""
    own = _own_unit(table, "service")
    clock = Clock("hours") if own and not unit and may_choose else None
    remedy = spell("time_unit", own or "minutes")
    if clock:
        table.source.warn(f"speeds are km/h, and results are hours unless you give {remedy}")
    elif own and not unit:
        table.source.warn(f"service is in {own}, so travel is taken to be too; {remedy} says so")
    service = _durations(table, "service", 0.0, "hours" if clock else unit or own)
    for node in np.flatnonzero(service < 0).tolist():
        raise table.error(f"service is {service[node]:g}, and must not be negative", node)
    if service[depot] > 0:
        line = table.rows[depot].line
        table.source.warn(f"the depot is on line {line}, so the service time there is left out")
        service[depot] = 0
    if unit == "hours" and not own and service.max() > _LONG_SERVICE:
        table.source.warn(f"a service of {service.max():g} counts as hours; if not, give {remedy}")
    return Timed(service, clock)


def _own_unit(table: Table, role: str) -> TimeUnit | None:
    worded = (moments.duration(cell) for cell in table.cells(role) if not cells.is_number(cell))
    return titles.time_unit(table.title(role)) or next((d[1] for d in worded if d), None)


def _durations(table: Table, role: str, empty: float, unit: TimeUnit | None) -> Floats:
    own, mark = _own_unit(table, role), table.mark(role)
    is_short = re.search(r"(?<![:\w])m+:s+\b", cells.folded(table.title(role))) is not None

    def meaning(cell: Cell) -> float:
        if cell == "":
            return empty
        if not cells.is_number(cell) and (worded := moments.duration(cell)):
            amount = worded[0] / 60 if is_short and str(cell).count(":") == 1 else worded[0]
            return converted(amount, worded[1], unit or own)
        return converted(cells.number(cell, mark), own, unit)

    return np.array(table.parse(role, meaning))


def _halves(cell: Cell) -> tuple[Cell, Cell]:
    """The two ends of `9:00-12:00`, `9 to 11 AM` or `[20, 25]`."""
    written = cells.text(cell)
    bare = written.strip("[]()")
    for pattern in (_BETWEEN, "-", r"\s*[,;]\s*" if bare != written else ";"):
        if len(ends := re.split(pattern, bare)) == 2:
            return _with_half_day(*ends), ends[1]
    if written:
        raise cells.CellError(f"is {quoted(cell)}, and must be one span such as 9:00-12:00")
    return "", ""


def _with_half_day(opens: str, closes: str) -> str:
    """In `1-3 PM` the start is PM too, and in `11-1 PM` it is AM."""
    if re.fullmatch(r"[\d:]+", opens) and re.search(r"[ap]\.?m", closes, re.IGNORECASE):
        late, end = moments.moment(f"{opens} pm"), moments.moment(closes)
        if late and end:
            return f"{opens} pm" if (late.hours or 0) <= (end.hours or 0) else f"{opens} am"
    return opens


def _moment(cell: Cell) -> moments.Moment | None:
    if (found := moments.moment(cell)) is None and cell != "":
        raise cells.CellError(f"is {quoted(cells.text(cell))}, among times of day such as 14:30")
    return found


def _refuse_bare_clock(cell: Cell) -> None:
    if isinstance(cell, str) and re.fullmatch(r"0\d[0-5]\d", cell):
        raise cells.CellError(f"is {quoted(cell)}; write a time of day as {cell[:2]}:{cell[2:]}")


def _warn_of_disguised_clock(table: Table, times: Floats, start: float) -> None:
    """A spreadsheet's time without its format is a fraction of a day, and some write 930."""
    quarters = times * 96
    if start % 1 >= 0.2 and np.ptp(times) <= 1 and np.allclose(quarters, quarters.round(), 0, 0.02):
        look = "fractions of a day"
    elif 400 <= start <= times.max() <= 2400 and set((times % 100).tolist()) == {0, 30}:
        look = "hours and minutes"
    else:
        return
    table.source.warn(f"its windows count as plain numbers; if they are {look}, write them as 9:30")
