"""What every algorithm is given, and what it offers to the training loop."""

from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

import numpy as np
import torch

from tspdkit.neural.config import Config, Settings
from tspdkit.neural.devices import mixed_precision
from tspdkit.neural.models.base import Model
from tspdkit.neural.storage import Nested
from tspdkit.neural.training.descent import DescentSettings
from tspdkit.neural.training.team import Team
from tspdkit.problems import Instance

ACCELERATOR_BATCHES = 8


@dataclass(frozen=True)
class Session:
    """What an algorithm works with."""

    config: Config
    model: Model
    team: Team

    def generate(self, count: int, rng: np.random.Generator) -> list[Any]:
        """Fresh instances of the kind the run trains on, whose type depends on the task."""
        return self.model.task.generate(self.config, count, rng)

    def held_out(self, count: int, *purpose: int) -> list[Instance]:
        """Instances that are the same for every worker and every seed, and are never trained on."""
        seed = np.random.SeedSequence(0, spawn_key=(0, *purpose))
        return self.generate(count, np.random.default_rng(seed))

    def batch(self, given: int | None, nodes_on_cpu: int) -> int:
        """`given` if set, or the instances that hold so many nodes, and more on a GPU."""
        scale = 1 if self.model.device.type == "cpu" else ACCELERATOR_BATCHES
        return given or max(2, nodes_on_cpu // self.config.nodes) * scale

    def greedy_costs(self, instances: list[Instance], model: Model | None = None) -> np.ndarray:
        """The greedy costs under the run's model, or under another."""
        model = self.model if model is None else model
        training = model.training
        with torch.no_grad(), mixed_precision(model.device):
            costs = model.eval().greedy_costs(instances)
        model.train(training)
        return costs


class Part(Protocol):
    def state_dict(self) -> Nested: ...

    def load_state_dict(self, state: Nested, /) -> object: ...


class Algorithm:
    """Improves the session's model, a step at a time. Each worker process runs one."""

    name: ClassVar[str]
    Settings: ClassVar[type[Settings]] = DescentSettings
    default_workers: ClassVar[int] = 1

    def __init__(self, session: Session, settings: Any) -> None:
        self.session, self.settings = session, settings
        self.parts: dict[str, Part] = {}  # what must survive `--resume`, besides the model

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        """Raise `InputError` if the algorithm cannot train this model."""

    def step(self, progress: float, rng: np.random.Generator) -> float:
        """Train once, `progress` of the way through the budget, and return the batch's mean cost.

        `rng` and torch's own generator are seeded afresh for each step and worker.
        """
        raise NotImplementedError

    def close(self) -> None:
        """Release what the algorithm holds. It is called however training ends."""

    def state_dict(self) -> Nested:
        """The state of every part."""
        return {name: part.state_dict() for name, part in self.parts.items()}

    def load_state_dict(self, state: Nested) -> None:
        """Take up what `state_dict` gave."""
        for name, part in self.parts.items():
            part.load_state_dict(state[name])
