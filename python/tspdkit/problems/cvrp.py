"""The capacitated vehicle routing problem, with or without split deliveries."""

import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.problems.fleet import FleetSolution, LoadedInstance
from tspdkit.problems.fleet.deliveries import share_demands
from tspdkit.problems.fleet.loads import random_demands
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops

_NAZARI_CAPACITIES = {10: 20, 20: 30, 50: 40, 100: 50}  # by the number of customers


class CVRPInstance(LoadedInstance):
    """Any number of trips, of the least total length."""

    problem = "cvrp"
    honours = frozenset({"demand", "capacity", "split"})

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        if stops.demand is None:
            raise InputError("cvrp needs a demand for each stop, and there are none")
        super().__init__(stops, parameters)
        self.split = bool(self.parameters.split)
        if not self.split:
            self.require_demands_fit(f"; {spell('split', True)} lets several trips share it")

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        return Stops(
            points=points,
            demand=random_demands(len(points), rng),
            parameters=Parameters(problem=cls.problem, capacity=standard_capacity(len(points))),
        )

    def evaluate(self, solution: FleetSolution) -> float:
        self._check_routes(solution, vehicles=None)
        self._check_no_rejections(solution)
        if self.split:
            self.deliveries(solution)
        else:
            self._check_each_once(solution.routes)
            self._check_loads(solution)
        return float(sum(self.lengths(solution)))

    def deliveries(self, solution: FleetSolution) -> list[list[float]]:
        """What each route hands to each of its customers, in the order of its visits."""
        return share_demands(solution.routes, self.demand, self.capacity)


def standard_capacity(nodes: int) -> int:
    """Nazari et al.'s capacity for their four sizes, interpolated for the others."""
    sizes, capacities = zip(*_NAZARI_CAPACITIES.items(), strict=True)
    return round(float(np.interp(nodes - 1, sizes, capacities)))
