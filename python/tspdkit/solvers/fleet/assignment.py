"""mTSPTWR in two stages: assign the customers to vehicles, then route each vehicle."""

import time
import warnings
from collections.abc import Sequence

import numpy as np

from tspdkit.errors import InputError
from tspdkit.problems import Result
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.mtsptwr import TimeWindowInstance
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.common import MAX_NODES, decode, default_seconds
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.method import heuristic

KMEANS_ROUNDS = 30


@heuristic("kmeans", Budget, "mtsptwr")
def kmeans(instances: list[TimeWindowInstance], budget: Budget) -> list[Result[FleetSolution]]:
    """Give each vehicle a K-means cluster of places and windows, and search for its route."""
    refuse_larger(instances, MAX_NODES, "kmeans")
    assignments, spent = [], []
    for instance in instances:
        started = time.perf_counter()
        assignments.append(cluster(instance, budget.seed))
        spent.append(time.perf_counter() - started)
    return route_assigned(instances, assignments, budget, method="kmeans", spent=spent)


def route_assigned(
    instances: Sequence[TimeWindowInstance],
    assignments: Sequence[np.ndarray],
    budget: Budget,
    *,
    method: str,
    spent: Sequence[float] | None = None,
) -> list[Result[FleetSolution]]:
    """Search for each vehicle's route, given a vehicle from 0 for each customer."""
    return run_batch(
        "fleet_solve_groups",
        instances,
        budget,
        method=method,
        decode=decode,
        extras=[{"vehicle_of": np.append(0, each).astype(np.int64)} for each in assignments],
        spent=spent,
        default_seconds=default_seconds,
    )


def cluster(instance: TimeWindowInstance, seed: int) -> np.ndarray:
    """Each customer's cluster by x, y, opening and closing, with the times as distances."""
    if instance.points is None:
        raise InputError(f"{instance.name}: kmeans needs coordinates, and there are none")
    if instance.size == 1:
        return np.zeros(0, np.int64)
    windows = np.column_stack([instance.opens, instance.closes])[1:]
    windows = np.minimum(windows, windows[np.isfinite(windows)].max())
    offsets = instance.points[1:] - instance.points[0]
    driving = instance.truck.time(0, np.arange(1, instance.size)).sum()
    pace = driving / (np.hypot(*offsets.T).sum() or 1.0)
    return cluster_features(np.hstack([pace * offsets, windows]), instance.vehicles, seed)


def cluster_features(features: np.ndarray, count: int, seed: int) -> np.ndarray:
    """The K-means cluster of each row, among at most `count`."""
    from scipy.cluster.vq import kmeans2

    count = min(count, len(np.unique(features, axis=0)))
    with warnings.catch_warnings(action="ignore"):  # an empty cluster is an idle vehicle
        rng = np.random.default_rng(seed)
        return kmeans2(features, count, KMEANS_ROUNDS, minit="++", seed=rng)[1]
