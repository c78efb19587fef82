"""Finds the depot among a table's rows."""

from collections.abc import Sequence

from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.table import Table

_DEPOT_TYPES = {"depot", "warehouse", "hub", "base"}


def find_depot(
    source: Source, labels: Sequence[str] | None, asked: str | None, table: Table | None = None
) -> int:
    """The row that is `asked` for, or else marked, or else called "depot", or else the first."""
    names = [cells.folded(label) for label in labels or ()]
    if asked is not None:
        wanted = cells.folded(str(asked))
        if not (found := [row for row, name in enumerate(names) if name == wanted]):
            raise source.error(f"--depot is {quoted(asked)}, and no stop has that name")
    else:
        found = _marked(table) if table else []
        found = found or [row for row, name in enumerate(names) if name == "depot"]
    if len(found) > 1:
        cause = "a second stop is given as the depot, and there can be only one"
        raise table.error(cause, found[1]) if table else source.error(cause)
    if found:
        return found[0]
    likely = next((row for row, name in enumerate(names) if "depot" in name.split()), 0)
    if labels and likely:
        source.warn(f"the first row is the depot; if {quoted(labels[likely])} is, give --depot")
    return 0


def _marked(table: Table) -> list[int]:
    if "depot" in table:
        marks = table.parse("depot", lambda c: cells.folded(c) == "depot" or cells.answer(c))
    elif "type" in table:
        marks = [cells.folded(cell) in _DEPOT_TYPES for cell in table.cells("type")]
    else:
        return []
    return [row for row, marked in enumerate(marks) if marked]
