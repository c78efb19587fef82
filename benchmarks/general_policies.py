"""The policies `tspd` and `mmcvrp` in one greedy pass, with no search or partition afterwards.

    python benchmarks/general_policies.py public | speed | fleets [--checkpoint NAME]

`public` reads the public sets from the folder in TSPDKIT_DATA, and the others generate theirs.
The exit status is 1 if a target is missed.
"""

import argparse
import sys
import time

from policies import decode, header, mean_cost, mean_gap, public, row

import tspdkit as tk

# The files, and the target for their mean cost.
PUBLIC = {
    "Random 20": ("bogyrbayeva/Random-n20.txt", 281.6),
    "Random 50": ("bogyrbayeva/Random-n50.txt", 393),
    "Random 100": ("bogyrbayeva/Random-n100.txt", 530),
    "Amsterdam 10": ("bogyrbayeva/AmsterdamScaled-n10.txt", 2.08),
    "Amsterdam 20": ("bogyrbayeva/AmsterdamScaled-n20.txt", 2.45),
    "Amsterdam 50": ("bogyrbayeva/AmsterdamScaled-n50.txt", 3.30),
    "Limited range 10": ("agatz/restricted/*-n10-maxradius-60.txt", 279.32),
    "Limited range 20": ("agatz/restricted/*-n20-maxradius-20.txt", 395.35),
    "Limited range 50": ("agatz/restricted/*-n50-maxradius-20.txt", 550.31),
    "Agatz 500": ("agatz/uniform/*-n500.txt", 1171),
}
FLEETS = [(50, 3, 30), (100, 3, 10), (100, 2, 10), (100, 10, 10)]  # nodes, vehicles, instances


def public_sets(arguments):
    header("Set", "Greedy", "Target")
    for name, (pattern, target) in PUBLIC.items():
        paths = sorted(public().glob(pattern))
        instances = [each for path in paths for each in tk.read_all(path, loops=False)]
        greedy = mean_cost(decode(arguments.checkpoint or "tspd", instances))
        row(name, f"{greedy:.5g}", target)
        yield greedy <= target


def ep_all(instances):
    return tk.heuristics.ep_all.solve_all(instances, threads=1, progress=False)


def cpu_seconds_each(solve_all, nodes, count):
    solve_all(tk.generate("tspd", nodes=20, count=2, loops=False))  # Julia compiles
    instances = tk.generate("tspd", nodes=nodes, count=count, seed=1, loops=False)
    started = time.process_time()
    solve_all(instances)
    return (time.process_time() - started) / count


def speed(arguments):
    policy = tk.load_policy(arguments.checkpoint or "tspd", device="cpu")

    def greedy(instances):
        return policy.solve_all(instances, threads=1, progress=False)

    header("Method", "N", "CPU ms an instance", "For each node")
    ours = {nodes: cpu_seconds_each(greedy, nodes, 16) for nodes in (100, 200, 500, 1000)}
    theirs = cpu_seconds_each(ep_all, 100, 16)
    for method, nodes, seconds in [
        *(("greedy", *each) for each in ours.items()),
        ("TSP-ep-all", 100, theirs),
    ]:
        row(method, nodes, f"{1000 * seconds:.0f}", f"{1000 * seconds / nodes:.2f}")
    yield ours[100] <= theirs / 2
    yield ours[1000] <= 15 * ours[100]


def fleets(arguments):
    header("N", "Vehicles", "Greedy", "OR-Tools, 1 s", "Gap", "`solve`, 100·N iterations")
    for nodes, vehicles, count in FLEETS:
        instances = tk.generate("mmcvrp", nodes=nodes, vehicles=vehicles, count=count, seed=1)
        ours = decode(arguments.checkpoint or "mmcvrp", instances)
        theirs = tk.heuristics.or_tools.solve_all(instances, time_limit=1, progress=False)
        searched = tk.solve_all(instances, iterations=100 * nodes, threads=1, progress=False)
        gap = mean_gap(ours, [each.cost for each in theirs])
        costs = [f"{mean_cost(results):.0f}" for results in (ours, theirs, searched)]
        row(nodes, vehicles, *costs[:2], f"{gap:+.1%}", costs[2])
        yield gap <= 0


def main():
    tables = {"public": public_sets, "speed": speed, "fleets": fleets}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", choices=tables, nargs="+")
    parser.add_argument("--checkpoint", help="your own run, in place of the shipped policy")
    arguments = parser.parse_args()
    met = [each for name in arguments.tables for each in tables[name](arguments)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
