"""Stepping a simulator with a decoder: greedily, by sampling or by beam search."""

from collections.abc import Callable

import torch
from torch import Tensor

from tspdkit.envs.frames import Allocate, Frames
from tspdkit.envs.simulator import Simulator
from tspdkit.neural.layers.attention import EXCLUDED
from tspdkit.neural.layers.decoders import Decoder, Hidden, Memory, Sight

Choice = Callable[
    [Tensor, Tensor], Tensor
]  # from masked scores and the mask [..., N] to nodes [...]
TORCH_TYPES = {"int64": torch.int64, "float32": torch.float32, "bool": torch.bool}


def host_memory(device: torch.device) -> Allocate:
    """An allocator of bytes for simulators, pinned if that speeds the way to `device`."""
    return lambda size: torch.empty(
        size, dtype=torch.uint8, pin_memory=device.type == "cuda"
    ).numpy()


def transfer(frames: Frames, device: torch.device, *leading: int) -> Sight:
    """Observations [B, K, T, ...] on `device`, after one copy, or none on a CPU."""
    block = torch.from_numpy(frames.block).to(device, non_blocking=device.type == "cuda")
    parts = {
        name: block[span].view(TORCH_TYPES[kind]).view(*leading, size, *rest)
        for name, (span, kind, (size, *rest)) in frames.layout.items()
    }
    return Sight(**parts)


def masked(scores: Tensor, mask: Tensor) -> Tensor:
    """A decoder's scores in the shape of the mask, with no chance for what it excludes."""
    return torch.where(mask, scores.view(mask.shape).float(), EXCLUDED)


def likeliest(scores: Tensor, mask: Tensor) -> Tensor:
    """The greedy choice."""
    return scores.argmax(-1)


def draw(scores: Tensor, mask: Tensor, temperature: float = 1.0) -> Tensor:
    """A sampled choice. Inverting the distribution takes only one random number per row."""
    cumulative = (scores / temperature).softmax(-1).cumsum(-1)
    threshold = torch.rand_like(cumulative[..., :1]) * (1 - 1e-5) * cumulative[..., -1:]
    return ((cumulative > threshold) & mask).max(-1).indices


class Stepper:
    """Plays the B·K episodes of a simulator with a decoder whose memory holds their B instances."""

    def __init__(self, decoder: Decoder, memory: Memory, simulator: Simulator) -> None:
        self._decoder, self._memory, self._simulator = decoder, memory, simulator
        self._device, self._batch = memory[0].device, len(memory[0])
        self._hidden: Hidden = ()
        self._outbox = torch.empty(
            (2, len(simulator)), dtype=torch.int64, pin_memory=self._device.type == "cuda"
        )

    def play(self, choose: Choice, seen: list[tuple[Sight, Tensor]] | None = None) -> None:
        """Finish every episode, adding each step's observation and choice to `seen`."""
        while not self._simulator.done:
            sight, scores = self._look()
            actions = choose(scores, sight.mask)
            if seen is not None:
                # The simulator is about to overwrite what a CPU tensor only points at.
                nodes = sight.nodes.to(self._memory[0].dtype, copy=True)
                seen.append(
                    (
                        Sight(
                            sight.positions.clone(), nodes, sight.state.clone(), sight.mask.clone()
                        ),
                        actions,
                    )
                )
            self._simulator.step(self._outbox[0].copy_(actions.flatten()).numpy())

    def search(self) -> None:
        """Finish the episodes as a beam of the K likeliest partial solutions of each instance."""
        width = len(self._simulator) // self._batch
        totals = torch.full((self._batch, width), EXCLUDED, device=self._device)
        totals[:, 0] = 0  # the copies start alike, so only one counts
        first_rows = torch.arange(self._batch, device=self._device).unsqueeze(1) * width
        while not self._simulator.done:
            scores = self._look()[1].squeeze(2)
            totals, picks = (totals.unsqueeze(-1) + scores.log_softmax(-1)).flatten(1).topk(width)
            picks = torch.where(
                totals > EXCLUDED / 2, picks, picks[:, :1]
            )  # spare places repeat the best
            sources, actions = (
                (first_rows + picks // scores.shape[-1]).flatten(),
                (picks % scores.shape[-1]).flatten(),
            )
            self._hidden = tuple(part[sources] for part in self._hidden)
            sent = self._outbox.copy_(torch.stack([actions, sources])).numpy()
            self._simulator.step(sent[0], sources=sent[1])

    def _look(self) -> tuple[Sight, Tensor]:
        sight = transfer(
            self._simulator.frames,
            self._device,
            self._batch,
            len(self._simulator) // self._batch,
            1,
        )
        scores, self._hidden = self._decoder(self._memory, sight, self._hidden)
        return sight, masked(scores, sight.mask)
