"""Moves the depot to the front."""

from dataclasses import replace
from typing import Any

import numpy as np

from tspdkit.problems import Stops


def with_depot(stops: Stops, depot: int) -> Stops:
    """`stops` with the one at `depot` as node 0, and the others in their old order."""
    if depot == 0:
        return stops
    order = [depot, *range(depot), *range(depot + 1, stops.size)]
    moved: dict[str, Any] = {"labels": stops.labels and tuple(stops.labels[i] for i in order)}
    for name, value in vars(stops).items():
        if isinstance(value, np.ndarray):
            is_matrix = name in ("distances", "truck_times", "drone_times")
            moved[name] = value[np.ix_(order, order)] if is_matrix else value[order]
    return replace(stops, **moved)
