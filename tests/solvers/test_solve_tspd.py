import csv

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import tspdkit as tk
from drone_instances import brute_force_cost, instances
from tspdkit.problems.tspd import DroneSolution, Operation


@given(instances(largest=5))
def test_tiny_instances_are_solved_to_optimality(instance):
    assume(not (instance.rules.loops and instance.rules.recharge))
    assert tk.solve(instance, iterations=20_000).cost == pytest.approx(brute_force_cost(instance))


@given(instances(largest=40), st.integers(0, 3_000))
def test_the_search_and_the_evaluator_agree_on_the_cost(instance, iterations):
    result = tk.solve(instance, iterations=iterations)
    assert result.history[-1][1] == pytest.approx(result.cost)
    assert result.cost <= result.details["truck_alone"] * (1 + 1e-9)


@settings(max_examples=6)
@given(instances(smallest=701, largest=760))
def test_they_agree_on_a_route_that_is_annealed_in_sections(instance):
    result = tk.solve(instance, iterations=10_000)
    assert result.history[-1][1] == pytest.approx(result.cost)


@pytest.mark.parametrize("seed", range(10))
def test_a_very_fast_drone_serves_everyone_by_loops(seed):
    (instance,) = tk.generate(nodes=8, drone_speed=1_000, seed=seed)
    operations = tk.solve(instance, iterations=50_000).solution.operations
    assert [operation.truck for operation in operations] == [(0,)] * 7


@pytest.mark.parametrize("nodes", [30, 250])
def test_an_iteration_limit_repeats_on_any_number_of_threads(nodes):
    (instance,) = tk.generate(nodes=nodes)
    one, two = (tk.solve(instance, iterations=300_000, seed=3, threads=k) for k in (1, 2))
    assert one.solution == two.solution


@pytest.mark.parametrize("factor", [1e-6, 1e7])
def test_the_cost_scales_with_the_coordinates(factor):
    (instance,) = tk.generate(nodes=15)
    scaled = tk.create(instance.points * factor)
    cost = tk.solve(instance, iterations=200_000).cost
    assert tk.solve(scaled, iterations=200_000).cost == pytest.approx(cost * factor)


@pytest.mark.parametrize("layout", ["uniform", "clustered", "thin"])
def test_it_beats_tsp_ep_all(layout):
    listed = tk.generate(nodes=40, count=4, layout=layout, loops=False)
    ours = sum(result.cost for result in tk.solve_all(listed, iterations=100_000))
    assert ours < sum(result.cost for result in tk.heuristics.ep_all.solve_all(listed))


def test_a_warm_start_is_never_made_worse():
    (instance,) = tk.generate(nodes=50)
    good = tk.solve(instance, iterations=200_000)
    assert tk.solve(instance, start=good, iterations=0).solution == good.solution
    assert tk.solve(instance, start=good.solution, iterations=2_000, seed=1).cost <= good.cost


def test_a_warm_start_may_have_revisits_but_must_be_valid():
    points = [(0, 0), (0, 3), (4, 3), (4, 0)]
    start = DroneSolution((Operation((0, 1)), Operation((1, 2, 1), 3), Operation((1, 0))))
    assert tk.solve(tk.create(points, revisits=True), start=start, iterations=2_000).cost < 14
    with pytest.raises(tk.InvalidSolution):
        tk.solve(tk.create(points), start=start)


def test_an_instance_too_large_for_a_matrix():
    (instance,) = tk.generate(nodes=5_000)
    start = tk.solve(instance, iterations=0)
    assert tk.solve(instance, iterations=300_000, start=start).cost < 0.98 * start.cost


def test_it_finds_the_optima_of_murray_and_chu(public_data):
    with (public_data / "murray" / "optima.csv").open() as file:
        rows = list(csv.DictReader(file))
    for endurance in (20, 40):
        listed = [
            tk.read(public_data / "murray" / r["instance"], endurance=endurance) for r in rows
        ]
        optima = [float(row[f"endurance_{endurance}"]) for row in rows]
        costs = [result.cost for result in tk.solve_all(listed, iterations=50_000)]
        assert costs == pytest.approx(optima, abs=1e-5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"time_limit": -1}, "`time_limit` must be"),
        ({"time_limit": float("inf")}, "`time_limit` must be"),
        ({"iterations": 1.5}, "whole number"),
        ({"threads": 0}, "`threads` must be"),
        ({"timelimit": 1}, "unknown option 'timelimit'"),
    ],
)
def test_a_bad_budget_is_refused(options, cause):
    with pytest.raises(tk.InputError, match=cause):
        tk.solve(tk.generate(nodes=5)[0], **options)
