"""`heuristic hybrid`: the pipelines of Meraliyev et al., a truck tour and then a drone schedule."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Literal, Protocol, cast

import numpy as np

from tspdkit.envs.schedule import TouredInstance
from tspdkit.errors import InputError, spell
from tspdkit.options import Bounds
from tspdkit.problems import Instance, Json, Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution, Operation
from tspdkit.solvers.batch import Decode, Words, run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.tours import Tour, starting_tours
from tspdkit.solvers.tours.sources import NAMES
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


class Scheduler(Protocol):
    def solve_all(
        self,
        instances: Iterable[Instance],
        *,
        beam: int,
        threads: int | None,
        progress: bool | None,
    ) -> Sequence[Result]: ...


@dataclass(frozen=True, kw_only=True)
class HybridOptions(Budget):
    tour: TruckTour = DEFAULT_TOUR
    local_search: LocalSearch = "all"
    scheduler: Annotated[
        Literal["greedy", "beam", "vns", "partition", "learned"],
        "What gives customers to the drone.",
    ] = "beam"
    beam: Annotated[int, "The width of the beam, learned or not.", Bounds(1, 1000)] = 16
    checkpoint: Annotated[
        str | Path, "The learned scheduler: a shipped name, a run folder or a file."
    ] = DEFAULT_CHECKPOINT


def run_hybrid(
    instances: list[DroneInstance], asked: HybridOptions, load: Callable[[str | Path], Scheduler]
) -> list[Result[DroneSolution]]:
    """`load` gives the learned scheduler, which lies in a layer above this one."""
    refuse_larger(instances, MAX_NODES, "hybrid")
    if asked.checkpoint != DEFAULT_CHECKPOINT and asked.scheduler != "learned":
        learned = spell("scheduler", "learned")
        raise InputError(f"{spell('checkpoint')} is for {learned}, not {asked.scheduler}")
    stage = _TruckStage(instances, asked, asked.tour, asked.local_search)
    if asked.scheduler == "learned":
        results = _learned_schedules(stage, load(asked.checkpoint), asked.beam)
    else:
        options = {"scheduler": asked.scheduler, "beam": int(asked.beam)}
        results = stage.run("hybrid_solve", decode_plan, options)
    for result, start in zip(results, stage.starts, strict=False):
        result.details |= {"tour": start.source, "scheduler": asked.scheduler, **breakdown(result)}
    return with_savings(results)


def breakdown(result: Result) -> Json:
    """The makespan as the truck's driving and its standing still, and the number of flights."""
    operations = cast(DroneSolution, result.solution).operations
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
        self.options: Json = {move: local_search in ("all", move) for move in MOVES}
        if isinstance(tour, str) and tour in TOUR_METHODS:
            self.options["tour_method"] = tour
            self.starts = [Tour(None, tour, 0.0)] * len(instances)
            return
        if isinstance(tour, str) and tour not in NAMES and not Path(tour).exists():
            known = ", ".join(TOUR_METHODS + NAMES)
            raise InputError(f"{spell('tour')} must be {known} or a file, not {tour}")
        self.options["tour_method"] = None
        self.starts = starting_tours(instances, tour, budget)

    def run(
        self, entry: str, decode: Decode[DroneInstance, DroneSolution], options: Json
    ) -> list[Result[DroneSolution]]:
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

    def truck_only(self) -> list[Result[DroneSolution]]:
        return self.run("hybrid_tour", _driven, {})


def _driven(instance: DroneInstance, tour: Words) -> tuple[DroneSolution, Json]:
    return DroneSolution((Operation(tuple(tour.tolist())),)), {}


def _toured(driven: Result[DroneSolution]) -> TouredInstance:
    assert isinstance(driven.instance, DroneInstance)
    return TouredInstance(driven.instance, driven.solution.operations[0].truck)


def _learned_schedules(
    stage: _TruckStage, policy: Scheduler, beam: int
) -> list[Result[DroneSolution]]:
    """After Ctrl-C, a tour that has no schedule yet is left to the truck alone."""
    results = stage.truck_only()
    for result in results:
        result.details["truck_alone"] = result.cost
    if results[-1].interrupted:
        return results
    threads, progress = stage.budget.threads, stage.budget.progress
    tours = map(_toured, results)
    try:
        scheduled = policy.solve_all(tours, beam=beam, threads=threads, progress=progress)
    except KeyboardInterrupt:
        scheduled = []
    for index, flown in enumerate(scheduled):
        seconds = results[index].seconds + flown.seconds
        history = [(seconds, flown.cost)]
        results[index] = replace(
            results[index],
            solution=cast(DroneSolution, flown.solution),
            seconds=seconds,
            history=history,
        )
    results[-1].interrupted = not scheduled or scheduled[-1].interrupted
    return results
