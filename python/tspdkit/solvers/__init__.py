"""The methods, as typed fronts over the engine."""

from tspdkit.solvers.best import solve, solve_all

__all__ = ["solve", "solve_all"]
