"""The instances of Murray and Raj: a folder of places and road times, beside tables of drones."""

import math
import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tspdkit.formats.limits import MAX_MATRIX_NODES
from tspdkit.formats.source import Source
from tspdkit.problems import Parameters, Stops
from tspdkit.problems.clock import Clock
from tspdkit.problems.stops import Floats
from tspdkit.problems.travel import EARTH_RADIUS, Travel

PLACES, ROADS = "tbl_locations.csv", "tbl_truck_travel_data_PG.csv"
DEFAULT_TYPE = 101
_EARTH_METRES = 6_378_100  # the authors' radius
_KILOGRAMS = 0.453592  # in a pound


class Drone(NamedTuple):
    """A row of a table of vehicles, in metres, seconds, degrees, pounds and joules."""

    climb: float
    cruise: float
    sink: float
    yaw: float
    height: float
    payload: float
    launch: float
    recovery: float
    service: float
    joules: float

    @property
    def up(self) -> float:
        """The time to climb and to turn about."""
        return self.height / self.climb + 180 / self.yaw

    @property
    def down(self) -> float:
        return self.height / self.sink


def folder_of(path: Path) -> Path | None:
    """The instance's folder, if `path` is one or is a file of one."""
    folder = path.parent if path.name in (PLACES, ROADS) else path
    return folder if os.path.isfile(folder / PLACES) else None  # noqa: PTH113, never raises


def read_instance(folder: Path, drone_type: int | None) -> Stops:
    places = _places(Source(folder / PLACES))
    points, pounds = places[:, [3, 2]], np.maximum(places[:, 5], 0)
    vehicles = folder.resolve().parent / f"tbl_vehicles_{drone_type or DEFAULT_TYPE}.csv"
    service, drone = _vehicles(Source(vehicles))
    metres = Travel(points, "great-circle").matrix() / EARTH_RADIUS * _EARTH_METRES
    return Stops(
        name=folder.resolve().name,
        points=points,
        metric="great-circle",
        truck_times=_road_times(Source(folder / ROADS), len(points)),
        drone_times=np.where(metres > 1, drone.up + metres / drone.cruise + drone.down, 0),
        demand=pounds,
        service=np.where(np.arange(len(points)) > 0, service, 0),
        battery=np.array([_battery(drone, _KILOGRAMS * each) for each in (0, *pounds[1:])]),
        clock=Clock("seconds"),
        parameters=Parameters(
            problem="delivery",
            drones=1,
            payload=drone.payload,
            launch=drone.launch,
            recovery=drone.recovery,
            drone_service=drone.service,
        ),
    )


def _rows(source: Source, width: int) -> list[tuple[int, Floats]]:
    """The first `width` numbers of each line that is no comment."""
    rows = []
    for line, text in source.lines():
        if not text.startswith("%"):
            if len(words := text.split(",", width)) < width:
                raise source.error(f"has {len(words)} values, and needs {width}", line)
            rows.append((line, source.numbers(words[:width], line)))
    return rows


def _places(source: Source) -> Floats:
    rows = _rows(source, 6)
    if not 1 <= len(rows) <= MAX_MATRIX_NODES:
        raise source.error(f"has {len(rows):,} places, and must have 1 to {MAX_MATRIX_NODES:,}")
    for node, (line, row) in enumerate(rows):
        if row[0] != node or (row[1] == 0) != (node == 0):
            raise source.error("the nodes must count from 0, which is the only depot", line)
    return np.array([row for _, row in rows])


def _road_times(source: Source, size: int) -> Floats:
    times = np.where(np.eye(size), 0, math.nan)
    for line, (origin, destination, seconds) in _rows(source, 3):
        if not all(0 <= node < size and node.is_integer() for node in (origin, destination)):
            raise source.error(f"names a node that is not from 0 to {size - 1}", line)
        times[int(origin), int(destination)] = seconds
    for origin, destination in np.argwhere(~(times >= 0)):
        raise source.error(f"needs a time of 0 or more from node {origin} to node {destination}")
    return times


def _vehicles(source: Source) -> tuple[float, Drone]:
    """The truck's service time, and its drone."""
    rows = _rows(source, 12)
    if len(rows) < 2:
        raise source.error("needs a line for the truck, and one for a drone")
    (_, truck), (line, first), *others = rows
    drone = Drone(*first[2:].tolist())
    if min(drone[:4]) <= 0 or min(drone) < 0:
        raise source.error("a drone's speeds must be above 0, and the rest 0 or more", line)
    for line, other in others:
        if not np.array_equal(other[2:], first[2:]):
            raise source.error("has drones that differ, and a truck's must be alike", line)
    return float(truck[10]), drone


def _battery(drone: Drone, kilograms: float) -> tuple[float, float, float]:
    """A row of `Stops.battery`. Energy is counted in seconds of hovering without a parcel."""
    hovering = _watts(0, 0, 0)
    climbing, cruising, sinking = (
        _watts(kilograms, *speeds) / hovering
        for speeds in ((0, drone.climb), (drone.cruise, 0), (0, drone.sink))
    )
    fixed = drone.up * (climbing - cruising) + drone.down * (sinking - cruising)
    return drone.service + drone.joules / hovering, fixed, cruising - 1


def _watts(kilograms: float, forward: float, vertical: float) -> float:
    """The multirotor of Liu, Sengupta and Kurzhanskiy, with Murray and Raj's constants."""
    k1, k2, c2, c4, c5 = 0.8554, 0.3051, 0.3177, 0.0296, 0.0279
    frame, gravity, tilt = 1.5, 9.8, math.radians(10)
    lift = (frame + kilograms) * gravity - c5 * (forward * math.cos(tilt)) ** 2
    thrust = math.hypot(lift, c4 * forward**2)
    inflow = vertical / 2 + math.sqrt((vertical / 2) ** 2 + thrust / k2**2)
    return k1 * thrust * inflow + c2 * math.pow(thrust, 1.5) + c4 * forward**3
