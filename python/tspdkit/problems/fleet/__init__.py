"""What the fleet problems share."""

from tspdkit.problems.fleet.instance import FleetInstance
from tspdkit.problems.fleet.loads import LoadedInstance
from tspdkit.problems.fleet.solution import FleetSolution, Route

__all__ = ["FleetInstance", "FleetSolution", "LoadedInstance", "Route"]
