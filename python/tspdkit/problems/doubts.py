"""Warns of what is legal, but surely not what the user meant."""

import logging
from collections.abc import Sequence

import numpy as np

from tspdkit.errors import spell
from tspdkit.problems.delivery import DeliveryInstance
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.instance import Instance, Solution
from tspdkit.problems.mtsptwr import DEPOT_CLOSE, TimeWindowInstance
from tspdkit.problems.result import Result
from tspdkit.problems.travel import ROAD_DRONE_SPEED, Travel

log = logging.getLogger("tspdkit")

_COARSE = 3  # units across, below which whole numbers say little about the legs
_SAMPLE = 200  # stops


def warn_of_rounding(instance: Instance) -> None:
    truck = instance.truck
    if truck.metric is None and instance.size > 1 and not truck.values.any():
        log.warning("%s: every travel time is 0; if they were rounded, scale them", instance.name)
    elif (truck.rounding != "none" or truck.metric == "att") and _is_too_fine(truck):
        log.warning(
            "%s: its format rounds distances to whole numbers, and the stops are too close "
            "together for that; for exact distances, give %s",
            instance.name,
            spell("truck_metric", "manhattan" if truck.metric == "manhattan" else "euclidean"),
        )


def _is_too_fine(truck: Travel) -> bool:
    """Whether the map is tiny, or most stops have a neighbour within half a unit."""
    points = truck.scale * truck.values
    sample = np.unique(points[:: 1 + len(points) // _SAMPLE], axis=0)
    if len(sample) < 2 or not (truck.values % 1).any():
        return False
    nearest = np.sort(np.linalg.norm(sample[:, None] - sample, axis=-1))[:, 1]
    return bool(np.ptp(points, axis=0).max() < _COARSE or np.median(nearest) < 0.5)


def warn_of_flights(instance: Instance) -> None:
    """For an instance whose truck has road times."""
    has_drones = instance.problem == "tspd" or (
        isinstance(instance, DeliveryInstance) and instance.day.drones.count > 0
    )
    if has_drones and instance.points is None and instance.stops.distances is None:
        log.warning(
            "without coordinates, a flight takes the road time divided by %s; for trucks alone, "
            "give %s",
            spell("drone_speed"),
            spell("problem", "tsp") if instance.problem == "tspd" else spell("drones", 0),
        )
    elif has_drones and instance.parameters.drone_speed is None:
        remedy = spell("drone_speed")
        if instance.stops.streets:
            log.warning("drones fly at %g km/h; %s sets another speed", ROAD_DRONE_SPEED, remedy)
        else:
            log.warning("the drone has its default speed; give %s to suit the road times", remedy)


def warn_of_results(results: Sequence[Result]) -> None:
    _warn_of_rejections(results)
    for result in results:
        if warn_of_late_return(result.instance, result.solution):
            break


def warn_of_late_return(instance: Instance, solution: Solution) -> bool:
    if is_late := DEPOT_CLOSE in instance.ignored_by(solution):
        log.warning(
            "%s: a vehicle is back after the depot closes, which mtsptwr allows; to forbid that, "
            "give %s",
            instance.name,
            spell("problem", "delivery"),
        )
    return is_late


def _warn_of_rejections(results: Sequence[Result]) -> None:
    """Speak of the first result that turns most of its customers away."""
    for result in results:
        instance, solution = result.instance, result.solution
        if isinstance(instance, TimeWindowInstance) and isinstance(solution, FleetSolution):
            rejected = [node for nodes in solution.rejected or () for node in nodes]
            if 2 * len(rejected) > instance.size - 1:
                share = f"{len(rejected)} of {instance.size - 1} customers are rejected"
                log.warning("%s: %s, %s", instance.name, share, _why_rejected(instance, rejected))
                return


def _why_rejected(instance: TimeWindowInstance, rejected: list[int]) -> str:
    late = instance.truck.time(0, rejected) > instance.closes[rejected]
    if 2 * late.sum() < len(rejected):
        return (
            f"since mtsptwr weighs the driving against a penalty of {instance.beta:g} "
            f"({spell('beta')}); to serve all who can be, give {spell('problem', 'delivery')}"
        )
    cause = f"and {late.sum()} cannot be reached in time even straight from the depot"
    if instance.truck.metric is not None:
        return f"{cause}; check {spell('truck_speed')} and {spell('time_unit')}"
    unit = instance.clock.unit or "the windows' unit"
    return f"{cause}; if the travel times are not in {unit}, give {spell('time_unit')}"
