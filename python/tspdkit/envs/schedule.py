"""The simulator of drone schedules along a given tour."""

from collections.abc import Sequence

import numpy as np

from tspdkit.envs.frames import TRAVEL_TIME, Features
from tspdkit.envs.simulator import Plan, Simulator
from tspdkit.problems import Payload
from tspdkit.problems.tspd import DroneInstance, DroneSolution, Operation

DRIVE_ON = 0
SAVING, RECHARGE_LEFT = 11, 6  # a node feature and a state feature


class TouredInstance(DroneInstance):
    """An instance with the closed tour along which its drone is to be scheduled."""

    def __init__(self, instance: DroneInstance, tour: Sequence[int]) -> None:
        vars(self).update(vars(instance))
        self.tour = list(tour)

    def payload(self) -> Payload:
        return super().payload() | {"tour": np.array(self.tour, np.int64)}


class ScheduleSimulator(Simulator[TouredInstance, DroneSolution]):
    """At each stop of the truck, choose a later customer to fly to, or node 0 to drive on.

    The drone lands at the truck's next stop, which is the second position shown.
    """

    problem = "tspd"
    maker = "hybrid_episode"
    features = Features(
        nodes=18, state=8, paper_nodes=(TRAVEL_TIME, SAVING), paper_state=(RECHARGE_LEFT,)
    )

    @classmethod
    def plan(cls, instance: TouredInstance, solution: DroneSolution) -> Plan:
        return np.array([(0, drone or DRIVE_ON) for _, drone in solution.operations])

    @classmethod
    def decode(cls, instance: TouredInstance, moves: Plan) -> DroneSolution:
        choices = moves[:, 1].tolist()
        flown = set(choices) - {DRIVE_ON}
        stops = [node for node in instance.tour if node not in flown]
        edges = zip(stops[:-1], stops[1:], choices, strict=True)
        return DroneSolution(tuple(Operation((a, b), c or None) for a, b, c in edges if a != b))
