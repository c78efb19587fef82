"""MCTS and `solve` against Table 4 of Nguyen et al.

Usage: python benchmarks/mcts.py DATA [DRAWS]
"""

import sys
import tomllib
from importlib.resources import files
from pathlib import Path
from statistics import fmean

import numpy as np

import tspdkit as tk

SETTING = {"problem": "tspd", "truck_metric": "manhattan", "truck_speed": 40, "drone_speed": 40}
SETTING |= {"range": 40, "loops": False}
SOLVE_SECONDS = 0.5


def published_table() -> list[tuple[str, float, float]]:
    preset = files("tspdkit.experiments") / "presets" / "nguyen-table4.toml"
    sets = tomllib.loads(preset.read_text())["set"]
    return [(entry["name"], *entry["published"]["MCTS"]) for entry in sets]


def compare(data: Path, draws: int) -> None:
    print("| Instance | Paper | Its seconds | MCTS | Seconds | `solve` |")
    print("|---|---|---|---|---|---|")
    rng, ratios = np.random.default_rng(0), []
    for name, paper, paper_seconds in published_table():
        path = data / "tsplib" / f"{name}.tsp"
        instances = [
            tk.read(path, truck_only=rng.uniform(0.1, 0.15), truck_only_seed=draw, **SETTING)
            for draw in range(draws)
        ]
        searched = tk.heuristics.mcts.solve_all(instances, threads=1)
        cost, seconds = fmean(r.cost for r in searched), fmean(r.seconds for r in searched)
        best = fmean(r.cost for r in tk.solve_all(instances, time_limit=SOLVE_SECONDS, threads=1))
        ratios.append((cost / paper, seconds / paper_seconds, best / paper))
        print(f"| {name} | {paper} | {paper_seconds} | {cost:.2f} | {seconds:.2f} | {best:.2f} |")
    for label, summary in (("Mean", np.mean), ("Highest", np.max)):
        cells = " | ".join(f"{ratio:.3f}" for ratio in summary(ratios, axis=0))
        print(f"| {label} ratio to the paper | | | {cells} |")


if __name__ == "__main__":
    compare(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 10)
