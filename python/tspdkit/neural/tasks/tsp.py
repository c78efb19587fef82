"""The travelling salesman."""

from tspdkit.envs.simulator import Plan
from tspdkit.envs.tour import TourSimulator
from tspdkit.neural.tasks.base import SimulatedTask, is_clockwise
from tspdkit.problems import Instance
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.stops import Floats


class TourTask(SimulatedTask[Instance, FleetSolution]):
    name = problem = "tsp"
    also_reads = ("tspd",)
    simulator = TourSimulator
    default_algorithm = "imitate"

    def search_iterations(self, size: int) -> int:
        return size

    def plan(self, instance: Instance, solution: FleetSolution, points: Floats) -> Plan:
        (tour,) = solution.routes
        return self.simulator.plan(
            instance, FleetSolution((tour[::-1] if is_clockwise(points, tour) else tour,))
        )
