"""One policy for every size: at each step, it looks afresh at a view of what is left."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

import numpy as np
import torch
from torch import Tensor

from tspdkit.envs.views import Lens, Views, Walks
from tspdkit.errors import InputError, spell
from tspdkit.neural.config import Settings
from tspdkit.neural.devices import upload
from tspdkit.neural.layers.attention import EXCLUDED
from tspdkit.neural.layers.local import ViewNetwork
from tspdkit.neural.models.base import Model, Samples
from tspdkit.neural.options import Decoding
from tspdkit.neural.rollout import Beam, Choice, draw, likeliest, roll_out
from tspdkit.neural.tasks.base import Task
from tspdkit.neural.tasks.local import LOCAL_TASKS
from tspdkit.options import Bounds

CPU_WALKS, ACCELERATOR_WALKS = 128, 4096  # that step together
MAX_BEAM = 10_000


@dataclass(frozen=True, kw_only=True)
class LocalSettings(Settings):
    width: Annotated[int, "The size of an embedding.", Bounds(8, 1024)] = 64
    layers: Annotated[int, "Layers of attention.", Bounds(1, 32)] = 4
    heads: Annotated[int, "Heads of attention.", Bounds(1, 32)] = 4
    near: Annotated[int, "The nearest unserved customers in a view.", Bounds(2, 100)] = 12
    far: Annotated[int, "The customers in a view who stand for the rest.", Bounds(0, 100)] = 6
    mixed: Annotated[bool, "Train on every layout and rule, and every size up to --nodes."] = False

    def __post_init__(self) -> None:
        if self.width % self.heads:
            raise InputError("the setting width must be a multiple of heads")


class LocalModel(Model):
    """After BQ-NCO (Drakulic et al., 2023), with a view whose size is fixed."""

    name = "local"
    Settings = LocalSettings
    own_algorithm = "study"

    def __init__(self, task: Task, settings: LocalSettings) -> None:
        super().__init__(LOCAL_TASKS[task.name](task.settings), settings)
        self.lens = Lens(settings.near, settings.far)
        self.network = ViewNetwork(settings.width, settings.layers, settings.heads)

    @classmethod
    def fits(cls, task: type[Task]) -> bool:
        return task.name in LOCAL_TASKS

    def tensors(self, views: Views[Any]) -> Views[Tensor]:
        """Copies on the model's device."""
        return Views(*upload(self.device, *views))

    def scores(self, views: Views[Tensor]) -> Tensor:
        """The masked scores [B, T·T] of the moves."""
        return self.network.moves(views, self.network(views)).flatten(1)

    def solve(self, instances: Sequence[Any], decoding: Decoding) -> list[Any]:
        if (decoding.beam or 0) > MAX_BEAM:
            raise InputError(f"this policy's beam may be at most {MAX_BEAM:,} wide")
        best: dict[int, tuple[float, Any]] = {}
        for start, walks in self._decode(instances, decoding):
            for index, costs in enumerate(walks.costs.reshape(-1, walks.copies)):
                if start + index not in best or costs.min() < best[start + index][0]:
                    episode = index * walks.copies + int(costs.argmin())
                    best[start + index] = costs.min(), walks.solution(episode)
        return [best[index][1] for index in range(len(instances))]

    def greedy_costs(self, instances: Sequence[Any]) -> np.ndarray:
        return np.concatenate([walks.costs for _, walks in self._decode(instances, Decoding())])

    def _decode(self, instances: Sequence[Any], decoding: Decoding) -> Iterator[tuple[int, Walks]]:
        """Finished walks, a chunk at a time, each with the index of its first instance."""
        rows = CPU_WALKS if self.device.type == "cpu" else ACCELERATOR_WALKS
        samples = decoding.samples or 0
        portions = [min(rows, samples - taken) for taken in range(0, samples, rows)]
        for copies in portions or [decoding.beam or 1]:
            count = max(1, rows // copies)
            for start in range(0, len(instances), count):
                chunk = instances[start : start + count]
                episodes = WalkingEpisodes(self, Walks(chunk, copies, self.lens))
                roll_out(episodes, _choice(episodes, decoding, max(each.size for each in chunk)))
                yield start, episodes.walks

    def sample(self, instances: Sequence[Any], copies: int) -> Samples:
        walks = Walks(instances, copies, self.lens)
        steps = roll_out(WalkingEpisodes(self, walks), draw, record=True)
        if not steps:
            raise InputError("these instances leave no choice to learn from; use more --nodes")
        views = Views(*map(torch.cat, zip(*(views for (_, views), _ in steps), strict=True)))
        rows = torch.cat([live for (live, _), _ in steps])
        actions = torch.cat([chosen.flatten()[live] for (live, _), chosen in steps])
        every = self.scores(views).log_softmax(-1)
        terms = every.gather(1, actions.unsqueeze(1)).squeeze(1), -(every.exp() * every).sum(1)
        totals = (every.new_zeros(len(walks)).index_add(0, rows, term) for term in terms)
        (costs,) = upload(self.device, walks.costs.reshape(-1, copies))
        return Samples(costs, *(total.view(-1, copies) for total in totals))


def require_local(algorithm: str, model: Model) -> None:
    """Refuse any other model."""
    if not isinstance(model, LocalModel):
        raise InputError(f"{algorithm} trains only {spell('model', 'local')}")


class WalkingEpisodes:
    """A model at the controls of some walks. It spends nothing on those that have finished."""

    def __init__(self, model: LocalModel, walks: Walks) -> None:
        self._model, self.walks = model, walks
        self._sources: Tensor | None = None

    @property
    def done(self) -> bool:
        return self.walks.done

    def look(self) -> tuple[Tensor, Tensor]:
        """Both are [B, K, 1, T·T]."""
        model, walks = self._model, self.walks
        live = np.flatnonzero(walks.live)
        masks, parts = (
            walks.views.mask.reshape(len(walks), -1),
            (part[live] for part in walks.views),
        )
        rows, mask, *views = upload(model.device, live, masks, *parts)
        self._seen = rows, Views(*views)
        scores = torch.where(mask, 0.0, EXCLUDED)
        scores[rows] = model.scores(self._seen[1])
        shape = -1, walks.copies, 1, mask.shape[1]
        return scores.view(shape), mask.view(shape)

    def seen(self) -> tuple[Tensor, Views[Tensor]]:
        """The unfinished walks, and their views."""
        return self._seen

    def branch(self, sources: Tensor) -> None:
        """In the next step, each walk first becomes a copy of its source."""
        self._sources = sources

    def step(self, actions: Tensor) -> None:
        if self._sources is None:
            self.walks.step(actions.flatten().cpu().numpy())
        else:
            moves, sources = torch.stack([actions.flatten(), self._sources]).cpu().numpy()
            self.walks.step(moves, sources=sources)


def _choice(episodes: WalkingEpisodes, decoding: Decoding, size: int) -> Choice:
    if decoding.beam:
        return Beam(episodes.branch)
    if not decoding.samples:
        return likeliest
    # The mistakes of a long route add up, so its samples must keep nearer to the greedy choice.
    return partial(draw, temperature=min(2.5 * (np.log1p(decoding.samples) / size) ** 0.5, 1.5))
