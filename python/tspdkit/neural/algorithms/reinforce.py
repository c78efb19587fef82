"""REINFORCE, against the mean of several samples of an instance or against a greedy rollout."""

import copy
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
import torch
from torch import Tensor

from tspdkit.neural.algorithms import Algorithm, Session
from tspdkit.neural.descent import Descent, DescentSettings
from tspdkit.neural.devices import mixed_precision
from tspdkit.neural.models import Samples
from tspdkit.neural.settings import COUNT, SHARE
from tspdkit.options import Bounds

NODES_PER_BATCH = 3200


@dataclass(frozen=True, kw_only=True)
class SamplingSettings(DescentSettings):
    copies: Annotated[
        int, "Samples of each instance, under the shared baseline.", Bounds(2, 1024)
    ] = 8
    entropy: Annotated[float, "The weight of the entropy bonus.", SHARE] = 0.0


@dataclass(frozen=True, kw_only=True)
class ReinforceSettings(SamplingSettings):
    PAPER: ClassVar = DescentSettings.PAPER | {"baseline": "rollout", "epoch": 2500}

    baseline: Annotated[Literal["shared", "rollout"], "What a sample is compared with."] = "shared"
    epoch: Annotated[int, "Steps between challenges to the rollout's policy.", COUNT] = 50


def policy_loss(samples: Samples, advantages: Tensor, entropy: float = 0.0) -> Tensor:
    """The loss whose gradient makes samples likelier the further below their baseline they cost."""
    loss = (advantages * samples.log_probabilities).mean()
    return loss - entropy * samples.entropies.mean() if entropy else loss


def shared_advantages(costs: Tensor) -> Tensor:
    """Each cost [B, K] against the mean of its instance's samples (Kwon et al., 2020)."""
    return standardised(costs - costs.mean(1, keepdim=True))


def standardised(advantages: Tensor) -> Tensor:
    """With a root mean square of 1, so that no setting depends on the units of cost."""
    return advantages / advantages.square().mean().sqrt().clamp_min(1e-12)


class RolloutBaseline:
    """Greedy costs under the best policy so far, chosen by paired t-tests (Kool et al.)."""

    TRIAL_INSTANCES = 512

    def __init__(self, session: Session, epoch: int) -> None:
        self._session, self._epoch, self._steps = session, epoch, 0
        self._champion = copy.deepcopy(session.model).requires_grad_(False)

    def costs(self, instances: list[Any]) -> Tensor:
        """The baseline [B, 1] for one step's instances."""
        self._steps += 1
        if self._steps % self._epoch == 0:
            self._challenge()
        costs = self._session.greedy_costs(instances, self._champion)
        return torch.tensor(costs, dtype=torch.float32, device=self._champion.device).unsqueeze(1)

    def _challenge(self) -> None:
        trial = self._session.held_out(self.TRIAL_INSTANCES, self._steps)
        gains = self._session.greedy_costs(trial, self._champion) - self._session.greedy_costs(
            trial
        )
        if gains.mean() > 1.648 * gains.std(ddof=1) / len(gains) ** 0.5:  # one-sided, at 5%
            self._champion.load_state_dict(self._session.model.state_dict())

    def state_dict(self) -> dict[str, Any]:
        """The champion's weights and the place in the epoch."""
        return {"steps": self._steps, "champion": self._champion.state_dict()}

    def load_state_dict(self, state: dict[str, Any]) -> None:
        """Take up what `state_dict` gave."""
        self._steps = state["steps"]
        self._champion.load_state_dict(state["champion"])


class Reinforce(Algorithm):
    """Policy gradient without a critic."""

    name = "reinforce"
    Settings = ReinforceSettings

    def __init__(self, session: Session, settings: ReinforceSettings) -> None:
        super().__init__(session, settings)
        self._descent = self.parts["descent"] = Descent(session.model, settings, session.team)
        self._rollout, self._copies = None, settings.copies
        if settings.baseline == "rollout":
            self._rollout = self.parts["baseline"] = RolloutBaseline(session, settings.epoch)
            self._copies = 1

    def step(self, progress: float, rng: np.random.Generator) -> float:
        model = self.session.model
        instances = self.session.generate(
            self.session.batch(self.settings.batch, NODES_PER_BATCH // self._copies), rng
        )
        with mixed_precision(model.device):
            samples = model.sample(instances, self._copies)
        if self._rollout is None:
            advantages = shared_advantages(samples.costs)
        else:
            advantages = standardised(samples.costs - self._rollout.costs(instances))
        self._descent.step(policy_loss(samples, advantages, self.settings.entropy), progress)
        return samples.costs.mean().item()
