"""Travel times, from coordinates or from a matrix."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tspdkit.errors import InputError, NoRoad, spell
from tspdkit.problems.clock import SECONDS
from tspdkit.problems.gaps import missing_roads
from tspdkit.problems.parameters import DEFAULT_BETA, Parameters
from tspdkit.problems.stops import Floats, Metric, Rounding, Stops

EARTH_RADIUS = 6371.0088  # the mean, in kilometres
ROAD_DRONE_SPEED = 50.0  # km/h, beside a truck on real roads


@dataclass(frozen=True, eq=False)
class Travel:
    """One vehicle's times: `values[from, to]`, or `rounding(scale * metric(values)) / speed`."""

    values: Floats  # (N, N) times, or (N, 2) coordinates if there is a metric
    metric: Metric | None = None
    speed: float = 1.0
    scale: float = 1.0
    rounding: Rounding = "none"
    no_road: float = math.inf  # what `values` holds where there is none

    def time(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """The times between nodes. The two arguments broadcast against each other."""
        origins, destinations = np.asarray(origins, np.intp), np.asarray(destinations, np.intp)
        if self.metric is None:
            return self.values[origins, destinations]
        span = self.scale * _METRICS[self.metric](self.values[origins], self.values[destinations])
        return np.where(origins == destinations, 0.0, _ROUNDINGS[self.rounding](span) / self.speed)

    def legs(self, path: Sequence[int]) -> Floats:
        return self.trips(path[:-1], path[1:])

    def trips(self, origins: Sequence[int], destinations: Sequence[int]) -> Floats:
        """The times of legs that a solution really takes. Raises `NoRoad` if one is missing."""
        times = self.time(origins, destinations)
        if self.no_road < math.inf and (missing := np.flatnonzero(times >= self.no_road)).size:
            leg = int(missing[0])
            raise NoRoad(f"there is no road from node {origins[leg]} to node {destinations[leg]}")
        return times

    def matrix(self) -> Floats:
        nodes = np.arange(len(self.values))
        return self.time(nodes[:, None], nodes)

    def longest_walk(self) -> float:
        """A bound on the time of real legs that leave each node once."""
        times = self.matrix()
        return float(times.max(axis=1, initial=0, where=times < self.no_road).sum())

    def shunning(self, no_road: float) -> "Travel":
        """With a missing road at least that long."""
        if not self.no_road < no_road:
            return self
        values = np.where(self.values < self.no_road, self.values, no_road)
        return Travel(values, no_road=no_road)

    def payload(self) -> dict[str, object]:
        if self.metric is None:
            return {"metric": "matrix", "times": self.values}
        return {
            "points": self.values,
            "metric": self.metric,
            "rounding": self.rounding,
            "scale": self.scale,
            "speed": self.speed,
        }


def truck_travel(stops: Stops, parameters: Parameters) -> Travel:
    metric, speed = parameters.truck_metric, _per_unit(stops, parameters.truck_speed or 1.0)
    if stops.truck_times is not None:
        if metric or parameters.truck_speed:
            raise InputError("the truck's times are given, so its speed and metric cannot be set")
        return _from_matrix(stops.truck_times, 1.0, stops, parameters)
    if metric is None:
        return _as_stated(stops, parameters, speed)
    if stops.points is None:
        raise InputError(f"{spell('truck_metric')} needs coordinates, and there is only a matrix")
    if stops.geographic:
        return Travel(
            stops.points, "geo-manhattan" if metric == "manhattan" else stops.metric, speed
        )
    if metric == "great-circle":
        raise InputError("great-circle distances need latitude and longitude")
    return Travel(stops.points, metric, speed, stops.scale)


def drone_travel(stops: Stops, parameters: Parameters) -> Travel:
    speed = _per_unit(stops, parameters.drone_speed or (ROAD_DRONE_SPEED if stops.streets else 2.0))
    if stops.drone_times is not None:
        if parameters.drone_speed:
            raise InputError("the drone's times are given, so its speed cannot be set")
        return _from_matrix(stops.drone_times, 1.0, stops, parameters)
    if parameters.truck_metric and stops.points is not None:
        # A metric that is asked for replaces the file's own, and its rounding, for both vehicles.
        straight: Metric = "great-circle" if stops.geographic else "euclidean"
        return Travel(stops.points, straight, speed, stops.scale)
    return _as_stated(stops, parameters, speed)


def _per_unit(stops: Stops, speed: float) -> float:
    """On the globe, speeds are km/h as soon as times have a unit."""
    if stops.geographic and stops.clock.unit:
        return speed * (SECONDS[stops.clock.unit] / SECONDS["hours"])
    return speed


def _as_stated(stops: Stops, parameters: Parameters, speed: float) -> Travel:
    if stops.distances is not None:
        return _from_matrix(stops.distances, speed, stops, parameters)
    if stops.points is not None:
        return Travel(stops.points, stops.metric, speed, stops.scale, stops.rounding)
    assert stops.truck_times is not None
    return _from_matrix(stops.truck_times, speed, stops, parameters)


def _from_matrix(matrix: Floats, speed: float, stops: Stops, parameters: Parameters) -> Travel:
    """A missing road gets a time that no plan on real roads reaches, so every search avoids it.

    It is kept as small as that allows, since a huge one would swallow the digits of real times.
    """
    missing = missing_roads(matrix)
    if not missing.any():
        return Travel(matrix if speed == 1 else matrix / speed)
    times = np.where(missing, 0.0, matrix) / speed
    no_road = 2 * times.max(axis=1).sum() + 1
    if stops.windows is not None:  # nor may it beat waiting, or a rejection
        no_road += 2 * stops.windows.max(initial=0, where=np.isfinite(stops.windows))
        no_road += (parameters.beta or DEFAULT_BETA) * (parameters.vehicles or 1)
    times[missing] = no_road
    return Travel(times, no_road=float(no_road))


def _squared(a: Floats, b: Floats) -> Floats:
    return np.square(a - b).sum(axis=-1)


def _great_circle(a: Floats, b: Floats) -> Floats:
    half = np.sin(np.radians(a - b) / 2) ** 2
    parallels = np.cos(np.radians(a[..., 1])) * np.cos(np.radians(b[..., 1]))
    haversine = np.minimum(half[..., 1] + parallels * half[..., 0], 1)
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(haversine))


def _geo_manhattan(a: Floats, b: Floats) -> Floats:
    """Along a meridian, plus along the parallel halfway between the two stops."""
    apart = np.radians(np.abs(a - b))
    east = np.abs(np.minimum(apart[..., 0], 2 * np.pi - apart[..., 0]))
    return EARTH_RADIUS * (apart[..., 1] + east * np.cos(np.radians(a[..., 1] + b[..., 1]) / 2))


def _tsplib_geo(a: Floats, b: Floats) -> Floats:
    """Coordinates are degrees.minutes. TSPLIB's own π and radius are part of the rule."""
    a, b = (3.141592 * (np.trunc(p) + 5 * (p - np.trunc(p)) / 3) / 180 for p in (a, b))
    east, north = np.cos(a[..., 0] - b[..., 0]), np.cos(a[..., 1] - b[..., 1])
    cosine = ((1 + east) * north - (1 - east) * np.cos(a[..., 1] + b[..., 1])) / 2
    return np.floor(6378.388 * np.arccos(np.clip(cosine, -1, 1)) + 1)


_METRICS: dict[Metric, Callable[[Floats, Floats], Floats]] = {
    "euclidean": lambda a, b: np.sqrt(_squared(a, b)),
    "manhattan": lambda a, b: np.abs(a - b).sum(axis=-1),
    "great-circle": _great_circle,
    "geo-manhattan": _geo_manhattan,
    "att": lambda a, b: np.ceil(np.sqrt(_squared(a, b) / 10)),
    "geo": _tsplib_geo,
}
_ROUNDINGS: dict[Rounding, Callable[[Floats], Floats]] = {
    "none": lambda span: span,
    "nearest": lambda span: np.floor(span + 0.5),
    "up": np.ceil,
}
