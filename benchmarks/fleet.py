"""The fleet search against its baselines, on one thread. Prints Markdown tables.

    python benchmarks/fleet.py mmcvrp | cvrplib | nazari | mtsptwr | mtsptwr-baselines | zhang

All but `mmcvrp` and `nazari` read the public sets from the folder in TSPDKIT_DATA.
The exit status is 1 if a target is missed.
"""

import argparse
import os
import sys
from pathlib import Path
from statistics import fmean

import numpy as np

import tspdkit as tk
from tspdkit import heuristics

# The best hybrid cost of any method in Zhang et al.'s Tables I and II, by vehicles and size.
ZHANG = {
    10: {50: 3.42, 100: 3.47, 150: 4.09, 200: 5.44, 300: 6.17, 400: 11.41, 500: 15.08},
    5: {50: 3.44, 100: 4.65, 150: 4.99, 200: 5.55, 300: 13.98, 400: 21.11, 500: 29.15},
}
# The same tables' figures for the model that was trained at N = 50.
ZHANG_MODEL = {
    10: {50: 3.56, 100: 4.01, 150: 5.64, 200: 9.56, 300: 13.30, 400: 23.73, 500: 31.30},
    5: {50: 3.75, 100: 5.59, 150: 7.74, 200: 14.55, 300: 23.66, 400: 33.15, 500: 42.90},
}
POLICY_TARGETS = {10: 4.0, 5: 4.2}  # at N = 50
FLOOR_ALLOWANCE = 1.01  # a published figure at the floor can be matched, but not beaten
SMALL_CVRPLIB = ["E-n13-k4", "P-n16-k8", "B-n31-k5", "A-n32-k5", "M-n101-k10"]
LARGE_CVRPLIB = ["X-n101-k25", "X-n110-k13", "X-n120-k6", "X-n200-k36"]


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def mean_cost(results):
    return fmean(result.cost for result in results)


def rejections(results):
    return sum(len(each) for result in results for each in result.solution.rejected)


def public(*parts):
    return Path(os.environ["TSPDKIT_DATA"], *parts)


def mmcvrp(arguments):
    header("N", "Instances", "Seconds", "solve", "OR-Tools, 10 × the time", "Ratio")
    for nodes in arguments.nodes or [20, 30, 50]:
        instances = tk.generate("mmcvrp", nodes=nodes, count=arguments.first, seed=1)
        seconds = max(0.1, nodes / 1000)
        ours = mean_cost(tk.solve_all(instances, time_limit=seconds, threads=1))
        theirs = mean_cost(heuristics.or_tools.solve_all(instances, time_limit=10 * seconds))
        row(nodes, len(instances), seconds, f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.3f}")
        yield ours <= theirs


def cvrplib(arguments):
    import pyvrp

    header("Instance", "Seconds", "Best known", "solve", "Gap", "PyVRP", "Gap")
    gaps = {}
    for name in SMALL_CVRPLIB + LARGE_CVRPLIB:
        path, seconds = public("cvrplib", f"{name}.vrp"), 5 if name in LARGE_CVRPLIB else 1
        best = float(path.with_suffix(".sol").read_text().split()[-1])
        ours = tk.solve(tk.read(path), time_limit=seconds, threads=1).cost
        stop = pyvrp.stop.MaxRuntime(seconds)
        theirs = pyvrp.solve(pyvrp.read(path, round_func="round"), stop, display=False).cost()
        gap = gaps[name] = (ours / best - 1, theirs / best - 1)
        row(
            name, seconds, f"{best:g}", f"{ours:g}", f"{gap[0]:.2%}", f"{theirs:g}", f"{gap[1]:.2%}"
        )
    means = np.mean([gaps[name] for name in LARGE_CVRPLIB], axis=0)
    row("Mean of X", 5, "", "", f"{means[0]:.2%}", "", f"{means[1]:.2%}")
    yield means[0] <= 0.01 and all(gaps[name][0] == 0 for name in SMALL_CVRPLIB)


def nazari(arguments):
    methods = {
        "savings": (heuristics.savings.solve_all, {}),
        "savings (10, 10)": (heuristics.savings.solve_all, {"depth": 10, "repeats": 10}),
        "sweep": (heuristics.sweep.solve_all, {}),
        "sweep (10)": (heuristics.sweep.solve_all, {"starts": 10}),
        "solve": (tk.solve_all, {"iterations": 5000}),
    }
    header("N", *methods, "solve --split")
    for nodes in arguments.nodes or [11, 21, 51, 101]:
        recipe = {"nodes": nodes, "count": arguments.first, "seed": 1}
        instances, split = tk.generate("cvrp", **recipe), tk.generate("cvrp", split=True, **recipe)
        costs = [mean_cost(run(instances, threads=1, **limits)) for run, limits in methods.values()]
        costs.append(mean_cost(tk.solve_all(split, iterations=10_000, threads=1)))
        row(nodes, *(f"{cost:.3f}" for cost in costs))
        yield costs[-2] <= min(costs[:-2])


def zhang_sets(arguments, default_sizes):
    for vehicles in arguments.vehicles:
        for nodes in arguments.nodes or default_sizes:
            folder = public("mtsptwr", str(nodes))
            count = min(arguments.first, len(list(folder.iterdir())))
            paths = (folder / f"instance_{k}.txt" for k in range(1, count + 1))
            yield nodes, vehicles, [tk.read(path, vehicles=vehicles) for path in paths]


def floor(instance):
    """No schedule that serves everyone ends before each customer is served and left behind."""
    customers = np.arange(1, instance.size)
    service = np.maximum(instance.opens[1:], instance.truck.time(0, customers))
    return (service + instance.truck.time(customers, 0)).max()


def mtsptwr(arguments):
    header("N", "Vehicles", "Instances", "solve", "Rejected", "Floor", "Best in the paper")
    for nodes, vehicles, instances in zhang_sets(arguments, list(ZHANG[5])):
        results = tk.solve_all(instances, time_limit=nodes / 100, threads=1)
        cost, rejected = mean_cost(results), rejections(results)
        lowest, paper = fmean(map(floor, instances)), ZHANG[vehicles][nodes]
        row(nodes, vehicles, len(instances), f"{cost:.3f}", rejected, f"{lowest:.3f}", paper)
        yield cost <= max(paper, FLOOR_ALLOWANCE * lowest)


def mtsptwr_baselines(arguments):
    methods = [heuristics.kmeans, heuristics.bees, heuristics.tabu, heuristics.annealing]
    header("N", "Vehicles", "Instances", *(method.name for method in methods), "solve")
    for nodes, vehicles, instances in zhang_sets(arguments, [50, 150]):
        runs = [*(method.solve_all for method in methods), tk.solve_all]
        costs = [mean_cost(run(instances, time_limit=nodes / 100, threads=1)) for run in runs]
        row(nodes, vehicles, len(instances), *(f"{cost:.3f}" for cost in costs))
        yield costs[-1] <= min(costs) + 1e-9


def zhang(arguments):
    header("N", "Vehicles", "Instances", "Greedy", "Rejected", "Seconds", "--polish", "Paper")
    for nodes, vehicles, instances in zhang_sets(arguments, list(ZHANG[5])):
        policy = tk.load_policy(f"mtsptwr-n50-m{vehicles}")
        results = policy.solve_all(instances, threads=1)
        polished = policy.solve_all(instances, polish=True, threads=1)
        cost, seconds = mean_cost(results), fmean(result.seconds for result in results)
        share = rejections(results) / (len(instances) * (nodes - 1))
        ours = f"{cost:.3f}", f"{share:.2%}", f"{seconds:.4f}", f"{mean_cost(polished):.3f}"
        row(nodes, vehicles, len(instances), *ours, ZHANG_MODEL[vehicles][nodes])
        yield nodes != 50 or cost <= POLICY_TARGETS[vehicles]


def main():
    tables = [mmcvrp, cvrplib, nazari, mtsptwr, mtsptwr_baselines, zhang]
    by_name = {table.__name__.replace("_", "-"): table for table in tables}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=by_name)
    parser.add_argument("--nodes", type=int, nargs="+")
    parser.add_argument("--vehicles", type=int, nargs="+", choices=ZHANG, default=[5, 10])
    parser.add_argument("--first", type=int, default=20, help="instances of each size")
    arguments = parser.parse_args()
    met = list(by_name[arguments.table](arguments))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
