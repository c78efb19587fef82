"""The min-max CVRP."""

import math
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from tspdkit.envs.fleet import FleetSimulator
from tspdkit.envs.simulator import Plan
from tspdkit.neural.config import Config
from tspdkit.neural.tasks.base import SimulatedTask, is_clockwise
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.mmcvrp import RANDOM_VEHICLES, MinMaxInstance
from tspdkit.problems.stops import Floats


class FleetTask(SimulatedTask[MinMaxInstance, FleetSolution]):
    name = problem = "mmcvrp"
    simulator = FleetSimulator
    attributes = 2
    default_algorithm = "imitate"
    default_parameters: ClassVar = {"vehicles": RANDOM_VEHICLES}

    def node_attributes(self, instances: Sequence[MinMaxInstance], points: Floats) -> Floats:
        """A customer's demand against the mean, and the share of the work that one vehicle has."""
        demand = np.array([instance.demand for instance in instances])
        relative = demand / np.maximum(demand.mean(1, keepdims=True), 1e-300)
        shares = np.array([[1 / instance.vehicles] for instance in instances])
        return np.stack(np.broadcast_arrays(np.minimum(relative, 4) - 1, shares), -1)

    @classmethod
    def misfit(cls, config: Config, instance: MinMaxInstance) -> float:
        return super().misfit(config, instance) + abs(
            math.log(instance.vehicles / config.parameters["vehicles"])
        )

    @classmethod
    def made_for(cls, config: Config, instance: MinMaxInstance) -> bool:
        assert instance.points is not None
        return (
            super().made_for(config, instance)
            and instance.vehicles == config.parameters["vehicles"]
            and 0 <= instance.points.min() <= instance.points.max() <= 1  # the generator's square
        )

    def search_iterations(self, size: int) -> int:
        return 50 * size

    def plan(self, instance: MinMaxInstance, solution: FleetSolution, points: Floats) -> Plan:
        return self.simulator.plan(instance, swept(solution, points))


def swept(solution: FleetSolution, points: Floats) -> FleetSolution:
    """Every route anticlockwise, and the routes in the order of a sweep around the depot."""
    offsets = (points - points[0]) @ [1, 1j]
    used = filter(any, solution.routes)
    routes = [route[::-1] if is_clockwise(points, route) else route for route in used]
    routes.sort(key=lambda route: np.angle(offsets[list(route)].sum() * offsets.sum().conjugate()))
    return FleetSolution(tuple(routes))
