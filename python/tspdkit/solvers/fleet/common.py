"""What the fleet methods share."""

from collections.abc import Sequence
from typing import Any

from tspdkit.errors import InputError, NoSolutionFound
from tspdkit.problems import Instance
from tspdkit.problems.fleet import FleetSolution, Route
from tspdkit.problems.mtsptwr import TimeWindowInstance

MAX_NODES = 20_000


def default_seconds(instance: Instance[Any]) -> float:
    return min(max(instance.size / 100, 0.1), 60.0)


def check_sizes(instances: Sequence[Instance[Any]], method: str, limit: int = MAX_NODES) -> None:
    for instance in instances:
        if instance.size > limit:
            raise InputError(
                f"{instance.name}: {method} takes {instance.problem} instances of up to "
                f"{limit:,} nodes, and this has {instance.size:,}"
            )


def decode(instance: Instance[Any], words: Any) -> tuple[FleetSolution, dict[str, Any]]:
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
