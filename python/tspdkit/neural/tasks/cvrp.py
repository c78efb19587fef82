"""The CVRP of Nazari et al."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from tspdkit.envs.capacity import CapacitySimulator
from tspdkit.envs.simulator import Simulator
from tspdkit.neural.config import Config
from tspdkit.neural.tasks.mmcvrp import FleetTask
from tspdkit.problems.stops import Floats


class CapacityTask(FleetTask):
    """Its trips are taught in the same order as the routes of a fleet."""

    name = problem = "cvrp"
    simulator: ClassVar[type[Simulator]] = CapacitySimulator  # type: ignore[assignment]
    attributes = 1
    default_model = "nm"
    default_nodes = 21
    default_parameters: ClassVar = {}
    default_settings: ClassVar = {"critic": "weighted"}

    def node_attributes(self, instances: Sequence[Any], points: Floats) -> Floats:
        """A customer's demand, in quarters of a load."""
        shares = np.array([instance.demand / instance.capacity for instance in instances])
        return 4 * np.minimum(shares, 1)[..., None]

    @classmethod
    def misfit(cls, config: Config, instance: Any) -> float:
        return abs(math.log(instance.size / config.nodes))
