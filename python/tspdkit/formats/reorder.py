"""Moves the depot to the front."""

from dataclasses import replace
from typing import Any

import numpy as np

from tspdkit.problems import Stops
from tspdkit.problems.stops import MATRICES


def with_depot(stops: Stops, depot: int) -> Stops:
    """`stops` with the one at `depot` as node 0, and the others in their old order."""
    if depot == 0:
        return stops
    order = [depot, *range(depot), *range(depot + 1, stops.size)]
    moved: dict[str, Any] = {"labels": stops.labels and tuple(stops.labels[i] for i in order)}
    for name, array in stops.columns().items():
        moved[name] = array[np.ix_(order, order)] if name in MATRICES else array[order]
    return replace(stops, **moved)
