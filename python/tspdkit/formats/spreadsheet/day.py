"""Lays windows that are times of day along one working day, which may run past midnight."""

import datetime as dt
import math
from typing import NamedTuple

import numpy as np

from tspdkit.formats.spreadsheet.moments import Moment
from tspdkit.formats.spreadsheet.table import Table
from tspdkit.problems.clock import DayStart
from tspdkit.problems.stops import Floats

DAY = 24.0
_USUAL_SHIFT = 12.0  # hours; decides which day a time means when the depot has no closing time

Window = tuple[Moment | None, Moment | None]


class Day(NamedTuple):
    hours: Floats  # (N, 2), after `start`
    start: DayStart


def lay_out(table: Table, windows: list[Window], depot: int) -> Day:
    hours, dated, date = _since_midnight(table, windows, depot)
    opens, closes = hours.T
    wraps = (closes < opens) & ~dated[:, 1]
    closes[wraps] += DAY * np.ceil((opens - closes)[wraps] / DAY)
    start = _start(opens, depot, wraps.any() and not dated.any())
    if closes[depot] <= start and not dated[depot, 1] and math.isnan(opens[depot]):
        closes[depot] += DAY
    end = start + _USUAL_SHIFT if math.isnan(closes[depot]) else closes[depot]
    midnight = DAY * (start // DAY + 1)
    # In a day that ends before midnight, 14:00 to 9:00 is a slip, and 18:00 to 2:00 is a bar.
    unlikely = wraps & (closes - opens > _USUAL_SHIFT) & (closes % DAY > 0) & (end <= midnight)
    for node in np.flatnonzero((closes < opens) | unlikely).tolist():
        cause = "a window must close no earlier than it opens"
        raise table.error(f"{cause}; if it ends on the next day, write 2:00 as 26:00", node)
    if wraps[depot] and opens[depot] < closes[depot] - _USUAL_SHIFT < midnight:
        cause = f"the depot on line {table.rows[depot].line} closes on the next day"
        table.source.warn(f"{cause}; if it closes in the afternoon, add PM")
    movable = ~dated.any(axis=1) & (np.arange(len(hours)) != depot)
    hours[movable] += _shifts(hours[movable], start, end, end > midnight)[:, None]
    after = np.column_stack(
        [np.nan_to_num(opens - start), np.nan_to_num(closes - start, nan=np.inf)]
    )
    return Day(np.maximum(after, 0), _moment_of(start, date))


def _since_midnight(
    table: Table, windows: list[Window], depot: int
) -> tuple[Floats, np.ndarray, dt.date | None]:
    """The hours since the first date began, which of them had a date, and that date if it is sure.

    An empty cell is NaN.
    """
    moments = [each for window in (windows[depot], *windows) for each in window if each]
    order, first = _date_order(table, [each for each in moments if each.is_dated])
    zone = next((each.zone for each in moments if each.zone is not None), 0.0)
    whole_days = all(each.is_dated and not each.hours for each in moments)

    def hours(each: Moment | None, closing: bool) -> float:
        if each is None:
            return math.nan
        date = each.dates[order]
        days = (date - first).days if date and first else 0
        days += closing and (whole_days or each.hours is None)  # a bare date lasts all day
        return DAY * days + (each.hours or 0) + (0 if each.zone is None else zone - each.zone)

    since = np.array([[hours(opens, False), hours(closes, True)] for opens, closes in windows])
    dated = np.array([[bool(each and each.is_dated) for each in window] for window in windows])
    is_sure = len({date for each in moments for date in each.dates} - {None}) != 2 or all(
        each.dates[0] == each.dates[1] or not all(each.dates) for each in moments
    )
    return since, dated, first if is_sure else None


def _date_order(table: Table, dated: list[Moment]) -> tuple[int, dt.date | None]:
    """Whether 3/1/2027 has the day (0) or the month (1) first, and the earliest date."""
    readings = {}
    for order in (0, 1):
        dates = [date for each in dated if (date := each.dates[order])]
        if dates and len(dates) == len(dated):
            readings[order] = (max(dates) - min(dates), min(dates))
    if not dated:
        return 0, None
    if not readings:
        raise table.source.error("has dates with the day first and with the month first")
    order = min(readings, key=lambda order: readings[order][0])  # a plan spans days, not months
    if len({span for span, _ in readings.values()}) > 1:
        table.source.warn(
            f"its dates were read with the {('day', 'month')[order]} first, so they begin on "
            f"{readings[order][1]}; if that is wrong, write them in this form"
        )
    return order, readings[order][1]


def _start(opens: Floats, depot: int, overnight: bool) -> float:
    """When the depot opens, or else the first stop: at night, the one after the longest lull."""
    stated = np.unique(opens[~np.isnan(opens)])
    if not math.isnan(opens[depot]):
        return float(opens[depot])
    if overnight:
        return float(stated[np.diff(stated, prepend=stated[-1] - DAY).argmax()])
    return float(stated[0]) if stated.size else 0.0


def _shifts(hours: Floats, start: float, end: float, overnight: bool) -> Floats:
    """By how much to move each window, so that it falls on the date where it suits the day best."""
    opens, closes = hours.T
    opens, closes = (
        np.where(np.isnan(opens), closes, opens),
        np.where(np.isnan(closes), opens, closes),
    )
    shifts = DAY * (start // DAY + np.array([[0], [1 if overnight else 0], [-1]]))
    overlaps = np.minimum(closes + shifts, end) - np.maximum(opens + shifts, start)
    overlaps[2, ~(overlaps[2] > 0)] = -np.inf  # only what is still open from the night before
    overlaps[:, opens >= DAY] = 0  # 26:00 has said which day it means
    return shifts[np.nan_to_num(overlaps).argmax(axis=0), 0]


def _moment_of(start: float, date: dt.date | None) -> DayStart:
    since = dt.timedelta(seconds=round(start * 3600))
    if date is None or not dt.MINYEAR < date.year < dt.MAXYEAR:
        return (dt.datetime.min + since % dt.timedelta(days=1)).time()
    return dt.datetime.combine(date, dt.time()) + since
