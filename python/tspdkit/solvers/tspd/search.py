"""The annealing search behind `solve`."""

from collections.abc import Sequence

import numpy as np

from tspdkit.problems import Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.tspd.plans import decode_plan, with_savings
from tspdkit.solvers.warm_start import Start, starting_solution


def search(
    instances: Sequence[DroneInstance], budget: Budget, *, start: Start = None
) -> list[Result[DroneSolution]]:
    starts = [starting_solution(instance, start) for instance in instances]
    results = run_batch(
        "tspd_solve",
        instances,
        budget,
        method="solve",
        decode=decode_plan,
        extras=[{"start": each and np.array(each.to_flat(), np.int64)} for each in starts],
        default_seconds=default_seconds,
    )
    return with_savings(results)


def default_seconds(instance: DroneInstance) -> float:
    """0.04 s for 20 nodes, 1 s for 100, 10 s for 1,000, and a minute from 6,000."""
    size = instance.size
    return min(60.0, max(0.02, size * min(size, 100) / 10_000))
