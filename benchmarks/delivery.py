"""The search for delivery days against published results, on one thread. Prints Markdown tables.

    python benchmarks/delivery.py murray-raj | sacramento | solomon | large | iteration

The first three read the public sets, with the authors' results, from the folder in TSPDKIT_DATA.
The exit status is 1 if a target is missed.
"""

import argparse
import csv
import math
import os
import resource
import sys
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import tspdkit as tk

ROUNDING = 1e-5  # of the published figures
# By customers: the seconds, and the highest mean gap. None asks that no single gap be above 0.
MURRAY_RAJ = {8: (0.1, None), 25: (0.5, -0.058), 50: (1, -0.063), 100: (3, -0.065)}
SACRAMENTO = {20: (0.5, None), 50: (2, -0.003), 100: (5, -0.012), 200: (10, -0.03)}
SOLOMON_SECONDS, SOLOMON_GAP = 2, 0.003


class Case(NamedTuple):
    path: Path
    options: dict
    best: float

    def solve(self, seconds):
        return tk.solve(tk.read(self.path, **self.options), time_limit=seconds, threads=1)

    def gap(self, result):
        return math.inf if result.solution.unserved else result.cost / self.best - 1


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def public(*parts):
    return Path(os.environ["TSPDKIT_DATA"], *parts)


def published(folder):
    return csv.DictReader(public(folder, "published.csv").read_text().splitlines())


def sample(cases, count):
    """A step of 17 goes to the next of Murray and Raj's instances, and to its next of 16 fleets."""
    return [cases[17 * index % len(cases)] for index in range(min(count, len(cases)))]


def murray_raj_cases(customers):
    return [
        Case(
            public("mfstsp", each["instance"]),
            {"drone_type": int(each["drone_type"]), "drones": int(each["drones"])},
            min(float(each[method]) for method in ("heuristic", "milp") if each[method]),
        )
        for each in published("mfstsp")
        if int(each["customers"]) == customers
        and (customers > 8 or each["proven_optimal"] == "yes")
    ]


def sacramento_cases(customers):
    return [
        Case(public("sacramento", f"{each['instance']}.txt"), {}, float(each["best"]))
        for each in published("sacramento")
        if max(int(each["customers"]), 20) == customers
    ]


def solomon_cases():
    return [
        Case(path, {}, float(path.with_suffix(".sol").read_text().split()[-1]))
        for path in sorted(public("solomon").glob("*.txt"))
    ]


def against_authors(cases_of, targets, arguments):
    header("Customers", "Cases", "Seconds", "Mean gap", "Worst", "Above the authors")
    for customers in arguments.customers or targets:
        seconds, target = targets[customers]
        cases = sample(cases_of(customers), arguments.sample)
        gaps = [case.gap(case.solve(seconds)) for case in cases]
        above = sum(gap > ROUNDING for gap in gaps)
        row(customers, len(cases), seconds, f"{fmean(gaps):+.2%}", f"{max(gaps):+.2%}", above)
        yield above == 0 if target is None else fmean(gaps) <= target


def murray_raj(arguments):
    return against_authors(murray_raj_cases, MURRAY_RAJ, arguments)


def sacramento(arguments):
    return against_authors(sacramento_cases, SACRAMENTO, arguments)


def pyvrp_gap(case):
    """PyVRP takes whole numbers, so times are in tenths."""
    import pyvrp

    instance, model = tk.read(case.path), pyvrp.Model()
    day, times = instance.day, (10 * instance.truck.matrix()).round().astype(int).tolist()
    places = [model.add_location(x, y) for x, y in instance.points]
    model.add_depot(places[0])
    model.add_vehicle_type(day.trucks, capacity=int(day.capacity), tw_late=int(10 * day.end))
    for node in range(1, instance.size):
        model.add_client(
            places[node],
            delivery=int(day.demand[node]),
            service_duration=int(10 * day.service[node]),
            tw_early=int(10 * day.opens[node]),
            tw_late=int(10 * day.closes[node]),
        )
    for origin, legs in zip(places, times, strict=True):
        for destination, leg in zip(places, legs, strict=True):
            model.add_edge(origin, destination, leg, leg)
    found = model.solve(pyvrp.stop.MaxRuntime(SOLOMON_SECONDS), display=False)
    return found.cost() / 10 / case.best - 1


def solomon(arguments):
    cases = sample(solomon_cases(), arguments.sample)
    pairs = [(case.gap(case.solve(SOLOMON_SECONDS)), pyvrp_gap(case)) for case in cases]
    ours, theirs = map(fmean, zip(*pairs, strict=True))
    header("Cases", "Seconds", "Mean gap", "PyVRP")
    row(len(cases), SOLOMON_SECONDS, f"{ours:+.2%}", f"{theirs:+.2%}")
    yield ours <= min(SOLOMON_GAP, theirs)


def random_day(customers, trucks):
    return tk.generate("delivery", nodes=customers + 1, vehicles=trucks, drones=2, seed=1)[0]


def large(arguments):
    header("Customers", "Trucks", "Seconds", "Unserved", "Saving", "Peak MB")
    for customers in arguments.customers or [2000]:
        result = tk.solve(random_day(customers, customers // 100), threads=1)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        megabytes = peak // (2**20 if sys.platform == "darwin" else 2**10)
        missed, saving = len(result.solution.unserved), f"{result.details.get('saving', 0):.1%}"
        row(customers, customers // 100, f"{result.seconds:.0f}", missed, saving, megabytes)
        yield missed == 0 and result.seconds <= 60 and megabytes <= 1000


def iteration(arguments):
    """The difference of two runs leaves out the time for the tables and the first plan."""
    header("Customers", "Trucks", "µs an iteration", "Ratio to the first")
    times = []
    for customers in arguments.customers or [500, 2000, 5000]:
        day = random_day(customers, customers // 100)
        short, long = (tk.solve(day, iterations=count).seconds for count in (2000, 22_000))
        times.append((long - short) / 20_000)
        row(customers, customers // 100, f"{1e6 * times[-1]:.0f}", f"{times[-1] / times[0]:.2f}")
    yield max(times) <= 1.5 * times[0]


def main():
    tables = [murray_raj, sacramento, solomon, large, iteration]
    by_name = {table.__name__.replace("_", "-"): table for table in tables}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=by_name)
    parser.add_argument("--customers", type=int, nargs="+")
    parser.add_argument("--sample", type=int, default=256, help="the most cases of each size")
    arguments = parser.parse_args()
    met = list(by_name[arguments.table](arguments))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
