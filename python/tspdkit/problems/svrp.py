"""The stochastic VRP of Nazari et al., in which customers appear and cancel during the day."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from tspdkit.errors import InputError, InvalidSolution
from tspdkit.problems.fleet import FleetSolution, LoadedInstance
from tspdkit.problems.fleet.instance import TOLERANCE
from tspdkit.problems.fleet.loads import random_demands
from tspdkit.problems.instance import Json, Payload
from tspdkit.problems.outline import Activity, Outline
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops

PATIENCE = 5.0
RANDOM_SETTING = Parameters(problem="svrp", truck_speed=0.1, capacity=20)

Turn = tuple[float, int | None]  # from this time on, the vehicle heads for the node, or stays


@dataclass(frozen=True)
class Dispatch(FleetSolution):
    """The vehicle's turns, and as `routes` the nodes that they take it to."""

    turns: tuple[Turn, ...] = ()

    @classmethod
    def from_log(cls, times: Floats, targets: Iterable[int], walk: Iterable[int]) -> Self:
        """From what the simulator logs, in which the target -1 is to stay."""
        nodes = (None if node < 0 else int(node) for node in targets)
        return cls(cls.from_walk(walk).routes, turns=tuple(zip(times.tolist(), nodes, strict=True)))

    @classmethod
    def from_json(cls, fields: Mapping[str, object]) -> Self:
        turns = fields.get("turns")
        if not isinstance(turns, list) or not all(map(_is_turn, turns)):
            raise InputError('an svrp solution needs "turns", each a time and a node or null')
        return cls(super().from_json(fields).routes, turns=tuple(map(tuple, turns)))

    def to_json(self) -> Json:
        return super().to_json() | {"turns": [list(turn) for turn in self.turns]}

    def describe(self, labels: list[str]) -> list[str]:
        return [line.replace("vehicle", "trip", 1) for line in super().describe(labels)]


class Visit(NamedTuple):
    node: int
    left: float  # when the vehicle first moved after its previous visit
    arrived: float


class StochasticInstance(LoadedInstance):
    """One day as it turned out. The cost is the demand that goes unserved.

    A customer is known from its opening time and cancels at its closing time. The depot's window
    is the working day.
    """

    problem = "svrp"
    solution_type = Dispatch
    honours = frozenset({"demand", "windows", "capacity"})
    inferred = False

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        if stops.demand is None or stops.windows is None or not stops.demand[1:].any():
            raise InputError("svrp needs a demand, an opening and a closing time for each stop")
        super().__init__(stops, parameters)
        if self.truck.metric != "euclidean" or self.truck.rounding != "none":
            raise InputError("svrp needs plain x and y, since the vehicle turns between stops")
        self.require_demands_fit()  # which bounds the decisions of a day
        self.opens, self.closes = np.ascontiguousarray((stops.windows - stops.windows[0, 0]).T)
        self.horizon = float(self.closes[0])
        self.speed = self.truck.speed / self.truck.scale
        if not 0 < self.horizon < math.inf:
            raise InputError("svrp needs a closing time for the depot, which ends the day")

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        # Given their number, the arrivals of a Poisson process are spread uniformly.
        horizon = len(points) - 1
        opens = np.sort(rng.uniform(0, horizon, horizon))
        return Stops(
            points=np.vstack([(0.5, 0.5), points[1:]]),
            demand=random_demands(len(points), rng),
            windows=np.vstack([(0, horizon), np.column_stack([opens, opens + PATIENCE])]),
            parameters=RANDOM_SETTING,
        )

    def payload(self) -> Payload:
        places = {"points": self.truck.values, "opens": self.opens, "closes": self.closes}
        return places | {"demand": self.demand, "capacity": self.capacity, "speed": self.speed}

    def evaluate(self, solution: FleetSolution) -> float:
        visits = list(self._visits(solution))
        if FleetSolution.from_walk(visit.node for visit in visits).routes != solution.routes:
            raise InvalidSolution("the routes are not the ones that the turns lead to")
        wanted, load = self.demand.copy(), self.capacity
        for node, _, arrived in visits:
            in_time = arrived <= self.closes[node] + TOLERANCE * self.horizon
            amount = min(wanted[node], load) if in_time else 0.0
            wanted[node] -= amount
            load = load - amount if node else self.capacity
        return float(wanted.sum())

    def timeline(self, solution: FleetSolution) -> list[Activity]:
        """A drive runs from one visit to the next, with any turns and halts on the way."""
        activities, here, now = [], 0, 0.0
        for node, left, arrived in self._visits(solution):
            if left > now + TOLERANCE * self.horizon:
                activities.append(Activity("vehicle", "wait", now, left, here, here))
            activities.append(Activity("vehicle", "drive", left, arrived, here, node))
            here, now = node, arrived
        return activities

    def outline(self, solution: FleetSolution) -> Outline:
        missed = set(range(1, self.size)).difference(*solution.routes)
        return Outline({"vehicle": None}, dict.fromkeys(sorted(missed), "cancelled"))

    def _visits(self, solution: FleetSolution) -> Iterator[Visit]:
        if not isinstance(solution, Dispatch):
            raise InvalidSolution("an svrp solution needs the vehicle's turns")
        points, slack = self.truck.values, TOLERANCE * self.horizon
        place, left = points[0], None
        ends = [time for time, _ in solution.turns[1:]] + [self.horizon]
        for number, ((time, node), end) in enumerate(zip(solution.turns, ends, strict=False), 1):
            self._check_turn(number, time, node, end)
            if node is None:
                continue
            left = time if left is None else left
            needed = math.dist(place, points[node]) / self.speed
            if time + needed <= end + slack:
                yield Visit(node, left, time + needed)
                place, left = points[node], None
            else:
                place = place + (points[node] - place) * (end - time) / needed

    def _check_turn(self, number: int, time: float, node: int | None, end: float) -> None:
        if not 0 <= time <= end:
            raise InvalidSolution(f"turn {number} is out of order, or outside the working day")
        if node:
            self._check_customers([node], f"turn {number}")
            if time < self.opens[node]:
                raise InvalidSolution(f"turn {number} heads for customer {node} before it is known")


def _is_turn(entry: object) -> bool:
    match entry:
        case [int() | float() as time, int() | None]:
            return abs(time) < 1e300
    return False
