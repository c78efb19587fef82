"""The CVRP of Nazari et al."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from tspdkit.envs.capacity import CapacitySimulator
from tspdkit.envs.simulator import Simulator
from tspdkit.neural.config import Config
from tspdkit.neural.tasks.mmcvrp import FleetTask
from tspdkit.problems.cvrp import CVRPInstance
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.stops import Floats


class CapacityTask(FleetTask):
    """Its trips are taught in the same order as the routes of a fleet."""

    name = problem = "cvrp"
    simulator: ClassVar[type[Simulator]] = CapacitySimulator  # type: ignore[assignment]
    attributes = 1
    default_model = "nm"
    default_nodes = 21
    default_parameters: ClassVar = {}
    default_settings: ClassVar = {"critic": "weighted"}

    def node_attributes(self, instances: Sequence[Any], points: Floats) -> Floats:
        """A customer's demand, in quarters of a load."""
        shares = np.array([instance.demand / instance.capacity for instance in instances])
        return 4 * np.minimum(shares, 1)[..., None]

    @classmethod
    def misfit(cls, config: Config, instance: Any) -> float:
        return abs(math.log(instance.size / config.nodes))

    def finish(self, instance: CVRPInstance, solution: FleetSolution) -> FleetSolution:
        return without_needless_splits(instance, solution) if instance.split else solution


def without_needless_splits(instance: CVRPInstance, solution: FleetSolution) -> FleetSolution:
    """Skip a trip's last customer if the trip that completes its order has room for that part too.

    A policy cannot know, when it unloads its rest, whether the later trip will be full.
    """
    routes, amounts = list(solution.routes), instance.deliveries(solution)
    room = [instance.capacity - sum(trip) for trip in amounts]
    completes = {node: trip for trip, route in enumerate(routes) for node in route}
    for trip in reversed(range(len(routes))):
        *kept, last, _ = routes[trip]
        later, part = completes[last], amounts[trip][-1]
        detour = instance.truck.legs((kept[-1], last, 0)).sum() - instance.truck.time(kept[-1], 0)
        if later > trip and part <= room[later] and detour > 0:
            routes[trip] = (*kept, 0)
            room[trip] += part
            room[later] -= part
    return FleetSolution(tuple(routes))
