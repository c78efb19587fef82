"""Rows of cells, from delimited text or from a workbook."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from tspdkit.errors import InputError
from tspdkit.formats.limits import MAX_BYTES, MAX_CELLS, MAX_SPREADSHEET_STOPS
from tspdkit.formats.source import Source, quoted

Cell = str | float  # only a workbook has cells that are numbers already
TITLE_ROWS = 50  # the most that may come above the header
_SEPARATORS = ("\t", ";", "|", ",", " ")  # the later ones also occur inside cells
# A formula's cell without a value. One that gives empty text has the type "str".
_BARE_FORMULA = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f\b[^<]*(</f>)?(<v ?/>|<v></v>)?</c>')
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060"))


class Row(NamedTuple):
    line: int
    cells: list[Cell]  # stripped, and without the empty ones at the end

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    source: Source
    rows: list[Row]  # without the empty ones
    separator: str | None  # None in a workbook


Fit = Callable[[list[Row]], bool]  # whether a table's first rows are what the caller looks for


def is_workbook(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_grid(source: Source, fits: Fit, sheet: str | None = None) -> Grid:
    """The file's table, with the separator or from the sheet that `fits`."""
    if is_workbook(source):
        return Grid(source, _workbook_rows(source, fits, sheet), None)
    separator = _separator(source, fits)
    if source.text.count(separator) > MAX_CELLS * (10 if separator == " " else 1):
        raise _too_many_cells(source)
    return Grid(source, _bounded(source, _split(source, source.text, separator)), separator)


def _separator(source: Source, fits: Fit) -> str:
    if declared := re.match(r'"?sep=(.)"?\n', source.text, re.IGNORECASE):
        return declared[1]
    opening = source.text[:200_000]
    samples = {}
    for separator in _SEPARATORS:
        try:
            samples[separator] = list(islice(_split(source, opening, separator), TITLE_ROWS + 1))
        except InputError:
            continue
        if fits(samples[separator]):
            return separator
    # With no header to go by, take the first that divides most of the rows.
    for separator, rows in samples.items():
        if 2 * sum(len(row.cells) > 1 for row in rows) > len(rows):
            return separator
    return ","


def _split(source: Source, text: str, separator: str) -> Iterator[Row]:
    pending: list[str] = []

    def feed() -> Iterator[str]:
        for match in re.finditer(r".*\n|.+", text):
            pending.append(match[0])
            yield match[0]

    dialect: dict[str, Any] = {"delimiter": separator, "skipinitialspace": True}
    line = 1
    try:
        for cells in csv.reader(feed(), **dialect):
            if len(pending) > 1:
                # A stray quote would otherwise swallow the following rows without a word.
                list(csv.reader(pending, strict=True, **dialect))
            if (row := _row(line, cells)).cells:
                yield row
            line += len(pending)
            pending.clear()
    except (csv.Error, ValueError):
        raise source.error("has a quote that is not closed, or an overlong cell", line) from None


def _row(line: int, values: Iterable[Any]) -> Row:
    cells = [_cell(value) for value in values]
    while cells and cells[-1] == "":
        cells.pop()
    return Row(line, cells)


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        text = (value if value.isascii() else value.translate(_INVISIBLE)).strip()
        # Exports write ="007" to keep a spreadsheet from changing a value.
        return text[2:-1] if text.startswith('="') and text.endswith('"') else text
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if type(value) in (int, float):
        return float(value)
    return "" if value is None else str(value)


def _bounded(source: Source, rows: Iterable[Row]) -> list[Row]:
    kept, cells = [], 0
    for row in rows:
        kept.append(row)
        if len(kept) > MAX_SPREADSHEET_STOPS + TITLE_ROWS + 1:
            raise too_many_stops(source)
        if (cells := cells + len(row.cells)) > MAX_CELLS:
            raise _too_many_cells(source)
    if not kept:
        raise source.error("is empty")
    return kept


def too_many_stops(source: Source) -> InputError:
    return source.error(f"has more than a spreadsheet's limit of {MAX_SPREADSHEET_STOPS:,} stops")


def _too_many_cells(source: Source) -> InputError:
    return source.error(f"has more than the limit of {MAX_CELLS:,} cells")


def _workbook_rows(source: Source, fits: Fit, name: str | None) -> list[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise source.error(f"unpacks to more than the limit of {MAX_BYTES // 10**6} MB")
            sheets = (part for part in archive.namelist() if "worksheets/" in part)
            calculated = not any(_BARE_FORMULA.search(archive.read(part)) for part in sheets)
        # A formula that was never calculated would pass for an empty cell, so its text is read.
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            content = io.BytesIO(source.data)
            book = openpyxl.load_workbook(content, read_only=True, data_only=calculated)
            return _bounded(source, _sheet_rows(source, _sheet(source, book, fits, name)))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zip, XML or openpyxl
        raise source.error(
            "is not a readable xlsx workbook; save it as xlsx or CSV, without a password"
        ) from error


def _sheet(source: Source, book: Any, fits: Fit, name: str | None) -> Any:
    if name is None:
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        openings = [list(islice(_sheet_rows(source, sheet), TITLE_ROWS + 1)) for sheet in sheets]
        filled = {sheet: rows for sheet, rows in zip(sheets, openings, strict=True) if rows}
        chosen = [sheet for sheet, rows in filled.items() if fits(rows)] or list(filled) or sheets
    else:
        chosen = [sheet for sheet in book.worksheets if sheet.title.casefold() == name.casefold()]
    if len(chosen) != 1:
        titles = ", ".join(quoted(sheet.title) for sheet in chosen or book.worksheets)
        cause = "has several sheets to choose from" if chosen else f"has no sheet {quoted(name)}"
        raise source.error(f"{cause}; give --sheet with one of {titles}")
    return chosen[0]


def _sheet_rows(source: Source, sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size that a sheet claims is often wrong
    seen = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if (seen := seen + max(len(values), 1)) > MAX_CELLS:
            raise _too_many_cells(source)
        if values and (row := _row(line, values)).cells:
            yield row
