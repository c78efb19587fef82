"""What the paper's models and algorithms learn of TSP-D with 20 nodes in the same CPU time.

    python benchmarks/seeds.py FOLDER [--minutes 10] [--seeds 3]

The runs are kept in FOLDER, and the same command takes them up after a stop.
DFPG's minutes are those of its two workers together.
"""

import argparse
import json
from pathlib import Path
from statistics import fmean

import torch

import tspdkit as tk
from tspdkit import neural
from tspdkit.neural.training import runs

METHODS = [("hm", "a2c"), ("am", "a2c"), ("nm", "a2c"), ("hm", "dfpg")]
PUBLISHED = {"design": "paper", "order": "events", "width": 128, "layers": 3, "heads": 8}
# With a constant rate, a run that is extended is the same as one that was planned that long.
SETTINGS = PUBLISHED | {"schedule": "constant", "learning_rate": 5e-4, "batch": 64}
MARKS = (0.1, 0.5, 1.0)  # shares of the minutes


def measure(folder, model, algorithm, seed, minutes):
    """Train up to `minutes`, and record the steps and the mean greedy cost of 1,000 instances."""
    options = {"model": model, "algorithm": algorithm, "seed": seed, "settings": SETTINGS}
    resume = (folder / runs.STATE).exists()
    neural.train(out=folder, resume=resume, minutes=minutes, clock="cpu", device="cpu", **options)
    policy = tk.load_policy(folder / "latest.safetensors", device="cpu")
    results = policy.solve_all(tk.generate("tspd", nodes=20, count=1000, seed=1), progress=False)
    return {"steps": policy.training["steps"], "cost": fmean(each.cost for each in results)}


def recorded(root, model, algorithm, seed, minutes):
    folder = root / f"{model}-{algorithm}-{seed}"
    record = folder / f"after-{minutes:g}.json"
    if not record.exists():
        record.write_text(json.dumps(measure(folder, model, algorithm, seed, minutes)))
    return json.loads(record.read_text())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--minutes", type=float, default=10.0)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    marks = [share * arguments.minutes for share in MARKS]
    titles = ["Method", "Seed", *(f"After {minutes:g} min" for minutes in marks), "Steps"]
    print("|", " | ".join(titles), "|\n" + "|---" * len(titles) + "|")
    for seed in range(arguments.seeds):
        for model, algorithm in METHODS:
            done = [recorded(arguments.folder, model, algorithm, seed, mark) for mark in marks]
            costs = " | ".join(f"{each['cost']:.1f}" for each in done)
            method = f"{model}, {algorithm}".upper()
            print(f"| {method} | {seed} | {costs} | {done[-1]['steps']} |", flush=True)


if __name__ == "__main__":
    main()
