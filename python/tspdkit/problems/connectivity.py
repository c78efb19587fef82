"""Shows that the roads of a matrix admit no route, where a quick argument does."""

import math

import numpy as np
from numpy.typing import NDArray

from tspdkit.errors import InputError, spell
from tspdkit.problems.fleet import LoadedInstance
from tspdkit.problems.instance import Instance
from tspdkit.problems.tsp import TourInstance
from tspdkit.problems.tspd import DroneInstance
from tspdkit.problems.tspd.schedule import TOLERANCE

Mask = NDArray[np.bool_]

_CUT_NODES = 300  # up to this size, each stop is tried as the only way to others
_TOUR_NODES = 14  # up to this size, every tour is tried
_REMEDY = "each stop is visited once, so if a way leads through other stops, give its time"


def require_roads(instance: Instance) -> None:
    """Refuse an instance that must serve every stop and cannot."""
    must_serve_all = isinstance(instance, TourInstance | LoadedInstance | DroneInstance)
    if must_serve_all and instance.truck.no_road < math.inf and (cause := _obstacle(instance)):
        raise InputError(f"{instance.name}: infeasible: no route exists, since {cause}")


def _obstacle(instance: Instance) -> str | None:
    roads, labels = instance.truck.values < instance.truck.no_road, instance.labels
    np.fill_diagonal(roads, False)
    driven = ~_flown(instance)
    for ways, words in ((roads, "from the depot to {}"), (roads.T, "from {} back to the depot")):
        if (cut_off := driven & ~_reached(ways)).any():
            return f"no road leads {words.format(labels[cut_off.argmax()])}"
    if isinstance(instance, DroneInstance):
        too_far = _beyond_the_drone(instance, on_road=_reached(roads) & _reached(roads.T))
        if too_far or instance.rules.revisits:
            return too_far
    for node in range(1, instance.size if instance.size <= _CUT_NODES else 0):
        others = np.arange(instance.size) != node
        if (behind := driven & others & ~_reached((roads | roads.T) & others)).any():
            return f"{labels[behind.argmax()]} is reached only through {labels[node]}; {_REMEDY}"
    is_tour = isinstance(instance, TourInstance) or getattr(instance, "vehicles", None) == 1
    if is_tour and 1 < instance.size <= _TOUR_NODES and not _has_tour(roads):
        return f"no round trip on these roads passes every stop; {_REMEDY}"
    return None


def _beyond_the_drone(instance: DroneInstance, on_road: Mask) -> str | None:
    """Names a stop off the roads that is too far from every stop on them."""
    limit, name = min((instance.rules.range, "range"), (instance.rules.endurance, "endurance"))
    bases, time = np.flatnonzero(on_road), instance.drone.time
    for node in np.flatnonzero(~on_road).tolist():
        flight = time(bases, node).min() + time(node, bases).min()
        if flight > limit * TOLERANCE:
            return (
                f"no truck can serve {instance.labels[node]}, and the shortest flight there and "
                f"back takes {flight:g}, where {spell(name)} allows {limit:g}"
            )
    return None


def _flown(instance: Instance) -> Mask:
    """The stops that the truck may leave to a drone."""
    if not isinstance(instance, DroneInstance):
        return np.zeros(instance.size, np.bool_)
    if instance.drone.no_road == math.inf:
        return instance.flyable
    ways = (instance.drone.values < instance.drone.no_road) & ~np.eye(instance.size, dtype=np.bool_)
    return instance.flyable & ways.any(axis=0) & ways.any(axis=1)


def _reached(roads: Mask) -> Mask:
    reached = frontier = np.arange(len(roads)) == 0
    while frontier.any():
        frontier = roads[frontier].any(axis=0) & ~reached
        reached = reached | frontier
    return reached


def _has_tour(roads: Mask) -> bool:
    size = len(roads)
    onward = [sum(1 << node for node in np.flatnonzero(row).tolist()) for row in roads]
    following = [0] * (1 << size)  # where a path from the depot through each set can go next
    following[1] = onward[0]
    for visited in range(1, 1 << size, 2):
        for node in range(size):
            if (following[visited] & ~visited) >> node & 1:
                following[visited | 1 << node] |= onward[node]
    return bool(following[-1] & 1)
