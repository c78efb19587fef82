"""Cells that hold a time of day, perhaps with a date, or a duration."""

import datetime as dt
import re
from typing import NamedTuple

from tspdkit.formats.spreadsheet.cells import Cell, folded
from tspdkit.problems.clock import SECONDS, TimeUnit

_SPELLINGS: dict[TimeUnit, str] = {
    "seconds": "seconds second sekunden seconden secs sec s",
    "minutes": "minutes minute minuten minutos minuti mins min m",
    "hours": "hours hour stunden heures horas uren hrs hr std h",
}
TIME_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}

_NAMED = {"noon": "12:00", "midday": "12:00", "midnight": "0:00"}
_TIME = re.compile(
    r"(?:^|(?<=[ t]))(?P<hours>\d{1,3})"
    r"(?:(?:[:h]|\.(?=\d\d ?[apu]))(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?"
    r"|(?= ?[apuh]))"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?|uhr|uur|hrs|h)?"
    r" ?(?:(?P<utc>z|utc|gmt)|(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d)?|\(?\+(?P<days>\d)d?\)?)?$"
)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_DATE = re.compile(r"(\d{1,4}|[a-z]{3,9})([-./, ]+)(\d{1,2}|[a-z]{3,9})[-./, ]+(\d{1,4})")
_AMOUNT = re.compile(rf"(\d+(?:[.,]\d+)?) ?({'|'.join(TIME_UNITS)})\.? ?")
_STOPWATCH = re.compile(r"(\d{1,4})[:h]([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_LONGEST = 60


class Moment(NamedTuple):
    hours: float | None  # since midnight; None for a bare date
    dates: tuple[dt.date | None, dt.date | None] = (None, None)  # with the day or the month first
    zone: float | None = None  # hours ahead of UTC

    @property
    def is_dated(self) -> bool:
        return any(self.dates)


def moment(cell: Cell) -> Moment | None:
    """What `14:30`, `2:30 PM`, `14h30` or `2027-03-01 14:30` says, if the cell is like these."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    written = folded(cell).removeprefix("'")
    time = _TIME.search(_NAMED.get(written, written))
    before = written[: time.start()].removesuffix("t") if time else written
    dates = _dates(before) if before or not time else (None, None)
    if dates is None:
        return None
    if time is None:
        return Moment(None, dates)
    if any(date and date.year <= 1900 for date in dates):  # what programs add to a bare time
        dates = (None, None)
    return Moment(_hours(time), dates, _zone(time))


def duration(cell: Cell) -> tuple[float, TimeUnit] | None:
    """What `5 min`, `1 h 30 min`, `PT90S` or `0:05` says, if the cell is like these."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    written = folded(cell).removeprefix("'").removeprefix("pt").removeprefix("0 days ")
    if watch := _STOPWATCH.fullmatch(written):
        hours, minutes, seconds = map(_decimal, watch.groups())
        return 60 * hours + minutes + seconds / 60, "minutes"
    if not written or _AMOUNT.sub("", written):
        return None
    parts = [(_decimal(amount), TIME_UNITS[word]) for amount, word in _AMOUNT.findall(written)]
    unit = parts[-1][1]
    return sum(amount * SECONDS[own] for amount, own in parts) / SECONDS[unit], unit


def _decimal(digits: str | None) -> float:
    return float((digits or "0").replace(",", "."))


def _hours(time: re.Match[str]) -> float:
    hours = int(time["hours"])
    if time["half"] and hours <= 12:
        hours = hours % 12 + (12 if time["half"] == "p" else 0)
    hours += 24 * int(time["days"] or 0)
    return hours + _decimal(time["minutes"]) / 60 + round(_decimal(time["seconds"])) / 3600


def _zone(time: re.Match[str]) -> float | None:
    if not time["zone"]:
        return 0.0 if time["utc"] else None
    hours = abs(int(time["zone"])) + _decimal(time["zone_minutes"]) / 60
    return -hours if time["zone"].startswith("-") else hours


def _dates(written: str) -> tuple[dt.date | None, dt.date | None] | None:
    if not (match := _DATE.fullmatch(_WEEKDAY.sub("", written).strip(" ,."))):
        return None
    first, sign, second, last = match.groups()
    day_first, month_first = _date(last, second, first), _date(last, first, second)
    if len(first) == 4 and first.isdecimal():
        day_first = month_first = _date(first, second, last)
    elif not (first + second).isdecimal() or sign == ".":
        day_first = month_first = day_first or month_first
    return (day_first, month_first) if day_first or month_first else None


def _date(year: str, month: str, day: str) -> dt.date | None:
    try:
        number = int(month) if month.isdecimal() else _MONTHS.index(month[:3]) + 1
        return dt.date(int(year) + (2000 if len(year) <= 2 else 0), number, int(day))
    except ValueError:
        return None
