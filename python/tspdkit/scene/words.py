"""Numbers, times and names as a person reads them."""

import datetime as dt
import math
from dataclasses import dataclass

from tspdkit.problems.clock import SECONDS, Clock

_ROUND_SECONDS = (1, 2, 5, 10, 15, 30, *(60 * m for m in (1, 2, 5, 10, 15, 30, 60, 120, 180, 360)))
_BRIEF = 20 * 60  # seconds; a shorter plan is timed to the second
_DAY = 86_400


def number(value: float) -> str:
    """About five digits, without an exponent at the sizes that routes have."""
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:.5g}"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}" + "s" * (count != 1)


def printable(text: str) -> str:
    """`text` on one line, without the characters that XML forbids."""
    return "".join(
        letter if letter.isprintable() or letter in "\u200c\u200d" else " " for letter in text
    )


@dataclass(frozen=True)
class Times:
    """The times of one plan, which takes `duration` in all."""

    clock: Clock
    duration: float

    @property
    def of_day(self) -> bool:
        return self.clock.moment(0) is not None

    @property
    def brief(self) -> bool:
        return self.clock.unit is not None and self.duration * SECONDS[self.clock.unit] < _BRIEF

    def at(self, time: float) -> str:
        """The time of day, without the first day's date, or else the time since the start."""
        if not self.of_day:
            return self.span(time)
        return self.clock.show(time, seconds=self.brief).removeprefix(f"{self.date} ")

    def span(self, time: float) -> str:
        """`1 h 05 min`, `42 min`, or the bare number if the unit is unknown."""
        if self.clock.unit is None:
            return number(time)
        seconds = time * SECONDS[self.clock.unit]
        if self.brief and seconds < _BRIEF:
            minutes, rest = divmod(round(seconds), 60)
            return f"{minutes} min {rest:02} s" if minutes else f"{rest} s"
        hours, minutes = divmod(math.floor(seconds / 60 + 0.5), 60)
        return f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min"

    @property
    def date(self) -> str:
        start = self.clock.start
        return str(start.date()) if isinstance(start, dt.datetime) else ""

    def ticks(self, most: int) -> dict[float, str]:
        """At most about `most` round times within the plan, with their labels."""
        if not self.duration:
            return {0.0: self.at(0)}
        if self.clock.unit is None:
            step = _round_number(self.duration / most)
            return {step * i: number(step * i) for i in range(int(self.duration / step) + 1)}
        unit = SECONDS[self.clock.unit]
        least = self.duration * unit / most
        fitting = (step for step in _ROUND_SECONDS if step >= least)
        step = next(fitting, _DAY / 2 * math.ceil(2 * least / _DAY))
        start = self.clock.moment(0) or dt.datetime.min
        first = -(3600 * start.hour + 60 * start.minute + start.second) % step
        count = math.floor((self.duration * unit - first) / step) + 1
        times = ((first + step * i) / unit for i in range(count))
        return {time: self.at(time).removesuffix(" 00 min").removesuffix(" 00 s") for time in times}


def _round_number(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return power * next((step for step in (1, 2, 5) if step * power >= least), 10)
