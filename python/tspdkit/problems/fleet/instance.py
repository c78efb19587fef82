"""Identical vehicles that leave one depot."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from tspdkit.errors import InputError, InvalidSolution, spell
from tspdkit.problems.fleet.solution import FleetSolution, Route
from tspdkit.problems.instance import Instance
from tspdkit.problems.outline import Activity, Outline

TOLERANCE = 1e-9  # relative; sums that differ only by their order must compare as equal
IDLE_LINES = 10  # more idle vehicles than this share a line


class FleetInstance(Instance[FleetSolution]):
    solution_type = FleetSolution

    def lengths(self, solution: FleetSolution) -> list[float]:
        """Each vehicle's elapsed time, the return to the depot included."""
        return [float(self.truck.legs(route).sum()) for route in solution.routes]

    def timeline(self, solution: FleetSolution) -> list[Activity]:
        activities = (
            activity
            for number, route in enumerate(solution.routes, 1)
            for activity in self._activities(f"vehicle {number}", route)
        )
        return sorted(activities, key=lambda activity: activity.start)

    def outline(self, solution: FleetSolution) -> Outline:
        names = (f"vehicle {number}" for number in range(1, self._listed(solution) + 1))
        rejected = (node for customers in solution.rejected or () for node in customers)
        return Outline(dict.fromkeys(names), dict.fromkeys(rejected, "rejected"))

    def describe(self, solution: FleetSolution) -> list[str]:
        lines = super().describe(solution)
        idle = range(len(solution.routes) + 1, self._listed(solution) + 1)
        if len(idle) > IDLE_LINES:
            return [*lines, f"vehicles {idle[0]} to {idle[-1]}: stay at the depot"]
        return lines + [f"vehicle {number}: stays at the depot" for number in idle]

    def _listed(self, solution: FleetSolution) -> int:
        """The size of the fleet, whose idle vehicles a solution may leave out."""
        stated = self.parameters.vehicles if "vehicles" in self.honours else None
        return max(len(solution.routes), stated or 0)

    def _opens(self, node: int) -> float:
        return 0.0

    def _activities(self, vehicle: str, route: Route) -> Iterator[Activity]:
        if not any(route):
            return
        clock = 0.0
        for (origin, node), leg in zip(
            pairwise(route), self.truck.legs(route).tolist(), strict=True
        ):
            yield Activity(vehicle, "drive", clock, clock + leg, origin, node)
            clock += leg
            if clock < (opens := self._opens(node)):
                yield Activity(vehicle, "wait", clock, opens, node, node)
                clock = opens

    def _fleet_size(self) -> int:
        if self.parameters.vehicles is None:
            raise InputError(
                f"{self.problem} needs the size of the fleet; give {spell('vehicles')}"
            )
        return int(self.parameters.vehicles)

    def _check_routes(self, solution: FleetSolution, vehicles: int | None) -> None:
        if vehicles is not None and len(solution.routes) > vehicles:
            raise InvalidSolution(
                f"there are {len(solution.routes)} routes for {vehicles} vehicles"
            )
        for number, route in enumerate(solution.routes, 1):
            if not route or route[0] != 0 or route[-1] != 0:
                raise InvalidSolution(f"route {number} must start and end at the depot, node 0")
            if 0 in route[1:-1]:
                raise InvalidSolution(f"route {number} returns to the depot before its end")
            self._check_customers(route[1:-1], f"route {number}")

    def _check_customers(self, nodes: Iterable[int], where: str) -> None:
        size = self.size
        for node in nodes:
            if not 0 < node < size:
                raise InvalidSolution(f"{where} has node {node}; the customers are 1 to {size - 1}")

    def _check_each_once(self, groups: Iterable[Iterable[int]]) -> None:
        visits = Counter(node for group in groups for node in group)
        for customer in range(1, self.size):
            if visits[customer] == 0:
                raise InvalidSolution(f"customer {customer} is not served")
            if visits[customer] > 1:
                raise InvalidSolution(f"customer {customer} appears {visits[customer]} times")
