"""What every problem's instances and solutions have in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, Self

import numpy as np
from typing_extensions import TypeVar

from tspdkit.errors import InputError, spell
from tspdkit.problems.clock import Clock
from tspdkit.problems.outline import Activity as Activity
from tspdkit.problems.outline import Outline
from tspdkit.problems.parameters import OF_THE_DRONE, Parameters
from tspdkit.problems.stops import Floats, Stops
from tspdkit.problems.travel import truck_travel

Json = dict[str, Any]  # the fields of a JSON object
Payload = dict[str, object]  # what the engine sends to Julia

_ALWAYS_HONOURED = {"problem", "points", "distances", "truck_times", "truck_metric", "truck_speed"}


class Solution(ABC):
    @abstractmethod
    def to_json(self) -> Json:
        """The solution's fields of a result's JSON object."""

    @classmethod
    @abstractmethod
    def from_json(cls, fields: Mapping[str, object]) -> Self:
        """The inverse of `to_json`. Raises `InputError` if the fields are malformed."""

    @abstractmethod
    def describe(self, labels: list[str]) -> list[str]:
        """Lines of plain text for a person, in which node `i` is called `labels[i]`."""


# Covariant, so that plain `Instance` and `Result` stand for those of any problem.
S = TypeVar("S", bound=Solution, default=Solution, covariant=True)


class Instance(ABC, Generic[S]):
    """Stops, read as one problem. Inference reads the class variables."""

    problem: ClassVar[str]
    solution_type: ClassVar[type[Solution]]
    honours: ClassVar[frozenset[str]]  # columns and parameters, besides the truck's travel
    choices: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # where it honours only some values
    needs: ClassVar[frozenset[str]] = frozenset()  # without these, another problem is preferred
    overlooks: ClassVar[frozenset[str]] = frozenset()  # columns that do not rule it out
    inferred: ClassVar[bool] = True  # or else it has to be named
    last_resort: ClassVar[bool] = False  # inferred only when no other problem fits

    def __init__(self, stops: Stops, parameters: Parameters) -> None:
        """`parameters` are the user's, and override those that the stops came with."""
        for name in self.refused(parameters):
            option = spell(name, getattr(parameters, name) if name in self.honours else None)
            raise InputError(f"{option} does not apply to a {self.problem} instance")
        self.ignored = tuple(dict.fromkeys([*self.left_out(stops, parameters), *stops.offers]))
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
    def refused(cls, parameters: Parameters) -> list[str]:
        """The names of those `parameters` that this problem does not honour."""
        return [
            name
            for name, value in parameters.given().items()
            if name not in cls.honours | _ALWAYS_HONOURED
            or value not in cls.choices.get(name, [value])
        ]

    @classmethod
    def left_out(cls, stops: Stops, asked: Parameters) -> tuple[str, ...]:
        """The columns and limits that `stops` state, and that this problem does not honour."""
        stated = cls.refused(stops.parameters.overridden_by(asked))
        has_drone = "drone_speed" in cls.honours
        limits = [name for name in stated if has_drone or name not in OF_THE_DRONE]
        honoured = cls.honours | _ALWAYS_HONOURED
        return (*(name for name in stops.columns() if name not in honoured), *limits)

    @classmethod
    def random_stops(
        cls, points: Floats, rng: np.random.Generator, parameters: Parameters
    ) -> Stops:
        """The problem's standard random instance on `points`, drawn in the unit square."""
        return Stops(points=points)

    @abstractmethod
    def evaluate(self, solution: S) -> float:  # type: ignore[misc]
        """The solution's cost. Raises `InvalidSolution`, naming the rule that it breaks."""

    @abstractmethod
    def timeline(self, solution: S) -> list[Activity]:  # type: ignore[misc]
        """What each vehicle does and when, in the order of starting times."""

    def outline(self, solution: S) -> Outline:  # type: ignore[misc]
        """Who takes part in the plan, and who is left out."""
        timeline = self.timeline(solution)
        missed = set(range(1, self.size)) - {activity.destination for activity in timeline}
        vehicles = dict.fromkeys(activity.vehicle for activity in timeline)
        return Outline(vehicles, dict.fromkeys(sorted(missed), "not reached"))

    def ignored_by(self, solution: S) -> tuple[str, ...]:  # type: ignore[misc]
        """What is `ignored`, and any stated limit outside the problem that `solution` breaks."""
        return self.ignored

    def describe(self, solution: S) -> list[str]:  # type: ignore[misc]
        """The plan in lines of plain text, with every vehicle."""
        return solution.describe(self.labels)

    @abstractmethod
    def payload(self) -> Payload:
        """The instance as the engine sends it to Julia."""
