"""The search for delivery days."""

import logging
from collections.abc import Sequence

import numpy as np

from tspdkit.problems import Json, Result
from tspdkit.problems.delivery import DeliveryInstance, DeliverySolution, Step
from tspdkit.problems.delivery.solution import ACTIONS
from tspdkit.problems.stops import Floats
from tspdkit.solvers.batch import Words, run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.warm_start import Start, starting_solution

MAX_CUSTOMERS = 5_000  # the search keeps a table of all travel times

# For each truck a row of action, node and start for each step; the unserved; and the cost and
# the number unserved of the same day without drones.
Reply = tuple[list[Floats], Words, float, int]


def solve(
    instances: Sequence[DeliveryInstance], budget: Budget, *, start: Start = None
) -> list[Result[DeliverySolution]]:
    """Ruin and recreate under simulated annealing."""
    refuse_larger(instances, MAX_CUSTOMERS + 1, "solve")
    starts = [starting_solution(instance, start) for instance in instances]
    results = run_batch(
        "delivery_solve",
        instances,
        budget,
        method="solve",
        decode=_decode,
        extras=[{"start": _encoded(solution)} for solution in starts],
        default_seconds=default_seconds,
    )
    for result in results:
        _explain(result)
    return results


def default_seconds(instance: DeliveryInstance) -> float:
    """1 s for 30 stops, 3.3 s for 100, and 45 s from 1,350."""
    return min(max(instance.size / 30, 0.1), 45.0)


def _encoded(solution: DeliverySolution | None) -> list[Floats]:
    return [
        np.array([(ACTIONS.index(step.do), step.node, 0) for step in steps], np.float64)
        for steps in (solution.trucks if solution else ())
        if steps
    ]


def _decode(instance: DeliveryInstance, reply: Reply) -> tuple[DeliverySolution, Json]:
    tables, unserved, cost_alone, unserved_alone = reply
    trucks = tuple(
        tuple(
            Step(ACTIONS[int(action)], int(node), start) for action, node, start in table.tolist()
        )
        for table in tables
    )
    solution = DeliverySolution(trucks, tuple(sorted(unserved.tolist())))
    if not instance.day.drones.count:
        return solution, {}
    # Days that serve different numbers of customers have no saving to compare.
    if unserved_alone > len(unserved):
        return solution, {"unserved_without_drones": unserved_alone}
    return solution, {"truck_alone": cost_alone}


def _explain(result: Result[DeliverySolution]) -> None:
    """Add the saving, and the reason for each customer who is left out."""
    instance, details = result.instance, result.details
    if (alone := details.get("truck_alone")) is not None:
        details["saving"] = max(0.0, 1 - result.cost / alone) if alone else 0.0
    if missed := len(result.solution.unserved):
        details["reasons"] = list(instance.outline(result.solution).unserved.values())
        message = "%s: the plan leaves out %d of %d customers"
        logging.getLogger("tspdkit").warning(message, instance.name, missed, instance.size - 1)
