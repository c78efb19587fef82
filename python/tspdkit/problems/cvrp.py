"""The capacitated vehicle routing problem, with or without split deliveries."""

import numpy as np

from tspdkit.errors import InputError, TooManyRoutes, spell
from tspdkit.problems.fleet import FleetSolution, LoadedInstance
from tspdkit.problems.fleet.deliveries import share_demands
from tspdkit.problems.fleet.loads import random_demands
from tspdkit.problems.instance import Payload
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops

_NAZARI_CAPACITIES = {10: 20, 20: 30, 50: 40, 100: 50}  # by the number of customers


class CVRPInstance(LoadedInstance):
    """Trips of the least total length: any number, or at most one for each of `vehicles`."""

    problem = "cvrp"
    honours = frozenset({"demand", "capacity", "split", "vehicles"})

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        if "demand" in stops.offers:
            raise InputError(f"the stops have demands, so give the vehicles' {spell('capacity')}")
        if stops.demand is None:
            raise InputError("cvrp needs a demand for each stop, and there are none")
        super().__init__(stops, parameters)
        self.split = bool(self.parameters.split)
        if not self.split:
            self.require_demands_fit(f"; {spell('split', True)} lets several trips share it")
        self.vehicles = self.parameters.vehicles
        if self.vehicles is not None:
            self._require_enough(self.vehicles, split=self.split)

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
        if self.vehicles is not None and (trips := sum(map(any, solution.routes))) > self.vehicles:
            raise TooManyRoutes(f"there are {trips} routes for {self.vehicles} vehicles")
        self._check_no_rejections(solution)
        if self.split:
            self.deliveries(solution)
        else:
            self._check_each_once(solution.routes)
            self._check_loads(solution)
        return float(sum(self.lengths(solution)))

    def payload(self) -> Payload:
        return super().payload() | {"vehicles": self.trips_to_search()}

    def trips_to_search(self, begun: int = 0) -> int | None:
        """How many a search needs room for, if it has `begun` with some. None leaves it open.

        A generous fleet binds nothing, and the search is quicker without its idle vehicles.
        """
        if self.truck.no_road < np.inf:  # each customer may need a trip of its own
            return self.vehicles or self.size
        useful = 2 * np.ceil(self.demand.sum() / self.capacity) + 8  # as in Fleet.useful_vehicles
        if self.vehicles is not None and self.vehicles < useful:
            return self.vehicles
        return begun if begun > useful else None

    def deliveries(self, solution: FleetSolution) -> list[list[float]]:
        """What each route hands to each of its customers, in the order of its visits."""
        return share_demands(solution.routes, self.demand, self.capacity)


def standard_capacity(nodes: int) -> int:
    """Nazari et al.'s capacity for their four sizes, interpolated for the others."""
    sizes, capacities = zip(*_NAZARI_CAPACITIES.items(), strict=True)
    return round(float(np.interp(nodes - 1, sizes, capacities)))
