"""What each model and algorithm learns of TSP-D with 20 nodes in the same CPU time.

    taskset -c 0 python benchmarks/learning.py models | algorithms [--minutes 1]

Pinned to one core, DFPG's two workers share the time that every other run has to itself.
"""

import argparse
import tempfile

import torch

import tspdkit as tk
from tspdkit import neural
from tspdkit.neural.checkpoints import Checkpoint, locate

PUBLISHED = {"design": "paper", "order": "events", "width": 128, "layers": 3, "heads": 8}
TABLES = {
    "models": [
        (model, "imitate", settings) for settings in ({}, PUBLISHED) for model in ("hm", "am", "nm")
    ],
    "algorithms": [("hm", algorithm, {}) for algorithm in ("reinforce", "a2c", "dfpg")],
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("--minutes", type=float, default=1.0)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    instances = tk.generate("tspd", nodes=20, count=1000, seed=1)
    print("| Model | Design | Algorithm | Steps | Greedy cost |\n|---|---|---|---|---|")
    for model, algorithm, settings in TABLES[arguments.table]:
        with tempfile.TemporaryDirectory() as folder:
            options = {"model": model, "algorithm": algorithm, "minutes": arguments.minutes}
            neural.train(out=folder, settings=settings, device="cpu", progress=False, **options)
            steps = Checkpoint.read(locate(f"{folder}/latest.safetensors")).training["steps"]
            results = tk.load_policy(folder).solve_all(instances, progress=False)
        cost = sum(result.cost for result in results) / len(results)
        cells = model.upper(), settings.get("design", "fast"), algorithm, steps, f"{cost:.1f}"
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
