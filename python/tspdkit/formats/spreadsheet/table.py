"""The rows below a header, read column by column."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

from tspdkit.errors import InputError
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import Source
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.grid import Grid
from tspdkit.formats.spreadsheet.header import Layout
from tspdkit.formats.spreadsheet.row import Row

T = TypeVar("T")
Namings = list[list[str]]  # the stops by each column that identifies them, such as name and id
_NUMERIC = ("x", "y", "lat", "lon", "demand", "open", "close", "service")
_UNSAVED = "is a formula without a stored value; open the workbook and save it again"


@dataclass(frozen=True)
class Table:
    grid: Grid
    rows: list[Row]
    layout: Layout
    reading: ReadOptions

    def __contains__(self, role: str) -> bool:
        return role in self.layout.columns

    @property
    def source(self) -> Source:
        return self.grid.source

    def namings(self) -> tuple[Namings, Namings]:
        """By the columns with firm titles, and by the others that tell the stops apart."""
        every = [[cells.text(row.at(column)) for row in self.rows] for column in self.layout.naming]
        firm, tentative = every[: self.layout.firm_namings], every[self.layout.firm_namings :]
        distinct = [names for names in tentative if len(set(names)) > 0.75 * len(names)]
        return list(filter(any, firm)), list(filter(any, distinct))

    def title(self, role: str) -> Cell:
        header = self.layout.header
        return header.at(self.layout.columns[role]) if header and role in self else ""

    def cell(self, role: str, index: int) -> Cell:
        return self.rows[index].at(self.layout.columns[role])

    def cells(self, role: str) -> list[Cell]:
        """A column, which is empty if the table lacks it."""
        if role not in self:
            return [""] * len(self.rows)
        return [row.at(self.layout.columns[role]) for row in self.rows]

    def parse(self, role: str, meaning: Callable[[Cell], T]) -> list[T]:
        values = []
        for index, cell in enumerate(self.cells(role)):
            try:
                values.append(meaning(cell))
            except cells.CellError as error:
                unsaved = self.grid.separator is None and str(cell).startswith("=")
                raise self.error(f"{role} {_UNSAVED if unsaved else error}", index) from None
        return values

    def mark(self, role: str) -> str | None:
        return choose_mark(self.grid, self.reading, self.cells(role), lambda: self._shared_mark)

    def numbers(self, role: str) -> list[float]:
        mark = self.mark(role)
        return self.parse(role, lambda cell: cells.number(cell, mark))

    def without(self, roles: Collection[str]) -> Self:
        columns = {role: at for role, at in self.layout.columns.items() if role not in roles}
        return replace(self, layout=replace(self.layout, columns=columns))

    def with_halves(
        self, role: str, roles: tuple[str, str], split: Callable[[Cell], tuple[Cell, Cell]]
    ) -> Self:
        """A table of two columns, which `split` makes of one."""
        halves = zip(self.rows, self.parse(role, split), strict=True)
        layout = Layout({roles[0]: 0, roles[1]: 1}, Row(0, [self.title(role)] * 2))
        return replace(self, rows=[Row(row.line, list(two)) for row, two in halves], layout=layout)

    def error(self, cause: str, index: int) -> InputError:
        return self.source.error(cause, self.rows[index].line)

    @cached_property
    def _shared_mark(self) -> str | None:
        firm = (role for role in _NUMERIC if role not in self.layout.tentative)
        return cells.decimal_mark(cell for role in firm for cell in self.cells(role))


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
