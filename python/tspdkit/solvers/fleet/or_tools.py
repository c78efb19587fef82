"""Google's OR-Tools, the baseline of Bogyrbayeva et al. and of Nazari et al."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np

from tspdkit.errors import InputError, NoSolutionFound
from tspdkit.problems import Result
from tspdkit.problems.fleet import FleetSolution, LoadedInstance, Route
from tspdkit.problems.mmcvrp import MinMaxInstance
from tspdkit.progress import progress_bar
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.outcome import result_of

MAX_NODES = 3000
DEFAULT_SECONDS = 1.0  # as in Bogyrbayeva et al.
SAFETY_SECONDS = 60.0  # under an iteration limit alone, which OR-Tools may never reach
SPAN_WEIGHT = 100  # of the longest route, against 1 for the total length
RESOLUTION = 10**6  # OR-Tools counts in whole numbers

if TYPE_CHECKING:
    from ortools.constraint_solver.pywrapcp import Assignment, RoutingIndexManager, RoutingModel
    from ortools.constraint_solver.routing_parameters_pb2 import RoutingSearchParameters


@dataclass(frozen=True, kw_only=True)
class ORToolsOptions(Budget):
    guided: Annotated[bool, "Go on past the first local optimum, by guided local search."] = True


@heuristic("or-tools", ORToolsOptions, "mmcvrp", "cvrp")
def or_tools(instances: list[LoadedInstance], asked: ORToolsOptions) -> list[Result[FleetSolution]]:
    """OR-Tools' routing solver, for 1 second unless a limit is given."""
    refuse_larger(instances, MAX_NODES, "or-tools")
    for instance in instances:
        instance.require_demands_fit("; or-tools never splits a delivery, but solve does")
    parameters = _search_parameters(asked, asked.guided)
    results: list[Result[FleetSolution]] = []
    with progress_bar("or-tools", asked.progress) as show:
        try:
            for done, instance in enumerate(instances):
                show(done / len(instances), f"{done} of {len(instances)} instances")
                results.append(_solve(instance, parameters))
        except KeyboardInterrupt:
            if not results:
                raise
            results[-1].interrupted = True
    return results


def _search_parameters(budget: Budget, guided: bool) -> "RoutingSearchParameters":
    try:
        from ortools.constraint_solver import pywrapcp
        from ortools.constraint_solver import routing_enums_pb2 as enums
    except ImportError:
        raise InputError("or-tools needs OR-Tools: pip install 'tspdkit[ortools]'") from None
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = enums.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    if guided:
        parameters.local_search_metaheuristic = enums.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    if budget.iterations is not None:
        parameters.solution_limit = budget.iterations + 1
    fallback = DEFAULT_SECONDS if budget.unlimited else SAFETY_SECONDS
    seconds = fallback if budget.time_limit is None else budget.time_limit
    parameters.time_limit.FromMilliseconds(math.ceil(1000 * min(seconds, 1e9)))
    return parameters


def _solve(
    instance: LoadedInstance, parameters: "RoutingSearchParameters"
) -> Result[FleetSolution]:
    started = time.perf_counter()
    routes: tuple[Route, ...] = ()
    if instance.size > 1:
        manager, model = _model(instance)
        assignment = model.SolveWithParameters(parameters)
        if assignment is None:
            raise NoSolutionFound(f"{instance.name}: OR-Tools found no solution in time")
        trips = (_trip(manager, model, assignment, vehicle) for vehicle in range(model.vehicles()))
        routes = tuple(filter(any, map(tuple, trips)))
    return result_of(instance, "or-tools", FleetSolution(routes), time.perf_counter() - started)


def _model(instance: LoadedInstance) -> tuple["RoutingIndexManager", "RoutingModel"]:
    from ortools.constraint_solver import pywrapcp

    if isinstance(instance, MinMaxInstance):
        vehicles = instance.vehicles
    else:  # enough, since at most one trip of a shortest solution is under half full
        vehicles = 2 * math.ceil(instance.demand.sum() / instance.capacity) + 1
        vehicles = min(vehicles, instance.parameters.vehicles or vehicles)
    manager = pywrapcp.RoutingIndexManager(instance.size, min(vehicles, instance.size - 1), 0)
    model = pywrapcp.RoutingModel(manager)
    times = _whole_times(instance.truck.matrix())
    transit = model.RegisterTransitMatrix(times.tolist())
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    if instance.demand.any():
        demand, capacity = _whole_loads(instance.demand, instance.capacity)
        model.AddDimension(model.RegisterUnaryTransitVector(demand), 0, capacity, True, "load")
    if isinstance(instance, MinMaxInstance):
        model.AddDimension(transit, 0, int(times.max(axis=1).sum()), True, "time")
        model.GetDimensionOrDie("time").SetGlobalSpanCostCoefficient(SPAN_WEIGHT)
    return manager, model


def _trip(
    manager: "RoutingIndexManager", model: "RoutingModel", assignment: "Assignment", vehicle: int
) -> Iterator[int]:
    index = model.Start(vehicle)
    while not model.IsEnd(index):
        yield manager.IndexToNode(index)
        index = assignment.Value(model.NextVar(index))
    yield 0


def _whole_times(times: np.ndarray) -> np.ndarray:
    if times.max() > RESOLUTION or (times % 1).any():
        times = times * (RESOLUTION / times.max())
    return times.round().astype(np.int64)


def _whole_loads(demand: np.ndarray, capacity: float) -> tuple[list[int], int]:
    """Exact for loads of up to nine digits, and rounded to the safe side beyond that."""
    scale = 10.0 ** (9 - math.ceil(math.log10(capacity)))
    sizes = np.ceil((demand * scale).round(4)).astype(np.int64)
    return sizes.tolist(), math.floor(round(capacity * scale, 4))
