"""`solve` against the min-max records of He, Hao and Xia, over those not proven optimal.

    python benchmarks/records.py DATA [--per-node SECONDS] [--nodes LOW HIGH] [--threads T]

Prints a Markdown table of gaps. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import sys
from itertools import groupby
from pathlib import Path
from statistics import fmean

import tspdkit as tk

FLEETS = [3, 5, 10, 20]
QUICK = 0.01  # seconds for each node, at which the targets are 0.75% on average and 3% at worst


def open_records(folder, arguments):
    low, high = arguments.nodes
    with (folder / "published.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["proven_optimal"] == "no"]
    rows = [row for row in rows if int(row["vehicles"]) in arguments.vehicles]
    rows = [row for row in rows if low <= int(row["nodes"]) <= high]
    return sorted(rows, key=lambda row: (int(row["nodes"]), row["instance"]))


def solve(folder, row, arguments):
    instance = tk.read(folder / f"{row['instance']}.csv", vehicles=int(row["vehicles"]))
    seconds = arguments.per_node * instance.size
    return tk.solve(instance, time_limit=seconds, threads=arguments.threads, seed=arguments.seed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--per-node", type=float, default=QUICK)
    parser.add_argument("--nodes", type=int, nargs=2, default=[0, 2392])
    parser.add_argument("--vehicles", type=int, nargs="+", default=FLEETS)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    folder, gaps = arguments.data / "minmax", []
    print("| Graph |", " | ".join(f"{count} vehicles" for count in arguments.vehicles), "|")
    print("|---" * (1 + len(arguments.vehicles)) + "|")
    for name, rows in groupby(open_records(folder, arguments), key=lambda row: row["instance"]):
        cells = dict.fromkeys(arguments.vehicles, "")
        for row in rows:
            cost = solve(folder, row, arguments).cost
            gaps.append(cost / float(row["best"]) - 1)
            record = f" (**{cost:.2f}**)" if round(cost, 2) < float(row["best"]) else ""
            cells[int(row["vehicles"])] = f"{gaps[-1]:+.2%}{record}"
        print(f"| {name} |", " | ".join(cells.values()), "|", flush=True)
    print(f"\nMean {fmean(gaps):+.2%}, worst {max(gaps):+.2%}, over {len(gaps)} records.")
    if arguments.per_node > QUICK:
        return int(fmean(gaps) > 0)
    return int(fmean(gaps) > 0.0075 or max(gaps) > 0.03)


if __name__ == "__main__":
    sys.exit(main())
