"""The Lin-Kernighan search, which runs in Julia."""

from collections.abc import Sequence

import numpy as np

from tspdkit.problems import Instance, Json, Result
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.tsp import TourInstance
from tspdkit.solvers.batch import Words, run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.warm_start import Start, starting_solution


def solve(
    instances: list[TourInstance], budget: Budget, *, start: Start = None
) -> list[Result[FleetSolution]]:
    """Iterated Lin-Kernighan search. An iteration is a kick and the descent after it."""
    starts = [starting_solution(instance, start) for instance in instances]
    orders = [given.routes[0] if given and given.routes else () for given in starts]
    return run_batch(
        "tsp_search",
        instances,
        budget,
        method="solve",
        decode=_decode,
        options={"default_effort": False},
        extras=[{"start": np.array(order, np.int64)} for order in orders],
        default_seconds=lambda instance: min(30.0, 0.002 * instance.size),
    )


def search_tours(instances: Sequence[Instance], budget: Budget) -> list[Result[FleetSolution]]:
    """The tours that other methods start from, or with a limit, the best that it allows."""
    return run_batch(
        "tsp_search",
        [TourInstance.of_truck(instance) for instance in instances],
        budget,
        method="tour",
        decode=_decode,
        options={"default_effort": budget.unlimited},
        extras=[{"start": np.empty(0, np.int64)}] * len(instances),
    )


def _decode(instance: TourInstance, tour: Words) -> tuple[FleetSolution, Json]:
    return FleetSolution((tuple(tour.tolist()),)), {}
