"""HM, AM and NM: an encoder, and a decoder that points at one node per step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, ClassVar, Literal

import numpy as np
import torch
from torch import Tensor, nn

from tspdkit.envs.simulator import Simulator
from tspdkit.errors import InputError, spell
from tspdkit.neural.config import Settings
from tspdkit.neural.devices import host_memory, upload
from tspdkit.neural.layers.attention import masked
from tspdkit.neural.layers.decoders import (
    ContextDecoder,
    Decoder,
    FastDecoder,
    LstmDecoder,
    Memory,
    Sight,
)
from tspdkit.neural.layers.encoders import LocalEncoder, PaperEncoder
from tspdkit.neural.models.base import Model, Samples
from tspdkit.neural.models.simulated import Stepper, transfer
from tspdkit.neural.options import Decoding
from tspdkit.neural.rollout import Choice, draw, likeliest, roll_out
from tspdkit.neural.tasks.base import SimulatedTask, Task
from tspdkit.options import Bounds
from tspdkit.problems import Instance, Solution

# Episodes times nodes decoded at once: what stays in a CPU's cache, and what keeps an accelerator
# busy.
CPU_CHUNK, ACCELERATOR_CHUNK = 30_000, 1_000_000
MAX_BEAM_NODES = 1_000_000
MAX_VIEWS = 12
MAX_TURN = 0.35  # radians

Flags = bool | np.ndarray  # one for all the instances, or one for each


@dataclass(frozen=True, kw_only=True)
class PointerSettings(Settings):
    """`design=paper` is the published architecture; `fast` learns far more from the same time."""

    PAPER: ClassVar = {"design": "paper", "width": 128, "layers": 3, "heads": 8}

    design: Annotated[Literal["fast", "paper"], "The architecture."] = "fast"
    width: Annotated[int, "The size of an embedding.", Bounds(4, 1024)] = 96
    layers: Annotated[int, "The encoder's attention layers.", Bounds(0, 24)] = 4
    heads: Annotated[int, "The attention heads.", Bounds(1, 64)] = 3

    def __post_init__(self) -> None:
        if self.width % self.heads:
            raise InputError(
                f"the width, {self.width}, must be a multiple of the {self.heads} heads"
            )


class PointerModel(Model[Instance, Solution]):
    """A policy that drives the simulator of its task."""

    Settings: ClassVar[type[Settings]] = PointerSettings
    learns: ClassVar[type[Task]] = SimulatedTask
    attends: ClassVar[bool] = True  # whether the encoder passes messages between nodes
    recurrent: ClassVar[bool] = True
    task: SimulatedTask

    def __init__(self, task: SimulatedTask, settings: PointerSettings) -> None:
        super().__init__(task, settings)
        encoder = LocalEncoder if settings.design == "fast" else PaperEncoder
        layers = settings.layers if self.attends else 0
        self.encoder: nn.Module = encoder(task.attributes, settings.width, settings.heads, layers)
        self.decoder = (
            FastDecoder(task.simulator.features, settings.width, settings.heads, self.recurrent)
            if settings.design == "fast"
            else self.paper_decoder()
        )

    def paper_decoder(self) -> Decoder:
        """The decoder as published."""
        raise NotImplementedError

    def remember(
        self, instances: Sequence[Instance], mirrored: Flags = False, turned: Flags = False
    ) -> Memory:
        """Encode the instances, flipping those `mirrored` and rotating those `turned` a little."""
        points, attributes = self.task.describe(instances)
        points = points - points[:, :1]  # while still in double precision
        points /= np.maximum(np.abs(points).max((1, 2), keepdims=True), 1e-300)
        points[..., 1] *= np.where(mirrored, -1, 1).reshape(-1, 1)
        turn = (2 * torch.rand(len(points)) - 1) * MAX_TURN * torch.as_tensor(turned)
        inputs = upload(self.device, points, attributes, turn.numpy())
        return self.decoder.remember(self.encoder(*inputs))

    def solve(self, instances: Sequence[Instance], decoding: Decoding) -> list[Solution]:
        if (decoding.beam or 0) * instances[0].size > MAX_BEAM_NODES:
            raise InputError(
                f"the beam width times the number of nodes may be at most {MAX_BEAM_NODES:,}"
            )
        best: dict[int, tuple[float, Solution]] = {}
        for owners, simulator in self._decode(instances, decoding):
            for row, costs in enumerate(simulator.costs.reshape(len(owners), -1)):
                if (owner := owners[row]) not in best or costs.min() < best[owner][0]:
                    episode = row * len(costs) + int(costs.argmin())
                    best[owner] = costs.min(), simulator.solution(episode)
        return [best[index][1] for index in range(len(instances))]

    def greedy_costs(self, instances: Sequence[Instance]) -> np.ndarray:
        return np.concatenate(
            [simulator.costs for _, simulator in self._decode(instances, Decoding())]
        )

    def _decode(
        self, instances: Sequence[Instance], decoding: Decoding
    ) -> Iterator[tuple[np.ndarray, Simulator]]:
        """Finished simulators, a chunk at a time, each with the indices of its instances."""
        nodes = instances[0].size
        rows = max(1, (CPU_CHUNK if self.device.type == "cpu" else ACCELERATOR_CHUNK) // nodes)
        views = self._views(decoding.samples or 1)
        total, most = len(instances) * views, decoding.beam or rows
        attempts = (decoding.samples or decoding.beam or 1) // views
        for done in range(0, attempts, most):
            copies = min(most, attempts - done)
            # The encoder's attention takes as much memory as nodes / 16 episodes do.
            per_chunk = max(1, rows // max(copies, nodes // 16))
            for start in range(0, total, per_chunk):
                owners, view = np.divmod(np.arange(start, min(start + per_chunk, total)), views)
                chunk = [instances[owner] for owner in owners]
                yield owners, self._finish(chunk, view, copies, decoding)

    def _views(self, samples: int) -> int:
        """Sharing the samples among mirrored and turned views makes them more varied."""
        most = MAX_VIEWS if self.settings.design == "fast" else 1
        return max(views for views in range(1, most + 1) if samples % views == 0)

    @torch.no_grad()
    def _finish(
        self, instances: Sequence[Instance], view: np.ndarray, copies: int, decoding: Decoding
    ) -> Simulator:
        simulator = self.task.simulate(instances, copies, host_memory(self.device))
        memory = self.remember(instances, view % 2 == 1, view >= 2)
        stepper = Stepper(self.decoder, memory, simulator)
        if decoding.beam:
            stepper.search()
        else:
            stepper.play(self._choice(instances, decoding))
        return simulator

    def _choice(self, instances: Sequence[Instance], decoding: Decoding) -> Choice:
        if decoding.samples and self.settings.design == "fast":
            temperature = self.task.temperature(instances[0].size, decoding.samples)
            return partial(draw, temperature=temperature)
        return draw if decoding.samples else likeliest

    def sample(self, instances: Sequence[Instance], copies: int) -> Samples:
        memory = self.remember(instances, turned=True)
        simulator = self.task.simulate(instances, copies, host_memory(self.device))
        seen = roll_out(Stepper(self.decoder, memory, simulator), draw, record=True)
        (costs,) = upload(self.device, simulator.costs.reshape(-1, copies))
        if not seen:
            raise InputError(
                f"these instances leave no choice to learn from; use more {spell('nodes')}"
            )
        sights, actions = zip(*seen, strict=True)
        sight = Sight(*(torch.cat(parts, 2) for parts in zip(*sights, strict=True)))
        chosen, every = self._log_probabilities(memory, sight, torch.cat(actions, 2))
        return Samples(costs, chosen, -(every.softmax(-1) * every).sum((2, 3)))

    @torch.no_grad()
    def opening(self, instances: Sequence[Instance]) -> Tensor:
        """The probabilities [B, N] of the first choice."""
        simulator = self.task.simulate(instances, 1, host_memory(self.device))
        scores, _ = Stepper(self.decoder, self.remember(instances), simulator).look()
        return scores.softmax(-1).flatten(1)

    def imitation_loss(
        self, instances: Sequence[Instance], plans: Sequence[np.ndarray], mirrored: np.ndarray
    ) -> Tensor:
        frames, actions = self.task.simulate(instances, 1, host_memory(self.device)).record(plans)
        steps = actions.shape[1]
        seen = transfer(frames, self.device, len(instances), 1, -1)
        sight = Sight(*(part[:, :, :steps] for part in seen))
        memory = self.remember(instances, mirrored, turned=True)
        chosen, _ = self._log_probabilities(memory, sight, *upload(self.device, actions[:, None]))
        return -chosen.mean() / instances[0].size

    def _log_probabilities(
        self, memory: Memory, sight: Sight, actions: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Of each episode [B, K], and of every node at every step [B, K, T, N]."""
        every = masked(self.decoder(memory, sight, ())[0], sight.mask).log_softmax(-1)
        return every.gather(-1, actions.unsqueeze(-1)).sum((2, 3)), every


@dataclass(frozen=True, kw_only=True)
class HybridSettings(PointerSettings):
    """The paper's hybrid model is twice as wide as the other two."""

    PAPER: ClassVar = PointerSettings.PAPER | {"width": 256}


class HybridModel(PointerModel):
    """HM: an attention encoder and an LSTM decoder (Bogyrbayeva et al., 2023)."""

    name = "hm"
    Settings = HybridSettings
    paper_algorithm = "dfpg"

    def paper_decoder(self) -> Decoder:
        return LstmDecoder(self.task.simulator.features, self.settings.width, glimpse=False)


class AttentionModel(PointerModel):
    """AM: an attention encoder and a decoder without memory (Kool et al., 2019)."""

    name = "am"
    recurrent = False
    paper_algorithm = "reinforce"

    def paper_decoder(self) -> Decoder:
        return ContextDecoder(
            self.task.simulator.features, self.settings.width, self.settings.heads
        )


class NazariModel(PointerModel):
    """NM: each node embedded by itself, and an LSTM with a glimpse (Nazari et al., 2018)."""

    name = "nm"
    attends = False
    paper_algorithm = "a2c"

    def paper_decoder(self) -> Decoder:
        return LstmDecoder(self.task.simulator.features, self.settings.width, glimpse=True)
