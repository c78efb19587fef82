"""Routing a truck with a drone, and fleets that must all finish early.

Importing this package loads nothing: each name is fetched at its first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tspdkit import painter
from tspdkit.errors import EngineError, InputError, InvalidSolution, NoSolutionFound

if TYPE_CHECKING:
    from tspdkit import envs as envs
    from tspdkit import experiments as experiments
    from tspdkit import formats as formats
    from tspdkit import heuristics
    from tspdkit import julia as julia
    from tspdkit import neural as neural
    from tspdkit import problems as problems
    from tspdkit import reports as reports
    from tspdkit.formats import read, read_all, write
    from tspdkit.neural import load_policy
    from tspdkit.problems import Instance, Result, Solution, create
    from tspdkit.problems.fleet import FleetSolution
    from tspdkit.problems.generators import generate
    from tspdkit.problems.tspd import DroneSolution
    from tspdkit.solvers import solve, solve_all

__all__ = [
    "DroneSolution",
    "EngineError",
    "FleetSolution",
    "InputError",
    "Instance",
    "InvalidSolution",
    "NoSolutionFound",
    "Result",
    "Solution",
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
    "DroneSolution": "problems.tspd",
    "FleetSolution": "problems.fleet",
    "Instance": "problems",
    "Result": "problems",
    "Solution": "problems",
    "create": "problems",
    "generate": "problems.generators",
    "load_policy": "neural",
    "read": "formats",
    "read_all": "formats",
    "solve": "solvers",
    "solve_all": "solvers",
    "write": "formats",
}
_MODULES = (
    "envs",
    "experiments",
    "formats",
    "heuristics",
    "julia",
    "neural",
    "problems",
    "reports",
)

painter.load = lambda: import_module("tspdkit.reports")


def __dir__() -> list[str]:
    return sorted({*__all__, *_MODULES})


if TYPE_CHECKING:
    __version__: str
else:  # hidden, or else a type checker would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"tspdkit.{_HOMES[name]}"), name)
        if name in _MODULES:
            return import_module(f"tspdkit.{name}")
        if name == "__version__":
            return import_module("importlib.metadata").version("tspdkit")
        raise AttributeError(f"module 'tspdkit' has no attribute {name!r}")
