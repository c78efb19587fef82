"""Random instances of every kind, for the policies that are meant to solve any."""

import math
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from tspdkit.problems import Parameters
from tspdkit.problems.generators import clustered, ground_share
from tspdkit.problems.mmcvrp import MinMaxInstance
from tspdkit.problems.stops import Floats, Stops
from tspdkit.problems.tspd import DroneInstance

SIDE = 100.0


def mixed_size(smallest: int, largest: int, rng: Generator) -> int:
    """A number of nodes, N with a chance in proportion to N^-1.5, as large ones teach more each."""
    return round(rng.uniform(largest**-0.5, min(smallest, largest) ** -0.5) ** -2)


def mixed_drone_instance(nodes: int, rng: Generator) -> DroneInstance:
    """Any layout, speed, range and rules. The commonest is that of the published sets."""
    if rng.random() < 0.45:
        stops = DroneInstance.random_stops(rng.random((nodes, 2)), rng, Parameters())
    else:
        stops = Stops(points=SIDE * _mixed_points(nodes, rng))
    if rng.random() < 0.12:
        stops = ground_share(stops, rng.uniform(0, 0.5), rng)
    speed = 2.0 if rng.random() < 0.65 else rng.uniform(1, 3)
    assert stops.points is not None
    spacing = math.sqrt(12 * stops.points.std(0).prod() / nodes)
    metric = Parameters(truck_metric="manhattan" if rng.random() < 0.05 else None)
    return DroneInstance(stops, _mixed_rules(speed, spacing, rng).overridden_by(metric))


def mixed_fleet_instance(nodes: int, rng: Generator) -> MinMaxInstance:
    """Any layout, with 2 to 10 vehicles whose capacity is usually tight."""
    points = rng.random((nodes, 2)) if rng.random() < 0.6 else _mixed_points(nodes, rng)
    vehicles = 3 if rng.random() < 0.4 else round(_log_uniform(1.6, 10.4, rng))
    stops = MinMaxInstance.random_stops(points, rng, Parameters(vehicles=vehicles))
    assert stops.parameters.capacity is not None
    slack = 1.0 if rng.random() < 0.8 else _log_uniform(1, vehicles, rng)
    return MinMaxInstance(stops, Parameters(capacity=slack * stops.parameters.capacity))


def _mixed_rules(speed: float, spacing: float, rng: Generator) -> Parameters:
    plain = Parameters(drone_speed=speed, loops=bool(rng.random() < 0.2))
    limit, kind = _log_uniform(0.7, 5, rng) * spacing / speed, rng.random()
    if kind < 0.74:
        return plain
    if kind < 0.93:
        return replace(plain, range=limit)
    handling = rng.uniform(0, 0.15) * spacing
    timed = replace(plain, loops=None, launch=handling, recovery=handling, endurance=3 * limit)
    if kind < 0.97:
        return replace(timed, rules="fstsp")
    return replace(timed, rules="recharge", recharge=rng.uniform(0, 1) * spacing)


def _mixed_points(nodes: int, rng: Generator) -> Floats:
    kind = rng.random()
    if kind < 0.2:
        return rng.random((nodes, 2))
    if kind < 0.35:
        return rng.random((nodes, 2)) * (1, _log_uniform(0.04, 1, rng))
    return clustered(rng, 1, nodes)[0] if kind < 0.5 else _town(nodes, rng)


def _town(nodes: int, rng: Generator) -> Floats:
    """Up to six districts of unequal size, shape and density, which may overlap."""
    count = rng.integers(1, 7)
    centres = rng.normal(0.5, 0.18, (count, 2))
    shapes = rng.normal(size=(count, 2, 2)) * 0.03 * 5 ** rng.random((count, 1, 1))
    district = rng.choice(count, nodes, p=rng.dirichlet(np.full(count, 2.0)))
    offsets = np.einsum("nij,nj->ni", shapes[district], rng.normal(size=(nodes, 2)))
    return np.asarray(centres[district] + offsets + rng.normal(0, 0.02, (nodes, 2)))


def _log_uniform(low: float, high: float, rng: Generator) -> float:
    return float(low * (high / low) ** rng.random())
