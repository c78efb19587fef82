"""A result as things to draw. It is built from the timeline alone, so it suits every problem."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tspdkit.errors import InputError
from tspdkit.problems import Activity, Instance, Result
from tspdkit.problems.stops import Floats
from tspdkit.problems.travel import EARTH_RADIUS
from tspdkit.reports.style import colour, number

BEND = 0.16  # of a flight's line, so that the two legs of a loop stay apart
LANDMARKS = 200


@dataclass(frozen=True)
class Vehicle:
    name: str
    colour: str
    activities: list[Activity]

    @cached_property
    def legs(self) -> list[Activity]:
        return [activity for activity in self.activities if activity.kind in ("drive", "fly")]

    @cached_property
    def flies(self) -> bool:
        return any(leg.kind == "fly" for leg in self.legs)

    @property
    def waiting(self) -> float:
        return sum(each.end - each.start for each in self.activities if each.kind == "wait")


class Scene:
    def __init__(self, result: Result) -> None:
        if not isinstance(result, Result):
            raise InputError(f"expected one result to draw, not a {type(result).__name__}")
        self.result = result
        self.instance = result.instance
        self.vehicles = _vehicles(result.timeline)
        self.duration = max((activity.end for activity in result.timeline), default=0.0)

    @cached_property
    def points(self) -> Floats:
        """The stops on a plane: in kilometres if they are on the Earth."""
        if (points := self.instance.points) is None:
            return _laid_out(self.instance)
        return _in_kilometres(points) if self.instance.stops.geographic else points

    @cached_property
    def visitors(self) -> dict[int, Vehicle]:
        """Who serves each customer that is served. A drone only meets the truck at its stops."""
        ordered = sorted(self.vehicles, key=lambda vehicle: not vehicle.flies)
        return {leg.destination: each for each in ordered for leg in each.legs if leg.destination}

    def curves(self, vehicle: Vehicle) -> Floats:
        """The vehicle's legs as lines, in an array of (legs, points on a line, 2)."""
        origins = self.points[[leg.origin for leg in vehicle.legs]][:, None]
        spans = self.points[[leg.destination for leg in vehicle.legs]][:, None] - origins
        along = np.linspace(0, 1, 13 if vehicle.flies else 3)[:, None]
        bends = BEND * _outwards(spans) if vehicle.flies else 0
        return origins + along * spans + 2 * along * (1 - along) * bends

    @property
    def summary(self) -> str:
        result = self.result
        facts = [f"{self.instance.size:,} stops", f"cost {number(result.cost)}"]
        if (saving := result.details.get("saving")) and saving > 0:
            facts.append(f"{saving:.0%} sooner than the truck alone")
        facts.append(f"by {result.method}")
        return "  ·  ".join(facts)


def _vehicles(timeline: list[Activity]) -> list[Vehicle]:
    grouped: dict[str, list[Activity]] = {}
    for activity in timeline:
        grouped.setdefault(activity.vehicle, []).append(activity)

    def order(name: str) -> tuple[bool, int, str]:
        return any(each.kind == "fly" for each in grouped[name]), len(name), name

    names = sorted(grouped, key=order)
    return [Vehicle(name, colour(index), grouped[name]) for index, name in enumerate(names)]


def _outwards(spans: Floats) -> Floats:
    """Each leg turned by a right angle, away from the other leg of its flight."""
    left = spans[..., ::-1] * (-1, 1)
    turns_left = (left[0::2] * spans[1::2]).sum(axis=-1, keepdims=True) > 0
    return np.where(turns_left.repeat(2, axis=0), -left, left)


def _in_kilometres(degrees: Floats) -> Floats:
    east = (degrees[:, 0] - degrees[0, 0] + 180) % 360 - 180  # unbroken at the date line
    narrowing = np.cos(np.radians(degrees[:, 1].mean()))
    north = degrees[:, 1] - degrees[0, 1]
    return EARTH_RADIUS * np.radians(np.column_stack([narrowing * east, north]))


def _laid_out(instance: Instance[Any]) -> Floats:
    """Points whose distances resemble the truck's times, by multidimensional scaling."""
    nodes = np.arange(instance.size)[:, None]
    landmarks = np.unique(np.linspace(0, instance.size - 1, LANDMARKS).astype(int))
    times = (instance.truck.time(nodes, landmarks) + instance.truck.time(landmarks, nodes)) / 2
    squares = times**2 - (times**2).mean(axis=0)
    directions, weights, _ = np.linalg.svd(squares - squares.mean(axis=1)[:, None], False)
    points = (directions * np.sqrt(weights / 2))[:, :2]
    return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))
