"""`solve` on each problem, seeded and bound by iterations, against a baseline in the same run."""

from statistics import fmean

import pytest

import tspdkit as tk
from tspdkit import heuristics


def mean_cost(solve_all, instances, **options):
    return fmean(result.cost for result in solve_all(instances, **options))


# Each ratio lies a little above what the search reaches, and below what it starts from.
@pytest.mark.parametrize(
    ("recipe", "iterations", "baseline", "options", "ratio"),
    [
        ({"problem": "tspd", "nodes": 50, "count": 3}, 300_000, "ep_all", {}, 0.935),
        ({"problem": "tspd", "nodes": 1000}, 1_000_000, "dps", {"g": 25}, 0.95),
        ({"problem": "tsp", "nodes": 50, "count": 2}, 300, "tour", {"tour": "exact"}, 1 + 1e-9),
        ({"problem": "tsp", "nodes": 2000}, 2000, "tour", {"tour": "search"}, 0.9998),
        ({"problem": "cvrp", "nodes": 51, "count": 3}, 3000, "savings", {}, 0.955),
        ({"problem": "cvrp", "nodes": 500, "capacity": 50}, 20_000, "savings", {}, 0.987),
        (
            {"problem": "mmcvrp", "nodes": 30, "count": 2},
            2000,
            "or_tools",
            {"guided": False, "iterations": 10_000},
            0.975,
        ),
        (
            {"problem": "mmcvrp", "nodes": 120},
            5000,
            "or_tools",
            {"guided": False, "iterations": 10_000},
            0.95,
        ),
        (
            {"problem": "mtsptwr", "nodes": 50, "vehicles": 3},
            2000,
            "tabu",
            {"iterations": 50},
            0.94,
        ),
        (
            {"problem": "mtsptwr", "nodes": 300, "vehicles": 5},
            5000,
            "tabu",
            {"iterations": 50},
            0.35,
        ),
    ],
    ids=lambda value: "{problem}-{nodes}".format(**value) if "nodes" in str(value) else "",
)
def test_solve_beats_a_baseline(recipe, iterations, baseline, options, ratio):
    instances = tk.generate(**recipe, seed=7)
    if baseline in ("ep_all", "dps"):
        options = {"tour": "search", **options}
    theirs = mean_cost(getattr(heuristics, baseline).solve_all, instances, **options)
    ours = mean_cost(tk.solve_all, instances, iterations=iterations)
    assert ours <= ratio * theirs < mean_cost(tk.solve_all, instances, iterations=0)
