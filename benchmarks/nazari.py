"""The shipped policies against Nazari et al.'s Tables 2 and 5. Prints Markdown tables.

    python benchmarks/nazari.py cvrp | svrp | capacities | readings

The exit status is 1 if a target is missed.
"""

import argparse
import sys
from statistics import fmean, stdev

import numpy as np

import tspdkit as tk
from fleet import header, mean_cost, row
from tspdkit import heuristics
from tspdkit.envs import StochasticSimulator

# Table 2, by nodes and beam width: the length without and with split deliveries.
TABLE_2 = {
    11: {None: (4.84, 4.80), 10: (4.68, 4.65)},
    21: {None: (6.59, 6.51), 10: (6.40, 6.34)},
    51: {None: (11.39, 11.32), 10: (11.15, 11.08)},
    101: {None: (17.23, 17.12), 10: (16.96, 16.86)},
}
RULES = {
    "random": heuristics.random.solve_all,
    "largest-demand": heuristics.largest_demand.solve_all,
    "max-reachable": heuristics.max_reachable.solve_all,
}
TABLE_5 = {"random": 24.83, "largest-demand": 75.11, "max-reachable": 88.60, "svrp-n101": 112.21}


def with_error(values, digits):
    return f"{fmean(values):.{digits}f} ± {stdev(values) / len(values) ** 0.5:.{digits}f}"


def cvrp(arguments):
    header(
        "N", "Policy", "Decoding", "Length", "Paper", "ms", "Split", "Paper", "Gain", "Splitting"
    )
    for nodes in arguments.nodes:
        policy = tk.load_policy("cvrp-n21" if nodes < 33 else "cvrp-n51")
        recipe = {"nodes": nodes, "count": arguments.first, "seed": 1}
        sets = tk.generate("cvrp", **recipe), tk.generate("cvrp", split=True, **recipe)
        for beam, paper in TABLE_2[nodes].items():
            whole, split = (policy.solve_all(each, beam=beam, threads=1) for each in sets)
            gains = [100 * (a.cost - b.cost) / a.cost for a, b in zip(whole, split, strict=True)]
            row(
                *(nodes, policy.name, f"beam {beam}" if beam else "greedy"),
                *(with_error([result.cost for result in whole], 3), f"{paper[0]:.2f}"),
                f"{1000 * fmean(result.seconds for result in whole):.2f}",
                *(f"{mean_cost(split):.3f}", f"{paper[1]:.2f}", f"{with_error(gains, 2)}%"),
                f"{fmean(map(shares_a_customer, split)):.0%}",
            )
            yield nodes not in (21, 51) or mean_cost(whole) <= paper[0]


def shares_a_customer(result):
    return sum(len(route) - 2 for route in result.solution.routes) >= result.instance.size


def served(method, days):
    return [result.instance.demand.sum() - result.cost for result in method(days)]


def svrp(arguments):
    days = tk.generate("svrp", nodes=101, count=arguments.first, seed=1)
    methods = RULES | {"solve": tk.solve_all, "svrp-n101": tk.load_policy("svrp-n101").solve_all}
    amounts = {name: served(method, days) for name, method in methods.items()}
    header("Method", "Demand served", "Share", "Paper")
    for name, amount in amounts.items():
        share = sum(amount) / sum(day.demand.sum() for day in days)
        row(name, with_error(amount, 1), f"{share:.1%}", TABLE_5.get(name, ""))
    yield fmean(amounts["svrp-n101"]) > fmean(amounts["max-reachable"])


def capacities(arguments):
    """The paper does not state the capacity, on which the rules depend."""
    methods = RULES | {"svrp-n101": tk.load_policy("svrp-n101").solve_all}
    header("Capacity", *methods)
    for capacity in (10, 20, 30, 50, 1000):
        days = tk.generate("svrp", nodes=101, count=arguments.first, seed=1, capacity=capacity)
        means = [fmean(served(method, days)) for method in methods.values()]
        row(capacity, *(f"{mean:.1f}" for mean in means))
        yield means[0] < means[1] < means[2]


def readings(arguments):
    """Other ways to read the paper's rules, each as a score of the simulator's features."""
    days = tk.generate("svrp", nodes=101, count=arguments.first, seed=1)
    demand, drive, amount, depot, stay = 2, 6, 8, 12, 13
    scores = {
        "random, never staying": lambda seen, luck: luck - seen[stay],
        "random, among customers": lambda seen, luck: luck - seen[stay] - 2 * seen[depot],
        "largest-demand, ties to the nearest": lambda seen, _: seen[demand] - seen[drive] / 1000,
        "max-reachable, or else at random": lambda seen, luck: (
            seen[demand] * (seen[amount] > 0) + luck / 1000
        ),
    }
    header("Reading", "Demand served")
    for name, score in scores.items():
        simulator, rng = StochasticSimulator(days), np.random.default_rng(1)
        while not simulator.done:
            appeal = score(np.moveaxis(simulator.features, 2, 0), rng.random(simulator.mask.shape))
            simulator.step(np.where(simulator.mask, appeal, -np.inf).argmax(axis=1))
        row(name, with_error((days[0].capacity * simulator.served).tolist(), 1))
    return []


if __name__ == "__main__":
    tables = {table.__name__: table for table in (cvrp, svrp, capacities, readings)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--first", type=int, default=1000, help="instances of each kind")
    parser.add_argument("--nodes", type=int, nargs="+", choices=TABLE_2, default=list(TABLE_2))
    arguments = parser.parse_args()
    sys.exit(0 if all(list(tables[arguments.table](arguments))) else 1)
