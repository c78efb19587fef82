"""The truck and drone simulator."""

from itertools import pairwise

import numpy as np

from tspdkit.envs.frames import TRAVEL_TIME, Features
from tspdkit.envs.simulator import Plan, Simulator
from tspdkit.problems.tspd import DroneInstance, DroneSolution, Operation

TRUCK, DRONE = range(2)


class DroneSimulator(Simulator[DroneInstance, DroneSolution]):
    """TSP-D under every rule of its instances.

    When the vehicles are together, the drone chooses a customer, or its own node to stay aboard.
    The truck then chooses nodes, and during a flight its own node to wait there for the drone.
    """

    problem = "tspd"
    maker = "drone_episode"
    features = Features(nodes=16, state=16, paper_nodes=(TRAVEL_TIME, 15), paper_state=(9, 14))

    @classmethod
    def plan(cls, instance: DroneInstance, solution: DroneSolution) -> Plan:
        moves = []
        for truck, drone in _depot_loops_first(solution.operations):
            here, path = truck[0], [node for before, node in pairwise(truck) if node != before]
            if drone is None:
                for node in path:
                    moves += [(DRONE, here), (TRUCK, here := node)]
            else:
                drives = [(TRUCK, node) for node in (*path, truck[-1])]
                moves += [(DRONE, drone), *drives, (DRONE, truck[-1])]
        return np.array(moves, np.int64).reshape(-1, 2)

    @classmethod
    def decode(cls, instance: DroneInstance, moves: Plan) -> DroneSolution:
        truck, drone = (
            iter(moves[moves[:, 0] == vehicle, 1].tolist()) for vehicle in (TRUCK, DRONE)
        )
        operations, here = [], 0
        for customer in drone:
            if customer == here:
                operations.append(Operation((here, next(truck))))
            else:
                path = [here]
                while (node := next(truck)) != path[-1]:
                    path.append(node)
                next(drone)  # its landing, where the path ends
                operations.append(Operation(tuple(path), customer))
            here = operations[-1].truck[-1]
        return DroneSolution(tuple(operations))


def _depot_loops_first(operations: tuple[Operation, ...]) -> tuple[Operation, ...]:
    """The simulator ends when the truck comes home, so loops after that move to the start."""
    end = len(operations)
    while end and set(operations[end - 1].truck) == {0}:
        end -= 1
    return operations[end:] + operations[:end]
