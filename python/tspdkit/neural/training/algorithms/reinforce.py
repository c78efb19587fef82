"""REINFORCE, and its baselines: the mean of an instance's samples, or a greedy solution."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np
from torch import Tensor

from tspdkit.neural.config import COUNT, SHARE
from tspdkit.neural.devices import mixed_precision, upload
from tspdkit.neural.models.base import Model, Samples
from tspdkit.neural.storage import Nested
from tspdkit.neural.training.algorithms.base import Algorithm, Session
from tspdkit.neural.training.descent import Descent, DescentSettings
from tspdkit.options import Bounds
from tspdkit.problems import Instance

NODES_PER_BATCH = 3200

Baseline = Callable[[list[Instance]], np.ndarray]  # the cost that samples are compared with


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


@dataclass(frozen=True, kw_only=True)
class SelfCriticalSettings(SamplingSettings):
    copies: Annotated[int, "Samples of each instance.", Bounds(1, 1024)] = 4
    entropy: Annotated[float, "The weight of the entropy bonus.", SHARE] = 0.01


def policy_loss(samples: Samples, advantages: Tensor, entropy: float = 0.0) -> Tensor:
    """The loss whose gradient makes samples likelier the further below their baseline they cost."""
    loss = (advantages * samples.log_probabilities).mean()
    return loss - entropy * samples.entropies.mean() if entropy else loss


def standardised(advantages: Tensor) -> Tensor:
    """With a root mean square of 1, so that no setting depends on the units of cost."""
    return advantages / advantages.square().mean().sqrt().clamp_min(1e-12)


def shared_advantages(costs: Tensor) -> Tensor:
    """Each cost [B, K] against the mean of its instance's samples (Kwon et al., 2020)."""
    return standardised(costs - costs.mean(1, keepdim=True))


class RolloutBaseline:
    """Greedy costs under the best policy so far, chosen by paired t-tests (Kool et al.)."""

    TRIAL_INSTANCES = 512

    def __init__(self, session: Session, epoch: int) -> None:
        self._session, self._model = session, copy.deepcopy(session.model).requires_grad_(False)
        self._epoch, self._steps = epoch, 0

    def __call__(self, instances: list[Instance]) -> np.ndarray:
        self._steps += 1
        if self._steps % self._epoch == 0:
            self._challenge()
        return self._session.greedy_costs(instances, self._model)

    def _challenge(self) -> None:
        trial = self._session.held_out(self.TRIAL_INSTANCES, self._steps)
        challenger = self._session.greedy_costs(trial)
        gains = self._session.greedy_costs(trial, self._model) - challenger
        if gains.mean() > 1.648 * gains.std(ddof=1) / len(gains) ** 0.5:  # one-sided, at 5%
            self._model.load_state_dict(self._session.model.state_dict())

    def state_dict(self) -> Nested:
        """The champion's weights and the place in the epoch."""
        return {"steps": self._steps, "champion": self._model.state_dict()}

    def load_state_dict(self, state: Nested) -> None:
        """Take up what `state_dict` gave."""
        self._steps = state["steps"]
        self._model.load_state_dict(state["champion"])


def reinforce_loss(
    model: Model,
    instances: list[Instance],
    copies: int,
    entropy: float,
    baseline: Baseline | None = None,
) -> tuple[Tensor, float]:
    """The loss of `copies` samples of each instance, and their mean cost."""
    with mixed_precision(model.device):
        samples = model.sample(instances, copies)
    if baseline is None:
        advantages = shared_advantages(samples.costs)
    else:
        (greedy,) = upload(model.device, baseline(instances)[:, None])
        advantages = standardised(samples.costs - greedy)
    return policy_loss(samples, advantages, entropy), samples.costs.mean().item()


class Reinforce(Algorithm):
    """Policy gradient without a critic."""

    name = "reinforce"
    Settings: ClassVar[type[SamplingSettings]] = ReinforceSettings

    def __init__(self, session: Session, settings: SamplingSettings) -> None:
        super().__init__(session, settings)
        self._descent = self.parts["descent"] = Descent(session.model, settings, session.team)
        self._baseline: Baseline | None = None
        self._copies = settings.copies
        if isinstance(settings, ReinforceSettings) and settings.baseline == "rollout":
            self._baseline = self.parts["baseline"] = RolloutBaseline(session, settings.epoch)
            self._copies = 1

    def step(self, progress: float, rng: np.random.Generator) -> float:
        count = self.session.batch(self.settings.batch, NODES_PER_BATCH // self._copies)
        instances = self.session.generate(count, rng)
        loss, cost = reinforce_loss(
            self.session.model, instances, self._copies, self.settings.entropy, self._baseline
        )
        self._descent.step(loss, progress)
        return cost


class SelfCritical(Reinforce):
    """Self-critical sequence training (Rennie et al., 2017): against its own greedy solution."""

    name = "scst"
    Settings = SelfCriticalSettings

    def __init__(self, session: Session, settings: SelfCriticalSettings) -> None:
        super().__init__(session, settings)
        self._baseline = session.greedy_costs
