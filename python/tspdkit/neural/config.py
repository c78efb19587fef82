"""What a run or a checkpoint is made with: its `Config`, and the `Settings` of its parts."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import ClassVar, Self

from tspdkit.options import Bounds, Option, options_of, parse
from tspdkit.problems import Json

SHARE = Bounds(0, 1)
COUNT = Bounds(1, 1_000_000)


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
    parameters: Json  # of the instances, such as `vehicles`
    settings: Json  # of the task, the model and the algorithm
    clock: str = "wall"

    def progress(self, step: int, seconds: float) -> float:
        """The share of the budget that is spent."""
        return max(step / (self.steps or math.inf), seconds / 60 / (self.minutes or math.inf))

    def to_json(self) -> Json:
        return asdict(self)

    @classmethod
    def from_json(cls, fields: Json) -> Self:
        return parse(cls, fields)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Subclasses declare options as fields typed `Annotated[type, "help", Bounds]`."""

    PAPER: ClassVar[dict[str, object]] = {}  # what `--preset paper` changes

    @classmethod
    def options(cls) -> dict[str, Option]:
        return options_of(cls)

    @classmethod
    def pick(cls, given: Mapping[str, object]) -> Self:
        """Take this class's settings out of `given`, where they may be text, and check them."""
        own = {name: given[name] for name in cls.options() if name in given}
        return parse(cls, own, text=True, noun="setting")
