"""The travelling salesman simulator."""

import numpy as np

from tspdkit.envs.frames import Features
from tspdkit.envs.simulator import Plan, Simulator
from tspdkit.problems import Instance
from tspdkit.problems.fleet import FleetSolution


class TourSimulator(Simulator[Instance, FleetSolution]):
    """One vehicle chooses the next unserved customer. The second position shown is the depot."""

    problem = "tsp"
    maker = "tour_episode"
    features = Features(nodes=10, state=6)

    @classmethod
    def plan(cls, instance: Instance, solution: FleetSolution) -> Plan:
        return np.array([(0, node) for node in solution.routes[0][1:]])

    @classmethod
    def decode(cls, instance: Instance, moves: Plan) -> FleetSolution:
        return FleetSolution(((0, *moves[:, 1].tolist()),))
