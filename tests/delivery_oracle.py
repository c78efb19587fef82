"""Tiny random days that mix every rule, and their optima by trying every order of steps.

A day here is a dict of `tk.create`'s keywords. Nothing is shared with the package.
"""

import math
from itertools import product

import numpy as np

INF = math.inf


def tiny_day(seed, customers):
    rng, size = np.random.default_rng(seed), customers + 1

    def maybe(share, **options):
        return options if rng.random() < share else {}

    def whole(low, high, shape=None):
        return np.asarray(rng.integers(low, high, shape), float).tolist()

    def matrix(low, high):
        return (np.array(whole(low, high, (size, size))) * (1 - np.eye(size))).tolist()

    start = whole(0, 10)
    windows = [[start, start + whole(50, 150)]]
    for opens in whole(0, 35, customers):
        windows.append([opens, opens + whole(8, 30)] if rng.random() < 0.6 else [0, INF])
    return {
        "problem": "delivery",
        "truck_times": matrix(4, 16),
        "drone_times": matrix(1, 9),
        "vehicles": int(rng.integers(1, 3)),
        "drones": int(rng.integers(1, 3)),
        "objective": "cost" if rng.random() < 0.4 else "makespan",
        "demand": [0, *whole(1, 6, customers)],
        **maybe(0.6, windows=windows),
        **maybe(0.6, service=[0, *whole(0, 5, customers)]),
        **maybe(0.3, flyable=(rng.random(size) < 0.7).tolist()),
        **maybe(0.4, capacity=whole(5, 14)),
        **maybe(0.4, payload=whole(2, 5)),
        **maybe(0.6, endurance=whole(8, 22)),
        **maybe(0.6, launch=whole(0, 3), recovery=whole(0, 3), drone_service=whole(0, 3)),
        **maybe(0.3, shift=whole(25, 60)),
        **(maybe(0.25, open_routes=True) or maybe(0.25, rules="sacramento")),
    }


def orders(day, steps=(), place=0, away=(), used=frozenset()):
    """Every well-formed list of `(action, node)` for one truck, whatever the times."""
    is_open, is_fixed = day.get("open_routes"), day.get("rules")
    is_home = place == 0 and ("drive", 0) in steps
    is_delivered = place == 0 or place in used
    if not away and (is_home or (is_open and place and is_delivered)):
        yield steps
    last = steps[-1][0] if steps else "drive"
    free = [node for node in range(1, len(day["demand"])) if node not in used and node != place]
    for node, origin in away:
        is_later = origin != place or (is_home and not is_fixed)
        if is_later and (not is_fixed or last == "drive"):
            rest = tuple(each for each in away if each[0] != node)
            yield from orders(day, (*steps, ("recover", node)), place, rest, used)
    if is_home:
        return
    if len(away) < day["drones"] and (not is_fixed or last in ("drive", "recover")):
        for node in filter(lambda node: can_fly(day, node), free):
            more = (*away, (node, place))
            yield from orders(day, (*steps, ("launch", node)), place, more, used | {node})
    if not is_delivered:
        yield from orders(day, (*steps, ("serve", place)), place, away, used | {place})
        return
    for node in free + [0] * (place != 0 and not is_open):
        yield from orders(day, (*steps, ("drive", node)), node, away, used)


def can_fly(day, node):
    accepts = day["flyable"][node] if "flyable" in day else True
    return accepts and day["demand"][node] <= day.get("payload", INF)


def timed(day, steps):
    """The length of the day, its cost and each step's earliest start, or None if none fits.

    Each rule says that one time is at least so long after another. Time 0 is the clock's zero.
    """
    size, end = len(day["demand"]), len(steps) + 1
    windows, fly = day.get("windows", [[0, INF]] * size), day["drone_times"]
    launch, recovery, drop = (day.get(key, 0) for key in ("launch", "recovery", "drone_service"))
    start = windows[0][0]
    rules = [(0, 1, start), (end, 0, -min(windows[0][1], start + day.get("shift", INF)))]
    place, money, launches = 0, 0, {}
    for at, (action, node) in enumerate(steps, 1):
        opens, closes = windows[node]
        if action == "drive":
            lasts, place = day["truck_times"][place][node], node
            money += lasts
        elif action == "serve":
            lasts = day.get("service", [0] * size)[node]
            rules += [(0, at, opens), (at, 0, -closes)]
        elif action == "launch":
            lasts, launches[node] = launch, (at, place)
        else:
            left, origin = launches[node]
            out, back, lasts = fly[origin][node], fly[node][place], recovery
            aloft = day.get("endurance", INF)
            if out + drop + back > aloft:
                return None
            money += 0.1 * (out + back)
            rules += [(left, 0, launch + out - closes), (0, at, opens + drop + back)]
            rules += [(left, at, launch + out + drop + back)]
            if day.get("rules") and place == 0:  # it lands without waiting for the truck
                rules += [(0, left, opens + drop + back - aloft - launch)]
            else:
                rules += [(at, left, -launch - aloft)]
        rules.append((at, at + 1, lasts))
    times = [0] + [-INF] * end
    for _ in range(end + 2):
        before = times.copy()
        for earlier, later, gap in rules:
            times[later] = max(times[later], times[earlier] + gap)
        if times[0] > 0:
            return None
        if times == before:
            return times[end] - start, money, times[1:end]
    return None


def optimum(day):
    """The fewest unserved customers, and then the least cost."""
    is_cost, best = day["objective"] == "cost", {frozenset(): 0}
    for steps in orders(day):
        served = frozenset(node for action, node in steps if action in ("serve", "launch"))
        load = sum(day["demand"][node] for node in served)
        if load <= day.get("capacity", INF) and (found := timed(day, steps)):
            best[served] = min(best.get(served, INF), found[is_cost])
    return min(
        (len(day["demand"]) - 1 - count, (sum if is_cost else max)(best[each] for each in shares))
        for shares in product(best, repeat=day["vehicles"])
        if (count := sum(map(len, shares))) == len(frozenset().union(*shares))
    )
