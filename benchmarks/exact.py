"""`heuristic exact --revisits` against the optima of Agatz, Bouman and Schmidt.

Usage: python benchmarks/exact.py DATA [N...]
"""

import math
import re
import sys
from pathlib import Path
from statistics import fmean

import tspdkit as tk


def compare(data: Path, size: int) -> str:
    equal, seconds = 0, []
    for path in sorted((data / "agatz/solutions").glob(f"*-n{size}-DP.txt")):
        instance = tk.read(data / "agatz/uniform" / path.name.replace("-DP", ""), revisits=True)
        optimum = float(re.findall(r"Total cost : ([\d.]+)", path.read_text())[0])
        result = tk.heuristics.exact(instance, threads=1)
        equal += math.isclose(result.cost, optimum, rel_tol=1e-9)
        seconds.append(result.seconds)
    return f"| {size} | {len(seconds)} | {equal} | {fmean(seconds):.3f} |"


if __name__ == "__main__":
    print("| N | Files | Equal to the optimum | Seconds |\n|---|---|---|---|")
    for size in map(int, sys.argv[2:] or [*range(5, 10), *range(11, 18)]):
        print(compare(Path(sys.argv[1]), size), flush=True)
