"""The one loop that plays episodes, and its ways to choose: greedily, by chance or by beam."""

from collections.abc import Callable
from typing import Protocol, TypeVar

import torch
from torch import Tensor

from tspdkit.neural.layers.attention import EXCLUDED

Seen = TypeVar("Seen", covariant=True)
# From masked scores and the mask, both [B, K, ..., N], to a choice in each episode [B, K, ...].
Choice = Callable[[Tensor, Tensor], Tensor]


class Episodes(Protocol[Seen]):
    """A network in the middle of K episodes of each of B instances."""

    @property
    def done(self) -> bool:
        """Whether every episode has ended."""

    def look(self) -> tuple[Tensor, Tensor]:
        """The masked scores of the next choice, and the mask."""

    def seen(self) -> Seen:
        """What the last `look` went by, in memory that no step overwrites."""

    def step(self, actions: Tensor) -> None:
        """Make these choices."""


@torch.no_grad()
def roll_out(
    episodes: Episodes[Seen], choose: Choice, record: bool = False
) -> list[tuple[Seen, Tensor]]:
    """Finish the episodes. With `record`, return what was seen and chosen at each step.

    Training then scores all the recorded steps at once, which is much faster than
    backpropagating through each.
    """
    steps = []
    while not episodes.done:
        actions = choose(*episodes.look())
        if record:
            steps.append((episodes.seen(), actions))
        episodes.step(actions)
    return steps


def likeliest(scores: Tensor, mask: Tensor) -> Tensor:
    """The greedy choice."""
    return scores.argmax(-1)


def draw(scores: Tensor, mask: Tensor, temperature: float = 1.0) -> Tensor:
    """A sampled choice. Inverting the distribution takes only one random number per row."""
    cumulative = (scores / temperature).softmax(-1).cumsum(-1)
    threshold = torch.rand_like(cumulative[..., :1]) * (1 - 1e-5) * cumulative[..., -1:]
    return ((cumulative > threshold) & mask).max(-1).indices


class Beam:
    """The choice that keeps the K likeliest partial solutions of each instance.

    Before each step, it tells `branch` which of the B·K episodes each is to go on from.
    """

    def __init__(self, branch: Callable[[Tensor], None]) -> None:
        self._branch = branch
        self._totals: Tensor | None = None

    def __call__(self, scores: Tensor, mask: Tensor) -> Tensor:
        batch, width, nodes = *scores.shape[:2], scores.shape[-1]
        if self._totals is None:
            self._totals = scores.new_full((batch, width), EXCLUDED)
            self._totals[:, 0].zero_()  # the copies start alike, so only one counts
        extended = self._totals.unsqueeze(-1) + scores.flatten(2).log_softmax(-1)
        self._totals, picks = extended.flatten(1).topk(width)
        # Spare places repeat the best.
        picks = torch.where(self._totals > EXCLUDED / 2, picks, picks[:, :1])
        first_rows = torch.arange(batch, device=scores.device).unsqueeze(1) * width
        self._branch((first_rows + picks // nodes).flatten())
        return (picks % nodes).view(scores.shape[:-1])
