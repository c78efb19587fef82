"""The multiple travelling salesman problem with time windows and rejections."""

from types import MappingProxyType

import numpy as np

from tspdkit.errors import InputError, InvalidSolution
from tspdkit.problems.fleet import FleetInstance, FleetSolution, Route
from tspdkit.problems.fleet.instance import TOLERANCE
from tspdkit.problems.instance import Payload
from tspdkit.problems.parameters import DEFAULT_BETA, Parameters
from tspdkit.problems.stops import Floats, Stops

DEPOT_CLOSE = "depot_close"
RANDOM_VEHICLES = 5


class TimeWindowInstance(FleetInstance):
    """Each customer is assigned to a vehicle, which serves it in its window or rejects it.

    `opens` and `closes` count from the depot's opening, which is when the vehicles leave.
    """

    problem = "mtsptwr"
    honours = frozenset({"windows", "vehicles", "beta", "objective"})
    choices = MappingProxyType({"objective": ("minmax", "overall")})
    needs = frozenset({"windows", "vehicles"})
    overlooks = frozenset({"demand"})  # which limits nothing without a capacity

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        super().__init__(stops, parameters)
        if stops.windows is None:
            raise InputError("mtsptwr needs an opening and a closing time for each stop")
        self.vehicles = self._fleet_size()
        self.beta = DEFAULT_BETA if self.parameters.beta is None else float(self.parameters.beta)
        self.objective = self.parameters.objective or "minmax"
        self.opens, self.closes = np.ascontiguousarray((stops.windows - stops.windows[0, 0]).T)

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        opens = rng.uniform(0, 3, len(points) - 1)
        return Stops(
            points=np.vstack([(0.5, 0.5), points[1:]]),
            windows=np.vstack([(0, 10), np.column_stack([opens, opens + 3])]),
            parameters=Parameters(problem=cls.problem, vehicles=RANDOM_VEHICLES),
        )

    def evaluate(self, solution: FleetSolution) -> float:
        self._check_routes(solution, self.vehicles)
        rejected = self._checked_rejections(solution)
        self._check_each_once([*solution.routes, *rejected])
        lengths = self.lengths(solution)
        if self.objective == "overall":
            return sum(lengths) / self.vehicles + self.beta * sum(map(len, rejected)) / self.size
        rates = map(_rejection_rate, solution.routes, rejected)
        costs = (length + self.beta * rate for length, rate in zip(lengths, rates, strict=True))
        return max(costs, default=0.0)

    def lengths(self, solution: FleetSolution) -> list[float]:
        return [self._elapsed(route, number) for number, route in enumerate(solution.routes, 1)]

    def ignored_by(self, solution: FleetSolution) -> tuple[str, ...]:
        is_late = max(self.lengths(solution), default=0) * (1 - TOLERANCE) > self.closes[0]
        return (*self.ignored, DEPOT_CLOSE) if is_late else self.ignored

    def payload(self) -> Payload:
        windows = {"opens": self.opens, "closes": self.closes}
        objective = "overall" if self.objective == "overall" else "worst-vehicle"
        costs = {"beta": self.beta, "objective": objective}
        return {"truck": self.truck.payload(), "vehicles": self.vehicles} | windows | costs

    def _opens(self, node: int) -> float:
        return float(self.opens[node])

    def _elapsed(self, route: Route, number: int) -> float:
        clock = 0.0
        for node, leg in zip(route[1:], self.truck.legs(route).tolist(), strict=True):
            clock += leg
            if node != 0 and clock * (1 - TOLERANCE) > self.closes[node]:
                raise InvalidSolution(
                    f"route {number} reaches customer {node} at {clock:.10g}, "
                    f"after its window closes at {self.closes[node]:.10g}"
                )
            clock = max(clock, self._opens(node))
        return clock

    def _checked_rejections(self, solution: FleetSolution) -> tuple[tuple[int, ...], ...]:
        if solution.rejected is None:
            return ((),) * len(solution.routes)
        if len(solution.rejected) != len(solution.routes):
            raise InvalidSolution(
                f"there are {len(solution.routes)} routes and {len(solution.rejected)} lists of "
                "rejected customers; each route needs one"
            )
        for number, customers in enumerate(solution.rejected, 1):
            self._check_customers(customers, f"the rejected list of route {number}")
        return solution.rejected


def _rejection_rate(route: Route, rejected: tuple[int, ...]) -> float:
    return len(rejected) / max(len(route[1:-1]) + len(rejected), 1)
