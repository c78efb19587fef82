"""`heuristic exact`: dynamic programming to proven optimality."""

from tspdkit.problems import Json, Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.tspd.plans import Plan, decode_plan, with_savings

MAX_NODES = 17


@heuristic("exact", Budget, "tspd")
def exact(instances: list[DroneInstance], budget: Budget) -> list[Result[DroneSolution]]:
    """A proven optimum under any rules, for up to 17 nodes."""
    refuse_larger(instances, MAX_NODES, "exact")
    return with_savings(run_batch("exact_solve", instances, budget, method="exact", decode=_decode))


def _decode(instance: DroneInstance, value: tuple[Plan, bool]) -> tuple[DroneSolution, Json]:
    plan, optimal = value
    solution, details = decode_plan(instance, plan)
    return solution, details | {"optimal": optimal}
