"""A decoder at the controls of a simulator."""

import torch
from torch import Tensor

from tspdkit.envs.frames import Frames
from tspdkit.envs.simulator import Simulator
from tspdkit.neural.layers.attention import masked
from tspdkit.neural.layers.decoders import Decoder, Hidden, Memory, Sight
from tspdkit.neural.rollout import Beam, Choice, roll_out

TORCH_TYPES = {"int64": torch.int64, "float32": torch.float32, "bool": torch.bool}


def transfer(frames: Frames, device: torch.device, *leading: int) -> Sight:
    """Observations [B, K, T, ...] on `device`, after one copy, or none on a CPU."""
    block = torch.from_numpy(frames.block).to(device, non_blocking=device.type == "cuda")
    parts = {
        name: block[span].view(TORCH_TYPES[kind]).view(*leading, size, *rest)
        for name, (span, kind, (size, *rest)) in frames.layout.items()
    }
    return Sight(**parts)


class Stepper:
    """The B·K episodes of a simulator, and a decoder whose memory holds their B instances."""

    def __init__(self, decoder: Decoder, memory: Memory, simulator: Simulator) -> None:
        self._decoder, self._memory, self._simulator = decoder, memory, simulator
        self._hidden: Hidden = ()
        self._sources: Tensor | None = None

    def play(self, choose: Choice, seen: list[tuple[Sight, Tensor]] | None = None) -> None:
        """Finish every episode, adding each step's observation and choice to `seen`."""
        steps = roll_out(self, choose, record=seen is not None)
        if seen is not None:
            seen += steps

    def search(self) -> None:
        """Finish the episodes as a beam of the K likeliest partial solutions of each instance."""
        roll_out(self, Beam(self.branch))

    @property
    def done(self) -> bool:
        return self._simulator.done

    def look(self) -> tuple[Tensor, Tensor]:
        """Both are [B, K, 1, N]."""
        batch, device = len(self._memory[0]), self._memory[0].device
        copies = len(self._simulator) // batch
        self._sight = sight = transfer(self._simulator.frames, device, batch, copies, 1)
        scores, self._hidden = self._decoder(self._memory, sight, self._hidden)
        return masked(scores, sight.mask), sight.mask

    def seen(self) -> Sight:
        positions, nodes, state, mask = self._sight
        nodes = nodes.to(self._memory[0].dtype, copy=True)
        return Sight(positions.clone(), nodes, state.clone(), mask.clone())

    def branch(self, sources: Tensor) -> None:
        """In the next step, each episode first becomes a copy of its source."""
        self._hidden, self._sources = tuple(part[sources] for part in self._hidden), sources

    def step(self, actions: Tensor) -> None:
        if self._sources is None:
            self._simulator.step(actions.flatten().cpu().numpy())
        else:
            chosen, sources = torch.stack([actions.flatten(), self._sources]).cpu().numpy()
            self._simulator.step(chosen, sources=sources)
