"""The sets of Bogyrbayeva et al., which have one instance on each line.

A line is `x y` pairs with the depot first or, in the DroneTruck files, `x y demand` triples with
the depot last.
"""

import re
from itertools import islice

import numpy as np

from tspdkit.errors import spell
from tspdkit.formats.limits import MAX_INSTANCES
from tspdkit.formats.source import Source
from tspdkit.problems.stops import MAX_NODES, Floats, Stops

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|inf", re.IGNORECASE)
_SAMPLE = 12  # lines, and numbers of each, that tell a set from a table


def is_set(source: Source) -> bool:
    """Whether the lines are runs of coordinates, and not the rows of a matrix or of Zhang's."""
    if source.path.suffix.lower() in (".csv", ".tsv"):
        return False
    rows = _opening(source)
    if len(rows[0]) < 4 or not _starts_with_numbers(source):
        return False
    has_windows = len(rows[0]) == 4 and rows[0][2] == 0
    return not has_windows and not _is_matrix(source, rows)


def read_instances(source: Source, first: int | None) -> list[Stops]:
    if _is_table(_opening(source)):
        raise source.error(
            "could be a table without a header, or hold an instance on each line; add a header "
            "such as `id x y demand`, or give each instance a file of its own"
        )
    if first is None and source.text.count("\n") > MAX_INSTANCES:
        limit = f"the limit of {MAX_INSTANCES:,} instances"
        raise source.error(f"has more than {limit}; use {spell('first')}")
    instances: list[Stops] = []
    for index, (line, text) in enumerate(islice(source.lines(), first)):
        words = text.split(maxsplit=2 * MAX_NODES)
        if len(words) > 2 * MAX_NODES:
            raise source.error(f"has more than the limit of {MAX_NODES:,} stops", line)
        row = source.numbers(words, line)
        if index == 0:
            width, triples = len(row), _is_triples(row)
        if len(row) != width:
            raise source.error(f"has {len(row)} numbers, and the first line has {width}", line)
        if triples and not _is_triples(row):
            raise source.error("must have the demand 1 for each customer, then 0", line)
        if not triples and width % 2:
            raise source.error(f"has {width} numbers, which are not pairs of x and y", line)
        points = np.roll(row.reshape(-1, 3)[:, :2], 1, axis=0) if triples else row.reshape(-1, 2)
        instances.append(Stops(name=f"{source.name}-{index}", points=points))
    return instances


def _opening(source: Source) -> list[list[float]]:
    """The top left corner, with NaN for a word."""
    lines = (text[:1000].split()[:_SAMPLE] for _, text in islice(source.lines(), _SAMPLE))
    return [[float(w) if _NUMBER.fullmatch(w) else np.nan for w in words] for words in lines]


def _starts_with_numbers(source: Source) -> bool:
    return all(map(_NUMBER.fullmatch, next(source.lines())[1][:1000].split()[:4]))


def _is_matrix(source: Source, rows: list[list[float]]) -> bool:
    """By its diagonal, its symmetry, or the lines of a triangle, which get shorter."""
    if len(rows) < 4:
        return False
    widths = [len(text.split()) for _, text in islice(source.lines(), 3)]
    if widths == [widths[0] - step for step in range(3)]:
        return True
    if min(map(len, rows[:4])) < 4:
        return False
    corner = np.array([row[:4] for row in rows[:4]])
    is_square = sum(1 for _ in islice(source.lines(), widths[0] + 1)) == widths[0]
    is_level = len(set(corner.diagonal().tolist())) == 1 and len(set(corner[0].tolist())) > 1
    return not corner.diagonal().any() or (is_square and (is_level or (corner == corner.T).all()))


def _is_table(rows: list[list[float]]) -> bool:
    """Whether the short lines have a column of ids, or one of whole numbers such as loads."""
    width = len(rows[0])
    if len(rows) < 2 or width >= _SAMPLE or any(len(row) != width for row in rows):
        return False
    table = np.array(rows)
    if not np.isfinite(table).all() or (table[:, :2] == table[0, :2]).all():
        return False  # a set may well have one depot throughout
    if width % 3 == 0 and all(map(_is_triples, table)):
        return False
    is_whole = (table % 1 == 0).all(axis=0)
    has_ids = is_whole[0] and (np.diff(table[:, 0]) == 1).all()
    if len(rows) == 2:
        return bool(has_ids and width == 4)
    has_loads = (is_whole & (table[0] == 0))[2:].any()
    return bool(has_ids or has_loads or (is_whole.any() and (width == 4 or not is_whole.all())))


def _is_triples(row: Floats) -> bool:
    return len(row) % 3 == 0 and row[-1] == 0 and bool((row[2:-1:3] == 1).all())
