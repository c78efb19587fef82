"""Random TSP-D instances of every awkward kind, and a brute-force solver for tiny ones."""

import math
from itertools import permutations

import numpy as np
from hypothesis import strategies as st

import tspdkit as tk
from tspdkit.problems.tspd import DroneSolution, Operation

LAYOUTS = ("uniform", "clustered", "duplicates", "manhattan", "globe", "asymmetric", "arbitrary")


@st.composite
def rules(draw):
    timing = draw(st.sampled_from(["agatz", "agatz", "fstsp", "recharge"]))
    options = {
        "rules": timing,
        "range": draw(st.sampled_from([None, None, 61.0, 23.0])),
        "endurance": draw(st.sampled_from([None, None, 83.0])),
        "recharge": draw(st.sampled_from([None, None, 10.0, 90.0])),
    }
    if timing == "agatz":
        return options | {"loops": draw(st.booleans())}
    times = {"launch": draw(st.sampled_from([0, 2, 25])), "recovery": draw(st.sampled_from([0, 3]))}
    return options | times | {"any_span": draw(st.booleans())}


@st.composite
def instances(draw, smallest=1, largest=12, options=None):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    size = draw(st.integers(smallest, largest))
    layout, speed = draw(st.sampled_from(LAYOUTS)), draw(st.sampled_from([0.5, 1, 2, 3, 5]))
    options = dict(draw(rules()) if options is None else options)
    options["flyable"] = rng.random(size) < draw(st.sampled_from([1, 0.7]))
    points = 100 * rng.random((size, 2))
    if layout in ("asymmetric", "arbitrary"):
        base = np.linalg.norm(points[:, None] - points, axis=-1) if layout == "asymmetric" else 50
        truck, drone = 2 * base * rng.random((2, size, size))
        return tk.create(truck_times=truck, drone_times=drone / speed, **options)
    shaped = {
        "clustered": 45 * (points // 34) + (7 * points) % 4,
        "duplicates": 30 * (points // 30),
        "globe": points / 100 + (179.5, 60),
    }.get(layout, points)
    metric = "manhattan" if layout == "manhattan" else None
    return tk.create(
        shaped, geographic=layout == "globe", truck_metric=metric, drone_speed=speed, **options
    )


def partitions(tour, loops=False):
    """Every chain of operations that serves `tour[1:]` in order, starting at `tour[0]`."""
    if len(tour) == 1:
        yield ()
        return
    firsts = [(Operation(tour[:2]), tour[1:])]
    for landing in range(2, len(tour)):
        for flown in range(1, landing):
            path = tour[:flown] + tour[flown + 1 : landing + 1]
            firsts.append((Operation(path, tour[flown]), tour[landing:]))
    if loops and len(tour) > 2:
        firsts.append((Operation(tour[:1], tour[1]), tour[:1] + tour[2:]))
    for first, rest in firsts:
        for others in partitions(rest, loops):
            yield (first, *others)


def best_partition_cost(instance, order, loops=False):
    best = math.inf
    for operations in partitions((0, *order, 0), loops):
        try:
            best = min(best, instance.evaluate(DroneSolution(operations)))
        except tk.InvalidSolution:
            continue
    return best


def brute_force_cost(instance):
    orders = permutations(range(1, instance.size))
    return min(best_partition_cost(instance, order, instance.rules.loops) for order in orders)
