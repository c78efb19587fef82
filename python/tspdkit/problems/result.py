"""What a method found for one instance."""

from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any

from tspdkit.problems.instance import Activity, Instance


@dataclass(eq=False)
class Result:
    """A solution, checked and costed by the instance's evaluator on construction."""

    instance: Instance[Any]
    method: str
    solution: Any
    seconds: float  # this instance's solve, without Julia's start and compilation
    details: dict[str, Any] = field(default_factory=dict)  # the method's own JSON fields
    history: list[tuple[float, float]] = field(default_factory=list)  # (seconds, best cost)
    interrupted: bool = False
    cost: float = field(init=False)

    def __post_init__(self) -> None:
        self.cost = self.instance.evaluate(self.solution)

    @cached_property
    def timeline(self) -> list[Activity]:
        return self.instance.timeline(self.solution)

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            "name": self.instance.name,
            "problem": self.instance.problem,
            "method": self.method,
            "cost": self.cost,
            "seconds": self.seconds,
            **self.solution.to_json(),
            **self.details,
            **({"interrupted": True} if self.interrupted else {}),
        }

    def plot(self, *args: Any, **options: Any) -> Any:
        """Draw the routes, as `tspdkit.reports.plot` does."""
        return import_module("tspdkit.reports").plot(self, *args, **options)

    def _repr_html_(self) -> str:
        return import_module("tspdkit.reports").result_html(self)

    def __repr__(self) -> str:
        return f"<{self.method} on {self.instance.name!r}: {self.cost:.6g} in {self.seconds:.3g} s>"
