"""Where a starting tour comes from."""

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Annotated, NamedTuple

from tspdkit import formats
from tspdkit.errors import InputError, spell
from tspdkit.problems import Instance
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.tours import concorde, exact
from tspdkit.solvers.tours.search import search_tours

TourSource = Annotated[
    str | Path | Sequence[int], "The starting tour: auto, concorde, exact, search or a file."
]

NAMES = ("auto", "concorde", "exact", "search")
TOUR_SHARE = 0.5  # of a time limit; the rest is for the method that starts from the tour


@dataclass(frozen=True, kw_only=True)
class TourOptions(Budget):
    tour: TourSource = "auto"


class Tour(NamedTuple):
    order: list[int] | None  # from the depot back to it; None leaves the search to the Julia job
    source: str  # concorde, exact, search, file or given
    seconds: float


def starting_tours(instances: Sequence[Instance], source: TourSource, budget: Budget) -> list[Tour]:
    """A tour for each instance. One that is not proven optimal in time is left to the search."""
    check_source(instances, source)
    seconds = math.inf if budget.time_limit is None else TOUR_SHARE * budget.time_limit
    return [find_tour(instance, source, seconds) for instance in instances]


def check_source(instances: Sequence[Instance], source: TourSource) -> None:
    """Refuse a solver that cannot take one of the instances, before any of them is begun."""
    for name, solver in (("concorde", concorde), ("exact", exact)):
        if isinstance(source, str) and source == name:
            for instance in instances:
                if obstacle := solver.obstacle(instance):
                    option = spell("tour", name)
                    raise InputError(f"{instance.name}: {option} {obstacle}; try search")


def find_tour(instance: Instance, source: TourSource, seconds: float) -> Tour:
    if not isinstance(source, str | Path):
        return Tour(_from_depot(source, instance, "the tour"), "given", 0.0)
    if source not in NAMES:
        return Tour(_from_depot(_read(Path(source), instance), instance, str(source)), "file", 0.0)
    if source == "search" or (source == "auto" and not concorde.is_advisable(instance)):
        return Tour(None, "search", 0.0)
    (found,) = search_tours([instance], Budget(progress=False))
    if found.interrupted:
        raise KeyboardInterrupt
    incumbent, left = list(found.solution.routes[0]), seconds - found.seconds
    if source == "exact" or instance.size < concorde.MIN_NODES:
        prover = "exact"
        order, spent = exact.optimal_tour(instance.truck.matrix(), incumbent, left)
    else:
        prover = "concorde"
        order, spent = _concordes_tour(instance, incumbent, left)
    return Tour(order or incumbent, prover if order else "search", found.seconds + spent)


def _concordes_tour(
    instance: Instance, incumbent: list[int], seconds: float
) -> tuple[list[int] | None, float]:
    """Its tour, unless time ran out or its rounding hid a shorter one, and the seconds it took."""
    started, times = time.perf_counter(), instance.truck.matrix()
    cycle = concorde.optimal_cycle(times, incumbent, seconds)
    spent = time.perf_counter() - started
    if cycle is None:
        return None, spent
    order = _from_depot(cycle, instance, "Concorde's tour")
    length, known = (math.fsum(times[tour[:-1], tour[1:]]) for tour in (order, incumbent))
    return order if length <= known * (1 + 1e-12) else None, spent


def _read(path: Path, instance: Instance) -> list[int]:
    if not path.exists():
        known = ", ".join(NAMES)
        raise InputError(f"{spell('tour')} must be {known} or a file, and there is no {path}")
    return formats.read_tour(path, instance.size, instance.name)


def _from_depot(cycle: Sequence[int], instance: Instance, origin: str) -> list[int]:
    """The closed tour from the depot. `cycle` may start anywhere, and may leave the depot out."""
    nodes = _checked_nodes(cycle, instance, origin)
    depot = nodes.index(0)
    return [*nodes[depot:], *nodes[:depot], 0]


def _checked_nodes(cycle: Sequence[int], instance: Instance, origin: str) -> list[int]:
    size, where = instance.size, f"{instance.name}: {origin}"
    try:
        nodes = list(cycle)
    except TypeError:
        raise InputError(f"{where} must be a name, a file or a list of nodes") from None
    for node in nodes:
        if not isinstance(node, Integral) or not 0 <= int(node) < size:
            raise InputError(f"{where} has {node!r}, and the nodes are 0 to {size - 1}")
    if len(nodes) > 1 and nodes[0] == nodes[-1]:
        nodes.pop()
    if 0 not in nodes:
        nodes.insert(0, 0)
    visits = Counter(nodes)
    for node in range(size):
        if visits[node] != 1:
            raise InputError(f"{where} visits node {node} {visits[node]} times, not once")
    return [int(node) for node in nodes]
