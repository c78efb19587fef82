"""The mTSP with time windows and rejections."""

import math
import zlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal, NamedTuple

import numpy as np

from tspdkit.envs.simulator import Plan
from tspdkit.neural.config import Config, Settings
from tspdkit.neural.tasks.base import Task
from tspdkit.problems import Result
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.mtsptwr import RANDOM_VEHICLES, TimeWindowInstance
from tspdkit.problems.stops import Floats
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.assignment import route_assigned

MEAN_RADIUS = 0.3826  # from the centre of the unit square to a random point in it
HORIZON = 30.0  # no scaled time is shown as later than this


class Scaled(NamedTuple):
    """B instances in the units of the paper's, whatever their own."""

    points: Floats  # [B, N, 2], from the depot
    times: Floats  # [B, N, N]
    opens: Floats  # [B, N]
    closes: Floats


@dataclass(frozen=True, kw_only=True)
class TimeWindowSettings(Settings):
    """The worker trains before there is a manager, on groups of customers that are drawn."""

    PAPER: ClassVar = {"practice": "random"}

    practice: Annotated[
        Literal["sectors", "random"], "The groups that the worker practises on."
    ] = "sectors"


class TimeWindowTask(Task[TimeWindowInstance, FleetSolution]):
    """Its plans teach the worker alone: each vehicle's route for a practice assignment."""

    name = problem = "mtsptwr"
    Settings = TimeWindowSettings
    default_model = "manager-worker"
    default_algorithm = "two-stage"
    default_nodes = 50
    default_parameters: ClassVar = {"vehicles": RANDOM_VEHICLES}

    def shape(self, instance: TimeWindowInstance) -> Hashable:
        return instance.size, instance.vehicles

    def scaled(self, instances: Sequence[TimeWindowInstance]) -> Scaled:
        """Places and times, each divided so that the mean trip from the depot is the paper's."""
        points = self.describe(instances)[0]
        points = points - points[:, :1]
        times = np.array([instance.truck.matrix() for instance in instances])
        length, unit = _unit(np.hypot(points[..., 0], points[..., 1])), _unit(times[:, 0])
        opens = np.array([instance.opens for instance in instances]) / unit
        closes = np.array([instance.closes for instance in instances]) / unit
        closes[:, 0] = HORIZON
        return Scaled(
            points / length[..., None],
            times / unit[..., None],
            opens.clip(0, HORIZON),
            closes.clip(-1, HORIZON),
        )

    def practice(self, instance: TimeWindowInstance) -> np.ndarray:
        """A vehicle for each customer, drawn at random but always the same for one instance."""
        assert instance.points is not None
        rng = np.random.default_rng(zlib.crc32(instance.points.tobytes()))
        vehicles, count = instance.vehicles, instance.size - 1
        if self.settings.practice == "random":
            return rng.permutation(count) % vehicles
        # Fewer and fuller sectors prepare the worker for larger instances.
        sectors = rng.choice([vehicles, int(rng.integers(math.ceil(vehicles / 4), vehicles + 1))])
        x, y = (instance.points[1:] - instance.points[0]).T
        blur = rng.choice([0.0, 0.03, 0.1, 1.0 if sectors == vehicles else 0.0])
        turns = np.arctan2(y, x) / math.tau + rng.random() + rng.normal(0, blur, count)
        return np.floor(turns * sectors).astype(np.int64) % sectors

    @classmethod
    def misfit(cls, config: Config, instance: TimeWindowInstance) -> float:
        fleet = abs(math.log(instance.vehicles / config.parameters["vehicles"]))
        return super().misfit(config, instance) + 10 * fleet

    def search_iterations(self, size: int) -> int:
        return 20 * size

    def teach(self, instances: Sequence[TimeWindowInstance], effort: float) -> list[Result]:
        iterations = math.ceil(effort * self.search_iterations(instances[0].size))
        assignments = [self.practice(instance) for instance in instances]
        budget = Budget(iterations=iterations, progress=False)
        return [*route_assigned(instances, assignments, budget, method="search")]

    def plan(self, instance: TimeWindowInstance, solution: FleetSolution, points: Floats) -> Plan:
        """Rows of a vehicle and a customer, in order. A rejected customer's number is negated."""
        assert solution.rejected is not None
        moves = [
            (vehicle, node)
            for vehicle, route in enumerate(solution.routes)
            for node in (*route[1:-1], *(-customer for customer in solution.rejected[vehicle]))
        ]
        return np.array(moves, np.int64).reshape(-1, 2)

    def polish(
        self, instance: TimeWindowInstance, solution: FleetSolution, budget: Budget
    ) -> Result:
        """Keep the manager's assignment, and let the search take the worker's place."""
        vehicles, nodes = self.plan(instance, solution, np.empty(0)).T
        if budget.unlimited:
            budget = replace(budget, iterations=5 * self.search_iterations(instance.size))
        assignment = vehicles[np.abs(nodes).argsort()]
        quiet = replace(budget, progress=False)
        return route_assigned([instance], [assignment], quiet, method="search worker")[0]


def _unit(from_depot: Floats) -> Floats:
    mean = from_depot.sum(1, keepdims=True) / max(from_depot.shape[1] - 1, 1)
    return np.where(mean > 0, mean / MEAN_RADIUS, 1.0)
