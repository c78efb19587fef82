"""The ruin-and-recreate search, which is what `solve` runs for fleets."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from tspdkit.errors import InputError
from tspdkit.problems import Instance, Json, Result
from tspdkit.problems.cvrp import CVRPInstance
from tspdkit.problems.fleet import FleetInstance, FleetSolution
from tspdkit.problems.instance import Payload
from tspdkit.solvers.batch import Words, run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.common import MAX_NODES, decode, default_seconds
from tspdkit.solvers.fleet.sharing import share_work
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.warm_start import Start, starting_solution


def solve(
    instances: list[FleetInstance], budget: Budget, *, start: Start = None
) -> list[Result[FleetSolution]]:
    """Ruin and recreate with local search, under simulated annealing."""
    refuse_larger(instances, MAX_NODES, "solve")
    results: list[Result[FleetSolution]] = []
    for split, group in groupby(instances, key=_is_split):
        results += _search(list(group), budget, start, split)
        if results[-1].interrupted:
            break
    if results[-1].interrupted:
        return results
    for index, result in enumerate(results):
        results[index] = share_work(result, budget, _search_part)
        if results[index].interrupted:
            break
    return results


def _search_part(instance: FleetInstance, budget: Budget) -> Result[FleetSolution]:
    return _search([instance], budget, None, False)[0]


def _search(
    instances: Sequence[FleetInstance], budget: Budget, start: Start, split: bool
) -> list[Result[FleetSolution]]:
    for instance in instances:
        if split and isinstance(instance, CVRPInstance):
            _check_trips(instance)
    starts = [starting_solution(instance, start) for instance in instances]
    results = run_batch(
        "fleet_solve_split" if split else "fleet_solve",
        instances,
        budget,
        method="solve",
        decode=_decode_split if split else decode,
        extras=list(map(_start_payload, instances, starts)),
        default_seconds=default_seconds,
    )
    if not split or start is None:
        return results
    # The search over pieces cannot begin from shared deliveries, but must not lose to them.
    given = (
        replace(each, solution=begun) for each, begun in zip(results, starts, strict=False) if begun
    )
    return [min(pair, key=lambda each: each.cost) for pair in zip(results, given, strict=True)]


def _decode_split(instance: FleetInstance, words: Words | None) -> tuple[FleetSolution, Json]:
    """The search knows no limit on the fleet, but vehicles that leave full are as few as can be."""
    solution, details = decode(instance, words)
    if isinstance(instance, CVRPInstance) and len(solution.routes) > (instance.vehicles or np.inf):
        order = dict.fromkeys(node for route in solution.routes for node in route[1:-1])
        trips: list[list[int]] = [[]]
        carried = 0.0
        for node in order:
            if instance.demand[node] == 0 or carried < len(trips) * instance.capacity:
                trips[-1].append(node)
            carried += instance.demand[node]
            while not instance.fits(carried / len(trips)):
                trips.append([node])
        solution = FleetSolution(tuple((0, *trip, 0) for trip in trips))
    return solution, details


def _is_split(instance: Instance) -> bool:
    return isinstance(instance, CVRPInstance) and instance.split


def _check_trips(instance: CVRPInstance) -> None:
    loads = np.maximum(np.ceil(instance.demand / instance.capacity), 1).sum()
    if loads > MAX_NODES:
        raise InputError(
            f"{instance.name}: the demands make {loads:,.0f} separate loads at a capacity of "
            f"{instance.capacity:g}, and solve takes up to {MAX_NODES:,}"
        )


def _start_payload(instance: FleetInstance, solution: FleetSolution | None) -> Payload:
    routes = [np.array(route, np.int64) for route in solution.routes] if solution else []
    if isinstance(instance, CVRPInstance):
        return {"start": routes, "vehicles": instance.trips_to_search(len(routes))}
    return {"start": routes}
