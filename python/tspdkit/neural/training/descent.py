"""Gradient descent for every algorithm: averaged over the workers, clipped and scheduled."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import torch
from torch import Tensor, nn

from tspdkit.errors import InputError
from tspdkit.neural.config import COUNT, SHARE, Settings
from tspdkit.neural.storage import Nested
from tspdkit.neural.training.muon import Muon
from tspdkit.neural.training.team import Team
from tspdkit.options import NOT_NEGATIVE

WARM_UP = 0.03
# Below this, a matrix embeds a few inputs or reads out a few outputs, which suits Adam better.
MUON_MIN_SIDE = 32


@dataclass(frozen=True, kw_only=True)
class DescentSettings(Settings):
    PAPER: ClassVar = {
        "batch": 128,
        "learning_rate": 1e-4,
        "optimiser": "adam",
        "schedule": "constant",
    }

    batch: Annotated[
        int | None, "Instances per step and worker. Default: by size and device.", COUNT
    ] = None
    learning_rate: Annotated[float, "The highest learning rate.", SHARE] = 1e-3
    weight_decay: Annotated[float, "Muon's weight decay.", SHARE] = 0.0
    optimiser: Annotated[
        Literal["muon", "adam", "rmsprop"], "Muon takes the large matrices, and Adam the rest."
    ] = "muon"
    schedule: Annotated[Literal["decay", "constant"], "Of the learning rate."] = "decay"
    clip: Annotated[float, "The largest norm of a gradient, or 0 for any.", NOT_NEGATIVE] = 2.0


class Descent:
    """Optimises the parameters of `module`, with gradients averaged over `team` if one is given."""

    def __init__(
        self, module: nn.Module, settings: DescentSettings, team: Team | None = None
    ) -> None:
        self._parameters = [each for each in module.parameters() if each.requires_grad]
        self._settings, self._team = settings, team or Team()
        matrices: list[Tensor] = []
        others: list[Tensor] = []
        for each in self._parameters:
            large = each.ndim == 2 and min(each.shape) >= MUON_MIN_SIDE
            (matrices if large and settings.optimiser == "muon" else others).append(each)
        self._optimisers: list[torch.optim.Optimizer] = []
        if matrices:
            self._optimisers.append(Muon(matrices, settings.weight_decay))
        if settings.optimiser == "rmsprop":
            self._optimisers.append(torch.optim.RMSprop(others))
        elif others:
            self._optimisers.append(torch.optim.Adam(others, fused=True))

    def step(self, loss: Tensor, progress: float, scale: float = 1.0) -> None:
        """Lower `loss`, at `scale` times the learning rate that is due at `progress`."""
        loss.backward()
        self._team.average([each.grad for each in self._parameters if each.grad is not None])
        norm = nn.utils.clip_grad_norm_(self._parameters, self._settings.clip or float("inf"))
        if not norm.isfinite():
            raise InputError("training diverged; start again with a lower setting of learning_rate")
        for optimiser in self._optimisers:
            for group in optimiser.param_groups:
                group["lr"] = scale * self._rate(progress)
            optimiser.step()
            optimiser.zero_grad()

    def _rate(self, progress: float) -> float:
        if self._settings.schedule == "constant":
            return self._settings.learning_rate
        rising, falling = 0.1 + progress / WARM_UP, max(1.4 * (1 - progress), 0.01)
        return self._settings.learning_rate * min(rising, 1.0, falling)

    def state_dict(self) -> Nested:
        """The optimisers' moments."""
        return {"optimisers": [optimiser.state_dict() for optimiser in self._optimisers]}

    def load_state_dict(self, state: Nested) -> None:
        """Take up what `state_dict` gave."""
        for optimiser, saved in zip(self._optimisers, state["optimisers"], strict=True):
            optimiser.load_state_dict(saved)
