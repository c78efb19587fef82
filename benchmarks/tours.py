"""Starting tours against Concorde's on the Agatz files, and the search on large instances.

Usage: python benchmarks/tours.py DATA [exact]
"""

import re
import sys
from pathlib import Path
from statistics import fmean

import tspdkit as tk

ROUNDING = 1 + 1e-9
TSPLIB_OPTIMA = {"ftv33.atsp": 1286, "pr1002.tsp": 259045, "dsj1000.tsp": 18660188}
TSPLIB_OPTIMA |= {"pr2392.tsp": 378032, "usa13509.tsp": 19982859}


def against_concorde(data: Path, source: str, sizes: list[int]) -> None:
    print("| N | Files | As short as Concorde | Worst ratio | ms |\n|---|---|---|---|---|")
    for size in sizes:
        ratios, seconds = [], []
        for path in sorted((data / "agatz/solutions").glob(f"*-n{size}-tsp.txt")):
            name = re.sub(r"-tsp(?=\.txt)", "", path.name)
            instance = tk.read(data / "agatz/uniform" / name)
            ours = tk.heuristics.tour(instance, tour=source, threads=1)
            ratios.append(ours.cost / tk.heuristics.tour(instance, tour=path).cost)
            seconds.append(ours.seconds)
        matched, time = sum(ratio <= ROUNDING for ratio in ratios), 1000 * fmean(seconds)
        print(f"| {size} | {len(ratios)} | {matched} | {max(ratios):.5f} | {time:.1f} |")


def at_scale(data: Path) -> None:
    print("\n| Instance | Length | Seconds |\n|---|---|---|")
    for name, optimum in TSPLIB_OPTIMA.items():
        result = tk.heuristics.tour(tk.read(data / "tsplib" / name), tour="search")
        print(f"| {name} | {result.cost / optimum:.4f} of the optimum | {result.seconds:.2f} |")
    for nodes in (10_000, 100_000):
        result = tk.heuristics.tour(tk.generate("tsp", nodes=nodes)[0], tour="search")
        print(f"| uniform {nodes:,} | {result.cost / nodes**0.5:.4f} √N | {result.seconds:.2f} |")


if __name__ == "__main__":
    folder, up_to_100 = Path(sys.argv[1]), [5, 6, 7, 8, 9, 10, 20, 50, 100]
    if "exact" in sys.argv[2:]:
        against_concorde(folder, "exact", up_to_100)
    else:
        against_concorde(folder, "search", [*up_to_100, 250, 500])
        at_scale(folder)
