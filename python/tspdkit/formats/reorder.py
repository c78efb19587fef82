"""Moves the depot to the front."""

from tspdkit.problems import Stops


def with_depot(stops: Stops, depot: int) -> Stops:
    """`stops` with the one at `depot` as node 0, and the others in their old order."""
    return stops.picked([depot, *range(depot), *range(depot + 1, stops.size)]) if depot else stops
