"""Where the stops lie on a flat drawing."""

from functools import cached_property

import numpy as np

from tspdkit.problems.stops import Floats, Stops
from tspdkit.problems.travel import EARTH_RADIUS, Travel

LANDMARKS = 64
NO_COORDINATES = "No coordinates: the stops are placed by their travel times."


class Ground:
    """The plane of the stops: kilometres east and north of the depot, if they are on the Earth."""

    def __init__(self, stops: Stops, truck: Travel) -> None:
        self.stops, self.truck = stops, truck

    @cached_property
    def points(self) -> Floats:
        if (points := self.stops.points) is None:
            return _laid_out(self.truck, self.stops.size)
        return self.flat(points) if self.stops.geographic else points

    def flat(self, degrees: Floats) -> Floats:
        depot, kilometres = self._projection
        apart = degrees - depot
        apart[:, 0] = (apart[:, 0] + 180) % 360 - 180  # unbroken at the date line
        return apart * kilometres

    def degrees(self, flat: Floats) -> Floats:
        """The inverse of `flat`, with longitudes that run on past the date line."""
        depot, kilometres = self._projection
        return depot + flat / kilometres

    @cached_property
    def _projection(self) -> tuple[Floats, Floats]:
        """The depot, and the kilometres in a degree of longitude and of latitude."""
        points = self.stops.points
        assert points is not None
        narrowing = np.cos(np.radians(points[:, 1].mean()))
        return points[0], EARTH_RADIUS * np.radians([narrowing, 1])


def wrapped(longitude: float) -> float:
    return longitude if abs(longitude) <= 180 else (longitude + 180) % 360 - 180


def lengths(line: Floats) -> Floats:
    """How far along `line` each of its points is."""
    return np.concatenate([[0], np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()])


def along(line: Floats, fractions: Floats) -> Floats:
    """The points at `fractions` of the way along `line`."""
    knots = lengths(line)
    return np.column_stack([np.interp(fractions * knots[-1], knots, axis) for axis in line.T])


def up_to(line: Floats, fraction: float) -> Floats:
    knots = lengths(line)
    return np.vstack([line[knots <= fraction * knots[-1]], along(line, np.array([fraction]))])


def _laid_out(truck: Travel, size: int) -> Floats:
    """Points whose distances resemble the truck's times, by multidimensional scaling."""
    times = _times_to(np.unique(np.linspace(0, size - 1, LANDMARKS).astype(int)), truck, size)
    squares = times**2 - (times**2).mean(axis=0)
    directions, weights, _ = np.linalg.svd(squares - squares.mean(axis=1)[:, None], False)
    points = (directions * np.sqrt(weights / 2))[:, :2]
    return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))


def _times_to(landmarks: np.ndarray, truck: Travel, size: int) -> Floats:
    """Where a road is missing, the time by way of other stops stands in."""
    if np.isinf(truck.no_road):
        nodes = np.arange(size)[:, None]
        return (truck.time(nodes, landmarks) + truck.time(landmarks, nodes)) / 2
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

    roads = csgraph_from_dense(truck.values, null_value=truck.no_road)
    times = dijkstra(roads, directed=False, indices=landmarks).T
    return np.minimum(times, times.max(where=np.isfinite(times), initial=0) or 1)
