"""The methods that partition a truck tour: TSP-ep, its local searches, and DPS."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.options import Bounds
from tspdkit.problems import Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.method import Method, heuristic
from tspdkit.solvers.tours import TourOptions, starting_tours
from tspdkit.solvers.tspd.plans import decode_plan, with_savings

MAX_GROUP = 2_000  # one step of the descent takes minutes there
MOVES = ("1p", "2p", "2opt")

Instances = Sequence[DroneInstance]
Descent = Callable[[Instances, TourOptions], list[Result[DroneSolution]]]


@heuristic("ep", TourOptions, "tspd")
def ep(instances: Instances, asked: TourOptions) -> list[Result[DroneSolution]]:
    """TSP-ep: the optimal partition of a truck tour (Agatz et al.)."""
    return _from_tours("tspd_ep", "ep", instances, asked, {})


@dataclass(frozen=True, kw_only=True)
class DPSOptions(TourOptions):
    g: Annotated[int, "The edges in each group.", Bounds(1, 10**9)] = 25


@heuristic("dps", DPSOptions, "tspd")
def dps(instances: Instances, asked: DPSOptions) -> list[Result[DroneSolution]]:
    """DPS/g: TSP-ep-all on each g edges of a truck tour (Bogyrbayeva et al.)."""
    return _descend("dps", MOVES, asked.g, instances, asked)


def _descent(name: str, moves: Sequence[str], summary: str) -> Descent:
    def descent(instances: Instances, asked: TourOptions) -> list[Result[DroneSolution]]:
        g = max(instance.size for instance in instances)
        return _descend(name, moves, g, instances, asked)

    descent.__doc__ = f"TSP-{name}: TSP-ep with a steepest descent over {summary} (Agatz et al.)."
    return descent


ep_1p = Method("ep-1p", TourOptions, ["tspd"], _descent("ep-1p", ["1p"], "relocations"))
ep_2p = Method("ep-2p", TourOptions, ["tspd"], _descent("ep-2p", ["2p"], "swaps"))
ep_2opt = Method("ep-2opt", TourOptions, ["tspd"], _descent("ep-2opt", ["2opt"], "2-opt moves"))
ep_all = Method(
    "ep-all", TourOptions, ["tspd"], _descent("ep-all", MOVES, "relocations, swaps and 2-opt moves")
)


def _descend(
    method: str,
    moves: Sequence[str],
    g: int,
    instances: Instances,
    asked: TourOptions,
) -> list[Result[DroneSolution]]:
    for instance in instances:
        if min(g, instance.size) > MAX_GROUP:
            raise InputError(
                f"{instance.name}: {method} searches at most {MAX_GROUP:,} nodes at once, "
                f"not {min(g, instance.size):,}; use solve, or dps with a smaller {spell('g')}"
            )
    options = {"g": g} | {move: move in moves for move in MOVES}
    return _from_tours("tspd_dps", method, instances, asked, options)


def _from_tours(
    entry: str,
    method: str,
    instances: Instances,
    asked: TourOptions,
    options: Mapping[str, object],
) -> list[Result[DroneSolution]]:
    tours = starting_tours(instances, asked.tour, asked)
    results = run_batch(
        entry,
        instances[: len(tours)],
        asked,
        method=method,
        decode=decode_plan,
        options=options,
        extras=[{"tour": tour.order and np.array(tour.order, np.int64)} for tour in tours],
        spent=[tour.seconds for tour in tours],
    )
    for result, tour in zip(results, tours, strict=False):
        result.details["tour"] = tour.source
    return with_savings(results)
