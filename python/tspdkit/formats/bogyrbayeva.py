"""The sets of Bogyrbayeva et al., which have one instance on each line.

A line is `x y` pairs with the depot first or, in the DroneTruck files, `x y demand` triples with
the depot last.
"""

from itertools import islice

import numpy as np

from tspdkit.errors import spell
from tspdkit.formats.limits import MAX_INSTANCES
from tspdkit.formats.source import Source
from tspdkit.problems.stops import MAX_NODES, Floats, Stops


def read_instances(source: Source, first: int | None) -> list[Stops]:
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


def _is_triples(row: Floats) -> bool:
    return len(row) % 3 == 0 and row[-1] == 0 and bool((row[2:-1:3] == 1).all())
