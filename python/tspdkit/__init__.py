"""Routing a truck with a drone, and fleets that must all finish early.

Importing this package loads nothing: each name is fetched at its first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tspdkit.errors import EngineError, InputError, InvalidSolution, NoSolutionFound

if TYPE_CHECKING:
    from tspdkit.formats import read, read_all, write
    from tspdkit.neural import load_policy
    from tspdkit.problems import Instance, Result, create
    from tspdkit.problems.generators import generate
    from tspdkit.solvers import heuristics, solve, solve_all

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

_HOMES = {
    "Instance": "problems",
    "Result": "problems",
    "create": "problems",
    "generate": "problems.generators",
    "heuristics": "solvers",
    "load_policy": "neural",
    "read": "formats",
    "read_all": "formats",
    "solve": "solvers",
    "solve_all": "solvers",
    "write": "formats",
}
_MODULES = ("envs", "experiments", "formats", "julia", "neural", "problems", "reports")


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"tspdkit.{_HOMES[name]}"), name)
    if name in _MODULES:
        return import_module(f"tspdkit.{name}")
    if name == "__version__":
        return import_module("importlib.metadata").version("tspdkit")
    raise AttributeError(f"module 'tspdkit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_MODULES]
