"""`heuristic hybrid`: the pipelines of Meraliyev et al., a truck tour and then a drone schedule."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np

from tspdkit.envs.schedule import TouredInstance
from tspdkit.errors import InputError
from tspdkit.options import Bounds
from tspdkit.problems import Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution, Operation
from tspdkit.solvers.batch import Decode, run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.tours import Tour, starting_tours
from tspdkit.solvers.tours.sources import NAMES
from tspdkit.solvers.tspd.limits import refuse_larger
from tspdkit.solvers.tspd.plans import decode_plan, with_savings

MAX_NODES = 1000
DEFAULT_TOUR = "alns"
DEFAULT_CHECKPOINT = "scheduler-n51"
MOVES = ("2-opt", "3-opt", "or-opt")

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
    tour: TruckTour = DEFAULT_TOUR,
    local_search: LocalSearch = "all",
    scheduler: Annotated[
        Literal["greedy", "beam", "vns", "partition", "learned"],
        "What gives customers to the drone.",
    ] = "beam",
    beam: Annotated[int, "The width of the beam, learned or not.", Bounds(1, 1000)] = 16,
    checkpoint: Annotated[
        str | Path, "The learned scheduler: a shipped name, a run folder or a file."
    ] = DEFAULT_CHECKPOINT,
) -> list[Result]:
    """A truck tour, local search, and then a schedule for the drone (Meraliyev et al.)."""
    refuse_larger(instances, MAX_NODES, "hybrid")
    if checkpoint != DEFAULT_CHECKPOINT and scheduler != "learned":
        raise InputError(f"--checkpoint is for --scheduler learned, not {scheduler}")
    stage = _TruckStage(instances, budget, tour, local_search)
    if scheduler == "learned":
        results = _learned_schedules(stage, checkpoint, beam)
    else:
        options = {"scheduler": scheduler, "beam": int(beam)}
        results = stage.run("hybrid_solve", decode_plan, options)
    for result, start in zip(results, stage.starts, strict=False):
        result.details |= {"tour": start.source, "scheduler": scheduler, **breakdown(result)}
    return with_savings(results)


def breakdown(result: Result) -> dict[str, Any]:
    """The makespan as the truck's driving and its standing still, and the number of flights."""
    operations = result.solution.operations
    driven = sum((float(result.instance.truck.legs(path).sum()) for path, _ in operations), 0.0)
    flights = sum(drone is not None for _, drone in operations)
    return {"truck_time": driven, "waiting": max(0.0, result.cost - driven), "flights": flights}


def with_truck_tours(
    instances: list[DroneInstance], tour: str = DEFAULT_TOUR, seed: int = 0
) -> list[TouredInstance]:
    """The instances with the tours that `hybrid` would schedule."""
    results = _TruckStage(instances, Budget(seed=seed, progress=False), tour, "all").truck_only()
    if results[-1].interrupted:
        raise KeyboardInterrupt
    return [_toured(result) for result in results]


class _TruckStage:
    """The tours that are known already, and how Julia is to find the others."""

    def __init__(
        self, instances: list[DroneInstance], budget: Budget, tour: TruckTour, local_search: str
    ) -> None:
        self.instances, self.budget = instances, budget
        self.options: dict[str, Any] = {move: local_search in ("all", move) for move in MOVES}
        if isinstance(tour, str) and tour in TOUR_METHODS:
            self.options["tour_method"] = tour
            self.starts = [Tour(None, tour, 0.0)] * len(instances)
            return
        if isinstance(tour, str) and tour not in NAMES and not Path(tour).exists():
            known = ", ".join(TOUR_METHODS + NAMES)
            raise InputError(f"--tour must be {known} or a file, not {tour}")
        self.options["tour_method"] = None
        self.starts = starting_tours(instances, tour, budget)

    def run(self, entry: str, decode: Decode, options: dict[str, Any]) -> list[Result]:
        orders = [start.order and np.array(start.order, np.int64) for start in self.starts]
        return run_batch(
            entry,
            self.instances,
            self.budget,
            method="hybrid",
            decode=decode,
            options=self.options | options,
            extras=[{"tour": order} for order in orders],
            spent=[start.seconds for start in self.starts],
        )

    def truck_only(self) -> list[Result]:
        return self.run("hybrid_tour", _driven, {})


def _driven(instance: DroneInstance, tour: Any) -> tuple[DroneSolution, dict[str, Any]]:
    return DroneSolution((Operation(tuple(tour.tolist())),)), {}


def _toured(driven: Result) -> TouredInstance:
    assert isinstance(driven.instance, DroneInstance)
    return TouredInstance(driven.instance, driven.solution.operations[0].truck)


def _learned_schedules(stage: _TruckStage, checkpoint: str | Path, beam: int) -> list[Result]:
    """After Ctrl-C, a tour that has no schedule yet is left to the truck alone."""
    policy = import_module("tspdkit.neural.policy").load_scheduler(checkpoint)
    results = stage.truck_only()
    for result in results:
        result.details["truck_alone"] = result.cost
    if results[-1].interrupted:
        return results
    settings = {"beam": beam, "threads": stage.budget.threads, "progress": stage.budget.progress}
    try:
        scheduled = policy.solve_all(map(_toured, results), **settings)
    except KeyboardInterrupt:
        scheduled = []
    for index, flown in enumerate(scheduled):
        seconds = results[index].seconds + flown.seconds
        history = [(seconds, flown.cost)]
        results[index] = replace(
            results[index], solution=flown.solution, seconds=seconds, history=history
        )
    results[-1].interrupted = not scheduled or scheduled[-1].interrupted
    return results
