"""TSPLIB instances and tours, and VRPLIB instances, which add a capacity and demands."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tspdkit.formats.keywords import Keywords
from tspdkit.formats.limits import MAX_MATRIX_NODES
from tspdkit.formats.reorder import with_depot
from tspdkit.formats.source import quoted
from tspdkit.problems import Parameters, Result, Stops
from tspdkit.problems.stops import MAX_NODES, Floats, Metric, Rounding

_PLANAR: dict[str, tuple[Metric, Rounding]] = {
    "EUC_2D": ("euclidean", "nearest"),
    "CEIL_2D": ("euclidean", "up"),
    "EXACT_2D": ("euclidean", "none"),
    "FLOAT_2D": ("euclidean", "none"),
    "MAN_2D": ("manhattan", "nearest"),
    "ATT": ("att", "none"),
    "GEO": ("geo", "none"),
}
# The engine lacks these metrics, so they become matrices: the dimensions, and SciPy's name.
_TABULATED = {
    "MAX_2D": (2, "chebyshev"),
    "MAX_3D": (3, "chebyshev"),
    "MAN_3D": (3, "cityblock"),
    "EUC_3D": (3, "euclidean"),
}
# A triangle by columns lists the same numbers as the opposite triangle by rows.
_TRIANGLES: dict[str, tuple[Any, int]] = {
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (np.triu_indices, 1)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (np.tril_indices, -1)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (np.triu_indices, 0)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (np.tril_indices, 0)),
}
_SECTIONS = {"NODE_COORD", "EDGE_WEIGHT", "DISPLAY_DATA", "DEMAND", "DEPOT"}
_SECTIONS |= {"TIME_WINDOW", "SERVICE_TIME"}
_FLEET_SIZES = ("VEHICLES", "MAX_VEHICLES", "NUM_VEHICLES", "NB_VEHICLES", "TRUCKS", "SALESMEN")
# Service counts towards these, but not towards a limit on the driving.
_ROUTE_LIMITS = ("DISTANCE", "VEHICLES_MAX_DURATION", "MAX_DURATION", "MAX_ROUTE_LENGTH")
_DRIVING_LIMITS = ("VEHICLES_MAX_DISTANCE", "MAX_DISTANCE")
_KEYWORDS = {"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "SERVICE_TIME"}
_KEYWORDS |= {"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"}
_KEYWORDS |= {*_FLEET_SIZES, *_ROUTE_LIMITS, *_DRIVING_LIMITS}
_TYPES = ("TSP", "ATSP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "TSPTW")


def read_instance(file: Keywords) -> Stops:
    _refuse_other_problems(file)
    stops = Stops(name=file.source.name, **_geometry(file))
    if "DEMAND_SECTION" in file or "CAPACITY" in file:
        demand = file.by_node("DEMAND_SECTION", 1, signed=False)[:, 0]
        stops = replace(stops, demand=demand)
    vehicles = min((file.count(key, 10_000) for key in _FLEET_SIZES if key in file), default=None)
    # Only the standard keyword makes a fleet of a tour's single truck, which breaks no limit.
    is_fleet = "VEHICLES" in file or "CAPACITY" in file or "TIME_WINDOW_SECTION" in file
    used = _KEYWORDS if is_fleet else _KEYWORDS.difference(_FLEET_SIZES)
    if unused := [name for name in file.values if name not in used]:
        file.source.warn(f"these keywords are not used: {', '.join(map(quoted, unused[:10]))}")
    parameters = Parameters(
        capacity=file.number("CAPACITY") if "CAPACITY" in file else None,
        vehicles=vehicles if is_fleet else None,
        # Left to inference, a number of vehicles would turn total length into the longest route.
        problem="cvrp" if vehicles and "CAPACITY" in file else None,
    )
    return with_depot(_with_day(file, replace(stops, parameters=parameters)), _depot(file))


def read_tour(file: Keywords) -> list[int]:
    """The nodes of the first tour, numbered from 0."""
    numbers = file.stream("TOUR_SECTION", MAX_NODES + 2).tolist()
    nodes = numbers[: numbers.index(-1)] if -1 in numbers else numbers
    if not nodes or sorted(nodes) != list(range(1, len(nodes) + 1)):
        raise file.error("TOUR_SECTION", "must list the nodes from 1 on, each of them once")
    return [int(node) - 1 for node in nodes]


def tour_text(results: Sequence[Result]) -> str:
    (result,) = results
    nodes = [str(node + 1) for node in dict.fromkeys(result.solution.to_json()["routes"][0])]
    header = ["TYPE : TOUR", f"COMMENT : Length {result.cost!r}", f"DIMENSION : {len(nodes)}"]
    return "\n".join([*header, "TOUR_SECTION", *nodes, "-1", "EOF", ""])


def _refuse_other_problems(file: Keywords) -> None:
    if "TOUR_SECTION" in file:
        raise file.source.error("is a tour, not an instance")
    if "TYPE" in file and (kind := file.word("TYPE")) not in _TYPES:
        raise file.error("TYPE", f"is {quoted(kind)}, and must be one of {', '.join(_TYPES)}")
    for name in file.sections:
        if name.removesuffix("_SECTION") not in _SECTIONS:
            raise file.error(name, "states a constraint that is not supported")


def _with_day(file: Keywords, stops: Stops) -> Stops:
    """Windows, service times or a limit on a route make a delivery day, of least total length."""
    service = windows = None
    if "SERVICE_TIME_SECTION" in file:
        service = file.by_node("SERVICE_TIME_SECTION", 1, signed=False)[:, 0]
    elif "SERVICE_TIME" in file and (time := file.number("SERVICE_TIME", zero=True)):
        service = np.where(np.arange(stops.size) == _depot(file), 0, time)
    if "TIME_WINDOW_SECTION" in file:
        windows = file.by_node("TIME_WINDOW_SECTION", 2, signed=False)
        if (windows[:, 1] < windows[:, 0]).any():
            raise file.error("TIME_WINDOW_SECTION", "has a window that closes before it opens")
    stated = [name for name in (*_ROUTE_LIMITS, *_DRIVING_LIMITS) if name in file]
    for name in set(stated).intersection(_DRIVING_LIMITS):
        if service is not None or windows is not None:
            raise file.error(name, "is not supported beside windows or service times")
    limits = [file.number(name, zero=True) for name in stated]
    shift = min(filter(None, limits), default=None)
    if service is None and windows is None and shift is None:
        return stops
    parameters = replace(stops.parameters, problem="delivery", objective="cost", shift=shift)
    return replace(stops, service=service, windows=windows, parameters=parameters)


def _geometry(file: Keywords) -> dict[str, Any]:
    kind = file.word("EDGE_WEIGHT_TYPE")
    if kind in _PLANAR:
        metric, rounding = _PLANAR[kind]
        points = file.by_node("NODE_COORD_SECTION", 2)
        points = points[:, ::-1] if kind == "GEO" else points  # which has the latitude first
        return {"points": points, "metric": metric, "rounding": rounding}
    if kind not in (*_TABULATED, "EXPLICIT"):
        known = ", ".join([*_PLANAR, *_TABULATED, "EXPLICIT"])
        raise file.error("EDGE_WEIGHT_TYPE", f"is {quoted(kind)}, and must be one of {known}")
    size = file.count("DIMENSION", MAX_MATRIX_NODES)
    if kind in _TABULATED:
        from scipy.spatial.distance import cdist

        points = file.by_node("NODE_COORD_SECTION", _TABULATED[kind][0])
        distances = np.floor(cdist(points, points, _TABULATED[kind][1]) + 0.5)
        return {"points": points[:, :2], "distances": distances}
    drawn = [name for name in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION") if name in file]
    return {
        "distances": _matrix(file, size),
        "points": file.by_node(drawn[0], 2) if drawn else None,
    }


def _matrix(file: Keywords, size: int) -> Floats:
    layout = file.word("EDGE_WEIGHT_FORMAT")
    if layout == "FULL_MATRIX":
        rows, columns = np.indices((size, size)).reshape(2, -1)
    elif layout in _TRIANGLES:
        triangle, offset = _TRIANGLES[layout]
        rows, columns = triangle(size, offset)
    else:
        raise file.error("EDGE_WEIGHT_FORMAT", f"{quoted(layout)} is not a layout of a matrix")
    weights = file.stream("EDGE_WEIGHT_SECTION", len(rows), endless=True)
    if len(weights) != len(rows):
        cause = f"has {len(weights):,} numbers, and {layout} needs {len(rows):,}"
        raise file.error("EDGE_WEIGHT_SECTION", cause)
    if (negative := weights[(weights < 0) & (rows != columns)]).size:
        raise file.error("EDGE_WEIGHT_SECTION", f"has the negative weight {negative[0]:g}")
    matrix = np.zeros((size, size))
    matrix[columns, rows] = weights
    matrix[rows, columns] = weights
    return matrix


def _depot(file: Keywords) -> int:
    if "DEPOT_SECTION" not in file:
        return 0
    size = file.dimension()
    base = file.first_node("DEMAND_SECTION") if "DEMAND_SECTION" in file else 1
    depots = [node - base for node in file.stream("DEPOT_SECTION", size + 1) if node != -1]
    if len(depots) != 1 or depots[0] not in range(size):
        raise file.error("DEPOT_SECTION", "must name exactly one of the nodes")
    return int(depots[0])
