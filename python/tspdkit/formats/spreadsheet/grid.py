"""Rows of cells, from delimited text or from a workbook."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from tspdkit.errors import InputError
from tspdkit.formats.limits import MAX_CELLS
from tspdkit.formats.source import Source
from tspdkit.formats.spreadsheet.cells import is_number
from tspdkit.formats.spreadsheet.row import (
    TITLE_ROWS,
    Fit,
    Row,
    all_cleaned,
    bounded,
    row_of,
    too_many_cells,
)
from tspdkit.formats.spreadsheet.wide import wide_row
from tspdkit.formats.spreadsheet.xlsx import is_workbook, workbook_rows

_SEPARATORS = ("\t", ";", "|", ",", " ")  # the later ones also occur inside cells
_OPENING = 200_000  # characters, which show the separator


@dataclass(frozen=True)
class Grid:
    source: Source
    rows: list[Row]  # without the empty ones
    separator: str | None  # None in a workbook

    def refuse_long_rows(self, rows: list[Row], width: int) -> None:
        """In a workbook, a note beside the table cannot have pushed the other cells along."""
        for row in rows if self.separator else ():
            if len(row.cells) > width:
                raise self.source.error(
                    f"has {len(row.cells)} cells, and the table has {width} columns; "
                    f"a name or a number that contains {self.separator!r} must be in quotes",
                    row.line,
                )


def read_grid(source: Source, fit: Fit, sheet: str | None = None, *, is_long: Fit) -> Grid:
    """The file's table, with the separator or from the sheet that has the best `fit`."""
    if is_workbook(source):
        return Grid(source, workbook_rows(source, fit, sheet, is_long), None)
    separator = _separator(source, fit)
    if source.text.count(separator) > MAX_CELLS * (10 if separator == " " else 1):
        raise too_many_cells(source)
    return Grid(source, bounded(source, _split(source, source.text, separator), is_long), separator)


def _separator(source: Source, fit: Fit) -> str:
    if declared := re.match(r'"?sep=(.)"?\n', source.text, re.IGNORECASE):
        return declared[1]
    opening, samples = source.text[:_OPENING], {}
    for separator in _SEPARATORS:
        try:
            with source.holding_warnings():
                samples[separator] = list(
                    islice(_split(source, opening, separator), TITLE_ROWS + 1)
                )
        except InputError:
            continue
    fits = {separator: fit(rows) for separator, rows in samples.items()}
    if any(fits.values()):
        return max(fits, key=fits.__getitem__)
    # With no header to go by, take the first that divides most of the rows.
    for separator, rows in samples.items():
        if 2 * sum(len(row.cells) > 1 for row in rows) > len(rows):
            return separator
    return ","


def _split(source: Source, text: str, separator: str) -> Iterator[Row]:
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        if wide := wide_row(number, line, separator):
            yield wide
            continue
        if '"' in line:
            cells = _quoted_cells(source, number, line, lines, separator)
        elif separator == " ":
            cells = list(filter(None, line.replace("\t", " ").split(" ")))
        else:
            cells = line.split(separator)
        if not line.isascii() or any(sign in line for sign in ' \t\v\f"' if sign != separator):
            cells = all_cleaned(cells)
        if (row := row_of(number, cells)).cells:
            yield row


def _quoted_cells(
    source: Source, number: int, line: str, following: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    """The cells of the row that starts on `line`, and may go on in the `following` ones."""
    taken: list[str] = []

    def feed() -> Iterator[str]:
        for _, text in chain([(number, line)], following):
            taken.append(f"{text}\n")
            yield taken[-1]

    dialect: dict[str, Any] = {"delimiter": separator, "skipinitialspace": True}
    try:
        cells = next(csv.reader(feed(), **dialect))
        if any(map(str.strip, taken[1:])):
            list(csv.reader(taken, strict=True, **dialect))
    except (csv.Error, ValueError):
        raise source.error("has a quote that is not closed, or an overlong cell", number) from None
    if len(taken) > 1 and any(_holds_rows(cell, separator, len(cells)) for cell in cells):
        source.warn(
            f"line {number} opens a quote that ends on line {number + len(taken) - 1}, so these "
            "lines are one row; if each is a row, remove the quote"
        )
    return cells


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """An address on several lines has fewer separators than a row, or no numbers between them."""
    parts = [part.strip() for line in cell.split("\n") for part in line.split(separator)]
    numbers = sum(map(is_number, parts))
    return "\n" in cell and cell.count(separator) >= width - 1 and numbers >= min(width - 1, 2)
