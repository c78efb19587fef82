"""`heuristic exact`: a proven optimum, or the best plan and how far from it that may be."""

from tspdkit.errors import InputError, spell
from tspdkit.problems import Json, Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.tspd.plans import Plan, decode_plan, with_savings

MAX_NODES = 17  # under any rules
MAX_UNTIMED_NODES, MAX_TIMED_NODES = 60, 100  # under the rules that the lower bound covers


@heuristic("exact", Budget, "tspd")
def exact(instances: list[DroneInstance], budget: Budget) -> list[Result[DroneSolution]]:
    """A proven optimum, or within a time limit a lower bound, for up to 100 nodes."""
    for instance in instances:
        _check_size(instance, budget)
    results = run_batch("exact_solve", instances, budget, method="exact", decode=_decode)
    for result in results:
        # The evaluator's sums may differ from Julia's in the last bits.
        bound = result.cost if result.details["optimal"] else result.details["lower_bound"]
        result.details["lower_bound"] = min(bound, result.cost)
    return with_savings(results)


def _check_size(instance: DroneInstance, budget: Budget) -> None:
    rules = instance.rules
    if rules.timing != "agatz" or rules.revisits or rules.recharge:
        most, remedy = MAX_NODES, "more need the agatz rules, without revisits or recharging"
    elif budget.time_limit is None and instance.size <= MAX_TIMED_NODES:
        most = MAX_UNTIMED_NODES
        remedy = f"with {spell('time_limit')} it takes {MAX_TIMED_NODES}"
    else:
        most, remedy = MAX_TIMED_NODES, "use solve"
    if instance.size > most:
        raise InputError(
            f"{instance.name}: exact takes up to {most} nodes, and there are {instance.size:,}; "
            f"{remedy}"
        )


def _decode(instance: DroneInstance, value: tuple[Plan, float, bool]) -> tuple[DroneSolution, Json]:
    plan, bound, optimal = value
    solution, details = decode_plan(instance, plan)
    return solution, details | {"optimal": optimal, "lower_bound": bound}
