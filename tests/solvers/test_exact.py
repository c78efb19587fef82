import contextlib
import csv
import itertools
import math
import re

import pytest
from hypothesis import given, settings

import tspdkit as tk
from small_drone_instances import small_instances
from tspdkit.errors import InputError, InvalidSolution
from tspdkit.problems.tspd import DroneSolution, Operation

RETURNS = 2  # how often the brute force lets the truck go back to a node


def next_operations(at, waiting, seen):
    for drone in (None, *waiting):
        rest = waiting - {drone}
        for count in range(len(rest) + 1 if drone else 2):
            for stops in itertools.permutations(rest, count):
                if stops or drone:
                    yield Operation((at, *stops), drone)
                if drone or not stops:
                    for back in (seen | set(stops)) - {(at, *stops)[-1]}:
                        yield Operation((at, *stops, back), drone)


def all_chains(at, waiting, seen, returns):
    if at == 0 and not waiting:
        yield ()
        return
    for operation in next_operations(at, waiting, seen):
        path = operation.truck
        left = returns - (len(path) > 1 and path[-1] in seen | set(path[:-1]))
        if left >= 0:
            served = {*path, operation.drone}
            for rest in all_chains(path[-1], waiting - served, seen | set(path), left):
                yield (operation, *rest)


def brute_force(instance):
    best, returns = math.inf, 1 + RETURNS * instance.rules.revisits
    for chain in all_chains(0, set(range(1, instance.size)), {0}, returns):
        with contextlib.suppress(InvalidSolution):
            best = min(best, instance.evaluate(DroneSolution(chain)))
    return best


@settings(max_examples=80)
@given(small_instances(max_nodes=5))
def test_no_chain_of_operations_is_quicker(instance):
    result = tk.heuristics.exact(instance)
    assert result.details["optimal"]
    assert result.history[-1][1] == pytest.approx(result.cost)
    assert result.cost == pytest.approx(brute_force(instance))


@settings(max_examples=20)
@given(small_instances(max_nodes=4, revisits=True))
def test_no_chain_with_revisits_is_quicker(instance):
    result = tk.heuristics.exact(instance)
    assert result.history[-1][1] == pytest.approx(result.cost)
    assert result.cost <= brute_force(instance) * (1 + 1e-9)


def test_the_optima_of_agatz(public_data):
    pattern = re.compile(r"-n([5-9]|11)-DP")
    files = [p for p in (public_data / "agatz/solutions").iterdir() if pattern.search(p.name)]
    assert len(files) == 60
    for path in files:
        instance = tk.read(
            public_data / "agatz/uniform" / path.name.replace("-DP", ""), revisits=True
        )
        optimum = float(re.findall(r"Total cost : ([\d.]+)", path.read_text())[0])
        assert tk.heuristics.exact(instance).cost == pytest.approx(optimum, rel=1e-9), path.name


@pytest.mark.parametrize("endurance", [20, 40])
def test_the_optima_of_murray(public_data, endurance):
    rows = list(csv.DictReader((public_data / "murray/optima.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        folder = public_data / "murray" / row["instance"]
        instance = tk.read(folder, rules="fstsp", launch=1, recovery=1, endurance=endurance)
        optimum = float(row[f"endurance_{endurance}"])
        assert tk.heuristics.exact(instance).cost == pytest.approx(optimum, abs=1e-5), folder.name


@pytest.mark.parametrize(
    ("nodes", "rules", "limit", "message"),
    [
        (18, {"rules": "fstsp"}, 1, "up to 17 nodes, and there are 18; more need the agatz rules"),
        (18, {"revisits": True}, None, "up to 17 nodes"),
        (18, {"recharge": 1}, None, "up to 17 nodes"),
        (61, {}, None, "up to 60 nodes, and there are 61; with `time_limit` it takes 100"),
        (101, {}, 1, "up to 100 nodes, and there are 101; use solve"),
    ],
)
def test_a_large_instance_is_refused_before_any_is_solved(nodes, rules, limit, message):
    instances = [tk.generate(nodes=size, **rules)[0] for size in (17, nodes)]
    with pytest.raises(InputError, match=message):
        tk.heuristics.exact.solve_all(instances, time_limit=limit)


@pytest.mark.parametrize("nodes", [9, 13])
def test_without_time_the_result_has_a_bound_and_is_not_called_optimal(nodes):
    (instance,) = tk.generate(nodes=nodes)
    result = tk.heuristics.exact(instance, time_limit=0)
    assert result.details["optimal"] is False
    assert 0 < result.details["lower_bound"] < tk.heuristics.exact(instance).cost <= result.cost


@pytest.mark.parametrize("loops", [False, True])
def test_both_proofs_agree(loops):
    # A recharge too short to matter leaves the instance to the program over sets.
    recipe = {"nodes": 13, "count": 2, "seed": 5, "loops": loops, "range": 40}
    pairs = zip(tk.generate(**recipe), tk.generate(**recipe, recharge=1e-9), strict=True)
    for instance, twin in pairs:
        result = tk.heuristics.exact(instance)
        assert result.details["optimal"]
        assert result.cost == pytest.approx(tk.heuristics.exact(twin).cost)


def test_the_search_reaches_proven_optima():
    instances = tk.generate(nodes=22, count=4, seed=3)
    for proof in tk.heuristics.exact.solve_all(instances):
        assert proof.details["optimal"]
        assert proof.details["lower_bound"] == proof.cost
        assert tk.solve(proof.instance, iterations=400_000).cost == pytest.approx(proof.cost)
