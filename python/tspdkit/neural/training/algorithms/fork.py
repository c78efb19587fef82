"""Policy gradient for the local model, with each cost traced to a single move.

The policy solves an instance greedily. Wherever a sample would have moved otherwise, a fork makes
that move and goes on greedily, so the two final costs differ by what that move was worth. It is
the "vine" estimate of Schulman et al. (2015), for a greedy policy.
"""

from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple, cast

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from tspdkit.envs.views import PARK, Views, Walks
from tspdkit.neural.config import SHARE, Config
from tspdkit.neural.devices import mixed_precision, upload
from tspdkit.neural.models.base import Model
from tspdkit.neural.models.local import LocalModel, require_local
from tspdkit.neural.rollout import draw
from tspdkit.neural.training.algorithms.base import Algorithm, Session
from tspdkit.neural.training.algorithms.reinforce import standardised
from tspdkit.neural.training.descent import Descent, DescentSettings
from tspdkit.options import Bounds
from tspdkit.problems import Instance

NODES_PER_BATCH = 4800
UPDATES = 4  # among which a step's forks are shared
LARGEST_REGRET = 4.0  # in root mean squares


@dataclass(frozen=True, kw_only=True)
class ForkSettings(DescentSettings):
    PAPER: ClassVar = {}

    learning_rate: Annotated[float, "The highest learning rate.", SHARE] = 3e-4
    temperature: Annotated[float, "Of the samples that fork.", Bounds(0.1, 10)] = 1.0


class Forks(NamedTuple):
    """F moments at which a sample left a greedy solution."""

    views: Views[Tensor]
    moves: Tensor  # [F, 2]: the greedy one and the sample's
    regrets: NDArray[np.float64]  # what the sample's move cost, in the instance's cost per node


class Vine:
    """A greedy walk of each instance, its trunk, and the forks that grow from it.

    A walk that comes to a state in which another has been is parked, as it would end the same way.
    """

    def __init__(self, model: LocalModel, instances: list[Instance], temperature: float) -> None:
        self._model, self._temperature = model, temperature
        self._sizes = np.array([instance.size for instance in instances])
        copies = 2 + int(self._sizes.mean()) // 3
        self._walks = Walks(instances, copies, model.lens)
        self._trunks = np.arange(len(instances)) * copies
        self._owners = np.full(len(self._walks), -1)  # the instance of each walk, or -1 if spare
        self._owners[self._trunks] = np.arange(len(instances))
        self._visits: dict[tuple[int, bytes], tuple[int, float]] = {}
        self._joins: dict[int, tuple[int, float]] = {}  # whom a walk joined, and how much later
        self._forks: list[tuple[Views[Tensor], Tensor, NDArray[np.intp], NDArray[np.intp]]] = []

    @torch.no_grad()
    def grow(self) -> Forks | None:
        """Finish every walk. There are no forks if no sample differed."""
        while len(rows := self._unjoined()):
            self._step(rows)
        if not self._forks:
            return None
        views, moves, parents, children = zip(*self._forks, strict=True)
        greedy, forked = (self._costs(np.concatenate(rows)) for rows in (parents, children))
        per_node = greedy / self._sizes[self._owners[np.concatenate(parents)]]
        joined = Views(*map(torch.cat, zip(*views, strict=True)))
        return Forks(joined, torch.cat(moves), (forked - greedy) / np.maximum(per_node, 1e-300))

    def greedy_costs(self) -> NDArray[np.float64]:
        """Of each instance, once grown."""
        return self._costs(np.arange(len(self._sizes)) * self._walks.copies)

    def _unjoined(self) -> NDArray[np.intp]:
        """The walks that have to go on."""
        walks, rows = self._walks, []
        for row in np.flatnonzero(walks.live & (self._owners >= 0)).tolist():
            owner, cost = self._owners[row], walks.costs[row]
            # A view's state sums up all that is left, so it tells an instance's states apart.
            state = owner, walks.views.state[row].tobytes()
            first, earlier = self._visits.setdefault(state, (row, cost))
            if (leader := self._leader(first)[0]) == row:
                rows.append(row)
                continue
            self._joins[row] = first, cost - earlier
            if self._trunks[owner] == row:
                self._trunks[owner] = leader
        return np.array(rows, np.intp)

    def _step(self, rows: NDArray[np.intp]) -> None:
        walks = self._walks
        views = self._model.tensors(Views(*(part[rows] for part in walks.views)))
        scores = self._model.scores(views)
        sampled = draw(scores, views.mask.flatten(1), self._temperature)
        moves = torch.stack([scores.argmax(1), sampled], 1)
        greedy, other = moves.cpu().numpy().T
        spare = np.flatnonzero(self._owners < 0)
        forking = np.flatnonzero((greedy != other) & np.isin(rows, self._trunks))[: len(spare)]
        parents, children = rows[forking], spare[: len(forking)]
        actions, sources = np.full(len(walks), PARK), np.arange(len(walks))
        actions[rows], actions[children], sources[children] = greedy, other[forking], parents
        self._owners[children] = self._owners[parents]
        if len(forking):
            seen = Views(*(part[forking] for part in views))
            self._forks.append((seen, moves[forking], parents, children))
        walks.step(actions, sources=sources)

    def _leader(self, row: int) -> tuple[int, float]:
        """The walk that goes on for this one, and how far ahead of it that is."""
        lead = 0.0
        while row in self._joins:
            row, gap = self._joins[row]
            lead += gap
        return row, lead

    def _costs(self, rows: NDArray[np.intp]) -> NDArray[np.float64]:
        return np.array([self._walks.costs[row] + lead for row, lead in map(self._leader, rows)])


class Fork(Algorithm):
    """Fine-tunes a policy that has studied."""

    name = "fork"
    Settings = ForkSettings

    def __init__(self, session: Session, settings: ForkSettings) -> None:
        super().__init__(session, settings)
        self._model = cast(LocalModel, session.model)
        self._descent = self.parts["descent"] = Descent(session.model, settings, session.team)

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        require_local(cls.name, model)

    def step(self, progress: float, rng: np.random.Generator) -> float:
        model, settings = self._model, self.settings
        instances = self.session.generate(self.session.batch(settings.batch, NODES_PER_BATCH), rng)
        vine = Vine(model, instances, settings.temperature)
        with mixed_precision(model.device):
            forks = vine.grow()
        # The workers update together, so all must have something to learn from.
        if all(self.session.team.gather(forks is not None and len(forks.moves) >= UPDATES)):
            assert forks is not None
            self._learn(forks, progress, rng)
        return float(vine.greedy_costs().mean())

    def _learn(self, forks: Forks, progress: float, rng: np.random.Generator) -> None:
        model = self._model
        (regrets,) = upload(model.device, forks.regrets)
        regrets = standardised(regrets).clamp(-LARGEST_REGRET, LARGEST_REGRET)
        for share in np.array_split(rng.permutation(len(regrets)), UPDATES):
            with mixed_precision(model.device):
                scores = model.scores(Views(*(part[share] for part in forks.views)))
            greedy, other = scores.gather(1, forks.moves[share]).unbind(1)
            self._descent.step((regrets[share] * (other - greedy)).mean(), progress)
