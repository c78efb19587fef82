"""Finds the header, and what each of its columns holds."""

import re
from dataclasses import dataclass

from tspdkit.errors import InputError, spell
from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet.cells import folded, text
from tspdkit.formats.spreadsheet.row import TITLE_ROWS, Row
from tspdkit.formats.spreadsheet.titles import PARTNERS, ROLES, Meaning, Titles, is_called
from tspdkit.formats.spreadsheet.wide import worded

PLACED = len(ROLES)  # the fit of a header with coordinates, which no other reaches
_RIVALS = (({"x", "y"}, {"lat", "lon"}), ({"drone"}, {"truck only"}))
_JOINED = re.compile(r"coord|wkt|geom|gps$|lat.*(lon|lng)|(lon|lng).*lat")


@dataclass(frozen=True)
class Layout:
    """Which column holds what."""

    columns: dict[str, int]
    header: Row | None = None
    tentative: frozenset[str] = frozenset()  # the roles that count only if they are called for
    naming: tuple[int, ...] = ()  # the columns that identify a stop, the most readable first
    firm_namings: int = 0  # how many of those may name the depot unasked


def fit(row: Row, titles: Titles) -> int:
    """How much a row looks like the header: `PLACED`, or else the number of its roles."""
    roles = {meaning.role for cell in worded(row.cells) if (meaning := titles.meaning(cell))}
    roles |= {role for role, title in titles.asked.items() if _has_words(row, title)}
    return PLACED if {"x", "y"} <= roles or {"lat", "lon"} <= roles else len(roles)


def find_header(rows: list[Row], titles: Titles, least: int = PLACED) -> int | None:
    """The index of the first row that fits best, if its fit is at `least` that."""
    fits = [fit(row, titles) for row in rows[: TITLE_ROWS + 1]]
    return fits.index(max(fits)) if fits and max(fits) >= least else None


def why_no_header(source: Source, rows: list[Row], titles: Titles) -> InputError:
    """The error for a table without one, about the row that comes closest."""
    row = max(rows[: TITLE_ROWS + 1], key=lambda row: len(row.cells))
    roles = [meaning.role for cell in row.cells if (meaning := titles.meaning(cell))]
    joined = [cell for cell in row.cells if _JOINED.search(folded(cell)[:80])]
    if len(row.cells) == 1 and re.search(r"[,;\t]", str(row.cells[0])):
        cause = "has each row in a single cell; split it into columns"
    elif absent := _absent(row, titles):
        cause = absent
    elif half := next((role for role in roles if role in PARTNERS), None):
        remedy = spell("columns", {PARTNERS[half]: "TITLE"})
        cause = f"has a column for {half}, and none for {PARTNERS[half]}; name it with {remedy}"
    elif joined:
        cause = f"seems to have both coordinates in {quoted(joined[0])}; split it into lat and lon"
    else:
        cause = (
            "is in no known format: a table needs a header with x and y, or lat and lon. Name "
            f"other titles with {spell('columns', {'x': 'TITLE', 'y': 'TITLE'})}, or give "
            f"{spell('truck_times')} in place of coordinates"
        )
    return _about(source, row, cause)


def layout_of(source: Source, header: Row, titles: Titles) -> Layout:
    if absent := _absent(header, titles):
        raise _about(source, header, absent)
    known = _known(header, titles)
    chosen: dict[str, tuple[Meaning, int]] = {}
    for meaning, index in known:
        first, column = chosen.setdefault(meaning.role, (meaning, index))
        is_rival = not meaning.tentative and (first.rank < 0) == (meaning.rank < 0)
        if column != index and is_rival and meaning.role not in ("name", "type"):
            both = f"{quoted(header.cells[column])} and {quoted(header.cells[index])}"
            cause = f"the columns {both} both mean {meaning.role}"
            raise source.error(f"{cause}; keep one, or give {spell('columns')}", header.line)
    for one, other in _RIVALS:
        if one | other <= chosen.keys():
            for role in _loser(source, header, one, other, titles):
                del chosen[role]
    names = [(meaning, index) for meaning, index in known if meaning.role == "name"]
    return Layout(
        {role: index for role, (_, index) in chosen.items()},
        header,
        frozenset(role for role, (meaning, _) in chosen.items() if meaning.tentative),
        tuple(index for _, index in names),
        sum(not meaning.tentative for meaning, _ in names),
    )


def _known(header: Row, titles: Titles) -> list[tuple[Meaning, int]]:
    """Each role that a column could have, the strongest claim first."""
    claims = []
    for index, cell in enumerate(header.cells):
        asked = [role for role, title in titles.asked.items() if _is_asked(header, index, title)]
        claims += [(Meaning(False, -1, role), index) for role in asked]
        meaning = titles.meaning(cell)
        if meaning and meaning.rank >= 0 and titles.asked.get(meaning.role) != "":
            claims.append((meaning, index))
    return sorted(claims)


def _is_asked(header: Row, index: int, title: str) -> bool:
    """A title as it is written goes before those that differ in case or signs."""
    if title in header.cells:
        return title != "" and header.cells[index] == title
    return title != "" and is_called(header.cells[index], title)


def _loser(source: Source, header: Row, one: set[str], other: set[str], titles: Titles) -> set[str]:
    if one.isdisjoint(titles.asked) == other.isdisjoint(titles.asked):
        both = f"{', '.join(sorted(one))} and {', '.join(sorted(other))}"
        cause = f"has both {both}; name what is to be used with {spell('columns')}"
        raise source.error(cause, header.line)
    return one if one.isdisjoint(titles.asked) else other


def _has_words(row: Row, title: str) -> bool:
    """Whether spaces have split the title over neighbouring cells."""
    count = len(title.split())
    runs = (row.cells[at : at + count] for at in range(len(row.cells) if count > 1 else 0))
    return any(is_called(" ".join(map(text, run)), title) for run in runs)


def _absent(row: Row, titles: Titles) -> str | None:
    for role, title in titles.asked.items():
        if title and not any(is_called(cell, title) for cell in row.cells):
            return f"has no column {quoted(title)} for {spell('columns', {role: title})}"
    return None


def _about(source: Source, row: Row, cause: str) -> InputError:
    found = ", ".join(quoted(text(cell)) for cell in row.cells[:12])
    return source.error(f"{cause} (this line has {found})", row.line)
