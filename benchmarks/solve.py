"""`solve` on the public sets, on other layouts beside TSP-ep-all, and on large instances.

python benchmarks/solve.py public DATA_FOLDER [SET...]
python benchmarks/solve.py murray DATA_FOLDER
python benchmarks/solve.py layouts [LAYOUT...]
python benchmarks/solve.py budgets
python benchmarks/solve.py large NODES SECONDS
"""

import csv
import resource
import sys
from pathlib import Path
from statistics import fmean

import tspdkit as tk

# The files, the seconds for each instance, and the best published mean.
PUBLIC = {
    "random-20": ("bogyrbayeva/Random-n20.txt", 0.1, 279.24),
    "random-50": ("bogyrbayeva/Random-n50.txt", 0.5, 392.26),
    "random-100": ("bogyrbayeva/Random-n100.txt", 1.0, 534.20),
    "amsterdam-50": ("bogyrbayeva/AmsterdamScaled-n50.txt", 0.5, 3.25),
    "agatz-500": ("agatz/uniform/*-n500.txt", 5.0, 1124.45),
}
# The generator's layout, and a factor on its height.
LAYOUTS = {
    "uniform": ("uniform", 1),
    "clustered": ("clustered", 1),
    "strip-5": ("thin", 4),
    "strip-10": ("thin", 2),
    "strip-20": ("thin", 1),
}


def mean_cost(results: list[tk.Result]) -> float:
    return fmean(result.cost for result in results)


def public(folder: str, *names: str) -> None:
    for name in names or PUBLIC:
        pattern, seconds, published = PUBLIC[name]
        paths = sorted(Path(folder).glob(pattern))
        instances = [each for path in paths for each in tk.read_all(path, loops=False)]
        results = tk.solve_all(instances, time_limit=seconds, threads=1)
        cost, longest = mean_cost(results), max(result.seconds for result in results)
        print(f"{name}: {cost:.6g} ({cost / published - 1:+.2%}), at most {longest:.3f} s")


def murray(folder: str) -> None:
    rows = list(csv.DictReader(Path(folder, "murray/optima.csv").read_text().splitlines()))
    found = 0
    for row in rows:
        for endurance in (20, 40):
            instance = tk.read(Path(folder, "murray", row["instance"]), endurance=endurance)
            cost = tk.solve(instance, time_limit=0.2, threads=1).cost
            found += cost <= float(row[f"endurance_{endurance}"]) + 1e-5
    print(f"murray: {found} of {2 * len(rows)} optima")


def budgets() -> None:
    instances = tk.generate(nodes=100, count=20, seed=1, loops=False)
    for seconds in (0.01, 0.03, 0.1, 0.3, 1, 3):
        results = tk.solve_all(instances, time_limit=seconds, threads=1)
        longest = max(result.seconds for result in results)
        print(f"{seconds} s: {mean_cost(results):.2f}, at most {longest:.3f} s", flush=True)


def layouts(*names: str) -> None:
    for name in names or LAYOUTS:
        layout, height = LAYOUTS[name]
        drawn = tk.generate(nodes=100, count=10, seed=1, layout=layout)
        for speed in (1, 2, 3):
            rules = {"drone_speed": speed, "loops": False}
            instances = [tk.create(each.points * (1, height), **rules) for each in drawn]
            ours = mean_cost(tk.solve_all(instances, time_limit=1, threads=1))
            baseline = mean_cost(tk.heuristics.ep_all.solve_all(instances, threads=1))
            print(f"{name}, speed {speed}: {ours:.2f} against {baseline:.2f}", end=" ")
            print(f"({ours / baseline - 1:+.2%})", flush=True)


def large(nodes: str, seconds: str) -> None:
    (instance,) = tk.generate(nodes=int(nodes), seed=1)
    result = tk.solve(instance, time_limit=float(seconds))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    ratio = result.cost / tk.heuristics.ep(instance, tour="search").cost
    print(f"cost/√N {result.cost / instance.size**0.5:.2f}, {ratio:.3f} of TSP-ep's,", end=" ")
    print(f"in {result.seconds:.2f} s and {megabytes:.0f} MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (public, murray, layouts, budgets, large)}
    parts[sys.argv[1]](*sys.argv[2:])
