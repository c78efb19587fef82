"""The methods, as typed fronts over the engine."""

from tspdkit.solvers import heuristics
from tspdkit.solvers.best import solve, solve_all

__all__ = ["heuristics", "solve", "solve_all"]
