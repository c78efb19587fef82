"""The methods that partition a truck tour: TSP-ep, its local searches, and DPS."""

from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any

import numpy as np

from tspdkit.errors import InputError
from tspdkit.options import Bounds
from tspdkit.problems import Result
from tspdkit.problems.tspd import DroneInstance
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.tours import TourSource, starting_tours
from tspdkit.solvers.tspd.plans import decode_plan, with_savings

MAX_GROUP = 2_000  # one step of the descent takes minutes there
MOVES = ("1p", "2p", "2opt")

Instances = Sequence[DroneInstance]


@heuristic("ep", "tspd")
def ep(instances: Instances, budget: Budget, *, tour: TourSource = "auto") -> list[Result]:
    """TSP-ep: the optimal partition of a truck tour (Agatz et al.)."""
    return _from_tours("tspd_ep", "ep", instances, budget, tour, {})


@heuristic("dps", "tspd")
def dps(
    instances: Instances,
    budget: Budget,
    *,
    g: Annotated[int, "The edges in each group.", Bounds(1, 10**9)] = 25,
    tour: TourSource = "auto",
) -> list[Result]:
    """DPS/g: TSP-ep-all on each g edges of a truck tour (Bogyrbayeva et al.)."""
    return _descend("dps", MOVES, g, instances, budget, tour)


def _register_descent(name: str, moves: Sequence[str], summary: str) -> Callable[..., Any]:
    def descent(instances: Instances, budget: Budget, *, tour: TourSource = "auto") -> list[Result]:
        g = max(instance.size for instance in instances)
        return _descend(name, moves, g, instances, budget, tour)

    descent.__doc__ = f"TSP-{name}: TSP-ep with a steepest descent over {summary} (Agatz et al.)."
    return heuristic(name, "tspd")(descent)


_register_descent("ep-1p", ["1p"], "relocations")
_register_descent("ep-2p", ["2p"], "swaps")
_register_descent("ep-2opt", ["2opt"], "2-opt moves")
_register_descent("ep-all", MOVES, "relocations, swaps and 2-opt moves")


def _descend(
    method: str,
    moves: Sequence[str],
    g: int,
    instances: Instances,
    budget: Budget,
    tour: TourSource,
) -> list[Result]:
    for instance in instances:
        if min(g, instance.size) > MAX_GROUP:
            raise InputError(
                f"{instance.name}: {method} searches at most {MAX_GROUP:,} nodes at once, "
                f"not {min(g, instance.size):,}; use solve, or dps with a smaller --g"
            )
    options = {"g": g} | {move: move in moves for move in MOVES}
    return _from_tours("tspd_dps", method, instances, budget, tour, options)


def _from_tours(
    entry: str,
    method: str,
    instances: Instances,
    budget: Budget,
    source: TourSource,
    options: Mapping[str, Any],
) -> list[Result]:
    tours = starting_tours(instances, source, budget)
    results = run_batch(
        entry,
        instances[: len(tours)],
        budget,
        method=method,
        decode=decode_plan,
        options=options,
        extras=[{"tour": tour.order and np.array(tour.order, np.int64)} for tour in tours],
        spent=[tour.seconds for tour in tours],
    )
    for result, tour in zip(results, tours, strict=False):
        result.details["tour"] = tour.source
    return with_savings(results)
