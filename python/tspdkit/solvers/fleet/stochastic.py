"""Dispatching rules for the stochastic VRP. None of them looks ahead to a later customer."""

from collections.abc import Sequence

from tspdkit.errors import InputError, spell
from tspdkit.problems import Json, Result
from tspdkit.problems.stops import Floats
from tspdkit.problems.svrp import Dispatch, StochasticInstance
from tspdkit.solvers.batch import Words, run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.common import MAX_NODES
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.warm_start import Start

Days = Sequence[StochasticInstance]


@heuristic("random", Budget, "svrp")
def random(instances: Days, budget: Budget) -> list[Result[Dispatch]]:
    """Head for any waiting customer or the depot, or stay, at random."""
    return _dispatch("random", instances, budget)


@heuristic("largest-demand", Budget, "svrp")
def largest_demand(instances: Days, budget: Budget) -> list[Result[Dispatch]]:
    """Head for the waiting customer with the largest demand."""
    return _dispatch("largest-demand", instances, budget)


@heuristic("max-reachable", Budget, "svrp")
def max_reachable(instances: Days, budget: Budget) -> list[Result[Dispatch]]:
    """Head for the largest demand that can be reached before it is cancelled."""
    return _dispatch("max-reachable", instances, budget)


def best_rate(instances: Days, budget: Budget, *, start: Start = None) -> list[Result[Dispatch]]:
    """Head for the most demand per unit of time, or else for the depot."""
    if start is not None:
        raise InputError(
            f"{spell('start')} does not apply to svrp, whose customers are not known ahead"
        )
    return _dispatch("solve", instances, budget)


def _dispatch(rule: str, instances: Days, budget: Budget) -> list[Result[Dispatch]]:
    refuse_larger(instances, MAX_NODES, rule)
    options = {"rule": rule}
    return run_batch("svrp_rule", instances, budget, method=rule, decode=_decode, options=options)


def _decode(
    instance: StochasticInstance, log: tuple[Floats, Words, Words]
) -> tuple[Dispatch, Json]:
    solution = Dispatch.from_log(*log)
    return solution, {"served": float(instance.demand.sum()) - instance.evaluate(solution)}
