"""The model of Nazari et al. for customers that come and go."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from tspdkit.envs.stochastic import StochasticSimulator
from tspdkit.errors import InputError
from tspdkit.neural.config import Settings
from tspdkit.neural.devices import upload
from tspdkit.neural.layers.attention import masked
from tspdkit.neural.layers.decoders import Hidden, Recurrence
from tspdkit.neural.layers.encoders import feed_forward
from tspdkit.neural.models.base import Model, Samples
from tspdkit.neural.options import Decoding
from tspdkit.neural.rollout import draw, likeliest, roll_out
from tspdkit.neural.tasks.base import Task
from tspdkit.neural.tasks.svrp import StochasticTask
from tspdkit.options import Bounds
from tspdkit.problems.svrp import Dispatch, StochasticInstance

DAYS_AT_ONCE = 256


@dataclass(frozen=True, kw_only=True)
class OnlineSettings(Settings):
    """`design=fast` sees every feature of the simulator, and needs no LSTM since they are all."""

    PAPER: ClassVar = {"design": "paper", "width": 128}

    design: Annotated[Literal["fast", "paper"], "The architecture."] = "fast"
    width: Annotated[int, "The size of an embedding.", Bounds(4, 1024)] = 48


class Experience(NamedTuple):
    """T steps of B days."""

    features: Tensor  # [B, T, choices, F]
    mask: Tensor  # [B, T, choices]
    actions: Tensor  # [B, T]
    durations: Tensor  # [B, T], in typical patiences
    rewards: Tensor  # [B, T], in full loads
    costs: Tensor  # [B]


class OnlineModel(Model[StochasticInstance, Dispatch]):
    """Embeds each choice by itself, takes a glimpse of them all, and points at one."""

    name = "nm-online"
    Settings = OnlineSettings
    learns = StochasticTask
    paper_algorithm = "a3c"

    def __init__(self, task: Task, settings: OnlineSettings) -> None:
        super().__init__(task, settings)
        width, fast = settings.width, settings.design == "fast"
        self.inputs = StochasticSimulator.FEATURES if fast else StochasticSimulator.PAPER_FEATURES
        self.embed = (
            feed_forward(self.inputs, width, width) if fast else nn.Linear(self.inputs, width)
        )
        self.recurrence = None if fast else Recurrence(width, dropout=0.1)
        self.glimpse, self.pointer = _Attention(width), _Attention(width)

    def forward(self, features: Tensor, mask: Tensor, hidden: Hidden = ()) -> tuple[Tensor, Hidden]:
        """Masked scores [B, T, choices]. Several steps are always whole days."""
        choices = self.embed(features[..., : self.inputs])
        query = choices[:, :, 0]  # staying, which is where the vehicle is
        if self.recurrence is not None:
            query, hidden = self.recurrence(query.unsqueeze(1), hidden)
            query = query.squeeze(1)
        weights = masked(self.glimpse(choices, query), mask).softmax(-1)
        context = (weights.unsqueeze(-2) @ choices).squeeze(-2)
        return masked(self.pointer(choices, context), mask), hidden

    def solve(self, instances: Sequence[StochasticInstance], decoding: Decoding) -> list[Dispatch]:
        if decoding.samples or decoding.beam:
            raise InputError(
                "svrp is decoded greedily: the best of several days would be hindsight"
            )
        days = self._greedy(instances)
        return [day.solution(index) for day in days for index in range(len(day.mask))]

    def greedy_costs(self, instances: Sequence[StochasticInstance]) -> np.ndarray:
        return np.concatenate([simulator.costs for simulator in self._greedy(instances)])

    def sample(self, instances: Sequence[StochasticInstance], copies: int) -> Samples:
        days = self.experience([instance for instance in instances for _ in range(copies)])
        every = self(days.features, days.mask)[0].log_softmax(-1)
        chosen = every.gather(-1, days.actions.unsqueeze(-1)).sum((1, 2))
        entropies = -(every.exp() * every).sum((1, 2))
        return Samples(*(part.view(-1, copies) for part in (days.costs, chosen, entropies)))

    def experience(self, instances: Sequence[StochasticInstance]) -> Experience:
        """Sample a day of each instance, without gradients."""
        simulator = StochasticSimulator(instances)
        seen, actions = zip(*roll_out(_Days(self, simulator), draw, record=True), strict=True)
        features, mask, clocks, served = (np.stack(part, 1) for part in zip(*seen, strict=True))
        durations = np.diff(clocks, append=simulator.clocks[:, None])
        rewards = np.diff(served, append=simulator.served[:, None])
        shown = upload(self.device, features, mask)
        outcomes = upload(self.device, durations, rewards, simulator.costs)
        return Experience(shown[0], shown[1], torch.cat(actions, 1), *outcomes)

    def _greedy(self, instances: Sequence[StochasticInstance]) -> list[StochasticSimulator]:
        starts = range(0, len(instances), DAYS_AT_ONCE)
        simulators = [StochasticSimulator(instances[at : at + DAYS_AT_ONCE]) for at in starts]
        for simulator in simulators:
            roll_out(_Days(self, simulator), likeliest)
        return simulators


class _Days:
    """The days of a simulator, as episodes that `model` plays."""

    def __init__(self, model: OnlineModel, simulator: StochasticSimulator) -> None:
        self._model, self._simulator = model, simulator
        self._hidden: Hidden = ()

    @property
    def done(self) -> bool:
        return self._simulator.done

    def look(self) -> tuple[Tensor, Tensor]:
        days = self._simulator
        features, mask = upload(self._model.device, days.features[:, None], days.mask[:, None])
        scores, self._hidden = self._model(features, mask, self._hidden)
        return scores, mask

    def seen(self) -> list[np.ndarray]:
        days = self._simulator
        return [part.copy() for part in (days.features, days.mask, days.clocks, days.served)]

    def step(self, actions: Tensor) -> None:
        self._simulator.step(actions.flatten().cpu().numpy())


class _Attention(nn.Module):
    """v · tanh(W [choice; query]), equations 4 and 6 of Nazari et al."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.choice, self.query = nn.Linear(width, width), nn.Linear(width, width, bias=False)
        self.score = nn.Linear(width, 1, bias=False)

    def forward(self, choices: Tensor, query: Tensor) -> Tensor:
        return self.score((self.choice(choices) + self.query(query).unsqueeze(-2)).tanh_())
