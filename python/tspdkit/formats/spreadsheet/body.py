"""Picks the rows that are stops, below a header or without one."""

from tspdkit.formats.limits import MAX_SPREADSHEET_STOPS
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import quoted
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.aligned import realigned
from tspdkit.formats.spreadsheet.grid import Grid
from tspdkit.formats.spreadsheet.header import Layout, layout_of, why_no_header
from tspdkit.formats.spreadsheet.row import Row, too_many_stops
from tspdkit.formats.spreadsheet.table import Table
from tspdkit.formats.spreadsheet.titles import Titles


def titled_table(grid: Grid, at: int, titles: Titles, reading: ReadOptions) -> Table:
    header = grid.rows[at]
    rows = [row for row in grid.rows[at + 1 :] if row.cells != header.cells and not row.is_remark()]
    if not rows:
        raise grid.source.error("has a header and no stops", header.line)
    if len(rows) > MAX_SPREADSHEET_STOPS:
        raise too_many_stops(grid.source)
    if grid.separator == " ":
        if header.cells[0] == "#" and len(rows[0].cells) < len(header.cells):
            header = Row(header.line, header.cells[1:])  # as numpy.savetxt writes it
        header, *rows = realigned(grid.source, header, rows, titles)
    grid.refuse_long_rows(rows, len(header.cells))
    _warn_of_remarked_stops(grid, rows)
    return Table(grid, rows, layout_of(grid.source, header, titles), reading)


def bare_table(grid: Grid, titles: Titles, reading: ReadOptions) -> Table:
    """Without a header, two columns are x and y, and four are those of Zhang et al."""
    rows = [row for row in grid.rows if not row.is_remark()] or grid.rows
    first = rows[0].cells
    if titles.asked or not any(map(cells.is_number, first)):
        raise why_no_header(grid.source, rows, titles)
    if len(first) == 2:
        grid.source.warn("has no header, so its columns were read as x and y")
    elif not _has_windows(rows):
        cause = f"has {len(first)} columns and no header; add one, such as name,x,y or lat,lon"
        raise grid.source.error(cause, rows[0].line)
    if len(rows) > MAX_SPREADSHEET_STOPS:
        raise too_many_stops(grid.source)
    grid.refuse_long_rows(rows, len(first))
    for row in rows:
        if len(row.cells) < len(first):
            raise grid.source.error(f"has {len(row.cells)} of {len(first)} cells", row.line)
    roles = ("x", "y", "open", "close")[: len(first)]
    return Table(grid, rows, Layout({role: column for column, role in enumerate(roles)}), reading)


def _has_windows(rows: list[Row]) -> bool:
    """Zhang's depot opens at 0 and closes later. In `id x y demand`, its last cell would be 0."""
    first = rows[0].cells
    if len(first) != 4 or not cells.is_zero(first[2]):
        return False
    ids = [cells.text(row.at(0)) for row in rows]
    is_numbered = any(ids == [str(n + base) for n in range(len(ids))] for base in (0, 1))
    return not (is_numbered and cells.is_zero(first[3]))


def _warn_of_remarked_stops(grid: Grid, rows: list[Row]) -> None:
    """`#4` among `#1` to `#9` is a name, but a lone `#B` was probably meant to be left out."""
    marked = [row for row in rows if str(row.cells[0]).startswith(("#", "//"))]
    is_numbering = len(marked) >= max(len(rows) - 1, 2)
    if marked and not is_numbering:
        lines = ", ".join(str(row.line) for row in marked[:10])
        grid.source.warn(
            f"line {lines}: {quoted(marked[0].cells[0])} looks like a remark, but is served as a "
            "stop; to leave it out, delete the row"
        )
