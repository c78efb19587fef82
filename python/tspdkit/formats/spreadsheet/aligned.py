"""Finds the columns of a table that spaces separate, when titles and names hold spaces too."""

import re
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from tspdkit.formats.source import Source
from tspdkit.formats.spreadsheet.cells import Cell
from tspdkit.formats.spreadsheet.row import Row
from tspdkit.formats.spreadsheet.titles import Titles

_GAP = re.compile(r" {2,}| ?\t\s*")
_QUOTED = re.compile(r'(?<!\S)"')
_NUMBERS = re.compile(r"[-+]?[\d.,:]+( +[-+]?[\d.,:]+)+")
_SUFFIX = re.compile(r"[ap]\.?m\.?|mins?|kg", re.IGNORECASE)
_ISO_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}")
_PHRASE_WORDS = 4
_WIDEST = 2_000  # characters of a line that is still looked at as a picture


def realigned(source: Source, header: Row, rows: list[Row], titles: Titles) -> list[Row]:
    """The header and the rows, which were split at every space, with their true cells."""
    heading, *lines = _lines(source, [header, *rows])
    words = [Row(row.line, _glued(row.cells)) for row in rows]
    gapped = _by_gaps(heading)
    phrases = _phrases(header.cells, titles)
    headers = [Row(header.line, each) for each in (gapped, header.cells, phrases) if each]

    def suits(head: Row, body: list[Row]) -> bool:
        return not any(
            _is_two_titles(title, [row.at(column) for row in body], titles)
            for column, title in enumerate(head.cells)
        )

    drawn = [
        Row(row.line, cells)
        for row, cells in zip([header, *rows], _by_gutters([heading, *lines]), strict=False)
    ]
    # A picture goes before the words, as `Gate 5` and an empty cell make as many of those.
    pictured = drawn[1:] if drawn and drawn[0].cells == gapped else []
    bodies = (split_at_gaps(source, rows), pictured, words)
    for head, body in [*product(headers, bodies), *([(drawn[0], drawn[1:])] if drawn else [])]:
        if body and all(len(row.cells) == len(head.cells) for row in body) and suits(head, body):
            return [head, *body]
    return [_header_for(source, headers, words, titles), *words]


def split_at_gaps(source: Source, rows: list[Row]) -> list[Row]:
    """The rows split only where there are several spaces, or none if that joins two numbers."""
    split = []
    for row, line in zip(rows, _lines(source, rows), strict=True):
        if not (own := _by_gaps(line)):
            return []
        split.append(Row(row.line, own))
    return split


def _lines(source: Source, rows: list[Row]) -> list[str]:
    lines = source.text.split("\n")
    return [lines[row.line - 1].rstrip() for row in rows]


def _by_gaps(line: str) -> list[Cell]:
    parts: list[Cell] = [*_GAP.split(line.strip())]
    return [] if _QUOTED.search(line) or _joins_numbers(parts) else parts


def _joins_numbers(parts: Sequence[Cell]) -> bool:
    spaced = (part for part in map(str, parts) if " " in part and not _ISO_DATE.match(part))
    return any(map(_NUMBERS.fullmatch, spaced))


def _by_gutters(lines: list[str]) -> list[list[Cell]]:
    """The cells between the places that are blank in every line, which shows the empty ones."""
    lines = [line.expandtabs() for line in lines]
    width = max(map(len, lines))
    if (
        width > _WIDEST
        or not any("  " in line for line in lines)
        or any(map(_QUOTED.search, lines))
    ):
        return []
    inked = np.zeros(width + 1, np.bool_)
    for line in lines:
        inked[: len(line)] |= np.frombuffer(line.encode("utf-32-le", "replace"), np.uint32) != 32
    if "  " in lines[0].strip():
        for space in re.finditer(r"(?<=\S) (?=\S)", lines[0]):
            inked[space.start()] = True
    edges = np.flatnonzero(np.diff(inked, prepend=False)).reshape(-1, 2).tolist()
    starts = [start for start, end in edges if lines[0][start:end].strip()]
    spans = list(pairwise([0, *starts[1:], width]))
    table: list[list[Cell]] = [[line[a:b].strip() for a, b in spans] for line in lines]
    is_offset = len(edges) > len(spans) and not all(map(any, zip(*table[1:], strict=True)))
    return [] if is_offset or any(map(_joins_numbers, table)) else table


def _glued(words: Sequence[Cell]) -> list[Cell]:
    """With `9:00 AM`, `5 min` and a date with its time as one cell each."""
    glued: list[Cell] = []
    for word in map(str, words):
        last = str(glued[-1]) if glued else ""
        is_suffix = last[-1:].isdigit() and _SUFFIX.fullmatch(word)
        if is_suffix or (":" in word and _ISO_DATE.fullmatch(last)):
            glued[-1] = f"{last} {word}"
        else:
            glued.append(word)
    return glued


def _phrases(words: Sequence[Cell], titles: Titles) -> list[Cell]:
    """With the words of each known title joined, such as `READY TIME` and `Service (min)`."""
    phrases: list[Cell] = []
    at = 0
    while at < len(words):
        runs = (words[at : at + count] for count in range(_PHRASE_WORDS, 1, -1))
        run = next((run for run in runs if _is_phrase(run, titles)), words[at : at + 1])
        phrases.append(" ".join(map(str, run)))
        at += len(run)
    return phrases


def _is_phrase(run: Sequence[Cell], titles: Titles) -> bool:
    phrase = " ".join(map(str, run))
    if re.search(r"[(\[]", phrase):
        return re.fullmatch(r"[^(\[]+[(\[][^)\]]*[)\]]", phrase) is not None and (
            str(run[1]).startswith(("(", "[")) or titles.meaning(phrase) is not None
        )
    return titles.meaning(phrase) is not None


def _is_two_titles(title: Cell, column: list[Cell], titles: Titles) -> bool:
    words = str(title).split()
    if len(words) < 2 or (titles.meaning(title) and not re.search(r"[)\]] ", str(title))):
        return False
    roles = {meaning.role for word in words if (meaning := titles.meaning(word))} - {"name"}
    is_filled = all(len(str(cell).split()) >= len(words) for cell in column)
    return len(roles) > 1 or bool(roles & {"x", "y", "lat", "lon"}) or (bool(roles) and is_filled)


def _header_for(source: Source, headers: list[Row], rows: list[Row], titles: Titles) -> Row:
    """The header for rows of uneven length, or for which no split of it has as many titles."""
    width = max(len(row.cells) for row in rows)
    phrases = headers[-1]
    exact = (
        head for head in (*headers[::-1], _squeezed(phrases, titles)) if len(head.cells) == width
    )
    head = next(exact, phrases)
    known = [titles.meaning(cell) is not None for cell in head.cells]
    if len(head.cells) > width and known != sorted(known, reverse=True):
        raise source.error(
            f"has {len(head.cells)} titles over {width} columns; put two spaces between the "
            "titles, or quotes around those that hold a space",
            head.line,
        )
    if short := next((row for row in rows if len(row.cells) < width == len(head.cells)), None):
        source.warn(f"line {short.line} is short of cells, so its last ones count as empty")
    return head


def _squeezed(header: Row, titles: Titles) -> Row:
    """With each run of words that are unknown, or only name the stop, as one title."""
    joined: list[Cell] = []
    was_loose = False
    for word in header.cells:
        meaning = titles.meaning(word)
        is_loose = meaning is None or meaning.role == "name"
        joined.append(f"{joined.pop()} {word}" if is_loose and was_loose else word)
        was_loose = is_loose
    return Row(header.line, joined)
