import sys

import numpy as np
import pytest
from hypothesis import given

import tspdkit as tk
from fleet_oracle import optimum, tiny_instances
from tspdkit import heuristics

METAHEURISTICS = ["annealing", "tabu", "bees"]
TWO_VILLAGES = [(0, 0), (10, 1), (-10, 1), (11, 2), (-11, 2), (10, 3), (-10, 3)]


def groups(result):
    return sorted(sorted(route[1:-1]) for route in result.solution.routes)


def textbook_savings(instance):
    time, trips = instance.truck.matrix(), [[c] for c in range(1, instance.size)]
    pairs = [(i, j) for i in range(1, instance.size) for j in range(1, i)]
    for i, j in sorted(pairs, key=lambda pair: time[pair] - time[0, pair[0]] - time[0, pair[1]]):
        a, b = (next(trip for trip in trips if c in trip) for c in (i, j))
        at_ends = i in (a[0], a[-1]) and j in (b[0], b[-1])
        if a is not b and at_ends and instance.demand[a + b].sum() <= instance.capacity:
            merged = (a if a[-1] == i else a[::-1]) + (b if b[0] == j else b[::-1])
            trips = [merged, *(trip for trip in trips if trip not in (a, b))]
    return sum(instance.truck.legs([0, *trip, 0]).sum() for trip in trips)


def test_savings_matches_the_textbook():
    for result in heuristics.savings.solve_all(tk.generate("cvrp", nodes=31, count=10)):
        assert result.cost == pytest.approx(textbook_savings(result.instance))


def test_savings_follows_one_way_streets():
    times = np.full((4, 4), 9.0)
    times[[0, 3, 1, 2], [3, 1, 2, 0]] = 1
    instance = tk.create(truck_times=times, demand=[0, 1, 1, 1], capacity=3)
    assert heuristics.savings(instance).solution.routes == ((0, 3, 1, 2, 0),)


def test_sweep_fills_vehicles_by_angle():
    instance = tk.create(TWO_VILLAGES, demand=[0] + [1] * 6, capacity=2)
    assert groups(heuristics.sweep(instance)) == [[1, 3], [2, 4], [5, 6]]


@pytest.mark.parametrize(
    ("name", "options"), [("savings", {"depth": 5, "repeats": 5}), ("sweep", {"starts": 10})]
)
def test_randomised_forms_only_improve(name, options):
    instances, method = tk.generate("cvrp", nodes=21, count=20), getattr(heuristics, name)
    pairs = zip(method.solve_all(instances), method.solve_all(instances, **options), strict=True)
    gains = [plain.cost - randomised.cost for plain, randomised in pairs]
    assert min(gains) >= -1e-9
    assert max(gains) > 0.01


@given(tiny_instances("cvrp", kinds=("plane", "grid")))
def test_constructions_are_valid(instance):
    for result in (heuristics.savings(instance, depth=3), heuristics.sweep(instance, starts=3)):
        assert result.cost >= optimum(instance) - 1e-9


@pytest.mark.parametrize("name", ["savings", "sweep", "or-tools"])
def test_baselines_that_never_split_say_so(name):
    instance = tk.create([(0, 0), (1, 0)], demand=[0, 25], capacity=10, split=True)
    with pytest.raises(tk.InputError, match="never splits"):
        getattr(heuristics, name)(instance)


def test_methods_that_need_coordinates_say_so():
    times = np.ones((2, 2))
    with pytest.raises(tk.InputError, match="needs coordinates"):
        heuristics.sweep(tk.create(truck_times=times, demand=[0, 1], capacity=1))
    with pytest.raises(tk.InputError, match="needs coordinates"):
        heuristics.kmeans(tk.create(truck_times=times, windows=[(0, 9)] * 2, vehicles=1))


@pytest.mark.parametrize("problem", ["mmcvrp", "cvrp"])
def test_or_tools_reaches_the_optimum_of_a_tiny_instance(problem):
    pytest.importorskip("ortools")
    (instance,) = tk.generate(problem, nodes=6, capacity=15)
    # Its min-max model also weighs the total length, at 1%.
    cost = heuristics.or_tools(instance, iterations=30).cost
    assert cost == pytest.approx(optimum(instance), rel=0.01)


def test_or_tools_fills_a_vehicle_exactly_with_fractions():
    pytest.importorskip("ortools")
    instance = tk.create([(0, 0), (1, 0), (2, 0)], demand=[0, 0.1, 0.2], capacity=0.3)
    assert heuristics.or_tools(instance, guided=False).cost == 4


def test_missing_or_tools_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.constraint_solver", None)
    with pytest.raises(tk.InputError, match=r"tspdkit\[ortools\]"):
        heuristics.or_tools(tk.generate("cvrp", nodes=5)[0])


@pytest.mark.parametrize("name", [*METAHEURISTICS, "kmeans"])
@given(instance=tiny_instances("mtsptwr", kinds=("plane", "grid")))
def test_time_window_baselines_are_valid(name, instance):
    assert getattr(heuristics, name)(instance, iterations=20).cost >= optimum(instance) - 1e-9


@pytest.mark.parametrize("objective", ["minmax", "overall"])
@pytest.mark.parametrize("name", METAHEURISTICS)
def test_metaheuristics_improve_on_their_start(name, objective):
    (instance,) = tk.generate("mtsptwr", nodes=50, vehicles=2, objective=objective)
    result = getattr(heuristics, name)(instance, iterations=300)
    assert result.history[-1][1] == pytest.approx(result.cost)
    assert result.cost < result.history[0][1]


def test_kmeans_gives_each_village_a_vehicle():
    instance = tk.create(TWO_VILLAGES, windows=[(0, np.inf)] * 7, vehicles=2)
    assert groups(heuristics.kmeans(instance, iterations=100)) == [[1, 3, 5], [2, 4, 6]]
