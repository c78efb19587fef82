"""Solomon's instances, and Gehring and Homberger's larger ones: windows, loads and no drones."""

from itertools import islice

import numpy as np

from tspdkit.formats.limits import MAX_MATRIX_NODES
from tspdkit.formats.source import Source
from tspdkit.problems import Parameters, Stops
from tspdkit.problems.parameters import MAX_VEHICLES

_ROW = "a number, x, y, demand, ready time, due date and service time"


def is_instance(source: Source) -> bool:
    titles = [text[:40].upper().split() for _, text in islice(source.lines(), 4)]
    return ["VEHICLE"] in titles and ["NUMBER", "CAPACITY"] in titles


def read_instance(source: Source) -> Stops:
    lines = islice(source.lines(), 2, None)  # the name may be a number
    rows = [(line, text.split(maxsplit=7)) for line, text in lines if not text[0].isalpha()]
    if len(rows) < 2 or len(rows[0][1]) != 2:
        raise source.error("needs the number of vehicles and their capacity, and then the depot")
    (line, (vehicles, capacity)), *stops = rows
    if (
        not 1 <= source.integer(vehicles, line) <= MAX_VEHICLES
        or source.number(capacity, line) <= 0
    ):
        raise source.error(f"needs 1 to {MAX_VEHICLES:,} vehicles, and a capacity above 0", line)
    if len(stops) > MAX_MATRIX_NODES:
        raise source.error(f"has more than the limit of {MAX_MATRIX_NODES:,} nodes")
    table = np.array([_row(source, node, *row) for node, row in enumerate(stops)])
    points = table[:, 1:3]
    spans = np.sqrt(np.square(points[:, None] - points).sum(axis=-1))
    return Stops(
        name=source.name,
        points=points,
        distances=np.floor(10 * spans) / 10,  # as the published optima have them
        demand=table[:, 3],
        windows=table[:, 4:6],
        service=table[:, 6],
        parameters=Parameters(
            problem="delivery",
            vehicles=source.integer(vehicles, line),
            capacity=source.number(capacity, line),
            objective="cost",
        ),
    )


def _row(source: Source, node: int, line: int, words: list[str]) -> list[float]:
    if len(words) != 7:
        raise source.error(f"expected {_ROW}", line)
    values = [source.number(word, line) for word in words]
    if values[0] != node:
        raise source.error(f"expected node {node}, as they count from 0 without gaps", line)
    if min(values[3:]) < 0 or values[5] < values[4]:
        raise source.error("has a negative amount, or is due before it is ready", line)
    return values
