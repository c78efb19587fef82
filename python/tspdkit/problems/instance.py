"""What every problem's instances and solutions have in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from tspdkit.errors import InputError
from tspdkit.options import flag
from tspdkit.problems.clock import Clock
from tspdkit.problems.outline import Activity as Activity
from tspdkit.problems.outline import Outline
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Floats, Stops
from tspdkit.problems.travel import truck_travel


class Solution(ABC):
    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The solution's fields of a result's JSON object."""

    @classmethod
    @abstractmethod
    def from_json(cls, fields: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`. Raises `InputError` if the fields are malformed."""

    @abstractmethod
    def describe(self, labels: list[str]) -> list[str]:
        """Lines of plain text for a person, in which node `i` is called `labels[i]`."""


S = TypeVar("S", bound=Solution)


class Instance(ABC, Generic[S]):
    """Stops, read as one problem. Subclassing with a `problem` name registers that problem."""

    problem: ClassVar[str]
    solution_type: ClassVar[type[Solution]]
    accepts: ClassVar[frozenset[str]]  # its parameters, besides the truck's speed and metric

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        """`parameters` are the user's, and override those that the stops came with."""
        shared = {"problem", "truck_metric", "truck_speed"}
        if foreign := sorted(parameters.given().keys() - self.accepts - shared):
            raise InputError(f"{flag(foreign[0])} does not apply to a {self.problem} instance")
        self.stops = stops
        self.parameters = stops.parameters.overridden_by(parameters)
        self.truck = truck_travel(stops, self.parameters)

    @property
    def name(self) -> str:
        return self.stops.name

    @property
    def size(self) -> int:
        """The number of nodes, the depot included."""
        return self.stops.size

    @property
    def points(self) -> Floats | None:
        return self.stops.points

    @property
    def clock(self) -> Clock:
        """The unit of its times, and the time of day from which they count."""
        return self.stops.clock

    @property
    def labels(self) -> list[str]:
        """What each stop is called: its name, or else its number."""
        names = self.stops.labels or ("",) * self.size
        return [name or str(node) for node, name in enumerate(names)]

    def __repr__(self) -> str:
        return f"<{self.problem} instance {self.name!r} with {self.size} nodes>"

    @classmethod
    def claim(cls, stops: Stops, parameters: Parameters) -> int:
        """How well this problem fits when none is named. The highest wins; 0 never does."""
        return 0

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        """The problem's standard random instance on `points`, drawn in the unit square."""
        return Stops(points=points)

    @abstractmethod
    def evaluate(self, solution: S) -> float:
        """The solution's cost. Raises `InvalidSolution`, naming the rule that it breaks."""

    @abstractmethod
    def timeline(self, solution: S) -> list[Activity]:
        """What each vehicle does and when, in the order of starting times."""

    def outline(self, solution: S) -> Outline:
        """Who takes part in the plan, and who is left out."""
        timeline = self.timeline(solution)
        missed = set(range(1, self.size)) - {activity.destination for activity in timeline}
        vehicles = dict.fromkeys(activity.vehicle for activity in timeline)
        return Outline(vehicles, dict.fromkeys(sorted(missed), "not reached"))

    def describe(self, solution: S) -> list[str]:
        """The plan in lines of plain text, with every vehicle."""
        return solution.describe(self.labels)

    @abstractmethod
    def payload(self) -> dict[str, Any]:
        """The instance as the engine sends it to Julia."""
