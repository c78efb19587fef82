"""The travelling salesman problem with a drone."""

from tspdkit.problems.tspd.instance import DroneInstance
from tspdkit.problems.tspd.rules import Rules
from tspdkit.problems.tspd.solution import DroneSolution, Operation

__all__ = ["DroneInstance", "DroneSolution", "Operation", "Rules"]
