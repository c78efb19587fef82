import numpy as np
import pytest

import tspdkit as tk


def mean_cost(results):
    return np.mean([result.cost for result in results])


@pytest.mark.parametrize("nodes", [21, 51])
def test_a_cvrp_policy_comes_near_the_search_and_a_beam_nearer(nodes):
    instances = tk.generate("cvrp", nodes=nodes, count=30, seed=3)
    policy = tk.load_policy(f"cvrp-n{nodes}")
    greedy, beam = (mean_cost(policy.solve_all(instances, beam=width)) for width in (None, 5))
    assert beam < greedy < 1.06 * mean_cost(tk.solve_all(instances, iterations=2000))


def test_split_deliveries_shorten_the_routes_without_retraining():
    policy, recipe = tk.load_policy("cvrp-n21"), {"nodes": 21, "count": 400, "seed": 5}
    whole = policy.solve_all(tk.generate("cvrp", **recipe))
    assert mean_cost(policy.solve_all(tk.generate("cvrp", split=True, **recipe))) < mean_cost(whole)


@pytest.mark.parametrize("capacity", [20, 1000])
def test_the_svrp_policy_loses_less_demand_than_max_reachable(capacity):
    days = tk.generate("svrp", nodes=101, count=20, seed=3, capacity=capacity)
    rule = mean_cost(tk.heuristics.max_reachable.solve_all(days))
    assert mean_cost(tk.load_policy("svrp-n101").solve_all(days)) < rule - 15


@pytest.mark.parametrize("problem", ["cvrp", "svrp"])
def test_evaluate_finds_a_policy_and_check_accepts_its_answer(command, tmp_path, problem):
    out = tmp_path / "out.json"
    assert command("evaluate", "--problem", problem, "--out", out).status == 0
    records = command("check", out, "--json").records
    assert {(record["problem"], record["valid"]) for record in records} == {(problem, True)}
