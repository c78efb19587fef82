import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tspdkit as tk
from fleet_oracle import optimum, tiny_instances

PROBLEMS = ["mmcvrp", "cvrp", "mtsptwr"]


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=100)
@given(data=st.data())
def test_tiny_instances_are_solved_to_optimality(problem, data):
    instance = data.draw(tiny_instances(problem))
    assert tk.solve(instance, iterations=5000).cost == pytest.approx(optimum(instance))


@pytest.mark.parametrize("nodes", [40, 250])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_search_improves_and_agrees_with_the_evaluator(problem, nodes):
    (instance,) = tk.generate(problem, nodes=nodes)
    result = tk.solve(instance, iterations=3000)
    assert result.history[-1][1] == pytest.approx(result.cost)
    assert result.cost < tk.solve(instance, time_limit=0).cost


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_iteration_limit_repeats_on_any_number_of_threads(problem):
    instances = tk.generate(problem, nodes=40, count=3)
    alone = tk.solve(instances[2], iterations=200, seed=5, threads=2)
    assert tk.solve_all(instances, iterations=200, seed=5, threads=1)[2].solution == alone.solution


@pytest.mark.parametrize(
    ("problem", "options"), [*((each, {}) for each in PROBLEMS), ("cvrp", {"split": True})]
)
def test_a_start_is_never_made_worse(problem, options):
    (instance,) = tk.generate(problem, nodes=40, **options)
    good = tk.solve(instance, iterations=5000)
    assert tk.solve(instance, iterations=20, start=good).cost <= good.cost + 1e-9


def test_a_start_may_have_a_route_for_each_customer():
    instance = tk.create([[x, 0] for x in range(31)], demand=np.ones(31), capacity=30)
    start = instance.solution_type(tuple((0, customer, 0) for customer in range(1, 31)))
    assert tk.solve(instance, iterations=2000, start=start).cost == 60


def test_an_exact_packing_is_found():
    rng = np.random.default_rng(0)
    cuts = [np.sort(rng.choice(np.arange(1, 100), 4, replace=False)) for _ in range(6)]
    demand = np.append(0, rng.permutation(np.diff(cuts, prepend=0, append=100).ravel()))
    instance = tk.create(rng.random((31, 2)), demand=demand, capacity=100, vehicles=6)
    assert len(tk.solve(instance, iterations=30_000).solution.routes) == 6


def test_running_out_of_time_is_not_called_infeasible():
    # No subset adds up to 7, but neither of the bounds that prove infeasibility can tell.
    demand = [0, 4, 4, 2, 2, 2]
    instance = tk.create(np.arange(12).reshape(6, 2), demand=demand, capacity=7, vehicles=2)
    with pytest.raises(tk.NoSolutionFound, match="no solution found in time"):
        tk.solve(instance, iterations=100)


def test_splitting_saves_a_trip():
    options = {"points": [(0, 0), (9, 0), (9, 0), (9, 0)], "demand": [0, 2, 2, 2], "capacity": 3}
    assert tk.solve(tk.create(**options), iterations=500).cost == 54
    assert tk.solve(tk.create(**options, split=True), iterations=500).cost == 36


def test_a_demand_above_the_capacity_is_split():
    instance = tk.create([(0, 0), (1, 0), (2, 0)], demand=[0, 25, 5], capacity=10, split=True)
    assert tk.solve(instance, iterations=100).cost == 2 + 2 + 4


def test_every_vehicle_is_listed_when_customers_can_be_rejected():
    instance = tk.create([(0, 0), (5, 0)], windows=[(0, 9), (0, 1)], vehicles=4)
    result = tk.solve(instance, iterations=10)
    assert result.to_json()["routes"] == [[0, 0]] * 4
    assert (result.cost, sorted(result.to_json()["rejected"])) == (100, [[], [], [], [1]])


def test_oversized_instances_are_refused():
    with pytest.raises(tk.InputError, match="up to 20,000 nodes"):
        tk.solve(tk.generate("cvrp", nodes=20_001)[0])
    with pytest.raises(tk.InputError, match="separate loads"):
        tk.solve(tk.create([(0, 0), (1, 0)], demand=[0, 1e9], capacity=1, split=True))


@pytest.mark.parametrize(
    ("name", "best"),
    [
        ("E-n13-k4", 247),
        ("P-n16-k8", 450),
        ("B-n31-k5", 672),
        ("A-n32-k5", 784),
        ("M-n101-k10", 820),
    ],
)
def test_cvrplib_optima_are_reached(public_data, name, best):
    assert (
        tk.solve(tk.read(public_data / "cvrplib" / f"{name}.vrp"), iterations=30_000).cost == best
    )


def test_a_published_instance_is_served_without_rejections(public_data):
    instance = tk.read(public_data / "mtsptwr" / "150" / "instance_1.txt", vehicles=5)
    result = tk.solve(instance, iterations=30_000)
    assert result.cost <= 4.0
    assert not any(result.solution.rejected)


def test_the_command_line_solves_a_spreadsheet(command, tmp_path):
    stops = tmp_path / "stops.csv"
    stops.write_text("x,y,demand\n0,0,0\n1,0,4\n2,0,5\n-3,0,6\n")
    (record,) = command("solve", stops, "--vehicles", 2, "--capacity", 9, "--json").records
    assert (record["problem"], record["cost"]) == ("mmcvrp", 6)
    refused = command("solve", stops, "--vehicles", 1, "--capacity", 9)
    assert refused.status == 2
    assert "too few vehicles" in refused.err
