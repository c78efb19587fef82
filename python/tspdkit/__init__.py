"""Routing a truck with a drone, and fleets that must all finish early.

Importing this package starts neither Julia nor torch.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tspdkit.errors import EngineError, InputError, InvalidSolution, NoSolutionFound
from tspdkit.formats import read, read_all, write
from tspdkit.problems import Instance, Result, create
from tspdkit.problems.generators import generate
from tspdkit.solvers import heuristics, solve, solve_all

if TYPE_CHECKING:
    from tspdkit.neural import load_policy

__all__ = [
    "EngineError",
    "InputError",
    "Instance",
    "InvalidSolution",
    "NoSolutionFound",
    "Result",
    "create",
    "generate",
    "heuristics",
    "load_policy",
    "read",
    "read_all",
    "solve",
    "solve_all",
    "write",
]


def __getattr__(name: str) -> Any:
    if name == "load_policy":
        return import_module("tspdkit.neural").load_policy
    if name in ("envs", "experiments", "julia", "reports"):
        return import_module(f"tspdkit.{name}")
    if name == "__version__":
        return import_module("importlib.metadata").version("tspdkit")
    raise AttributeError(f"module 'tspdkit' has no attribute {name!r}")
