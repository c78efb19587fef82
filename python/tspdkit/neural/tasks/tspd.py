"""The truck and drone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from tspdkit.envs.drone import DRONE, TRUCK, DroneSimulator
from tspdkit.envs.simulator import Plan
from tspdkit.envs.views import in_a_plane
from tspdkit.errors import InputError, spell
from tspdkit.neural.config import SHARE, Config
from tspdkit.neural.tasks.base import SimulatedTask, SimulatorSettings, is_clockwise
from tspdkit.options import Bounds
from tspdkit.problems import Result
from tspdkit.problems.stops import Floats
from tspdkit.problems.tspd import DroneInstance, DroneSolution, Operation
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.tspd.partition import ep


@dataclass(frozen=True, kw_only=True)
class DroneSettings(SimulatorSettings):
    range_spread: Annotated[
        float, "Vary the range by up to this factor either way.", Bounds(1, 100)
    ] = 1.0
    reroot: Annotated[float, "The share of lessons that get another depot.", SHARE] = 0.5


class DroneTask(SimulatedTask[DroneInstance, DroneSolution]):
    name = problem = "tspd"
    also_reads = ("tsp",)
    simulator = DroneSimulator
    Settings = DroneSettings
    attributes = 1
    default_algorithm = "imitate"

    def generate(self, config: Config, count: int, rng: np.random.Generator) -> list[DroneInstance]:
        instances = super().generate(config, count, rng)
        if self.settings.range_spread == 1:
            return instances
        if "range" not in config.parameters:
            raise InputError(f"the setting range_spread needs {spell('range')}")
        factors = self.settings.range_spread ** rng.uniform(-1, 1, count)
        ranges = config.parameters["range"] * factors
        return [
            DroneInstance(instance.stops, replace(instance.parameters, range=limit))
            for instance, limit in zip(instances, ranges.tolist(), strict=True)
        ]

    def node_attributes(self, instances: Sequence[DroneInstance], points: Floats) -> Floats:
        shortages = np.array([_shortage(instance) for instance in instances])
        return shortages.reshape(-1, 1, 1).repeat(points.shape[1], 1)

    @classmethod
    def misfit(cls, config: Config, instance: DroneInstance) -> float:
        limited = "range" in config.parameters or "endurance" in config.parameters
        return super().misfit(config, instance) + 100 * (limited != (_shortage(instance) > 0))

    @classmethod
    def made_for(cls, config: Config, instance: DroneInstance) -> bool:
        points, rules = in_a_plane(instance), instance.rules
        spread, usual = (
            config.settings.get("range_spread", 1),
            config.parameters.get("range", math.inf),
        )
        customers = np.arange(1, instance.size)
        return (
            super().made_for(config, instance)
            and not instance.stops.geographic
            # The generator's square, with the depot in its corner.
            and points.min() >= 0
            and points[0].max() <= 1 < points.max() <= 100
            and (rules.timing, rules.endurance) == ("agatz", math.inf)
            and usual / spread <= rules.range <= usual * spread
            and bool(instance.flyable[1:].all())
            and np.allclose(
                instance.truck.time(0, customers), 2 * instance.drone.time(0, customers)
            )
        )

    def temperature(self, size: int, samples: int) -> float:
        """Many samples of a short route would repeat, and few of a long one gather mistakes."""
        return min(3.5 * math.sqrt(math.log1p(samples) / size), 3.0)

    def search_iterations(self, size: int) -> int:
        return round(170 * size**1.5)

    def plan(self, instance: DroneInstance, solution: DroneSolution, points: Floats) -> Plan:
        # Backwards, a revisit could fall in the middle of a flight.
        if not instance.rules.revisits and is_clockwise(points, [*solution.tour(), 0]):
            solution = DroneSolution(
                tuple(Operation(truck[::-1], drone) for truck, drone in solution.operations[::-1])
            )
        return self.simulator.plan(instance, solution)

    def vary(
        self, instance: DroneInstance, plan: Plan, rng: np.random.Generator
    ) -> tuple[DroneInstance, Plan]:
        """A solution is a cycle, so any node where both vehicles meet can be its depot."""
        if instance.rules.revisits or rng.random() >= self.settings.reroot:
            return instance, plan
        vehicles, nodes = plan.T
        (starts,) = np.nonzero((vehicles[:-1] == DRONE) & (vehicles[1:] == TRUCK))
        meetings = nodes[starts - 1]
        depot = meetings[rng.integers(len(meetings))]
        swap = np.arange(instance.size)
        swap[[0, depot]] = depot, 0
        moved = np.roll(plan, -starts[np.argmax(meetings == depot)], axis=0)
        moved[:, 1] = swap[moved[:, 1]]
        assert instance.points is not None
        stops = replace(instance.stops, points=instance.points[swap])
        return DroneInstance(stops, instance.parameters), moved

    def polish(self, instance: DroneInstance, solution: DroneSolution, budget: Budget) -> Result:
        """The optimal partition of the policy's tour, or a search if `budget` has a limit."""
        if budget.unlimited:
            return ep(instance, tour=solution.tour(), progress=False)
        return super().polish(instance, solution, budget)


def _shortage(instance: DroneInstance) -> float:
    """From 0, if the drone can fly from the depot to a typical customer, to 1 if not at all."""
    limit = min(instance.rules.range, instance.rules.endurance)
    if limit == math.inf:
        return 0.0
    typical = float(instance.drone.time(0, np.arange(instance.size)).mean())
    return 1 - limit / typical if limit < typical else 0.0
