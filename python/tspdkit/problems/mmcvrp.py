"""The min-max capacitated vehicle routing problem."""

import heapq
import math

import numpy as np

from tspdkit.errors import InputError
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
        self._require_enough_vehicles()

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

    def _require_enough_vehicles(self) -> None:
        fleet = f"too few vehicles: {self.vehicles} of capacity {self.capacity:.10g}"
        if not self.fits((total := self.demand.sum()) / self.vehicles):
            raise InputError(f"infeasible: {fleet} cannot carry the total demand of {total:.10g}")
        # Of the k·m + 1 largest demands, one of the m vehicles must take k + 1.
        running = np.concatenate([[0], np.cumsum(np.sort(self.demand)[::-1])])
        for k, count in enumerate(range(self.vehicles + 1, self.size, self.vehicles), 1):
            if not self.fits(running[count] - running[count - k - 1]):
                raise InputError(
                    f"infeasible: {fleet} cannot carry the {count} largest demands, "
                    f"since no {k + 1} of them fit together"
                )


def _balanced_load(demand: Floats, vehicles: int) -> float:
    """The heaviest load when each demand, largest first, goes to the emptiest vehicle."""
    loads = [0.0] * vehicles
    for amount in sorted(demand.tolist(), reverse=True):
        heapq.heapreplace(loads, loads[0] + amount)
    return max(loads)
