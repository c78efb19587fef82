"""Distribute-and-Follow Policy Gradient, algorithm 1 of Bogyrbayeva et al."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from tspdkit.neural.config import COUNT
from tspdkit.neural.training.algorithms.a2c import ActorCritic, ActorCriticSettings
from tspdkit.neural.training.algorithms.base import Session


@dataclass(frozen=True, kw_only=True)
class FollowSettings(ActorCriticSettings):
    trial: Annotated[int, "The shared instances on which the workers are compared.", COUNT] = 128


class DistributeAndFollow(ActorCritic):
    """Each worker takes its own actor-critic step, and all go on from the best one's weights."""

    name = "dfpg"
    Settings = FollowSettings
    default_workers = 2
    averages = False

    def __init__(self, session: Session, settings: FollowSettings) -> None:
        super().__init__(session, settings)
        self.trial = session.held_out(settings.trial, 0)

    def step(self, progress: float, rng: np.random.Generator) -> float:
        cost = super().step(progress, rng)
        if self.session.team.size > 1:
            self.follow_the_best()
        return cost

    def follow_the_best(self) -> None:
        """Give every worker the actor and critic with the lowest greedy cost on the trial."""
        costs = self.session.team.gather(float(self.session.greedy_costs(self.trial).mean()))
        self.session.team.follow(int(np.argmin(costs)), self.session.model, self.critic)
