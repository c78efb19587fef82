"""Self-critical sequence training (Rennie et al., 2017)."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import torch

from tspdkit.neural.algorithms import Algorithm, Session
from tspdkit.neural.algorithms.reinforce import NODES_PER_BATCH, policy_loss, standardised
from tspdkit.neural.descent import Descent, DescentSettings
from tspdkit.neural.devices import mixed_precision
from tspdkit.neural.settings import SHARE
from tspdkit.options import Bounds


@dataclass(frozen=True, kw_only=True)
class SelfCriticalSettings(DescentSettings):
    copies: Annotated[int, "Samples of each instance.", Bounds(1, 1024)] = 4
    entropy: Annotated[float, "The weight of the entropy bonus.", SHARE] = 0.01


class SelfCritical(Algorithm):
    """REINFORCE, with the policy's own greedy solution as the baseline."""

    name = "scst"
    Settings = SelfCriticalSettings

    def __init__(self, session: Session, settings: SelfCriticalSettings) -> None:
        super().__init__(session, settings)
        self._descent = self.parts["descent"] = Descent(session.model, settings, session.team)

    def step(self, progress: float, rng: np.random.Generator) -> float:
        session, copies = self.session, self.settings.copies
        count = session.batch(self.settings.batch, NODES_PER_BATCH // copies)
        instances = session.generate(count, rng)
        with mixed_precision(session.model.device):
            samples = session.model.sample(instances, copies)
        greedy = torch.as_tensor(session.greedy_costs(instances)).to(samples.costs)
        advantages = standardised(samples.costs - greedy.unsqueeze(1))
        self._descent.step(policy_loss(samples, advantages, self.settings.entropy), progress)
        return samples.costs.mean().item()
