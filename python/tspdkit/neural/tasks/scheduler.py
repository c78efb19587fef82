"""Scheduling the drone along a truck tour, as in Meraliyev et al."""

import math
from typing import ClassVar

import numpy as np

from tspdkit.envs.schedule import ScheduleSimulator, TouredInstance
from tspdkit.neural.config import Config
from tspdkit.neural.tasks.base import SimulatedTask
from tspdkit.problems import Instance, Json, Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.tspd.hybrid import MAX_NODES, breakdown, with_truck_tours
from tspdkit.solvers.tspd.partition import ep


class SchedulerTask(SimulatedTask[DroneInstance, DroneSolution]):
    name = "scheduler"
    problem = "tspd"
    also_reads = ("tsp",)
    simulator = ScheduleSimulator
    default_model = "transformer"
    default_algorithm = "scst"
    default_nodes = 51
    default_parameters: ClassVar = {"rules": "recharge", "endurance": 0.7, "recharge": 0.1}
    default_parameters |= {"launch": 0.01, "recovery": 0.01}
    default_settings: ClassVar = {"width": 64, "layers": 2, "heads": 4, "learning_rate": 3e-3}

    def generate(self, config: Config, count: int, rng: np.random.Generator) -> list[DroneInstance]:
        """With tours from local search alone, which are nearly as short as ALNS's, far sooner."""
        instances = super().generate(config, count, rng)
        return [*with_truck_tours(instances, tour="nearest")]

    def check(self, instance: Instance) -> None:
        super().check(instance)
        refuse_larger([instance], MAX_NODES, "the scheduler")

    def prepare(self, instances: list[DroneInstance], seed: int) -> list[DroneInstance]:
        """Instances that bring no tours get those of `heuristic hybrid`."""
        if all(isinstance(each, TouredInstance) for each in instances):
            return instances
        return [*with_truck_tours(instances, seed=seed)]

    @classmethod
    def misfit(cls, config: Config, instance: DroneInstance) -> float:
        """It is the only policy that is trained to recharge, and of no use otherwise."""
        return super().misfit(config, instance) - 100 if instance.rules.single_edge else math.inf

    @classmethod
    def made_for(cls, config: Config, instance: DroneInstance) -> bool:
        return instance.rules.single_edge

    def details(self, result: Result) -> Json:
        return breakdown(result)

    def polish(self, instance: DroneInstance, solution: DroneSolution, budget: Budget) -> Result:
        if budget.unlimited:
            return ep(instance, tour=solution.tour(), progress=False)
        return super().polish(instance, solution, budget)
