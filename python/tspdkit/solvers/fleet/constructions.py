"""The classical CVRP heuristics, with Nazari et al.'s randomised forms."""

from dataclasses import dataclass
from typing import Annotated

from tspdkit.errors import InputError
from tspdkit.options import Bounds
from tspdkit.problems import Result
from tspdkit.problems.cvrp import CVRPInstance
from tspdkit.problems.fleet import FleetSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.common import MAX_NODES, decode
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.method import heuristic


@dataclass(frozen=True, kw_only=True)
class SavingsOptions(Budget):
    depth: Annotated[int, "Draw each merger from up to this many of the best.", Bounds(1, 1000)] = 1
    repeats: Annotated[int, "Runs at each depth from 2 on.", Bounds(1, 10**6)] = 1


@heuristic("savings", SavingsOptions, "cvrp")
def savings(instances: list[CVRPInstance], asked: SavingsOptions) -> list[Result[FleetSolution]]:
    """Clarke and Wright's savings heuristic."""
    _check_instances(instances, "savings")
    options = {"depth": asked.depth, "repeats": asked.repeats}
    return run_batch(
        "fleet_savings", instances, asked, method="savings", decode=decode, options=options
    )


@dataclass(frozen=True, kw_only=True)
class SweepOptions(Budget):
    starts: Annotated[int, "The number of starting angles to try.", Bounds(1, 10**6)] = 1


@heuristic("sweep", SweepOptions, "cvrp")
def sweep(instances: list[CVRPInstance], asked: SweepOptions) -> list[Result[FleetSolution]]:
    """Fill the vehicles in the order of the angles around the depot."""
    _check_instances(instances, "sweep")
    for instance in instances:
        if instance.points is None:
            raise InputError(f"{instance.name}: sweep needs coordinates, and there are none")
    return run_batch(
        "fleet_sweep",
        instances,
        asked,
        method="sweep",
        decode=decode,
        options={"starts": asked.starts},
        extras=[{"points": instance.points} for instance in instances],
    )


def _check_instances(instances: list[CVRPInstance], method: str) -> None:
    refuse_larger(instances, MAX_NODES, method)
    for instance in instances:
        instance.require_demands_fit(f"; {method} never splits a delivery, but solve does")
