"""The shipped policies against the tables of Bogyrbayeva et al., with no search after decoding.

    python benchmarks/policies.py random | agatz | limited | amsterdam | mmcvrp

All but `mmcvrp` read the public sets from the folder in TSPDKIT_DATA.
The exit status is 1 if a target is missed.
"""

import argparse
import math
import os
import sys
from pathlib import Path
from statistics import fmean

import numpy as np

import tspdkit as tk

# By size: the samples, then greedy and sampled costs as targets and as the paper's HM has them.
RANDOM = {
    20: (1200, (285.5, 278.0), (285.59, 281.90)),
    50: (100, (415, 396), (408.51, 399.11)),
    100: (100, (600, 560), (564.42, 550.01)),
}
LIMITED = {10: (60, 279.32, 278.61), 20: (20, 395.35, 393.65), 50: (20, 550.31, 535.04)}
AMSTERDAM = {10: (11, 2.08, 2.05), 20: (20, 2.49, 2.41), 50: (50, 3.50, 3.36)}
FLEET_TARGETS = {20: (0.08, 0.02)}


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def public(*parts):
    return Path(os.environ["TSPDKIT_DATA"], *parts)


def mean_cost(results):
    return fmean(result.cost for result in results)


def mean_gap(results, references):
    return float(np.mean(np.divide([result.cost for result in results], references)) - 1)


def cost_and_time(results):
    return f"{mean_cost(results):.2f} ({1000 * fmean(each.seconds for each in results):.1f} ms)"


def decode(checkpoint, instances, **options):
    return tk.load_policy(checkpoint).solve_all(instances, threads=1, progress=False, **options)


def random(arguments):
    header("N", "Loops", "Greedy", "Samples", "Sampled", "Greedy, `--polish`", "The paper's HM")
    for nodes in arguments.nodes or RANDOM:
        samples, targets, paper = RANDOM[nodes]
        path, name = public("bogyrbayeva", f"Random-n{nodes}.txt"), f"tspd-n{nodes}"
        instances = tk.read_all(path, loops=arguments.loops)
        pure = [decode(name, instances, samples=count) for count in (None, samples)]
        polished = f"{mean_cost(decode(name, instances, polish=True)):.2f}"
        greedy, sampled = map(cost_and_time, pure)
        loops = "yes" if arguments.loops else "no"
        row(nodes, loops, greedy, samples, sampled, polished, f"{paper[0]:.2f}, {paper[1]:.2f}")
        yield from np.less_equal([mean_cost(results) for results in pure], targets)


def agatz(arguments):
    names = [f"uniform-{number}-n11" for number in range(1, 11)]
    solutions = (public("agatz", "solutions", f"{name}-DP.txt").read_text() for name in names)
    optima = [float(text.split("Total cost :")[1].split()[0]) for text in solutions]
    paths = [public("agatz", "uniform", f"{name}.txt") for name in names]
    results = decode("tspd", [tk.read(path, loops=True) for path in paths])  # as in the optima
    gap = mean_gap(results, optima)
    header("Greedy", "Gap to the optimum", "The paper's HM")
    row(cost_and_time(results), f"{gap:.2%}", "0.93%")
    yield gap <= 0.02


def limited(arguments):
    header("N", "Greedy", "100 samples", "The paper's HM")
    for nodes, (radius, *paper) in LIMITED.items():
        paths = sorted(public("agatz", "restricted").glob(f"*-n{nodes}-maxradius-{radius}.txt"))
        instances = [tk.read(path, loops=arguments.loops) for path in paths]
        runs = (decode("tspd-n30-range", instances, samples=count) for count in (None, 100))
        row(nodes, *map(cost_and_time, runs), f"{paper[0]:.2f}, {paper[1]:.2f}")
    return []


def amsterdam(arguments):
    header("N", "Greedy", "100 samples", "The paper's HM, trained on Amsterdam")
    for nodes, (trained, *paper) in AMSTERDAM.items():
        path = public("bogyrbayeva", f"AmsterdamScaled-n{nodes}.txt")
        instances = tk.read_all(path, loops=arguments.loops)
        runs = (decode(f"tspd-n{trained}", instances, samples=count) for count in (None, 100))
        row(nodes, *map(cost_and_time, runs), f"{paper[0]:.2f}, {paper[1]:.2f}")
    return []


def mmcvrp(arguments):
    header("N", "Method", "Cost", "Gap to OR-Tools")
    for nodes in arguments.nodes or [20, 30]:
        instances = tk.generate("mmcvrp", nodes=nodes, count=arguments.first, seed=1)
        theirs = tk.heuristics.or_tools.solve_all(instances, time_limit=1, progress=False)
        references = [result.cost for result in theirs]
        row(nodes, "OR-Tools", cost_and_time(theirs), "")
        greedy, sampled = FLEET_TARGETS.get(nodes, (math.inf, math.inf))
        runs = [(f"mmcvrp-n{nodes}", None, greedy), (f"mmcvrp-n{nodes}", 1200, sampled)]
        for checkpoint, samples, target in runs + [(run, None, 0.2) for run in arguments.runs]:
            results = decode(checkpoint, instances, samples=samples)
            gap = mean_gap(results, references)
            row(nodes, results[0].method, cost_and_time(results), f"{gap:.2%}")
            yield gap <= target


def main():
    tables = {table.__name__: table for table in (random, agatz, limited, amsterdam, mmcvrp)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", choices=tables, nargs="+")
    parser.add_argument("--nodes", type=int, nargs="+")
    parser.add_argument("--loops", action="store_true", help="which the paper does not allow")
    parser.add_argument("--first", type=int, default=64, help="mmCVRP instances of each size")
    parser.add_argument("--runs", nargs="+", default=[], help="your own mmCVRP runs, to compare")
    arguments = parser.parse_args()
    met = [each for name in arguments.tables for each in tables[name](arguments)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
