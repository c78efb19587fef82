"""Finds the depot among a table's rows."""

from tspdkit.errors import spell
from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.table import Namings, Table

_DEPOT_WORDS = {"depot", "warehouse", "hub", "base", "start", "origin", "dc"}


def find_depot(
    source: Source, namings: Namings, asked: str | None, table: Table | None = None
) -> int:
    """The row that is `asked` for, or else marked, or else called "depot", or else the first."""
    if asked is not None:
        found = _called(namings, str(asked))
        if not found:
            raise source.error(
                f"{spell('depot')} is {quoted(asked)}, and {_no_such(namings, str(asked))}"
            )
    else:
        firm = table.namings()[0] if table else namings
        found = (_marked(table) if table else []) or _called(firm, "depot")
    if len(found) > 1:
        cause = "a second stop is given as the depot; list one, once, since routes return to it"
        raise table.error(cause, found[1]) if table else source.error(cause)
    if found:
        return found[0]
    labels = namings[0] if namings else []
    likely = next((row for row, name in enumerate(labels) if _sounds_like_depot(name)), 0)
    if likely:
        other = quoted(labels[likely])
        source.warn(f"the first row is the depot; if {other} is, give {spell('depot')}")
    elif table and ("depot" in table or "type" in table):
        source.warn("no row is marked as the depot, so it is the first")
    return 0


def _called(namings: Namings, name: str) -> list[int]:
    wanted = cells.folded(name)
    for names in namings:
        if rows := [row for row, own in enumerate(names) if cells.folded(own) == wanted]:
            return rows
    return []


def _no_such(namings: Namings, asked: str) -> str:
    if not namings:
        return "the stops have no names; add a name column, or put the depot first"
    similar = [name for name in namings[0] if cells.folded(asked) in cells.folded(name)]
    return "no stop has that name" + (f"; is it {quoted(similar[0])}?" if similar else "")


def _sounds_like_depot(name: str) -> bool:
    folded = cells.folded(name)
    return folded in _DEPOT_WORDS or not {"depot", "warehouse"}.isdisjoint(folded.split())


def _marked(table: Table) -> list[int]:
    if "depot" in table:
        marks = table.parse("depot", lambda c: cells.folded(c) == "depot" or cells.answer(c))
    elif "type" in table:
        marks = [cells.folded(cell) in _DEPOT_WORDS for cell in table.cells("type")]
    else:
        return []
    return [row for row, marked in enumerate(marks) if marked]
