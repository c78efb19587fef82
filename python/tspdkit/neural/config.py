"""Everything that decides what a run does."""

import math
from dataclasses import asdict, dataclass
from typing import Any, Self


@dataclass(frozen=True, kw_only=True)
class Config:
    """The options of `train`, with every default filled in."""

    problem: str  # the name of the task
    model: str
    algorithm: str
    nodes: int
    minutes: float | None
    steps: int | None
    workers: int
    seed: int
    preset: str | None
    init: str | None
    layout: str
    like: str | None
    parameters: dict[str, Any]  # of the instances, such as `vehicles`
    settings: dict[str, Any]  # of the task, the model and the algorithm

    def progress(self, step: int, seconds: float) -> float:
        """The share of the budget that is spent."""
        return max(step / (self.steps or math.inf), seconds / 60 / (self.minutes or math.inf))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Self:
        return cls(**fields)
