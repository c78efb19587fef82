"""Asynchronous advantage actor-critic (Mnih et al.), as in algorithm 4 of Nazari et al."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, ClassVar, Literal, cast

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import pad
from torch.nn.utils import parameters_to_vector

from tspdkit.errors import InputError
from tspdkit.neural.config import COUNT, SHARE, Config
from tspdkit.neural.layers.critics import WeightedCritic
from tspdkit.neural.layers.encoders import feed_forward
from tspdkit.neural.models.base import Model
from tspdkit.neural.models.online import Experience, OnlineModel
from tspdkit.neural.training.algorithms.base import Algorithm, Session
from tspdkit.neural.training.descent import Descent, DescentSettings
from tspdkit.neural.training.team import Team

NODES_PER_BATCH = 3200
SHORTEST_STEP = 1e-3  # in patiences; a reward per unit of time must stay finite


@dataclass(frozen=True, kw_only=True)
class AsynchronousSettings(DescentSettings):
    PAPER: ClassVar = DescentSettings.PAPER | {
        "batch": 1,
        "learning_rate": 1e-5,
        "optimiser": "rmsprop",
        "reward": "rate",
        "discount": 1.0,
        "trace": 0.0,
        "entropy": 0.0,
    }

    learning_rate: Annotated[float, "The highest learning rate.", SHARE] = 5e-3
    updates: Annotated[int, "Each worker's updates between two meetings.", COUNT] = 4
    reward: Annotated[Literal["amount", "rate"], "Demand served, or that per unit of time."] = (
        "amount"
    )
    discount: Annotated[float, "What a reward is worth one patience later.", SHARE] = 0.6
    trace: Annotated[float, "The λ of the advantages; 0 looks one step ahead.", SHARE] = 0.7
    entropy: Annotated[float, "The weight of the entropy bonus at the start.", SHARE] = 0.02


class CentralWeights:
    """Weights in memory that all the workers share, and read and change without a lock."""

    def __init__(self, module: nn.Module, team: Team) -> None:
        self._parameters = list(module.parameters())
        self._sizes = [parameter.numel() for parameter in self._parameters]
        with tempfile.TemporaryDirectory() as folder:
            own = Path(folder) / "weights"
            own.write_bytes(bytes(4 * sum(self._sizes)))
            leaders = team.gather(own)[0]
            if not all(team.gather(leaders.exists())):
                raise InputError("the workers of a3c share memory, so they must be on one machine")
            self._flat = torch.from_file(str(leaders), shared=True, size=sum(self._sizes))
            team.gather("mapped")  # the memory outlives the file

    def publish(self) -> None:
        self._flat.copy_(self._local())

    @torch.no_grad()
    def fetch(self) -> None:
        for parameter, part in zip(self._parameters, self._flat.split(self._sizes), strict=True):
            parameter.copy_(part.view_as(parameter))

    @contextmanager
    def updating(self) -> Iterator[None]:
        """Work on the latest weights, then add the change to whatever they have become."""
        self.fetch()
        before = self._local()
        yield
        self._flat += self._local() - before

    def _local(self) -> Tensor:
        return parameters_to_vector(self._parameters).detach().cpu()


class Asynchronous(Algorithm):
    """Workers update the central weights at their own pace, and meet only to report and save."""

    name = "a3c"
    Settings = AsynchronousSettings
    default_workers = 2

    def __init__(self, session: Session, settings: AsynchronousSettings) -> None:
        super().__init__(session, settings)
        self._actor = actor = cast(OnlineModel, session.model)
        width = actor.settings.width
        self._critic = WeightedCritic(feed_forward(actor.inputs, width, width), width)
        both = nn.ModuleList([actor, self._critic.to(actor.device)])
        self._descent, self._central = Descent(both, settings), CentralWeights(both, session.team)
        self.parts = {"critic": self._critic, "descent": self._descent}

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        if not isinstance(model, OnlineModel):
            raise InputError("a3c needs a reward at each step, which only svrp gives")

    def step(self, progress: float, rng: np.random.Generator) -> float:
        team = self.session.team
        if team.rank == 0:
            self._central.publish()  # they may have been loaded since the last step
        team.gather("published")
        costs = [self._update(progress, rng) for _ in range(self.settings.updates)]
        team.gather("updated")
        self._central.fetch()
        return float(np.mean(costs))

    def _update(self, progress: float, rng: np.random.Generator) -> float:
        count = self.session.batch(self.settings.batch, NODES_PER_BATCH)
        instances = self.session.generate(count, rng)
        with self._central.updating():
            days = self._actor.experience(instances)
            self._descent.step(self._loss(days, progress), progress)
        return days.costs.mean().item()

    def _loss(self, days: Experience, progress: float) -> Tensor:
        every = self._actor(days.features, days.mask)[0].log_softmax(-1)
        running = days.features.flatten(2).any(2)
        values = self._critic(days.features[..., : self._actor.inputs], every.exp()) * running
        gains = advantages(days, values.detach(), self.settings)
        spread = gains[running].square().mean().sqrt().clamp_min(1e-12)
        chosen = every.gather(-1, days.actions.unsqueeze(-1)).squeeze(-1)
        bonus = self.settings.entropy * (1 - progress) * -(every.exp() * every).sum(-1)
        errors = (values.detach() + gains - values).square()
        return (errors - gains / spread * chosen - bonus)[running].mean()


def advantages(days: Experience, values: Tensor, settings: AsynchronousSettings) -> Tensor:
    """How much better than `values` each step turned out, with later steps weighed by `trace`."""
    rewards = days.rewards
    if settings.reward == "rate":
        rewards = rewards / days.durations.clamp_min(SHORTEST_STEP)
    discounts = settings.discount**days.durations
    gains = rewards + discounts * pad(values[:, 1:], (0, 1)) - values
    for step in reversed(range(gains.shape[1] - 1)):
        gains[:, step] += settings.trace * discounts[:, step] * gains[:, step + 1]
    return gains
