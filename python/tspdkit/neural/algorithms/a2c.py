"""Advantage actor-critic, with a critic that estimates an instance's cost before the first move."""

from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from tspdkit.neural.algorithms import Algorithm, Session
from tspdkit.neural.algorithms.reinforce import NODES_PER_BATCH, policy_loss, standardised
from tspdkit.neural.descent import Descent, DescentSettings
from tspdkit.neural.devices import mixed_precision
from tspdkit.neural.layers.encoders import feed_forward
from tspdkit.neural.layers.geometry import unit_square
from tspdkit.neural.tasks import Task


class Critic(nn.Module):
    """Projections, three rounds of attention and a head (Bogyrbayeva et al., section 5.1)."""

    unit: Tensor

    def __init__(self, task: Task, width: int = 128) -> None:
        super().__init__()
        self._task = task
        self.embed = nn.Linear(2 + task.attributes, width)
        self.keys = nn.ModuleList(nn.Linear(width, width) for _ in range(3))
        self.queries = nn.ModuleList(nn.Linear(width, width) for _ in range(3))
        self.scores = nn.ModuleList(nn.Linear(width, 1, bias=False) for _ in range(3))
        self.head = feed_forward(width, width, 1)
        # A running mean of the costs. The network estimates the ratio to it, whatever the units.
        self.register_buffer("unit", torch.zeros(()))

    def forward(self, instances: list[Any]) -> Tensor:
        """The estimated costs [B, 1], in units."""
        points, attributes = (
            torch.as_tensor(array, dtype=torch.float32, device=self.unit.device)
            for array in self._task.describe(instances)
        )
        nodes = self.embed(torch.cat([unit_square(points), attributes], -1))
        summary = torch.zeros_like(nodes[:, :1])
        for key, query, score in zip(self.keys, self.queries, self.scores, strict=True):
            keys = key(nodes)
            summary = score((keys + query(summary)).tanh()).softmax(1).transpose(1, 2) @ keys
        return 1 + self.head(summary.squeeze(1)).float()

    def in_units(self, costs: Tensor) -> Tensor:
        """Move the unit towards these costs, and express them in it."""
        mean = costs.mean()
        self.unit.copy_(torch.where(self.unit == 0, mean, self.unit.lerp(mean, 0.2)))
        return costs / self.unit.clamp_min(1e-12)


class ActorCritic(Algorithm):
    """Algorithm 2 of Bogyrbayeva et al. Several workers average their gradients."""

    name = "a2c"
    averages = True

    def __init__(self, session: Session, settings: DescentSettings) -> None:
        super().__init__(session, settings)
        team = session.team if self.averages else None
        self.critic = Critic(session.model.task).to(session.model.device)
        self._actor_descent, self._critic_descent = (
            Descent(net, settings, team) for net in (session.model, self.critic)
        )
        self.parts = {
            "critic": self.critic,
            "descent": self._actor_descent,
            "critic_descent": self._critic_descent,
        }

    def step(self, progress: float, rng: np.random.Generator) -> float:
        model = self.session.model
        instances = self.session.generate(
            self.session.batch(self.settings.batch, NODES_PER_BATCH), rng
        )
        with mixed_precision(model.device):
            samples, estimates = model.sample(instances, 1), self.critic(instances)
        advantages = self.critic.in_units(samples.costs) - estimates
        self._actor_descent.step(policy_loss(samples, standardised(advantages.detach())), progress)
        self._critic_descent.step(advantages.square().mean(), progress)
        return samples.costs.mean().item()
