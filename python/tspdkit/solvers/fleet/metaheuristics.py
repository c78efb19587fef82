"""Zhang et al.'s metaheuristic baselines for the mTSPTWR."""

from dataclasses import dataclass
from typing import Annotated

from tspdkit.options import Bounds
from tspdkit.problems import Instance, Result
from tspdkit.problems.fleet import FleetSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.common import decode, default_seconds
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.method import heuristic

MAX_NODES = 5000  # each move is priced by a pass over all of the customers


@heuristic("annealing", Budget, "mtsptwr")
def annealing(instances: list[Instance], budget: Budget) -> list[Result[FleetSolution]]:
    """Simulated annealing over swaps, reversals and insertions."""
    return _run("annealing", instances, budget)


@dataclass(frozen=True, kw_only=True)
class TabuOptions(Budget):
    tenure: Annotated[int, "Iterations for which a move stays forbidden.", Bounds(0, 10**9)] = 100


@heuristic("tabu", TabuOptions, "mtsptwr")
def tabu(instances: list[Instance], asked: TabuOptions) -> list[Result[FleetSolution]]:
    """Tabu search over swaps, reversals and insertions."""
    return _run("tabu", instances, asked, tenure=asked.tenure)


@dataclass(frozen=True, kw_only=True)
class BeesOptions(Budget):
    scouts: Annotated[int, "The size of the colony.", Bounds(1, 5000)] = 30


@heuristic("bees", BeesOptions, "mtsptwr")
def bees(instances: list[Instance], asked: BeesOptions) -> list[Result[FleetSolution]]:
    """The bees algorithm over swaps, reversals and insertions."""
    return _run("bees", instances, asked, scouts=asked.scouts)


def _run(
    name: str, instances: list[Instance], budget: Budget, **options: int
) -> list[Result[FleetSolution]]:
    refuse_larger(instances, MAX_NODES, name)
    return run_batch(
        f"fleet_{name}",
        instances,
        budget,
        method=name,
        decode=decode,
        options=options,
        default_seconds=default_seconds,
    )
