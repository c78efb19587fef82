"""The CVRP of Nazari et al."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from tspdkit.envs.capacity import CapacitySimulator
from tspdkit.envs.simulator import Plan
from tspdkit.neural.tasks.base import SimulatedTask
from tspdkit.neural.tasks.mmcvrp import swept
from tspdkit.problems.cvrp import CVRPInstance
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.stops import Floats


class CapacityTask(SimulatedTask[CVRPInstance, FleetSolution]):
    name = problem = "cvrp"
    simulator = CapacitySimulator
    attributes = 1
    default_model = "nm"
    default_algorithm = "imitate"
    default_nodes = 21
    default_settings: ClassVar = {"critic": "weighted"}

    def node_attributes(self, instances: Sequence[CVRPInstance], points: Floats) -> Floats:
        """A customer's demand, in quarters of a load."""
        shares = np.array([instance.demand / instance.capacity for instance in instances])
        return 4 * np.minimum(shares, 1)[..., None]

    def search_iterations(self, size: int) -> int:
        return 50 * size

    def plan(self, instance: CVRPInstance, solution: FleetSolution, points: Floats) -> Plan:
        return self.simulator.plan(instance, swept(solution, points))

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
