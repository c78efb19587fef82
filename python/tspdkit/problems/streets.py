"""The streets behind an instance's road times, for drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Line = NDArray[np.float64]  # (points, 2): longitude and latitude
Leg = tuple[int, int]  # the nodes that a drive joins

CREDIT = "© OpenStreetMap contributors"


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
