"""The min-max CVRP simulator."""

import numpy as np

from tspdkit.envs.frames import Features
from tspdkit.envs.simulator import Plan, Simulator
from tspdkit.problems import Payload
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.mmcvrp import MinMaxInstance


class FleetSimulator(Simulator[MinMaxInstance, FleetSolution]):
    """A vehicle chooses its next customer, or the depot to end its only trip.

    A move is allowed if the unserved demand can still be packed into the vehicles afterwards.
    """

    problem = "mmcvrp"
    maker = "fleet_episode"
    features = Features(nodes=16, state=16, paper_nodes=(10,), paper_state=(6,))

    @classmethod
    def vehicles(cls, instance: MinMaxInstance) -> int:
        return max(2, _useful_vehicles(instance))

    @classmethod
    def payload(cls, instance: MinMaxInstance) -> Payload:
        return instance.payload() | {"vehicles": _useful_vehicles(instance)}

    @classmethod
    def plan(cls, instance: MinMaxInstance, solution: FleetSolution) -> Plan:
        trips = [route[1:] for route in solution.routes if any(route)]
        trips += [(0,)] * (_useful_vehicles(instance) - len(trips))
        return np.array([(vehicle, node) for vehicle, trip in enumerate(trips) for node in trip])

    @classmethod
    def decode(cls, instance: MinMaxInstance, moves: Plan) -> FleetSolution:
        trips = (
            moves[moves[:, 0] == vehicle, 1].tolist() or [0] for vehicle in range(instance.vehicles)
        )
        return FleetSolution(tuple((0, *trip) for trip in trips))


def _useful_vehicles(instance: MinMaxInstance) -> int:
    return min(instance.vehicles, instance.size)
