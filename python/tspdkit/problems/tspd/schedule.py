"""When each operation happens, and whether the drone's limits allow it."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from tspdkit.errors import InvalidSolution
from tspdkit.problems.instance import Activity
from tspdkit.problems.travel import Travel
from tspdkit.problems.tspd.rules import Rules
from tspdkit.problems.tspd.solution import DroneSolution, Operation

TOLERANCE = 1 + 1e-9  # sums taken in another order differ in the last bits


class Step(NamedTuple):
    """An operation with its times."""

    operation: Operation
    drives: list[float]
    flights: list[float]  # out and back, or empty
    begin: float  # both vehicles are at the first node
    charged: float  # the drone may be launched
    launched: float  # the drone leaves
    end: float


def schedule(solution: DroneSolution, truck: Travel, drone: Travel, rules: Rules) -> list[Step]:
    operations = solution.operations
    drives = _leg_times(truck, [path for path, _ in operations])
    flights = _leg_times(drone, [() if c is None else (p[0], c, p[-1]) for p, c in operations])
    steps, now, charged, at_start = [], 0.0, -math.inf, True
    for number, (operation, driven, flown) in enumerate(
        zip(operations, drives, flights, strict=True), 1
    ):
        if operation.drone is None:
            steps.append(Step(operation, driven, flown, now, now, now, now + sum(driven)))
        else:
            launch = 0.0 if at_start and rules.timing == "fstsp" else rules.launch
            start = max(now, charged)
            end = start + _duration(sum(driven), sum(flown), launch, rules, number)
            steps.append(Step(operation, driven, flown, now, start, start + launch, end))
            charged = end + rules.recharge
        now = steps[-1].end
        at_start = at_start and operation.drone is None and set(operation.truck) == {0}
    return steps


def _leg_times(travel: Travel, paths: list[tuple[int, ...]]) -> list[list[float]]:
    origins = [node for path in paths for node in path[:-1]]
    destinations = [node for path in paths for node in path[1:]]
    times = iter(travel.trips(origins, destinations).tolist())
    return [list(islice(times, len(path[1:]))) for path in paths]


def _duration(drive: float, flight: float, launch: float, rules: Rules, number: int) -> float:
    if rules.timing == "recharge":
        away = launch + flight + rules.recovery
        duration = max(drive, away)
    else:
        away = max(drive, flight) + rules.recovery
        duration = launch + away
    for name, used, limit in (("range", flight, rules.range), ("endurance", away, rules.endurance)):
        if used > limit * TOLERANCE:
            raise InvalidSolution(f"operation {number} needs {used:g} of {name}, and has {limit:g}")
    return duration


def activities(steps: list[Step], rules: Rules) -> Iterator[Activity]:
    for step in steps:
        for activity in (*_truck_activities(step, rules), *_drone_activities(step, rules)):
            # A shorter wait is only the rounding of a sum.
            if activity.kind != "wait" or activity.end > activity.start * (1 + 1e-12):
                yield activity


def _truck_activities(step: Step, rules: Rules) -> Iterator[Activity]:
    path = step.operation.truck
    now = step.charged if rules.timing == "recharge" else step.launched
    yield Activity("truck", "wait", step.begin, now, path[0], path[0])
    for (origin, destination), time in zip(pairwise(path), step.drives, strict=True):
        if origin != destination:
            yield Activity("truck", "drive", now, now := now + time, origin, destination)
    yield Activity("truck", "wait", now, step.end, path[-1], path[-1])


def _drone_activities(step: Step, rules: Rules) -> Iterator[Activity]:
    (first, *_), customer = step.operation
    if customer is None:
        return
    last = step.operation.truck[-1]
    served = step.launched + step.flights[0]
    back = served + step.flights[1]
    yield Activity("drone", "launch", step.charged, step.launched, first, first)
    yield Activity("drone", "fly", step.launched, served, first, customer)
    yield Activity("drone", "fly", served, back, customer, last)
    # Under recharge rules the drone lands by itself, and elsewhere it hovers for the truck.
    landing = back if rules.timing == "recharge" else max(back, step.end - rules.recovery)
    yield Activity("drone", "wait", back, landing, last, last)
    yield Activity("drone", "land", landing, landing + rules.recovery, last, last)
    yield Activity("drone", "wait", landing + rules.recovery, step.end, last, last)
