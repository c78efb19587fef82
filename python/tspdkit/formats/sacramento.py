"""The instances of Sacramento, Pisinger and Ropke: miles and kilograms, with the depot at 0, 0."""

import re
from itertools import islice

import numpy as np

from tspdkit.formats.source import Source
from tspdkit.problems import Parameters, Stops
from tspdkit.problems.clock import Clock

_COUNT = re.compile(r"Customers\s+(\d{1,9})", re.IGNORECASE)
_TRUCK_MPH, _DRONE_MPH = 35.0, 50.0
_EUROS_PER_MILE = 1.13 * 0.07 * 1.61  # for a litre, litres for a kilometre, kilometres in a mile
_SERVICE = 2.0
# The paper's setting, in minutes and euros. The files hold none of it.
_SETTING = Parameters(
    problem="delivery",
    rules="sacramento",
    objective="cost",
    drones=1,
    truck_speed=_TRUCK_MPH,
    drone_speed=_DRONE_MPH,
    drone_service=1.0,
    launch=1.0,
    recovery=1.0,
    endurance=28.0,
    payload=5.0,
    capacity=1300.0,
    shift=480.0,
    truck_cost=_EUROS_PER_MILE * _TRUCK_MPH / 60,
    drone_cost=_EUROS_PER_MILE / 10 * _DRONE_MPH / 60,
)


def is_instance(source: Source) -> bool:
    first, *second = (text for _, text in islice(source.lines(), 2))
    return bool(_COUNT.fullmatch(first) and second and second[0].lower().startswith("coordinate"))


def read_instance(source: Source) -> Stops:
    (line, title), _, *lines = source.lines()
    if len(lines) != (count := int(title.split()[1])):
        raise source.error(f"states {count:,} customers, and lists {len(lines):,}", line)
    table = np.zeros((count + 1, 3))
    for node, (line, text) in enumerate(lines, 1):
        row = source.numbers(text.split(maxsplit=3), line)
        if len(row) != 3 or row[2] < 0:
            raise source.error("expected x, y and a weight of 0 or more", line)
        table[node] = row
    return Stops(
        name=source.name,
        points=table[:, :2],
        scale=60.0,  # so that miles an hour give minutes
        demand=table[:, 2],
        service=np.where(np.arange(count + 1) > 0, _SERVICE, 0),
        clock=Clock("minutes"),
        parameters=_SETTING,
    )
