"""`heuristic hybrid`: the pipelines of Meraliyev et al., a truck tour and then a drone schedule."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np

from tspdkit.errors import InputError
from tspdkit.options import Bounds
from tspdkit.problems import Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.tours import Tour, starting_tours
from tspdkit.solvers.tours.sources import NAMES
from tspdkit.solvers.tspd.limits import refuse_larger

MAX_NODES = 1000

# Both are in the order of Julia's enumerations.
TOUR_METHODS = ("nearest", "savings", "sweep", "annealing", "tabu", "genetic", "vns", "alns")
SCHEDULERS = ("greedy", "beam", "vns", "partition")

TruckTour = Annotated[
    str | Path | Sequence[int],
    f"The truck's tour: {', '.join(TOUR_METHODS)}. Or as it is: {', '.join(NAMES)} or a file.",
]
LocalSearch = Annotated[
    Literal["all", "2-opt", "3-opt", "or-opt", "none"], "The moves that then improve the tour."
]


@heuristic("hybrid", "tspd")
def hybrid(
    instances: list[DroneInstance],
    budget: Budget,
    *,
    tour: TruckTour = "alns",
    local_search: LocalSearch = "all",
    scheduler: Annotated[
        Literal["greedy", "beam", "vns", "partition"], "What gives customers to the drone."
    ] = "beam",
    beam: Annotated[int, "The width of the beam.", Bounds(1, 1000)] = 16,
) -> list[Result]:
    """A truck tour, local search, and then a schedule for the drone (Meraliyev et al.)."""
    refuse_larger(instances, MAX_NODES, "hybrid")
    tours, options = _truck_stage(instances, budget, tour, local_search)
    results = run_batch(
        "hybrid_solve",
        instances,
        budget,
        method="hybrid",
        decode=lambda instance, words: (DroneSolution.from_flat(words.tolist()), {}),
        options=options | {"scheduler": SCHEDULERS.index(scheduler), "beam": int(beam)},
        extras=[{"tour": np.array(each.order or [], np.int64)} for each in tours],
        spent=[each.seconds for each in tours],
    )
    for result, each in zip(results, tours, strict=False):
        result.details = {"tour": each.source, "scheduler": scheduler, **breakdown(result)}
    return results


def breakdown(result: Result) -> dict[str, Any]:
    """The makespan as the truck's driving and its standing still, and the number of flights."""
    operations = result.solution.operations
    driven = sum((float(result.instance.truck.legs(path).sum()) for path, _ in operations), 0.0)
    flights = sum(drone is not None for _, drone in operations)
    return {"truck_time": driven, "waiting": max(0.0, result.cost - driven), "flights": flights}


def _truck_stage(
    instances: list[DroneInstance], budget: Budget, tour: TruckTour, local_search: str
) -> tuple[list[Tour], dict[str, Any]]:
    """The tours that are known already, and how Julia is to find the others."""
    moves = {move: local_search in ("all", move) for move in ("2-opt", "3-opt", "or-opt")}
    if isinstance(tour, str) and tour in TOUR_METHODS:
        options = {"tour_method": TOUR_METHODS.index(tour), **moves}
        return [Tour(None, tour, 0.0)] * len(instances), options
    if isinstance(tour, str) and tour not in NAMES and not Path(tour).exists():
        raise InputError(f"--tour must be {', '.join(TOUR_METHODS + NAMES)} or a file, not {tour}")
    return starting_tours(instances, tour, budget), {"tour_method": -1}
