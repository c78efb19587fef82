"""Every hybrid pipeline, the learned scheduler and `solve`, in the setting of Meraliyev et al.

Usage: python benchmarks/hybrid.py [INSTANCES]
"""

import sys
from itertools import product
from statistics import fmean

import numpy as np

import tspdkit as tk
from tspdkit.problems import Result
from tspdkit.reports.statistics import compare
from tspdkit.solvers.tspd.hybrid import SCHEDULERS, TOUR_METHODS, breakdown

RULES = {"rules": "recharge", "endurance": 0.7, "recharge": 0.1, "launch": 0.01, "recovery": 0.01}
DEFAULT, GREEDY = "alns + beam", "alns + greedy"


def run_all(count: int) -> dict[str, list[Result]]:
    instances = tk.generate(nodes=51, count=count, **RULES)
    runs = {
        f"{tour} + {scheduler}": tk.heuristics.hybrid.solve_all(
            instances, tour=tour, scheduler=scheduler, threads=1
        )
        for tour, scheduler in product(TOUR_METHODS, (*SCHEDULERS, "learned"))
    }
    policy = tk.load_policy("scheduler-n51")
    for name, samples in (("`evaluate`", None), ("`evaluate --samples 32`", 32)):
        runs[name] = policy.solve_all(instances, samples=samples, threads=1)
    return runs | {"`solve`, 0.5 s": tk.solve_all(instances, time_limit=0.5, threads=1)}


def report(runs: dict[str, list[Result]]) -> None:
    costs = {name: np.array([[r.cost] for r in results]) for name, results in runs.items()}
    seconds = {name: np.array([[r.seconds] for r in results]) for name, results in runs.items()}
    rows, pairs = compare("", costs, seconds)
    p_values = {frozenset((pair.method, pair.against)): f"{pair.p_value:.1g}" for pair in pairs}
    print("| Pipeline | Mean | s.e. | Truck | Waiting | Flights | ms | p, default | p, greedy |")
    print("|---" * 9 + "|")
    for row in rows:
        parts = [breakdown(result) for result in runs[row.method]]
        cells = [f"{row.mean:.3f}", f"{row.standard_error:.3f}"]
        cells += [f"{fmean(part[key] for part in parts):.2f}" for key in parts[0]]
        cells.append(f"{1000 * row.seconds:.1f}")
        cells += [p_values.get(frozenset((row.method, other)), "") for other in (DEFAULT, GREEDY)]
        print("|", " | ".join([row.method, *cells]), "|")


if __name__ == "__main__":
    report(run_all(int(sys.argv[1]) if sys.argv[1:] else 50))
