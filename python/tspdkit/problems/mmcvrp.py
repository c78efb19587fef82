"""The min-max capacitated vehicle routing problem."""

import heapq
import math

import numpy as np

from tspdkit.problems.fleet import FleetSolution, LoadedInstance
from tspdkit.problems.fleet.loads import random_demands
from tspdkit.problems.instance import Payload
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops

RANDOM_VEHICLES = 3
TIME_PER_DISTANCE = 2000.0  # of random instances, whose times are rounded up


class MinMaxInstance(LoadedInstance):
    """At most one trip for each vehicle, with the longest as short as possible."""

    problem = "mmcvrp"
    honours = frozenset({"demand", "vehicles", "capacity"})
    needs = frozenset({"vehicles"})

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        super().__init__(stops, parameters)
        self.vehicles = self._fleet_size()
        self.require_demands_fit()
        self._require_enough(self.vehicles)

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        demand, vehicles = random_demands(len(points), rng), parameters.vehicles or RANDOM_VEHICLES
        # With very few customers for each vehicle, the paper's capacity can be infeasible.
        capacity = max(
            math.ceil(6 * demand.sum() / (5 * vehicles)), _balanced_load(demand, vehicles), 1
        )
        return Stops(
            points=points,
            scale=TIME_PER_DISTANCE,
            rounding="up",
            demand=demand,
            parameters=Parameters(problem=cls.problem, vehicles=vehicles, capacity=capacity),
        )

    def evaluate(self, solution: FleetSolution) -> float:
        self._check_routes(solution, self.vehicles)
        self._check_no_rejections(solution)
        self._check_each_once(solution.routes)
        self._check_loads(solution)
        return max(self.lengths(solution), default=0.0)

    def payload(self) -> Payload:
        return super().payload() | {"objective": "longest-route", "vehicles": self.vehicles}


def _balanced_load(demand: Floats, vehicles: int) -> float:
    """The heaviest load when each demand, largest first, goes to the emptiest vehicle."""
    loads = [0.0] * vehicles
    for amount in sorted(demand.tolist(), reverse=True):
        heapq.heapreplace(loads, loads[0] + amount)
    return max(loads)
