"""Random days, on the square of the truck-and-drone instances and with the depot in its middle."""

import math

import numpy as np

from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops

SIDE = 100.0
CUSTOMERS_PER_TRUCK = 25
SERVICE = 2.0
LIGHT_SHARE, PAYLOAD, HEAVIEST = 0.85, 2.5, 20.0
WINDOW_SHARE = 0.5
SPARE_CAPACITY = 1.25


def random_day(points: Floats, rng: np.random.Generator, asked: Parameters) -> Stops:
    size = len(points)
    trucks = asked.vehicles or max(1, math.ceil((size - 1) / CUSTOMERS_PER_TRUCK))
    places = SIDE * np.vstack([(0.5, 0.5), points[1:]])
    light, heavy = rng.uniform(0.1, PAYLOAD, size), rng.uniform(PAYLOAD, HEAVIEST, size)
    demand = np.where(rng.random(size) < LIGHT_SHARE, light, heavy).round(1)
    service = np.full(size, SERVICE)
    demand[0] = service[0] = 0
    settings = Parameters(
        problem="delivery",
        vehicles=trucks,
        capacity=math.ceil(SPARE_CAPACITY * demand.sum() / trucks + HEAVIEST),
        drones=1,
        payload=PAYLOAD,
        endurance=30.0,
        launch=1.0,
        recovery=1.0,
        drone_service=1.0,
    )
    windows = _windows(size, trucks, rng)
    return Stops(
        points=places, demand=demand, service=service, windows=windows, parameters=settings
    )


def _windows(size: int, trucks: int, rng: np.random.Generator) -> Floats:
    """They scale with the day that the trucks would need without them."""
    tour = 0.75 * SIDE * math.sqrt(size)  # Beardwood, Halton and Hammersley
    day = SIDE + (tour + SERVICE * size) / trucks
    opens = rng.uniform(0, 0.75 * day, size).round()
    windows = np.column_stack([opens, opens + round(0.75 * day)])
    windows[(rng.random(size) >= WINDOW_SHARE) | (np.arange(size) == 0)] = 0, math.inf
    return windows
