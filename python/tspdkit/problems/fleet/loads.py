"""Fleets whose vehicles carry a limited load."""

import math

import numpy as np

from tspdkit.errors import InputError, InvalidSolution, spell
from tspdkit.problems.fleet.instance import TOLERANCE, FleetInstance
from tspdkit.problems.fleet.solution import FleetSolution
from tspdkit.problems.instance import Payload
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops


class LoadedInstance(FleetInstance):
    """The depot's `demand` is 0. Without demands, all are 0 and `capacity` is infinite."""

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        super().__init__(stops, parameters)
        if stops.demand is None and parameters.capacity is not None:
            raise InputError(
                f"{spell('capacity')} needs a demand for each stop, and there are none"
            )
        self.demand = np.zeros(stops.size) if stops.demand is None else stops.demand.copy()
        self.demand[0] = 0
        if self.demand.any() and self.parameters.capacity is None:
            raise InputError(f"the stops have demands, so give the vehicles' {spell('capacity')}")
        self.capacity = float(self.parameters.capacity or math.inf)

    def payload(self) -> Payload:
        loads = {"demand": self.demand, "capacity": self.capacity, "vehicles": None}
        return {"truck": self.truck.payload(), "objective": "total-length"} | loads

    def fits(self, load: float) -> bool:
        return load <= self.capacity * (1 + TOLERANCE)

    def require_demands_fit(self, remedy: str = "") -> None:
        heaviest = int(self.demand.argmax())
        if not self.fits(self.demand[heaviest]):
            raise InputError(
                f"infeasible: customer {self.labels[heaviest]} has a demand of "
                f"{self.demand[heaviest]:.10g}, above the capacity {self.capacity:.10g}{remedy}"
            )

    def _require_enough(self, vehicles: int, *, split: bool = False) -> None:
        fleet = f"too few vehicles: {vehicles} of capacity {self.capacity:.10g}"
        if not self.fits((total := self.demand.sum()) / vehicles):
            raise InputError(f"infeasible: {fleet} cannot carry the total demand of {total:.10g}")
        if split:
            return
        # Of the k·m + 1 largest demands, one of the m vehicles must take k + 1.
        running = np.concatenate([[0], np.cumsum(np.sort(self.demand)[::-1])])
        for k, count in enumerate(range(vehicles + 1, self.size, vehicles), 1):
            if not self.fits(running[count] - running[count - k - 1]):
                raise InputError(
                    f"infeasible: {fleet} cannot carry the {count} largest demands, "
                    f"since no {k + 1} of them fit together"
                )

    def _check_loads(self, solution: FleetSolution) -> None:
        for number, route in enumerate(solution.routes, 1):
            if not self.fits(load := self.demand[list(route)].sum()):
                raise InvalidSolution(
                    f"route {number} carries {load:.10g}, above the capacity {self.capacity:.10g}"
                )

    def _check_no_rejections(self, solution: FleetSolution) -> None:
        if solution.rejected and any(solution.rejected):
            raise InvalidSolution(f"a {self.problem} solution cannot reject customers")


def random_demands(size: int, rng: np.random.Generator) -> Floats:
    """From 1 to 9 for each customer, as in Nazari et al. and Bogyrbayeva et al."""
    return np.concatenate([[0.0], rng.integers(1, 10, size - 1)])
