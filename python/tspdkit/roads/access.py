"""Which stops a truck can get to. OSRM moves every place to some road, however far that is."""

import logging
from collections.abc import Sequence

import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.roads.client import Client, Table
from tspdkit.roads.streets import Floats

log = logging.getLogger("tspdkit")

DOORSTEP = 100.0  # metres from a road that need no remark
REACH = 500.0  # metres that a driver walks at most, unless the user says


def stranded(
    points: Floats, labels: Sequence[str], table: Table, client: Client, reach: float | None
) -> list[int]:
    """The stops without a road to and from the depot. Every doubtful stop is named."""
    limit = REACH if reach is None else reach
    option = spell("road_reach")
    if table.gaps[0] > limit:
        raise InputError(
            f"the depot, {_name(labels, 0)}, is {_length(table.gaps[0])} from the "
            "nearest road; check that the map covers it and that latitude and longitude are not "
            f"swapped, or raise {option}"
        )
    joined = np.isfinite(table.seconds[0] + table.seconds[:, 0])
    joined[0] = True
    found = []
    for node in np.flatnonzero(~joined | (table.gaps > min(DOORSTEP, limit))).tolist():
        name, gap = _name(labels, node), table.gaps[node]
        if gap > limit:
            obstacle = f"is {_length(gap)} from the nearest usable road (see {option})"
        elif not joined[node]:
            obstacle = f"is {_length(gap)} from a road with no way to or from the depot"
        # OSRM passes over a small network that is cut off, such as an island's, for the main one.
        elif node and reach is None and client.gap(points[node]) < gap / 2:
            obstacle = f"is on a cut-off road, {_length(gap)} from a usable one (see {option})"
        else:
            log.warning(f"{name} is {_length(gap)} from the road where the truck will stop")
            continue
        log.warning(f"{name} {obstacle}, so no truck goes there")
        found.append(node)
    return found


def _name(labels: Sequence[str], node: int) -> str:
    label = labels[node] if labels else ""
    return repr(label[:60]) if label else f"node {node}"


def _length(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 999.5 else f"{metres / 1000:,.1f} km"
