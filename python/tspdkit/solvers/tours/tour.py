"""`heuristic tour`: the starting tour by itself."""

import math
from dataclasses import replace

from tspdkit.problems import Instance, Result
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.tsp import TourInstance
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.outcome import result_of
from tspdkit.solvers.tours.search import search_tours
from tspdkit.solvers.tours.sources import Tour, TourOptions, check_source, find_tour

SECONDS_AFTER_INTERRUPT = 0.1


@heuristic("tour", TourOptions, "tsp", "tspd", subject=TourInstance.of_truck)
def tour(instances: list[Instance], asked: TourOptions) -> list[Result[FleetSolution]]:
    """A tour for the truck alone, as the truck-and-drone heuristics start from."""
    check_source(instances, asked.tour)
    seconds = math.inf if asked.time_limit is None else asked.time_limit
    tours: list[Tour] = []
    try:
        for instance in instances:
            tours.append(find_tour(instance, asked.tour, seconds))
    except KeyboardInterrupt:
        hurried = replace(asked, time_limit=SECONDS_AFTER_INTERRUPT)
        results = _results(instances, [*tours, Tour(None, "search", 0.0)], hurried)
        results[-1].interrupted = True
        return results
    return _results(instances, tours, asked)


def _results(
    instances: list[Instance], tours: list[Tour], budget: Budget
) -> list[Result[FleetSolution]]:
    """Search for the tours that are still missing, and cost them all."""
    pairs = list(zip(map(TourInstance.of_truck, instances), tours, strict=False))
    missing = [instance for instance, found in pairs if found.order is None]
    searched = iter(search_tours(missing, budget) if missing else [])
    results = []
    for instance, (order, source, seconds) in pairs:
        if order is not None:
            result: Result[FleetSolution] | None = result_of(
                instance, "tour", FleetSolution((tuple(order),)), 0.0
            )
        else:
            result = next(searched, None)
        if result is None:
            break
        results.append(replace(result, seconds=result.seconds + seconds, details={"tour": source}))
    return results
