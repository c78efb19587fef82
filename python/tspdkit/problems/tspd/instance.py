"""A truck, a drone and their customers."""

import math
from types import MappingProxyType
from typing import get_args

import numpy as np

from tspdkit.problems.instance import Instance, Payload
from tspdkit.problems.outline import Activity, Outline
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops
from tspdkit.problems.travel import drone_travel
from tspdkit.problems.tspd.rules import Rules, Timing
from tspdkit.problems.tspd.schedule import activities, schedule
from tspdkit.problems.tspd.solution import DroneSolution
from tspdkit.problems.tspd.structure import check_structure


class DroneInstance(Instance[DroneSolution]):
    problem = "tspd"
    solution_type = DroneSolution
    honours = frozenset(
        {"flyable", "drone_times", "drone_speed", "rules", "range", "endurance", "launch"}
        | {"recovery", "recharge", "any_span", "loops", "revisits"}
    )
    choices = MappingProxyType({"rules": get_args(Timing)})
    overlooks = frozenset({"demand"})  # which limits nothing without a capacity or a payload

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        super().__init__(stops, parameters)
        self.drone = drone_travel(stops, self.parameters)
        self.rules = Rules.resolve(self.parameters, asked=parameters)
        self.flyable = np.arange(stops.size) > 0
        if stops.flyable is not None:
            self.flyable &= stops.flyable
        if min(self.truck.no_road, self.drone.no_road) < math.inf:
            # A missing road must cost more than any plan, however slow the other vehicle is.
            pauses = stops.size * (self.rules.launch + self.rules.recovery + self.rules.recharge)
            longest = self.truck.longest_walk() + 2 * self.drone.longest_walk() + pauses
            self.truck, self.drone = self.truck.shunning(longest), self.drone.shunning(longest)

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        if parameters.rules == "recharge":
            return Stops(points=np.vstack([np.zeros(2), points[1:]]))
        return Stops(points=np.vstack([points[0], 1 + 99 * points[1:]]))

    def evaluate(self, solution: DroneSolution) -> float:
        check_structure(solution, self.flyable, self.rules)
        steps = schedule(solution, self.truck, self.drone, self.rules)
        return steps[-1].end if steps else 0.0

    def timeline(self, solution: DroneSolution) -> list[Activity]:
        steps = schedule(solution, self.truck, self.drone, self.rules)
        return sorted(activities(steps, self.rules), key=lambda activity: activity.start)

    def outline(self, solution: DroneSolution) -> Outline:
        return Outline({"truck": None, "drone": "truck"}, {})

    def payload(self) -> Payload:
        vehicles = {"truck": self.truck.payload(), "drone": self.drone.payload()}
        return vehicles | {"flyable": self.flyable} | self.rules.payload()
