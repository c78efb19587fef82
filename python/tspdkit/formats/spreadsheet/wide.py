"""The rows of a large matrix, kept as text. Making a string of each cell takes most of the time."""

import re
from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np

from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.row import Row, cleaned

WIDE = 200  # cells
_PLAIN = bytes(range(ord("#"), ord("~") + 1)) + b"\t"  # neither a blank nor a quote
_QUOTED = re.compile(r'"([^"]*)"')


class WideCells(Sequence[Cell]):
    """Plain cells between tabs, after a first one that may be anything."""

    def __init__(self, first: list[str], rest: str) -> None:
        self._first, self._rest = first, rest
        self._length = len(first) + rest.count("\t") + 1

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Cell]:
        return iter(self._first + self._rest.split("\t"))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(other) == len(self) and [*self] == [*other]

    @overload
    def __getitem__(self, at: int) -> Cell: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[Cell]: ...
    def __getitem__(self, at: int | slice) -> Cell | Sequence[Cell]:
        if isinstance(at, slice):
            return (
                WideCells([], self._rest) if self._first and at == slice(1, None) else [*self][at]
            )
        if (index := range(self._length)[at] - len(self._first)) < 0:
            return self._first[0]
        if index < WIDE:
            return self._rest.split("\t", index + 1)[index]
        tabs = np.flatnonzero(np.frombuffer(f"\t{self._rest}\t".encode(), np.uint8) == ord("\t"))
        return self._rest[tabs[index] : tabs[index + 1] - 1]

    def worded(self) -> Sequence[Cell]:
        return self if self._rest.encode().translate(None, b"0123456789.,;-\t") else self._first

    def joined(self) -> str:
        return "\t".join([*self._first, self._rest])


def wide_row(number: int, line: str, separator: str) -> Row | None:
    """The row, if the line is long and has nothing to unquote or to clean after its first cell."""
    if line.count(separator) < WIDE:
        return None
    line = line.strip(" ") if separator == " " else line
    if (quoted := _QUOTED.match(line)) and line.startswith(separator, quoted.end()):
        first, rest = quoted[1], line[quoted.end() + 1 :]
    else:
        first, _, rest = line.partition(separator)
    if '"' in first or "\t" in first or (separator != "\t" and "\t" in rest):
        return None
    rest = rest.replace(separator, "\t")
    if " " in rest:
        rest = rest.replace("\t ", "\t")
    if rest.encode().translate(None, _PLAIN) or (separator == " " and "\t\t" in f"\t{rest}"):
        return None
    if not (filled := rest.rstrip("\t")):
        return None
    cells = WideCells([cleaned(first)], filled)
    return Row(number, cells, len(cells) + len(rest) - len(filled))


def joined(cells: Sequence[Cell]) -> str:
    """A row of text, with tabs between its cells."""
    return cells.joined() if isinstance(cells, WideCells) else "\t".join(map(str, cells))


def worded(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Without a long run of numbers, in which no title can be."""
    return cells.worded() if isinstance(cells, WideCells) else cells
