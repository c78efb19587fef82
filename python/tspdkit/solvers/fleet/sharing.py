"""Evens out the other routes, once the search has made the longest as short as it can.

The search sees only the longest route and the total, so with one far stop it gives all the near
ones to a single vehicle. Here the longest routes are set aside, and the rest is solved again.
"""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace

from tspdkit.errors import InputError, NoSolutionFound
from tspdkit.problems import Parameters, Result
from tspdkit.problems.fleet import FleetInstance, FleetSolution, Route
from tspdkit.problems.fleet.instance import TOLERANCE
from tspdkit.problems.mmcvrp import MinMaxInstance
from tspdkit.problems.mtsptwr import TimeWindowInstance
from tspdkit.solvers.budget import Budget

Search = Callable[[FleetInstance, Budget], Result[FleetSolution]]

EVEN = 0.8  # a fleet whose shortest route is this share of its longest is left alone
ROUNDS = 8
STEPS_PER_STOP = 30
TIME_SHARE = 0.05  # of the search's own time, for each round
LEAST_SECONDS = 0.005


def share_work(
    result: Result[FleetSolution], budget: Budget, search: Search
) -> Result[FleetSolution]:
    """A result that costs no more, and whose next longest routes are shorter if they can be."""
    instance, solution = result.instance, result.solution
    if not isinstance(instance, MinMaxInstance | TimeWindowInstance) or result.interrupted:
        return result
    if instance.parameters.objective == "overall" or any(solution.rejected or ()):
        return result
    started, interrupted = time.perf_counter(), False
    seconds = max(TIME_SHARE * result.seconds, LEAST_SECONDS)
    settled: list[Route] = []
    rest = given = _longest_first(instance, solution.routes)
    for turn in range(ROUNDS):
        count = _unshortenable(instance, rest)
        settled, rest = settled + rest[:count], rest[count:]
        vehicles = instance.vehicles - len(settled)
        if interrupted or not _is_uneven(instance, rest, vehicles):
            break
        # Under an iteration limit alone, the result must not depend on the clock.
        is_counted = budget.iterations is not None and budget.time_limit is None
        limit = None if is_counted else seconds / (turn + 1)
        rest, interrupted = _evened(
            instance, rest, vehicles, replace(budget, time_limit=limit), search
        )
    routes = (*settled, *rest)
    if list(routes) == given and not interrupted:
        return result
    if solution.rejected is not None:
        routes += ((0, 0),) * (instance.vehicles - len(routes))
    return replace(
        result,
        solution=FleetSolution(routes, solution.rejected and ((),) * len(routes)),
        seconds=result.seconds + time.perf_counter() - started,
        interrupted=interrupted,
    )


def _evened(
    instance: FleetInstance, routes: list[Route], vehicles: int, budget: Budget, search: Search
) -> tuple[list[Route], bool]:
    """The better of `routes` and a new plan for their customers, and whether Ctrl-C ended it."""
    nodes = [0, *sorted(node for route in routes for node in route[1:-1])]
    steps = STEPS_PER_STOP * len(nodes)
    iterations = steps if budget.iterations is None else min(steps, budget.iterations)
    stops = replace(instance.stops.picked(nodes), parameters=instance.parameters)
    try:
        part = type(instance)(stops, Parameters(vehicles=vehicles))
        found = search(part, replace(budget, iterations=iterations, progress=False))
        new = [tuple(nodes[node] for node in route) for route in found.solution.routes]
        new = _longest_first(instance, new)
    except (InputError, NoSolutionFound):  # the loads or the roads are too tight for a quick search
        return routes, False
    is_better = not any(found.solution.rejected or ()) and (
        _length(instance, new[0]) < _length(instance, routes[0]) * (1 - TOLERANCE)
    )
    return new if is_better else routes, found.interrupted


def _unshortenable(instance: FleetInstance, routes: list[Route]) -> int:
    """How many to set aside: the longest, and the next ones while each only visits a far stop."""
    for count, route in enumerate(routes[1:], 1):
        customers = route[1:-1]
        trips = instance.truck.time(0, customers) + instance.truck.time(customers, 0)
        if _length(instance, route) > trips.max() * (1 + TOLERANCE):
            return count
    return len(routes)


def _is_uneven(instance: FleetInstance, routes: list[Route], vehicles: int) -> bool:
    if vehicles < 2 or not routes:
        return False
    shortest = _length(instance, routes[-1]) if len(routes) == vehicles else 0.0
    return shortest < EVEN * _length(instance, routes[0])


def _longest_first(instance: FleetInstance, routes: Iterable[Route]) -> list[Route]:
    return sorted(filter(any, routes), key=lambda route: -_length(instance, route))


def _length(instance: FleetInstance, route: Route) -> float:
    return instance.lengths(FleetSolution((route,)))[0]
