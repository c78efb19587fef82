"""The rules of one day, with every default filled in."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tspdkit.errors import InputError, spell
from tspdkit.problems.parameters import OF_THE_DRONE, Parameters
from tspdkit.problems.stops import Floats, Stops
from tspdkit.problems.travel import Travel, drone_travel

TRUCK_COST, DRONE_COST = 1.0, 0.1


@dataclass(frozen=True, eq=False)
class Drones:
    """Those of one truck."""

    count: int
    travel: Travel
    flyable: NDArray[np.bool_]
    payload: float
    launch: float
    recovery: float
    service: float
    endurance: float
    drain: Floats  # with a node's parcel, a leg of time t takes `fixed + rate * t` off that

    def aloft(self, customer: int, out: float, back: float) -> float:
        """The longest time away on a flight with these two legs. The depot stands for no load."""
        legs = ((self.drain[customer], out), (self.drain[0], back))
        return self.endurance - sum(fixed + rate * time for (fixed, rate), time in legs if time > 0)


class Day:
    def __init__(self, stops: Stops, settings: Parameters, truck: Travel) -> None:
        self.truck, self.size, self.clock = truck, stops.size, stops.clock
        self.drones = _drones(stops, settings, truck)
        self.demand, self.service = _of_customers(stops, "demand"), _of_customers(stops, "service")
        windows = np.tile([0, math.inf], (self.size, 1)) if stops.windows is None else stops.windows
        self.opens, self.closes = windows.T
        self.start = float(self.opens[0])
        self.shift = _or(settings.shift, math.inf)
        self.capacity = _or(settings.capacity, math.inf)
        is_free = settings.capacity is not None or settings.shift is not None
        self.trucks = settings.vehicles or (None if is_free else 1)  # None is as many as needed
        self.open_routes = bool(settings.open_routes)
        self.fixed_order = settings.rules == "sacramento"
        self.objective = settings.objective or ("cost" if self.trucks is None else "makespan")
        self.truck_cost = _or(settings.truck_cost, TRUCK_COST)
        self.drone_cost = _or(settings.drone_cost, DRONE_COST)

    @property
    def end(self) -> float:
        """When every truck must be done."""
        return min(float(self.closes[0]), self.start + self.shift)

    def can_fly(self, customer: int) -> bool:
        drones = self.drones
        is_light = self.demand[customer] <= drones.payload
        return bool(drones.count and drones.flyable[customer] and is_light)

    def refuse_idle_options(self, stops: Stops, asked: Parameters) -> None:
        """What the user `asked` for is refused rather than ignored."""
        for name in asked.given().keys() & {"capacity", "payload"} if stops.demand is None else ():
            raise InputError(f"{spell(name)} needs a demand for each stop, and there are none")
        for name in sorted(asked.given().keys() & {"truck_cost", "drone_cost"}):
            if self.objective != "cost":
                raise InputError(f"{spell(name)} needs {spell('objective', 'cost')}")


def _drones(stops: Stops, settings: Parameters, truck: Travel) -> Drones:
    count = settings.drones
    if count is None:
        count = int(bool(settings.given().keys() & OF_THE_DRONE) or stops.drone_times is not None)
    endurance, drain = _or(settings.endurance, math.inf), np.zeros((stops.size, 2))
    if stops.battery is not None and settings.endurance is None:
        endurance, drain = float(stops.battery[0, 0]), stops.battery[:, 1:]
    return Drones(
        count=int(count),
        travel=drone_travel(stops, settings) if count else truck,
        flyable=np.ones(stops.size, bool) if stops.flyable is None else stops.flyable,
        payload=_or(settings.payload, math.inf),
        launch=_or(settings.launch, 0),
        recovery=_or(settings.recovery, 0),
        service=_or(settings.drone_service, 0),
        endurance=endurance,
        drain=drain,
    )


def _of_customers(stops: Stops, column: str) -> Floats:
    values = stops.columns().get(column, np.zeros(stops.size))
    return np.concatenate([[0.0], values[1:]])


def _or(value: float | None, default: float) -> float:
    return float(default if value is None else value)
