"""A route for each vehicle."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Self

from tspdkit.errors import InputError
from tspdkit.problems.instance import Json, Solution

Route = tuple[int, ...]


@dataclass(frozen=True)
class FleetSolution(Solution):
    """Each route starts and ends with the depot, so an idle vehicle's is `(0, 0)`."""

    routes: tuple[Route, ...]
    rejected: tuple[tuple[int, ...], ...] | None = None  # mtsptwr only: one tuple per route

    @classmethod
    def from_walk(cls, nodes: Iterable[int]) -> Self:
        """The trips of one walk that passes through the depot between them."""
        trips = (trip for away, trip in groupby(map(int, nodes), key=bool) if away)
        return cls(tuple((0, *trip, 0) for trip in trips))

    @classmethod
    def from_json(cls, fields: Mapping[str, object]) -> Self:
        rejected = None if fields.get("rejected") is None else _node_lists(fields, "rejected")
        return cls(_node_lists(fields, "routes"), rejected)

    def to_json(self) -> Json:
        fields = {"routes": [list(route) for route in self.routes]}
        if self.rejected is not None:
            fields["rejected"] = [list(customers) for customers in self.rejected]
        return fields

    def describe(self, labels: list[str]) -> list[str]:
        lines = []
        for index, route in enumerate(self.routes):
            path = (
                " → ".join(labels[node] for node in route) if any(route) else "stays at the depot"
            )
            if self.rejected and self.rejected[index]:
                path += "; rejects " + ", ".join(labels[node] for node in self.rejected[index])
            lines.append(f"vehicle {index + 1}: {path}")
        return lines


def _node_lists(fields: Mapping[str, object], key: str) -> tuple[tuple[int, ...], ...]:
    lists = fields.get(key)
    if not isinstance(lists, list) or not all(map(_is_node_list, lists)):
        raise InputError(f'"{key}" must be a list that holds a list of node numbers per vehicle')
    return tuple(map(tuple, lists))


def _is_node_list(entry: object) -> bool:
    return isinstance(entry, list) and all(type(node) is int for node in entry)
