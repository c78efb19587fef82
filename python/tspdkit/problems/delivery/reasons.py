"""Why a customer is left out.

The first reasons are certain: they rest on the soonest that anybody could get there and back.
"""

import math
from collections.abc import Sequence

import numpy as np

from tspdkit.problems.delivery.day import Day
from tspdkit.problems.stops import Floats
from tspdkit.problems.travel import Travel


def reasons(day: Day, unserved: Sequence[int], trucks_used: int) -> dict[int, str]:
    if not unserved:
        return {}
    reach = Reach(day)
    is_full = day.trucks is not None and trucks_used >= day.trucks
    otherwise = "not enough trucks" if is_full else "no place was found on any route"
    return {customer: reach.obstacle(customer) or otherwise for customer in unserved}


class Reach:
    def __init__(self, day: Day) -> None:
        self.day, self.nodes = day, np.arange(day.size)
        self.arrivals = day.start + _quickest(day.truck, outward=True)
        self.returns = (
            np.zeros(day.size) if day.open_routes else _quickest(day.truck, outward=False)
        )

    def obstacle(self, customer: int) -> str | None:
        """What keeps the customer out of every plan, if anything plainly does."""
        day = self.day
        if (weight := day.demand[customer]) > day.capacity:
            return f"too heavy: {weight:g}, and a truck carries {day.capacity:g}"
        ways = [self._by_truck(customer), self._by_drone(customer)]
        if not (ways := [(start, done) for start, done in ways if done < math.inf]):
            return f"no road there and back{self._no_flight(customer)}"
        if not (ends := [done for start, done in ways if start <= day.closes[customer]]):
            closes, soonest = self._at(day.closes[customer]), self._at(min(ways)[0])
            return (
                f"window out of reach: it closes at {closes}, and nobody is there before {soonest}"
            )
        if min(ends) > day.end:
            done, end = self._at(min(ends)), self._at(day.end)
            return f"day too short: a trip there lasts until {done}, and the day ends at {end}"
        return None

    def _by_truck(self, customer: int) -> tuple[float, float]:
        """The soonest start of service, and the soonest end of the day."""
        start = max(self.arrivals[customer], self.day.opens[customer])
        return start, start + self.day.service[customer] + self.returns[customer]

    def _by_drone(self, customer: int) -> tuple[float, float]:
        day, drones = self.day, self.day.drones
        if not day.can_fly(customer):
            return math.inf, math.inf
        is_stop = (self.nodes != customer) & np.isfinite(self.arrivals + self.returns)
        out = np.where(is_stop, _times(drones.travel, self.nodes, customer), math.inf)
        back = np.where(is_stop, _times(drones.travel, customer, self.nodes), math.inf)
        if not drones.drain.any() and out.min() + drones.service + back.min() > drones.endurance:
            return math.inf, math.inf
        start = max((self.arrivals + drones.launch + out).min(), day.opens[customer])
        return start, start + drones.service + (back + self.returns).min() + drones.recovery

    def _no_flight(self, customer: int) -> str:
        if self.day.can_fly(customer):
            return ", and out of a drone's reach"
        return ", and the parcel cannot fly" if self.day.drones.count else ""

    def _at(self, time: float) -> str:
        clock = self.day.clock
        return clock.show(time if clock.moment(0) is None else time - self.day.start)


def _times(travel: Travel, origins: object, destinations: object) -> Floats:
    times = travel.time(np.asarray(origins), np.asarray(destinations))
    return np.where(times >= travel.no_road, math.inf, times)


def _quickest(travel: Travel, *, outward: bool) -> Floats:
    """The least driving from the depot, or to it. In a matrix a detour may be the quickest way."""
    nodes = np.arange(len(travel.values))

    def legs(node: int) -> Floats:
        return _times(travel, node, nodes) if outward else _times(travel, nodes, node)

    times, is_settled = legs(0), nodes == 0
    for _ in nodes[1:] if travel.metric is None else ():
        nearest = int(np.where(is_settled, math.inf, times).argmin())
        is_settled[nearest] = True
        times = np.minimum(times, times[nearest] + legs(nearest))
    return times
