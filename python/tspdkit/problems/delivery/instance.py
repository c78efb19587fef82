"""Several trucks, each with the same number of drones, and their customers."""

from types import MappingProxyType

import numpy as np

from tspdkit.errors import InvalidSolution
from tspdkit.problems.delivery.day import Day
from tspdkit.problems.delivery.random_day import random_day
from tspdkit.problems.delivery.reasons import reasons
from tspdkit.problems.delivery.solution import DeliverySolution
from tspdkit.problems.delivery.trip import Trip, drone_names, truck_name
from tspdkit.problems.instance import Instance, Payload
from tspdkit.problems.outline import Activity, Outline
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops


class DeliveryInstance(Instance[DeliverySolution]):
    """A day, whose rules are in `day`. A plan may leave customers out if it lists them."""

    problem = "delivery"
    solution_type = DeliverySolution
    honours = frozenset(
        {"demand", "windows", "service", "flyable", "drone_times", "battery"}
        | {"vehicles", "capacity", "shift", "open_routes", "objective", "truck_cost", "rules"}
        | {"drones", "drone_speed", "payload", "endurance", "launch", "recovery"}
        | {"drone_service", "drone_cost"}
    )
    choices = MappingProxyType({"objective": ("makespan", "cost"), "rules": ("sacramento",)})
    last_resort = True

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        super().__init__(stops, parameters)
        self.day = Day(stops, self.parameters, self.truck)
        self.day.refuse_idle_options(stops, parameters)

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        return random_day(points, rng, parameters)

    def evaluate(self, solution: DeliverySolution) -> float:
        day, trips = self.day, self._trips(solution)
        if day.objective == "makespan":
            return max((trip.done - day.start for trip in trips), default=0.0)
        costs = (day.truck_cost * trip.driving + day.drone_cost * trip.flying for trip in trips)
        return float(sum(costs))

    def lengths(self, solution: DeliverySolution) -> list[float]:
        """The time from the start of the day until each truck and its drones are done."""
        return [trip.done - self.day.start for trip in self._trips(solution)]

    def timeline(self, solution: DeliverySolution) -> list[Activity]:
        activities = (each for trip in self._trips(solution) for each in trip.activities)
        return sorted(activities, key=lambda activity: activity.start)

    def outline(self, solution: DeliverySolution) -> Outline:
        vehicles: dict[str, str | None] = {}
        for truck in range(1, max(len(solution.trucks), self.day.trucks or 0) + 1):
            vehicles[truck_name(truck)] = None
            vehicles |= dict.fromkeys(drone_names(self.day, truck), truck_name(truck))
        working = sum(map(bool, solution.trucks))
        return Outline(vehicles, reasons(self.day, solution.unserved, working))

    def describe(self, solution: DeliverySolution) -> list[str]:
        lines, first, last = super().describe(solution), len(solution.trucks) + 1, self.day.trucks
        if last is None or last < first:
            return lines
        idle = f"truck {last}: stays" if last == first else f"trucks {first} to {last}: stay"
        return [*lines, f"{idle} at the depot"]

    def payload(self) -> Payload:
        day, drones = self.day, self.day.drones
        settings = ["demand", "service", "capacity", "shift", "open_routes", "fixed_order"]
        settings += ["objective", "truck_cost", "drone_cost"]
        return {
            "truck": self.truck.payload(),
            "no_road": self.truck.no_road,
            "trucks": day.trucks or self.size,
            "windows": np.column_stack([day.opens, day.closes]),
            "drones": vars(drones) | {"travel": drones.travel.payload()},
            "no_flight": drones.travel.no_road,
            **{name: getattr(day, name) for name in settings},
        }

    def _trips(self, solution: DeliverySolution) -> list[Trip]:
        working, fleet = sum(map(bool, solution.trucks)), self.day.trucks
        if fleet is not None and working > fleet:
            raise InvalidSolution(f"{working} trucks are at work, and the day has {fleet}")
        served: set[int] = set()
        trips = [Trip(self.day, *each, served) for each in enumerate(solution.trucks, 1)]
        for node in solution.unserved:
            if not 0 < node < self.size:
                raise InvalidSolution(f'"unserved" has node {node}, which is not a customer')
            if node in served:
                raise InvalidSolution(f'customer {node} is in "unserved" twice, or is served too')
            served.add(node)
        if forgotten := set(range(1, self.size)) - served:
            raise InvalidSolution(f'customer {min(forgotten)} is neither served nor in "unserved"')
        return trips
