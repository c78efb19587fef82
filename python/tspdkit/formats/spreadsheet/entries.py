"""The cells of a matrix or of a list of travel times, read quickly. An empty one is NaN."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import msgspec
import numpy as np

from tspdkit.formats.options import ReadOptions
from tspdkit.formats.spreadsheet import cells, moments
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.grid import Grid
from tspdkit.formats.spreadsheet.table import choose_mark
from tspdkit.formats.spreadsheet.wide import joined
from tspdkit.problems.clock import TimeUnit, converted
from tspdkit.problems.stops import Floats

_EMPTY = ("", "-", "--", "–", "—", "x", "na", "n/a", "#n/a", "nan", "null", "none")
_CLOSED = ("inf", "+inf", "infinity", "∞", "no road", "closed", "unreachable")
_WORDS: dict[Cell, float] = {
    word: math.nan if word in _EMPTY else math.inf for word in _EMPTY + _CLOSED
}
_JSON = msgspec.json.Decoder(list[float | None])
_JSON_INFINITY = " 1e308 "  # the blanks keep it apart from any digits beside it
_SAMPLE = 5_000  # of the cells, to show the decimal mark


class Matrix(NamedTuple):
    times: Floats  # [from, to]
    unit: TimeUnit | None
    labels: list[str] | None = None


class Entries:
    """Reads the cells of one file. `unit` is that of its title, or else of its first duration."""

    def __init__(
        self,
        grid: Grid,
        reading: ReadOptions,
        rows: Iterable[Sequence[Cell]],
        unit: TimeUnit | None,
    ) -> None:
        self.unit = unit
        self._is_text = grid.separator is not None
        marked = (row for row in rows if not self._is_text or _has_mark(joined(row)))
        sample = list(islice((c for row in marked for c in row if _has_mark(c)), _SAMPLE))
        self._mark = choose_mark(grid, reading, sample) or cells.decimal_mark(sample)

    def read(self, row: Sequence[Cell]) -> Floats | None:
        """The times at once, or None if they must be read one by one."""
        if self._is_text:
            line = joined(row)
            if any(sign in line for sign in "_.," if sign != self._mark):
                return None
            times = _parsed(line.replace(",", "."))
        elif any(isinstance(cell, str) and cell for cell in row):
            return None
        else:
            times = np.array([math.nan if cell == "" else cell for cell in row], np.float64)
        return None if times is None or len(times) != len(row) or (times < 0).any() else times

    def time(self, cell: Cell) -> float:
        if is_blank(cell):
            return _WORDS[str(cell).lower()]
        if not cells.is_number(cell) and (worded := moments.duration(cell)):
            self.unit = self.unit or worded[1]
            return converted(*worded, self.unit)
        if (value := cells.number(cell, self._mark, math.inf)) < 0:
            raise cells.CellError(f"is {value:g}, and must not be negative; for no road, write inf")
        return value


def is_blank(cell: Cell) -> bool:
    """Whether the cell is empty, or a word for that or for infinity."""
    return isinstance(cell, str) and cell.lower() in _WORDS


def is_entry(cell: Cell) -> bool:
    return is_blank(cell) or cells.is_number(cell, math.inf) or moments.duration(cell) is not None


def _parsed(line: str) -> Floats | None:
    """Numbers between tabs. A JSON parser is much the quickest, but knows few of their forms."""
    listed = "," + line.replace("\t", ",").replace("inf", _JSON_INFINITY) + ","
    while ",," in listed:
        listed = listed.replace(",,", ",null,")
    with suppress(msgspec.DecodeError):
        times = np.fromiter(_JSON.decode(f"[{listed[1:-1]}]"), np.float64)
        return np.where(times == float(_JSON_INFINITY), math.inf, times)
    words = line.lower().split("\t")
    with suppress(ValueError):
        return np.fromiter(map(float, map(_WORDS.get, words, words)), np.float64, len(words))
    return None


def _has_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and ("." in cell or "," in cell)
