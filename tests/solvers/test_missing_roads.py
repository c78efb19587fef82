"""Where a matrix has no road, no method drives, and each says so if it finds no way."""

import math
from itertools import pairwise, permutations

import numpy as np
import pytest

import tspdkit as tk

X = math.inf


def sparse_roads(seed, size=7, share=0.45):
    rng = np.random.default_rng(seed)
    times = rng.integers(1, 50, (size, size)).astype(float)
    times[rng.random((size, size)) < share] = X
    return times if seed % 2 else np.triu(times, 1) + np.triu(times, 1).T


def shortest_tour(times):
    tours = ((0, *order, 0) for order in permutations(range(1, len(times))))
    return min(sum(times[leg] for leg in pairwise(tour)) for tour in tours)


ONE_TOUR = {
    "tsp": {"problem": "tsp"},
    "mmcvrp": {"vehicles": 1},
    "cvrp": {"problem": "cvrp", "demand": np.ones(7), "capacity": 9, "vehicles": 1},
    "tspd": {"flyable": np.zeros(7, bool)},
}


@pytest.mark.parametrize("problem", ONE_TOUR)
def test_solve_finds_the_shortest_tour_or_says_that_there_is_none(problem):
    optima = [shortest_tour(sparse_roads(seed)) for seed in range(16)]
    assert 2 < optima.count(X) < 12
    for seed, optimum in enumerate(optima):
        instance = tk.create(truck_times=sparse_roads(seed), **ONE_TOUR[problem])
        if optimum < X:
            assert (
                tk.solve(instance, iterations=30_000 if problem == "tspd" else 500).cost == optimum
            )
        else:
            with pytest.raises((tk.InputError, tk.NoSolutionFound), match="no route"):
                tk.solve(instance, iterations=10)


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ([[0, 1, X], [1, 0, X], [1, 1, 0]], "no road leads from the depot to Farm"),
        ([[0, 1, 1], [1, 0, 1], [X, X, 0]], "no road leads from Farm back to the depot"),
        ([[0, 1, X], [1, 0, 1], [X, 1, 0]], "Farm is reached only through Mill"),
    ],
)
def test_the_stop_that_is_cut_off_is_named(times, cause):
    instance = tk.create(truck_times=times, labels=["Yard", "Mill", "Farm"], vehicles=2)
    with pytest.raises(tk.InputError, match=cause):
        tk.solve(instance, iterations=1)


def test_a_slow_drone_serves_an_island():
    roads = [[0, 1, X], [1, 0, X], [X, X, 0]]
    instance = tk.create([[0, 0], [0, 1], [0, 500]], truck_times=roads, drone_speed=1)
    result = tk.solve(instance, iterations=200)
    assert result.cost == 1000
    assert "saving" not in result.details


@pytest.mark.parametrize("limit", ["range", "endurance"])
def test_an_island_beyond_the_drones_limit_is_named(limit):
    def island(longest):
        roads = [[0, 1, X], [1, 0, X], [X, X, 0]]
        options = {"labels": ["Yard", "Mill", "Isle"], "drone_speed": 1, limit: longest}
        return tk.create([[0, 0], [0, 1], [0, 500]], truck_times=roads, **options)

    with pytest.raises(
        tk.InputError, match=f"serve Isle, .* takes 998, where `{limit}` allows 997"
    ):
        tk.solve(island(997), iterations=200)
    assert tk.solve(island(998), iterations=20_000).cost == 1000


def test_a_fleet_with_windows_rejects_an_island():
    roads = [[0, 1, X], [1, 0, X], [X, X, 0]]
    instance = tk.create(truck_times=roads, windows=[[0, 99]] * 3, vehicles=1)
    assert tk.solve(instance, iterations=50).solution.rejected == ((2,),)


def test_dead_ends_take_a_trip_each():
    roads = np.full((31, 31), X)
    roads[0], roads[:, 0] = 1, 1
    instance = tk.create(truck_times=roads, demand=np.ones(31), capacity=30)
    assert tk.solve(instance, iterations=500).cost == 60
