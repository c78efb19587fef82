"""Runs a Julia method on a set of instances, with limits, progress and Ctrl-C."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from tspdkit import engine
from tspdkit.problems import Instance, Json, Result, Solution
from tspdkit.problems.connectivity import require_roads
from tspdkit.problems.stops import Floats
from tspdkit.progress import progress_bar
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.outcome import result_of

I = TypeVar("I", bound=Instance)  # noqa: E741
S = TypeVar("S", bound=Solution)

Words = NDArray[np.int64]  # whole numbers, as Julia takes and returns them

NO_LIMIT = 2**63 - 1

# Turns an instance and what Julia returned for it into a solution and the result's details.
Decode = Callable[[I, Any], tuple[S, Json]]


def run_batch(
    entry: str,
    instances: Sequence[I],
    budget: Budget,
    *,
    method: str,
    decode: Decode[I, S],
    options: Mapping[str, object] | None = None,
    extras: Sequence[Mapping[str, object]] | None = None,
    spent: Sequence[float] | None = None,
    default_seconds: Callable[[I], float] = lambda instance: math.inf,
) -> list[Result[S]]:
    """Call `entry(instance, options, job)` in `TSPDSim.CAPI` for each instance.

    `extras` are added to each instance's payload, and `spent` seconds are already on its clock.
    `default_seconds` is the time limit when the budget sets no limit at all. After Ctrl-C, the
    results are marked `interrupted` and those not yet begun are left out.
    """
    for instance in instances:
        require_roads(instance)
    count = len(instances)
    payloads = [instance.payload() for instance in instances]
    for payload, extra in zip(payloads, extras or (), strict=False):
        payload.update(extra)
    cancel = np.zeros(1, np.int64)
    status = np.tile([0.0, math.inf], (count, 1))  # the fraction done and the best cost
    seconds = math.inf if budget.time_limit is None else budget.time_limit
    limits = [default_seconds(each) if budget.unlimited else seconds for each in instances]
    shared = {
        "time_limits": np.array(limits, np.float64),
        "spent": np.array(spent or [0.0] * count, np.float64),
        "iterations": NO_LIMIT if budget.iterations is None else budget.iterations,
        "seed": budget.seed,
        "threads": budget.threads or NO_LIMIT,
        "cancel": cancel,
        "status": status,
    }
    with progress_bar(method, budget.progress) as show:
        try:
            outcomes = engine.call(
                "run_batch",
                *(entry, payloads, options or {}, shared),
                on_wait=lambda: show(status[:, 0].mean(), _remark(status)),
                on_interrupt=lambda: cancel.fill(1),
            )
            interrupted = bool(cancel[0])
        finally:
            cancel.fill(1)  # any other exception must not leave Julia running
    results = [
        _result(instance, method, decode, *outcome)
        for instance, outcome in zip(instances, outcomes, strict=True)
        if outcome is not None
    ]
    results[-1].interrupted |= interrupted
    return results


def _result(
    instance: I,
    method: str,
    decode: Decode[I, S],
    value: object,
    seconds: float,
    history: Floats,
    interrupted: bool,
) -> Result[S]:
    solution, details = decode(instance, value)
    improvements = [(time, cost) for time, cost in history.reshape(-1, 2).tolist()]
    solved = cast(Instance[S], instance)
    result = result_of(solved, method, solution, seconds)
    result.details, result.history, result.interrupted = details, improvements, interrupted
    return result


def _remark(status: Floats) -> str:
    if len(status) > 1:
        return f"{np.count_nonzero(status[:, 0] >= 1)} of {len(status)} instances"
    return f"best {status[0, 1]:.6g}" if math.isfinite(status[0, 1]) else ""
