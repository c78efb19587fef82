"""Zhang et al.'s metaheuristic baselines for the mTSPTWR."""

from typing import Annotated, Any

from tspdkit.options import Bounds
from tspdkit.problems import Instance, Result
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.common import check_sizes, decode, default_seconds
from tspdkit.solvers.method import heuristic

MAX_NODES = 5000  # each move is priced by a pass over all of the customers


@heuristic("annealing", "mtsptwr")
def annealing(instances: list[Instance[Any]], budget: Budget) -> list[Result]:
    """Simulated annealing over swaps, reversals and insertions."""
    return _run("annealing", instances, budget)


@heuristic("tabu", "mtsptwr")
def tabu(
    instances: list[Instance[Any]],
    budget: Budget,
    *,
    tenure: Annotated[int, "Iterations for which a move stays forbidden.", Bounds(0, 10**9)] = 100,
) -> list[Result]:
    """Tabu search over swaps, reversals and insertions."""
    return _run("tabu", instances, budget, tenure=tenure)


@heuristic("bees", "mtsptwr")
def bees(
    instances: list[Instance[Any]],
    budget: Budget,
    *,
    scouts: Annotated[int, "The size of the colony.", Bounds(1, 5000)] = 30,
) -> list[Result]:
    """The bees algorithm over swaps, reversals and insertions."""
    return _run("bees", instances, budget, scouts=scouts)


def _run(name: str, instances: list[Instance[Any]], budget: Budget, **options: int) -> list[Result]:
    check_sizes(instances, name, MAX_NODES)
    return run_batch(
        f"fleet_{name}",
        instances,
        budget,
        method=name,
        decode=decode,
        options=options,
        default_seconds=default_seconds,
    )
