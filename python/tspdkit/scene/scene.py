"""A result's vehicles and their lines. It is built from the timeline and the outline alone."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from tspdkit.errors import InputError
from tspdkit.problems import Result
from tspdkit.problems.outline import Activity
from tspdkit.problems.stops import Floats
from tspdkit.roads.streets import Leg, Line, Street
from tspdkit.scene.ground import Ground
from tspdkit.scene.vehicles import Vehicle, crews
from tspdkit.scene.words import Times

BEND = 0.16  # of a flight's line, so that the two legs of a loop stay apart


class Scene:
    def __init__(self, result: Result) -> None:
        if not isinstance(result, Result):
            raise InputError(f"expected one result to draw, not a {type(result).__name__}")
        self.result = result
        self.instance = result.instance
        self.outline = self.instance.outline(result.solution)
        self.crews = crews(self.outline, result.timeline)
        self.vehicles = [each for truck, drones in self.crews.items() for each in (truck, *drones)]
        self.duration = max((activity.end for activity in result.timeline), default=0.0)
        self.times = Times(self.instance.clock, self.duration)
        self.ground = Ground(self.instance.stops, self.instance.truck)
        self._curves: dict[Vehicle, list[Floats]] = {}

    @property
    def points(self) -> Floats:
        return self.ground.points

    @cached_property
    def kinds(self) -> set[str]:
        """The kinds of activity that take any time."""
        return {each.kind for each in self.result.timeline if each.end > each.start}

    @cached_property
    def arrivals(self) -> dict[int, Activity]:
        """The leg that first brings each node its parcel. A drone only meets its truck."""
        flown = [flight.out for vehicle in self.vehicles for flight in vehicle.flights]
        driven = (each for each in reversed(self.result.timeline) if each.kind == "drive")
        return {leg.destination: leg for leg in (*driven, *flown)}

    @cached_property
    def visitors(self) -> dict[int, Vehicle]:
        """Who serves each customer that is served."""
        named = {vehicle.name: vehicle for vehicle in self.vehicles}
        return {node: named[leg.vehicle] for node, leg in self.arrivals.items() if node}

    @cached_property
    def paths(self) -> Mapping[Leg, Line]:
        """The streets that the drives follow, where they are known."""
        if (streets := self.instance.stops.streets) is None:
            return {}
        drives = (leg for truck in self.crews for leg in truck.legs)
        return streets.paths([(leg.origin, leg.destination) for leg in drives])

    @cached_property
    def surroundings(self) -> list[Street]:
        streets = self.instance.stops.streets
        return list(streets.surroundings()) if streets else []

    def way(self, leg: Activity) -> list[list[float]]:
        """The leg in the stops' own coordinates: a drive by its streets, and a flight straight."""
        assert self.instance.points is not None
        first, last = self.instance.points[[leg.origin, leg.destination]].tolist()
        path = self.paths.get((leg.origin, leg.destination)) if leg.kind == "drive" else None
        return [first, *([] if path is None else path.tolist()), last]

    def curves(self, vehicle: Vehicle) -> list[Floats]:
        """A line on the ground for each of the vehicle's legs."""
        if vehicle not in self._curves:
            self._curves[vehicle] = self._flown(vehicle) if vehicle.flies else self._driven(vehicle)
        return self._curves[vehicle]

    def _driven(self, truck: Vehicle) -> list[Floats]:
        lines = list(self._ends(truck))
        for index, leg in enumerate(truck.legs if self.paths else ()):
            if (path := self.paths.get((leg.origin, leg.destination))) is not None:
                lines[index] = np.insert(lines[index], 1, self.ground.flat(path), axis=0)
        return lines

    def _flown(self, drone: Vehicle) -> list[Floats]:
        origins, destinations = np.split(self._ends(drone), 2, axis=1)
        spans, along = destinations - origins, np.linspace(0, 1, 13)[:, None]
        return list(origins + along * spans + 2 * along * (1 - along) * BEND * _outwards(spans))

    def _ends(self, vehicle: Vehicle) -> Floats:
        nodes = np.array([(leg.origin, leg.destination) for leg in vehicle.legs], np.intp)
        return self.points[nodes.reshape(-1, 2)]


def _outwards(spans: Floats) -> Floats:
    """Each leg turned by a right angle, away from the other leg of its flight."""
    left = spans[..., ::-1] * (-1, 1)
    turns_left = (left[0::2] * spans[1::2]).sum(axis=-1, keepdims=True) > 0
    return np.where(turns_left.repeat(2, axis=0), -left, left)
