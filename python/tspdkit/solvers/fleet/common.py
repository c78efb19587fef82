"""What the fleet methods share."""

from tspdkit.errors import NoSolutionFound
from tspdkit.problems import Instance, Json
from tspdkit.problems.fleet import FleetSolution, Route
from tspdkit.problems.mtsptwr import TimeWindowInstance
from tspdkit.solvers.batch import Words

MAX_NODES = 20_000


def default_seconds(instance: Instance) -> float:
    return min(max(instance.size / 100, 0.1), 60.0)


def decode(instance: Instance, words: Words | None) -> tuple[FleetSolution, Json]:
    """Read each vehicle's route and its rejected customers, every list after its length."""
    if words is None:
        raise NoSolutionFound(
            f"{instance.name}: no solution found in time, though one may exist. The demands are "
            "hard to pack into the vehicles; allow more time, more vehicles or more capacity"
        )
    lists = _unflatten(words.tolist())
    routes, rejected = lists[0::2], lists[1::2]
    if not isinstance(instance, TimeWindowInstance):
        return FleetSolution(tuple(filter(any, routes))), {}
    idle = instance.vehicles - len(routes)
    return FleetSolution((*routes, *[(0, 0)] * idle), (*rejected, *[()] * idle)), {}


def _unflatten(words: list[int]) -> list[Route]:
    lists, at = [], 0
    while at < len(words):
        end = at + 1 + words[at]
        lists.append(tuple(words[at + 1 : end]))
        at = end
    return lists
