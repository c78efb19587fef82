"""The named methods, as in `heuristics.dps(instance, g=25)` or `heuristics.dps.solve_all(...)`.

Each name in `__all__` is also a subcommand of `tspdkit heuristic`.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from tspdkit.problems import Result, Solution
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.fleet.assignment import kmeans
from tspdkit.solvers.fleet.constructions import savings, sweep
from tspdkit.solvers.fleet.metaheuristics import annealing, bees, tabu
from tspdkit.solvers.fleet.or_tools import or_tools
from tspdkit.solvers.fleet.stochastic import largest_demand, max_reachable, random
from tspdkit.solvers.method import Method, heuristic
from tspdkit.solvers.tours.tour import tour
from tspdkit.solvers.tspd.exact import exact
from tspdkit.solvers.tspd.hybrid import HybridOptions, Scheduler, run_hybrid
from tspdkit.solvers.tspd.mcts import mcts
from tspdkit.solvers.tspd.partition import dps, ep, ep_1p, ep_2opt, ep_2p, ep_all

__all__ = [
    "annealing",
    "bees",
    "dps",
    "ep",
    "ep_1p",
    "ep_2opt",
    "ep_2p",
    "ep_all",
    "exact",
    "hybrid",
    "kmeans",
    "largest_demand",
    "max_reachable",
    "mcts",
    "or_tools",
    "random",
    "savings",
    "sweep",
    "tabu",
    "tour",
]


@heuristic("hybrid", HybridOptions, "tspd")
def hybrid(instances: list[DroneInstance], asked: HybridOptions) -> list[Result[DroneSolution]]:
    """A truck tour, local search, and then a schedule for the drone (Meraliyev et al.)."""
    return run_hybrid(instances, asked, _learned_scheduler)


def _learned_scheduler(checkpoint: str | Path) -> Scheduler:
    from tspdkit.neural.policy import load_scheduler  # torch is slow to import

    return load_scheduler(checkpoint)


BY_NAME: dict[str, Method[..., Solution]] = {
    method.name: method for method in map(globals().__getitem__, __all__)
}


if not TYPE_CHECKING:  # or a type checker would accept any misspelt name

    def __getattr__(name: str) -> Method[..., Solution]:
        """A method is also known by its name on the command line, such as `ep-all`."""
        if name not in BY_NAME:
            raise AttributeError(
                f"there is no heuristic {name!r}; choose from {', '.join(__all__)}"
            )
        return BY_NAME[name]


def __dir__() -> list[str]:
    return __all__
