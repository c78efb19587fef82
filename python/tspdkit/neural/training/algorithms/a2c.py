"""Advantage actor-critic, with a critic that estimates an instance's cost before the first move."""

from dataclasses import dataclass
from typing import Annotated, Literal, cast

import numpy as np
import torch
from torch import Tensor, nn

from tspdkit.errors import InputError
from tspdkit.neural.config import Config
from tspdkit.neural.devices import mixed_precision, upload
from tspdkit.neural.layers.critics import AttentionCritic, WeightedCritic
from tspdkit.neural.layers.geometry import unit_square
from tspdkit.neural.models.base import Model
from tspdkit.neural.models.pointer import PointerModel
from tspdkit.neural.training.algorithms.base import Algorithm, Session
from tspdkit.neural.training.algorithms.reinforce import NODES_PER_BATCH, policy_loss, standardised
from tspdkit.neural.training.descent import Descent, DescentSettings
from tspdkit.problems import Instance

CRITIC_WIDTH = 128


@dataclass(frozen=True, kw_only=True)
class ActorCriticSettings(DescentSettings):
    critic: Annotated[
        Literal["attention", "weighted"], "That of Bogyrbayeva et al., or that of Nazari et al."
    ] = "attention"


class Critic(nn.Module):
    """Estimates the costs of instances."""

    unit: Tensor

    def __init__(self, model: Model, kind: str) -> None:
        super().__init__()
        inputs, self._describe = 2 + model.task.attributes, model.task.describe
        self._weigh = cast(PointerModel, model).opening if kind == "weighted" else None
        self.network = (
            WeightedCritic(nn.Linear(inputs, CRITIC_WIDTH), CRITIC_WIDTH)
            if kind == "weighted"
            else AttentionCritic(inputs, CRITIC_WIDTH)
        )
        # A running mean of the costs. The network estimates the ratio to it, whatever the units.
        self.register_buffer("unit", torch.zeros(()))

    def forward(self, instances: list[Instance]) -> Tensor:
        """The estimated costs [B, 1], in units."""
        points, attributes = upload(self.unit.device, *self._describe(instances))
        inputs = torch.cat([unit_square(points), attributes], -1)
        weights = () if self._weigh is None else (self._weigh(instances),)
        return 1 + self.network(inputs, *weights).unsqueeze(1)

    def in_units(self, costs: Tensor) -> Tensor:
        """Move the unit towards these costs, and express them in it."""
        mean = costs.mean()
        self.unit.copy_(torch.where(self.unit == 0, mean, self.unit.lerp(mean, 0.2)))
        return costs / self.unit.clamp_min(1e-12)


class ActorCritic(Algorithm):
    """Algorithm 2 of Bogyrbayeva et al. Several workers average their gradients."""

    name = "a2c"
    Settings = ActorCriticSettings
    averages = True

    def __init__(self, session: Session, settings: ActorCriticSettings) -> None:
        super().__init__(session, settings)
        team = session.team if self.averages else None
        self.critic = Critic(session.model, settings.critic).to(session.model.device)
        self.parts["critic"] = self.critic
        self._actor_descent = self.parts["descent"] = Descent(session.model, settings, team)
        self._critic_descent = self.parts["critic_descent"] = Descent(self.critic, settings, team)

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        if config.settings["critic"] == "weighted" and not isinstance(model, PointerModel):
            raise InputError("the weighted critic needs the model hm, am or nm")

    def step(self, progress: float, rng: np.random.Generator) -> float:
        session, model = self.session, self.session.model
        instances = session.generate(session.batch(self.settings.batch, NODES_PER_BATCH), rng)
        with mixed_precision(model.device):
            samples, estimates = model.sample(instances, 1), self.critic(instances)
        advantages = self.critic.in_units(samples.costs) - estimates
        self._actor_descent.step(policy_loss(samples, standardised(advantages.detach())), progress)
        self._critic_descent.step(advantages.square().mean(), progress)
        return samples.costs.mean().item()
