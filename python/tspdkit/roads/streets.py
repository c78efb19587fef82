"""The streets behind an instance's road times, for drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Line = Floats  # (points, 2): longitude and latitude
Leg = tuple[int, int]  # the nodes that a drive joins

CREDIT = "© OpenStreetMap contributors"
DECIMALS = 5  # of a degree, which is about a metre


class Street(NamedTuple):
    rank: int  # 0 for a main road, up to 3 for a lane
    line: Line


class Streets(Protocol):
    def paths(self, legs: Sequence[Leg]) -> Mapping[Leg, Line]:
        """The way that each of `legs` takes, where it is known."""

    def surroundings(self) -> Sequence[Street]:
        """The streets in and around the area of the stops."""


@dataclass(frozen=True, eq=False)
class SavedStreets:
    """What a saved plan keeps, so that it can be drawn without a router."""

    known: Mapping[Leg, Line]
    around: Sequence[Street]

    def paths(self, legs: Sequence[Leg]) -> Mapping[Leg, Line]:
        return {leg: self.known[leg] for leg in legs if leg in self.known}

    def surroundings(self) -> Sequence[Street]:
        return self.around


def packed(line: Line) -> list[int]:
    """The first point and then each step, in whole units of the last decimal, which is short."""
    units = np.rint(line * 10**DECIMALS).astype(np.int64)
    units[1:] -= units[:-1].copy()
    return units.ravel().tolist()


def unpacked(steps: Sequence[int]) -> Line:
    return np.array(steps, np.float64).reshape(-1, 2).cumsum(axis=0) / 10**DECIMALS
