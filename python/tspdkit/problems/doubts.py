"""Warns of what is legal, but surely not what the user meant."""

import logging
from collections.abc import Iterable

import numpy as np

from tspdkit.errors import spell
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.instance import Instance
from tspdkit.problems.mtsptwr import TimeWindowInstance
from tspdkit.problems.result import Result

log = logging.getLogger("tspdkit")

_COARSE = 3  # units across, below which whole numbers say little about the legs


def warn_of_rounding(instance: Instance) -> None:
    truck = instance.truck
    if truck.rounding == "none" or instance.size < 2:
        return
    if 0 < truck.scale * np.ptp(truck.values, axis=0).max() < _COARSE and (truck.values % 1).any():
        log.warning(
            "%s: its format rounds distances to whole numbers, and the stops are too close "
            "together for that; for exact distances, give %s",
            instance.name,
            spell("truck_metric", truck.metric),
        )


def warn_of_rejections(results: Iterable[Result]) -> None:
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
