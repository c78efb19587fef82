"""A chain of operations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from tspdkit.errors import InputError
from tspdkit.problems.instance import Json, Solution


class Operation(NamedTuple):
    """The truck drives a path while the drone serves one customer, or rides along."""

    truck: tuple[int, ...]
    drone: int | None = None

    @property
    def is_loop(self) -> bool:
        return self.drone is not None and len(set(self.truck)) == 1


@dataclass(frozen=True)
class DroneSolution(Solution):
    operations: tuple[Operation, ...]

    @classmethod
    def from_flat(cls, words: Sequence[int]) -> Self:
        """Read, for each operation, its drone customer or -1, its path's length and its path."""
        operations, at = [], 0
        while at < len(words):
            drone, end = words[at], at + 2 + words[at + 1]
            operations.append(Operation(tuple(words[at + 2 : end]), None if drone < 0 else drone))
            at = end
        return cls(tuple(operations))

    def to_flat(self) -> list[int]:
        words: list[int] = []
        for truck, drone in self.operations:
            words += (-1 if drone is None else drone, len(truck), *truck)
        return words

    @classmethod
    def from_json(cls, fields: Mapping[str, object]) -> Self:
        listed = fields.get("operations")
        if not isinstance(listed, list):
            raise InputError('a tspd solution needs a list called "operations"')
        return cls(tuple(_operation(entry, number) for number, entry in enumerate(listed, 1)))

    def to_json(self) -> Json:
        listed = [{"truck": list(truck), "drone": drone} for truck, drone in self.operations]
        return {"operations": listed}

    def tour(self) -> list[int]:
        """Every node once, from the depot, with each drone customer just after its launch."""
        nodes = [0]
        for truck, drone in self.operations:
            nodes += truck[1:] if drone is None else (drone, *truck[1:])
        return list(dict.fromkeys(nodes))

    def describe(self, labels: list[str]) -> list[str]:
        lines = []
        for truck, drone in self.operations:
            path = " → ".join(labels[node] for node in truck)
            line = f"truck waits at {path}" if len(truck) == 1 else f"truck {path}"
            lines.append(line if drone is None else f"{line}, drone serves {labels[drone]}")
        return lines


def _operation(entry: object, number: int) -> Operation:
    match entry:
        case {"truck": list(truck), **rest} if all(type(node) is int for node in truck):
            if (drone := rest.get("drone")) is None or type(drone) is int:
                return Operation(tuple(truck), drone)
    raise InputError(f'operation {number} must look like {{"truck": [0, 3], "drone": 7}}')
