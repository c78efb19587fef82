"""The CVRP simulator."""

import numpy as np

from tspdkit.envs.frames import Features
from tspdkit.envs.simulator import Plan, Simulator
from tspdkit.errors import InputError
from tspdkit.problems import Payload
from tspdkit.problems.cvrp import CVRPInstance
from tspdkit.problems.fleet import FleetSolution

MAX_LOADS = 10_000


class CapacitySimulator(Simulator[CVRPInstance, FleetSolution]):
    """One vehicle chooses its next customer, or the depot to refill.

    Served customers are masked, and so are those that want more than the load. In an instance
    with `split`, these may be visited as long as any load is left, and they get all of it.
    """

    problem = "cvrp"
    maker = "capacity_episode"
    features = Features(nodes=16, state=12, paper_nodes=(10, 11), paper_state=(6,))

    @classmethod
    def payload(cls, instance: CVRPInstance) -> Payload:
        if instance.demand.sum() > MAX_LOADS * instance.capacity:
            raise InputError(f"{instance.name}: a simulator takes at most {MAX_LOADS:,} full loads")
        return instance.payload() | {"split": instance.split}

    @classmethod
    def plan(cls, instance: CVRPInstance, solution: FleetSolution) -> Plan:
        walk = [(0, node) for route in solution.routes if any(route) for node in route[1:]]
        return np.array(walk, np.int64).reshape(-1, 2)

    @classmethod
    def decode(cls, instance: CVRPInstance, moves: Plan) -> FleetSolution:
        return FleetSolution.from_walk(moves[:, 1].tolist())
