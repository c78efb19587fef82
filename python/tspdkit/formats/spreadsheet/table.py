"""The rows below a header, read column by column."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

from tspdkit.formats.options import ReadOptions
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.grid import Cell, Grid, Row

T = TypeVar("T")
Namings = list[list[str]]  # the stops by each column that identifies them, such as name and id
_NUMERIC = ("x", "y", "lat", "lon", "demand", "open", "close")
_UNSAVED = "is a formula without a stored value; open the workbook and save it again"


class Table:
    def __init__(
        self,
        grid: Grid,
        rows: list[Row],
        columns: dict[str, int],
        reading: ReadOptions,
        naming: Sequence[int] = (),
    ) -> None:
        self.source = grid.source
        self.rows = rows
        self.namings: Namings = [[cells.text(row.at(column)) for row in rows] for column in naming]
        self._columns = columns
        self._grid = grid
        self._reading = reading

    def __contains__(self, role: str) -> bool:
        return role in self._columns

    def cell(self, role: str, index: int) -> Cell:
        return self.rows[index].at(self._columns[role])

    def cells(self, role: str) -> list[Cell]:
        """A column, which is empty if the table lacks it."""
        if role not in self:
            return [""] * len(self.rows)
        return [row.at(self._columns[role]) for row in self.rows]

    def parse(self, role: str, meaning: Callable[[Cell], T]) -> list[T]:
        values = []
        for index, cell in enumerate(self.cells(role)):
            try:
                values.append(meaning(cell))
            except cells.CellError as error:
                unsaved = self._grid.separator is None and str(cell).startswith("=")
                raise self.error(f"{role} {_UNSAVED if unsaved else error}", index) from None
        return values

    def numbers(self, role: str, empty: float | None = None) -> list[float]:
        mark = choose_mark(self._grid, self._reading, self.cells(role), lambda: self._shared_mark)
        return self.parse(
            role,
            lambda cell: empty if cell == "" and empty is not None else cells.number(cell, mark),
        )

    def error(self, cause: str, index: int) -> Exception:
        return self.source.error(cause, self.rows[index].line)

    @cached_property
    def _shared_mark(self) -> str | None:
        return cells.decimal_mark(cell for role in _NUMERIC for cell in self.cells(role))


def choose_mark(
    grid: Grid,
    reading: ReadOptions,
    column: list[Cell],
    elsewhere: Callable[[], str | None] = lambda: None,
) -> str | None:
    """The decimal mark for those of `column` that, like 1,234, can be read both ways."""
    if reading.decimal:
        return "." if reading.decimal == "point" else ","
    if not any(map(cells.is_ambiguous, column)):
        return None
    if shown := cells.decimal_mark(column) or elsewhere():
        return shown
    # Semicolons are the sign of a country where a point may well mark thousands.
    has_commas = any(isinstance(cell, str) and "," in cell for cell in column)
    return None if grid.separator == ";" or has_commas else "."
