"""The instances of Murray and Chu: a folder of matrices that repeat the depot as the last node."""

import re
from pathlib import Path

import numpy as np

from tspdkit.formats.limits import MAX_MATRIX_NODES
from tspdkit.formats.source import Source
from tspdkit.problems import Parameters, Stops
from tspdkit.problems.stops import Floats

PARTS = ("tau.csv", "tauprime.csv", "Cprime.csv", "nodes.csv")
# The paper's service times. It tries two endurances, so that is left to the user.
_SETTING = Parameters(rules="fstsp", launch=1.0, recovery=1.0)


def folder_of(path: Path) -> Path | None:
    """The instance's folder, if `path` is one or is a file of one."""
    folder = path.parent if path.name in PARTS else path
    return folder if any((folder / part).is_file() for part in PARTS[:2]) else None


def read_instance(folder: Path) -> Stops:
    truck = _times(Source(folder / "tau.csv"))
    drone = _times(source := Source(folder / "tauprime.csv"))
    if len(drone) != len(truck):
        raise source.error(f"has {len(drone) + 1} rows, and tau.csv has {len(truck) + 1}")
    drawing = folder / "nodes.csv"
    return Stops(
        name=folder.resolve().name,
        points=_points(Source(drawing), len(truck)) if drawing.is_file() else None,
        truck_times=truck,
        drone_times=drone,
        flyable=np.isin(np.arange(len(truck)), _eligible(folder / "Cprime.csv", len(truck))),
        parameters=_SETTING,
    )


def _rows(source: Source) -> list[tuple[int, Floats]]:
    rows: list[tuple[int, Floats]] = []
    for line, text in source.lines():
        words = re.split(r"\s*,\s*|\s+", text.rstrip(","), maxsplit=MAX_MATRIX_NODES + 1)
        if max(len(words) - 1, len(rows)) > MAX_MATRIX_NODES:
            raise source.error(f"has more than the limit of {MAX_MATRIX_NODES:,} nodes", line)
        rows.append((line, source.numbers(words, line)))
    return rows


def _times(source: Source) -> Floats:
    rows = _rows(source)
    for line, row in rows:
        if len(row) != len(rows) or len(row) < 2:
            raise source.error(f"has {len(row)} times, in a matrix of {len(rows)} rows", line)
        if row.min() < 0:
            raise source.error(f"has the negative time {row.min():g}", line)
    matrix = np.array([row for _, row in rows])
    matrix[:, 0] = matrix[:, -1]  # a return to the depot is a trip to its copy
    return matrix[:-1, :-1]


def _eligible(path: Path, size: int) -> list[float]:
    source = Source(path)
    if not source.data.strip():
        return []
    listed = [(line, node) for line, row in _rows(source) for node in row.tolist()]
    for line, node in listed:
        if node not in range(1, size):
            raise source.error(f"names customer {node:g}, of 1 to {size - 1}", line)
    return [node for _, node in listed]


def _points(source: Source, size: int) -> Floats:
    rows = [row[1:3] for _, row in _rows(source)]
    if len(rows) != size + 1 or any(len(row) != 2 for row in rows):
        raise source.error(f"must have {size + 1} lines of a number, x and y")
    return np.array(rows[:-1])
