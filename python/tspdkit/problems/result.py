"""What a method found for one instance."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Generic

from tspdkit import painter
from tspdkit.problems.instance import Activity, Instance, Json, S

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(eq=False)
class Result(Generic[S]):
    """A solution, checked and costed by the instance's evaluator on construction."""

    instance: Instance[S]
    method: str
    solution: S
    seconds: float  # this instance's solve, without Julia's start and compilation
    details: Json = field(default_factory=dict)  # the method's own JSON fields
    history: list[tuple[float, float]] = field(default_factory=list)  # (seconds, best cost)
    interrupted: bool = False
    cost: float = field(init=False)

    def __post_init__(self) -> None:
        self.cost = self.instance.evaluate(self.solution)

    @cached_property
    def timeline(self) -> list[Activity]:
        return self.instance.timeline(self.solution)

    def to_json(self) -> Json:
        """The object that `--json` prints."""
        ignored = self.instance.ignored_by(self.solution)
        return {
            "name": self.instance.name,
            "problem": self.instance.problem,
            "method": self.method,
            "cost": self.cost,
            "seconds": self.seconds,
            **self.solution.to_json(),
            **self.details,
            **({"ignored": list(ignored)} if ignored else {}),
            **({"interrupted": True} if self.interrupted else {}),
        }

    def plot(
        self,
        path: str | Path | None = None,
        *,
        labels: bool | None = None,
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Draw the routes, as `tspdkit.reports.plot` does."""
        return painter.load().plot(self, path, labels=labels, ax=ax)

    def _repr_html_(self) -> str:
        return painter.load().result_html(self)

    def __repr__(self) -> str:
        return f"<{self.method} on {self.instance.name!r}: {self.cost:.6g} in {self.seconds:.3g} s>"
