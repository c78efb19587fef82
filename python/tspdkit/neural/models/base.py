"""What every model offers to a policy and to the algorithms."""

from collections.abc import Sequence
from typing import Any, ClassVar, Generic, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from tspdkit.envs.simulator import Inst, Sol
from tspdkit.neural.config import Settings
from tspdkit.neural.options import Decoding
from tspdkit.neural.tasks.base import Task


class Samples(NamedTuple):
    """K sampled solutions of each of B instances, each field [B, K]."""

    costs: Tensor
    log_probabilities: Tensor
    entropies: Tensor  # summed over a solution's choices


class Model(nn.Module, Generic[Inst, Sol]):
    """A network for a task. The instances of one call have the same `task.shape`."""

    name: ClassVar[str]
    Settings: ClassVar[type[Settings]] = Settings
    learns: ClassVar[type[Task]] = Task  # and its subclasses
    paper_algorithm: ClassVar[str | None] = None  # the one `--preset paper` takes
    own_algorithm: ClassVar[str | None] = None  # the default, where the task's does not suit it

    def __init__(self, task: Task, settings: Any) -> None:
        super().__init__()
        self.task, self.settings = task, settings

    @classmethod
    def fits(cls, task: type[Task]) -> bool:
        """Whether the model can learn `task`."""
        return issubclass(task, cls.learns)

    @property
    def device(self) -> torch.device:
        """Where the weights are."""
        return next(self.parameters()).device

    def solve(self, instances: Sequence[Inst], decoding: Decoding) -> list[Sol]:
        """The best solution decoded for each instance, in bounded memory."""
        raise NotImplementedError

    def greedy_costs(self, instances: Sequence[Inst]) -> np.ndarray:
        """The cost of each greedy solution, for validation and baselines. Lower is better."""
        raise NotImplementedError

    def sample(self, instances: Sequence[Inst], copies: int) -> Samples:
        """Sample solutions with gradients: all that REINFORCE, A2C and DFPG need."""
        raise NotImplementedError

    def imitation_loss(
        self, instances: Sequence[Inst], plans: Sequence[np.ndarray], mirrored: np.ndarray
    ) -> Tensor:
        """The negative log-likelihood per node of plans, some made for the mirror image."""
        raise NotImplementedError
