"""`heuristic exact` beyond the reach of the program over sets, on one thread.

python benchmarks/proofs.py gaps DATA              every method's distance from the optimum
python benchmarks/proofs.py reach DATA FIRST N...  the share proven in a minute
"""

import resource
import sys
from pathlib import Path
from statistics import fmean

import tspdkit as tk


def random_set(data, nodes, first=100, loops=False):
    path = Path(data, f"bogyrbayeva/Random-n{nodes}.txt")
    if path.exists():
        return tk.read_all(path, loops=loops)[:first]
    return tk.generate(nodes=nodes, count=first, seed=1, loops=loops)


def gaps(data):
    print("| Method | Mean cost | Mean gap | Worst | Optimal | Seconds | Slowest |")
    print("|---" * 7 + "|")
    for loops in (False, True):
        instances = random_set(data, 20, loops=loops)
        proofs = tk.heuristics.exact.solve_all(instances, threads=1)
        assert all(proof.details["optimal"] for proof in proofs)
        runs = {"`exact`": proofs, "`solve`": tk.solve_all(instances, time_limit=0.1, threads=1)}
        if not loops:
            runs["TSP-ep-all"] = tk.heuristics.ep_all.solve_all(instances, threads=1)
            for policy in ("tspd", "tspd-n20"):
                runs[f"`{policy}`, greedy"] = tk.load_policy(policy).solve_all(instances, threads=1)
        for name, results in runs.items():
            print(row(name + ", with loops" * loops, results, proofs), flush=True)


def row(name, results, proofs):
    above = [each.cost / proof.cost - 1 for each, proof in zip(results, proofs, strict=True)]
    seconds = [each.seconds for each in results]
    return (
        f"| {name} | {fmean(each.cost for each in results):.3f} | {fmean(above):.3%} "
        f"| {max(above):.2%} | {sum(gap < 1e-8 for gap in above)} | {fmean(seconds):.3f} "
        f"| {max(seconds):.2f} |"
    )


def reach(data, first, *sizes):
    print("| N | Instances | Proven | Seconds | Mean gap | Peak memory | `solve`, N / 100 s |")
    print("|---" * 7 + "|")
    for nodes in map(int, sizes):
        instances = random_set(data, nodes, int(first))
        proofs = tk.heuristics.exact.solve_all(instances, time_limit=60, threads=1)
        found = tk.solve_all(instances, time_limit=nodes / 100, threads=1)
        bounds = [proof.details["lower_bound"] for proof in proofs]
        gap, searched = (
            fmean(each.cost / bound - 1 for each, bound in zip(results, bounds, strict=True))
            for results in (proofs, found)
        )
        gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
        print(
            f"| {nodes} | {len(proofs)} | {sum(proof.details['optimal'] for proof in proofs)} "
            f"| {fmean(proof.seconds for proof in proofs):.1f} | {gap:.2%} | {gigabytes:.1f} GB "
            f"| {searched:.2%} |",
            flush=True,
        )


if __name__ == "__main__":
    {"gaps": gaps, "reach": reach}[sys.argv[1]](*sys.argv[2:])
