"""The keywords and sections that TSPLIB, VRPLIB and Ha's files are made of."""

import math
import re
from itertools import islice

import numpy as np

from tspdkit.formats.source import Source, quoted
from tspdkit.problems.stops import MAX_MAGNITUDE, MAX_NODES, Floats

_SECTION = re.compile(r"([A-Z_]+_SECTION)\b\s*:?\s*(.*)", re.IGNORECASE)
_KEYWORD = re.compile(r"(?!inf(?:inity)?\b)([A-Z][A-Z_]*)(?:\s*:\s*|\s+)(.*)", re.IGNORECASE)
_TELLING = re.compile(r"DIMENSION\s*:?\s*\d\S*$|[A-Z_]+_SECTION\s*:?$", re.IGNORECASE)


def has_keywords(source: Source) -> bool:
    return any(_TELLING.match(text) for _, text in islice(source.lines(), 100))


class Keywords:
    """A file's entries, which may come in any order."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.values: dict[str, str] = {}
        self.sections: dict[str, list[tuple[int, str]]] = {}
        self.line_of: dict[str, int] = {}
        rows = None
        for line, text in source.lines():
            if text.upper() == "EOF":
                break
            if text.startswith("#"):
                continue
            if text[0].isalpha() and (section := _SECTION.fullmatch(text)):
                rows = self.sections[self._enter(section[1], line)] = []
                rows += [(line, section[2])] if section[2] else []
            elif keyword := _KEYWORD.fullmatch(text):
                self.values[self._enter(keyword[1], line)] = keyword[2]
                rows = None
                if keyword[1].upper() == "DIMENSION":
                    self.dimension()  # so that a huge one is refused before the rest is read
            elif rows is None:
                raise source.error(f"expected KEYWORD: VALUE, not {quoted(text)}", line)
            else:
                rows.append((line, text))

    def __contains__(self, name: str) -> bool:
        return name in self.line_of

    def error(self, name: str, cause: str) -> Exception:
        return self.source.error(f"{name} {cause}", self.line_of.get(name))

    def word(self, name: str) -> str:
        """The first word of a keyword's value, in capitals."""
        if not (words := self.values.get(name, "").upper().split(maxsplit=1)):
            raise self.error(name, "is missing")
        return words[0]

    def number(self, name: str, *, zero: bool = False) -> float:
        value = self.source.number(self.word(name), self.line_of[name])
        if value < 0 or (value == 0 and not zero):
            raise self.error(name, f"must be {'0 or more' if zero else 'above 0'}, not {value:g}")
        return value

    def count(self, name: str, limit: int) -> int:
        value = self.source.integer(self.word(name), self.line_of[name])
        if not 1 <= value <= limit:
            raise self.error(name, f"is {value:,}, and must be from 1 to the limit of {limit:,}")
        return value

    def dimension(self) -> int:
        return self.count("DIMENSION", MAX_NODES)

    def stream(self, name: str, limit: int, *, endless: bool = False) -> Floats:
        """A section's numbers, however they are spread over lines. They may be `endless`."""
        parts, total = [np.empty(0)], 0
        for line, text in self._rows(name):
            words = text.split(maxsplit=limit)
            if (total := total + len(words)) > limit:
                raise self.source.error(f"{name} has more than {limit:,} numbers", line)
            parts.append(self.source.numbers(words, line, math.inf if endless else MAX_MAGNITUDE))
        return np.concatenate(parts)

    def by_node(self, name: str, width: int, *, signed: bool = True) -> Floats:
        """A section with a line for each node, as `width` columns in the order of the nodes."""
        rows, size = self._rows(name), self.dimension()
        if len(rows) != size:
            raise self.error(name, f"has {len(rows):,} lines, and DIMENSION is {size:,}")
        table: dict[int, list[float]] = {}
        for line, text in rows:
            node, *words = text.split(maxsplit=width + 1)
            if len(words) != width:
                raise self.source.error(f"expected a node's number and {width} values", line)
            values = [self.source.number(word, line) for word in words]
            if not signed and min(values) < 0:
                raise self.source.error(f"{name} has the negative value {min(values):g}", line)
            if table.setdefault(self.source.integer(node, line), values) is not values:
                raise self.source.error(f"node {node} is listed twice", line)
        if min(table) not in (0, 1) or max(table) - min(table) != size - 1:
            raise self.error(name, f"must number its nodes from 1 to {size}")
        return np.array([table[node] for node in sorted(table)])

    def first_node(self, name: str) -> int:
        """The number that a section gives its first node: 1 by the standard, but 0 in some sets."""
        return min(self.source.integer(text.split()[0], line) for line, text in self._rows(name))

    def _rows(self, name: str) -> list[tuple[int, str]]:
        if name not in self.sections:
            raise self.error(name, "is missing")
        return self.sections[name]

    def _enter(self, written: str, line: int) -> str:
        name = written.upper()
        if name in self and name != "COMMENT":
            raise self.source.error(f"{name} appears twice", line)
        self.line_of[name] = line
        return name
