"""What an instance's times mean: their unit, and the time of day from which they count."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

TimeUnit = Literal["seconds", "minutes", "hours"]
DayStart = dt.time | dt.datetime
Times = TypeVar("Times", float, NDArray[np.float64])

SECONDS: dict[TimeUnit, float] = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0}
SYMBOLS: dict[TimeUnit, str] = {"seconds": "s", "minutes": "min", "hours": "h"}


@dataclass(frozen=True)
class Clock:
    """Times are plain numbers without a `unit`, and have no time of day without a `start`."""

    unit: TimeUnit | None = None
    start: DayStart | None = None  # of time 0, with its date if the file has dates

    def moment(self, time: float) -> dt.datetime | None:
        """When `time` is, to the second. A day that has no date is `datetime.date.min`."""
        if self.unit is None or self.start is None:
            return None
        try:
            return _dated(self.start) + dt.timedelta(seconds=round(time * SECONDS[self.unit]))
        except OverflowError:
            return None

    def show(self, time: float, *, seconds: bool = False) -> str:
        """`10:11`, `02:25 +1d` or `2027-03-02 02:25`, or the number if there is no time of day."""
        to_nearest_minute = 0 if seconds or self.unit is None else 30 / SECONDS[self.unit]
        if (moment := self.moment(time + to_nearest_minute)) is None:
            return f"{time:.6g}"
        of_day = moment.time().isoformat("seconds" if seconds else "minutes")
        if isinstance(self.start, dt.datetime):
            return f"{moment.date()} {of_day}"
        days = (moment.date() - dt.date.min).days
        return f"{of_day} +{days}d" if days else of_day

    def duration(self, time: float) -> str:
        """`71 min`, or the bare number if the unit is unknown."""
        return f"{time:.6g} {SYMBOLS[self.unit]}" if self.unit else f"{time:.6g}"


def converted(times: Times, unit: TimeUnit | None, wanted: TimeUnit | None) -> Times:
    """`times` in the `wanted` unit, or as they are if either unit is unknown."""
    if unit is None or wanted is None or unit == wanted:
        return times
    return times * SECONDS[unit] / SECONDS[wanted]


def _dated(start: DayStart) -> dt.datetime:
    return start if isinstance(start, dt.datetime) else dt.datetime.combine(dt.date.min, start)
