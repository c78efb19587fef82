"""Observations, in one block of memory that Julia writes and Python reads."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Allocate = Callable[[int], NDArray[np.uint8]]

# The node features that every simulator begins with.
PENDING, NEARNESS, TRAVEL_TIME = range(3)


class Features(NamedTuple):
    """How many features a simulator shows, and which of them the published models read."""

    nodes: int
    state: int
    paper_nodes: tuple[int, ...] = (TRAVEL_TIME,)
    paper_state: tuple[int, ...] = ()


def plain_memory(size: int) -> NDArray[np.uint8]:
    return np.empty(size, np.uint8)


class Frames:
    """An observation in each of `slots`. One block holds them, so one copy moves them to a GPU."""

    positions: NDArray[np.int64]  # [slots, vehicles]: each vehicle's node, the deciding one first
    nodes: NDArray[np.float32]  # [slots, N, node features]
    state: NDArray[np.float32]  # [slots, state features]
    mask: NDArray[np.bool_]  # [slots, N]: the nodes that may be chosen

    def __init__(
        self, slots: int, size: int, vehicles: int, features: Features, allocate: Allocate
    ) -> None:
        # The widest types come first, which keeps every part aligned.
        parts = {
            "positions": ("int64", (vehicles,)),
            "nodes": ("float32", (size, features.nodes)),
            "state": ("float32", (features.state,)),
            "mask": ("bool", (size,)),
        }
        self.layout: dict[str, tuple[slice, str, tuple[int, ...]]] = {}
        end = 0
        for name, (kind, shape) in parts.items():
            start, end = end, end + slots * math.prod(shape) * np.dtype(kind).itemsize
            self.layout[name] = slice(start, end), kind, shape
        self.block = allocate(end)
        for name, (span, kind, shape) in self.layout.items():
            setattr(self, name, self.block[span].view(kind).reshape(slots, *shape))

    def payload(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in self.layout}
