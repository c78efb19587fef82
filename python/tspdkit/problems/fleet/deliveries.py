"""How much each visit delivers when trips may share a customer."""

from collections.abc import Sequence

import numpy as np

from tspdkit.errors import InvalidSolution
from tspdkit.problems.fleet.instance import TOLERANCE
from tspdkit.problems.fleet.solution import Route
from tspdkit.problems.stops import Floats


def share_demands(routes: Sequence[Route], demand: Floats, capacity: float) -> list[list[float]]:
    """An amount for each customer of each route, such that every demand is met."""
    customers = np.array([node for route in routes for node in route[1:-1]], np.intp)
    counts = [len(route[1:-1]) for route in routes]
    trips = np.repeat(np.arange(len(routes)), counts)
    if unvisited := set(range(1, len(demand))).difference(customers.tolist()):
        raise InvalidSolution(f"customer {min(unvisited)} is not served")
    slack = TOLERANCE * demand.sum()
    amounts = _first_come(trips, customers, demand, capacity)
    if demand.sum() - amounts.sum() > slack:
        amounts = _most_possible(trips, customers, demand, capacity)
    if demand.sum() - amounts.sum() > slack:
        raise InvalidSolution(
            f"the routes can deliver only {amounts.sum():.10g} of the demand of "
            f"{demand.sum():.10g} within the capacity of {capacity:.10g}"
        )
    return [part.tolist() for part in np.split(amounts, np.cumsum(counts))[:-1]]


def _first_come(
    trips: np.ndarray, customers: np.ndarray, demand: Floats, capacity: float
) -> Floats:
    """Each visit unloads all that it can, as the policies do."""
    wanted, aboard = demand.copy(), np.full(trips.max(initial=0) + 1, capacity)
    amounts = np.zeros(len(trips))
    for visit, (trip, customer) in enumerate(zip(trips, customers, strict=True)):
        amounts[visit] = min(wanted[customer], aboard[trip])
        wanted[customer] -= amounts[visit]
        aboard[trip] -= amounts[visit]
    return amounts


def _most_possible(
    trips: np.ndarray, customers: np.ndarray, demand: Floats, capacity: float
) -> Floats:
    """A maximum flow from trips to customers; a linear program allows fractional demands."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    visits = np.arange(len(trips))
    rows = np.concatenate([customers, len(demand) + trips])
    limits = np.concatenate([demand / capacity, np.ones(trips.max() + 1)])
    uses = coo_array((np.ones(len(rows)), (rows, np.tile(visits, 2))), (len(limits), len(visits)))
    return capacity * linprog(-np.ones(len(visits)), A_ub=uses, b_ub=limits).x
