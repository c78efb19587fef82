"""Optimal fleet costs by enumeration, and tiny awkward instances to try them on."""

import math
from functools import cache
from itertools import combinations, pairwise, permutations, product

import numpy as np
from hypothesis import strategies as st

import tspdkit as tk


def optimum(instance):
    """The least cost of any solution, or infinity if there is none."""
    customers = range(1, instance.size)
    times = instance.truck.matrix().tolist()
    vehicles = instance.vehicles or len(customers)
    worst = instance.problem == "mmcvrp" or getattr(instance, "objective", "") == "minmax"
    price = _windowed_cost if instance.problem == "mtsptwr" else _loaded_cost
    vehicle_cost = cache(lambda group: price(instance, times, group))
    best = math.inf
    for owners in product(range(vehicles), repeat=len(customers)):
        groups = [tuple(c for c in customers if owners[c - 1] == v) for v in range(vehicles)]
        costs = [vehicle_cost(group) for group in groups]
        best = min(best, max(costs, default=0) if worst else sum(costs))
    return best


def _loaded_cost(instance, times, group):
    if sum(instance.demand[c] for c in group) > instance.capacity:
        return math.inf
    tours = ((0, *order, 0) for order in permutations(group))
    return min(sum(times[a][b] for a, b in pairwise(tour)) for tour in tours)


def _windowed_cost(instance, times, group):
    best = math.inf
    for count in range(len(group) + 1):
        orders = (o for served in combinations(group, count) for o in permutations(served))
        elapsed = min(_elapsed(instance, times, order) for order in orders)
        penalty = instance.beta * (len(group) - count)
        if instance.objective == "minmax":
            best = min(best, elapsed + penalty / max(len(group), 1))
        else:
            best = min(best, elapsed / instance.vehicles + penalty / instance.size)
    return best


def _elapsed(instance, times, order):
    clock = 0
    for a, b in pairwise((0, *order)):
        clock = max(clock + times[a][b], instance.opens[b])
        if clock > instance.closes[b]:
            return math.inf
    return clock + times[order[-1]][0] if order else 0


def _places(rng, size, kind):
    if kind == "matrix":  # asymmetric, and against the triangle inequality
        return {"truck_times": rng.uniform(0.1, 1.5, (size, size))}
    if kind == "grid":  # with ties and stops on top of each other
        return {"points": rng.integers(0, 3, (size, 2)) / 2}
    return {"points": rng.random((size, 2))}


@st.composite
def tiny_instances(draw, problem, kinds=("plane", "grid", "matrix")):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    size, vehicles = draw(st.integers(1, 6 if problem == "cvrp" else 7)), draw(st.integers(1, 3))
    options = _places(rng, size, draw(st.sampled_from(kinds))) | {"problem": problem}
    if problem == "mtsptwr":
        opens = np.append(0, rng.uniform(0, 2, size - 1))
        return tk.create(
            windows=np.column_stack([opens, opens + draw(st.sampled_from([0, 0.3, 3]))]),
            vehicles=vehicles,
            beta=draw(st.sampled_from([0, 2, 10, 100])),
            objective=draw(st.sampled_from(["minmax", "overall"])),
            **options,
        )
    demand = np.append(0, rng.integers(0, 10, size - 1))
    # Some packing fits this capacity exactly, so the instance is feasible and often tight.
    capacity = max(1, np.bincount(rng.integers(0, vehicles, size), demand).max())
    fleet = {"vehicles": vehicles} if problem == "mmcvrp" else {}
    return tk.create(demand=demand, capacity=capacity, **fleet, **options)
