"""The travelling salesman simulator."""

from typing import Any

import numpy as np

from tspdkit.envs.frames import Features
from tspdkit.envs.simulator import Plan, Simulator
from tspdkit.problems.fleet import FleetSolution


class TourSimulator(Simulator):
    """One vehicle chooses the next unserved customer. The second position shown is the depot."""

    problem = "tsp"
    maker = "tour_episode"
    features = Features(nodes=10, state=6)

    @classmethod
    def plan(cls, instance: Any, solution: FleetSolution) -> Plan:
        return np.array([(0, node) for node in solution.routes[0][1:]])

    @classmethod
    def decode(cls, instance: Any, moves: Plan) -> FleetSolution:
        return FleetSolution(((0, *moves[:, 1].tolist()),))
