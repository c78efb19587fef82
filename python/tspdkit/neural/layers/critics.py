"""Networks that estimate a value from the inputs of all the nodes."""

import torch
from torch import Tensor, nn

from tspdkit.neural.layers.encoders import feed_forward


class AttentionCritic(nn.Module):
    """Projections, three rounds of attention and a head (Bogyrbayeva et al., section 5.1)."""

    def __init__(self, inputs: int, width: int) -> None:
        super().__init__()
        self.embed = nn.Linear(inputs, width)
        self.keys = nn.ModuleList(nn.Linear(width, width) for _ in range(3))
        self.queries = nn.ModuleList(nn.Linear(width, width) for _ in range(3))
        self.scores = nn.ModuleList(nn.Linear(width, 1, bias=False) for _ in range(3))
        self.head = feed_forward(width, width, 1)

    def forward(self, inputs: Tensor) -> Tensor:
        """Values [B] from inputs [B, N, F]."""
        nodes = self.embed(inputs)
        summary = torch.zeros_like(nodes[:, :1])
        for key, query, score in zip(self.keys, self.queries, self.scores, strict=True):
            keys = key(nodes)
            summary = score((keys + query(summary)).tanh()).softmax(1).transpose(1, 2) @ keys
        return self.head(summary).flatten().float()


class WeightedCritic(nn.Module):
    """The embedded inputs, summed with the actor's probabilities (Nazari et al., appendix C.1)."""

    def __init__(self, embed: nn.Module, width: int) -> None:
        super().__init__()
        self.embed, self.head = embed, feed_forward(width, width, 1)

    def forward(self, inputs: Tensor, probabilities: Tensor) -> Tensor:
        """Values [...] from inputs [..., N, F] and probabilities [..., N]."""
        summary = probabilities.detach().unsqueeze(-2) @ self.embed(inputs)
        return self.head(summary.squeeze(-2)).squeeze(-1).float()
