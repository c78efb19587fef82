"""The tasks as the local model sees them: a batch may hold instances of any size and kind."""

from collections.abc import Callable, Hashable
from typing import Any, ClassVar

import numpy as np

from tspdkit.errors import InputError
from tspdkit.neural.config import Config
from tspdkit.neural.tasks.base import Task
from tspdkit.neural.tasks.mixtures import mixed_drone_instance, mixed_fleet_instance, mixed_size
from tspdkit.neural.tasks.mmcvrp import FleetTask
from tspdkit.neural.tasks.tspd import DroneTask
from tspdkit.problems import Instance


class LocalTask(Task):
    """With the setting `mixed`, it trains on every kind of instance up to `--nodes`."""

    smallest: ClassVar[int]
    mixed_instance: ClassVar[Callable[[int, np.random.Generator], Instance]]

    def generate(self, config: Config, count: int, rng: np.random.Generator) -> list[Any]:
        if not config.settings["mixed"]:
            return super().generate(config, count, rng)
        if (
            config.parameters != self.default_parameters
            or config.layout != "uniform"
            or config.like
        ):
            raise InputError(
                "the setting mixed draws its own layouts and parameters; set it to false to "
                "choose them"
            )
        make = type(self).mixed_instance
        return [make(mixed_size(self.smallest, config.nodes, rng), rng) for _ in range(count)]

    def shape(self, instance: Instance) -> Hashable:
        return None


class LocalDroneTask(LocalTask, DroneTask):
    smallest = 10
    mixed_instance = mixed_drone_instance


class LocalFleetTask(LocalTask, FleetTask):
    smallest = 20
    mixed_instance = mixed_fleet_instance


LOCAL_TASKS: dict[str, type[LocalTask]] = {
    task.name: task for task in (LocalDroneTask, LocalFleetTask)
}
