"""The rows of a workbook's sheet."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from tspdkit.errors import InputError, spell
from tspdkit.formats.limits import MAX_BYTES, MAX_CELLS
from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.row import (
    TITLE_ROWS,
    Fit,
    Row,
    bounded,
    cleaned,
    row_of,
    too_many_cells,
)

# A formula's cell without a value. One that gives empty text has the type "str".
_BARE_FORMULA = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f\b[^<]*(</f>)?(<v ?/>|<v></v>)?</c>')


def is_workbook(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_rows(source: Source, fit: Fit, name: str | None, is_long: Fit) -> list[Row]:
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
            return bounded(source, _sheet_rows(source, _sheet(source, book, fit, name)), is_long)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zip, XML or openpyxl
        raise source.error(
            "is not a readable xlsx workbook; save it as xlsx or CSV, without a password"
        ) from error


def _sheet(source: Source, book: Any, fit: Fit, name: str | None) -> Any:
    if name is None:
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        openings = [list(islice(_sheet_rows(source, sheet), TITLE_ROWS + 1)) for sheet in sheets]
        filled = {sheet: rows for sheet, rows in zip(sheets, openings, strict=True) if rows}
        fits = {sheet: fit(rows) for sheet, rows in filled.items()}
        chosen = [sheet for sheet in fits if fits[sheet] == max(fits.values())] or sheets
    else:
        chosen = [sheet for sheet in book.worksheets if sheet.title.casefold() == name.casefold()]
    if len(chosen) != 1:
        titles = ", ".join(quoted(sheet.title) for sheet in chosen or book.worksheets)
        cause = "has several sheets to choose from" if chosen else f"has no sheet {quoted(name)}"
        raise source.error(f"{cause}; give {spell('sheet')} with one of {titles}")
    return chosen[0]


def _sheet_rows(source: Source, sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size that a sheet claims is often wrong
    seen = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if (seen := seen + max(len(values), 1)) > MAX_CELLS:
            raise too_many_cells(source)
        if values and (row := row_of(line, map(_cell, values))).cells:
            yield row


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else cleaned(str(value))
