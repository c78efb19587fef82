"""The travelling salesman problem: one vehicle and the shortest round trip."""

from typing import Self

from tspdkit.problems.fleet import FleetInstance, FleetSolution
from tspdkit.problems.instance import Instance, Payload
from tspdkit.problems.parameters import Parameters


class TourInstance(FleetInstance):
    problem = "tsp"
    honours = frozenset()
    inferred = False

    @classmethod
    def of_truck(cls, instance: Instance) -> Self:
        """The tour problem of another instance's truck."""
        if isinstance(instance, cls):
            return instance
        given = instance.parameters
        truck = Parameters(truck_metric=given.truck_metric, truck_speed=given.truck_speed)
        return cls(instance.stops, truck)

    def evaluate(self, solution: FleetSolution) -> float:
        self._check_routes(solution, vehicles=1)
        self._check_each_once(solution.routes)
        return sum(self.lengths(solution), 0.0)

    def payload(self) -> Payload:
        return {"truck": self.truck.payload()}
