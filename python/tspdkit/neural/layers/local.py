"""A transformer that reads one view afresh at every step, and scores every move in it."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from tspdkit.envs.views import FATES, NODE_FEATURES, PAIR_FEATURES, STATE_FEATURES, Views
from tspdkit.neural.layers.attention import EXCLUDED

KEY = 32  # the size of the vectors whose product scores a pair of entries
BIAS_GAIN = 4.0  # lets the few weights of the attention's bias keep up with the large matrices


def normalised(x: Tensor) -> Tensor:
    return functional.layer_norm(x, x.shape[-1:])


class Block(nn.Module):
    """Attention, biased by the features of each pair, and then a perceptron."""

    def __init__(self, width: int, heads: int, expansion: int) -> None:
        super().__init__()
        self.heads = heads
        self.project = nn.Linear(width, 3 * width, bias=False)
        self.merge = nn.Linear(width, width, bias=False)
        self.expand = nn.Linear(width, expansion * width)
        self.contract = nn.Linear(expansion * width, width, bias=False)
        nn.init.zeros_(self.merge.weight)
        nn.init.zeros_(self.contract.weight)

    def forward(self, x: Tensor, bias: Tensor) -> Tensor:
        parts = self.project(normalised(x)).unflatten(-1, (3, self.heads, -1))
        queries, keys, values = parts.permute(2, 0, 3, 1, 4).flatten(1, 2).unbind()
        scores = torch.baddbmm(bias, queries, keys.mT, alpha=keys.shape[-1] ** -0.5)
        read = scores.float().softmax(-1).to(values.dtype) @ values
        x = x + self.merge(read.unflatten(0, (-1, self.heads)).transpose(1, 2).flatten(2))
        return x + self.contract(self.expand(normalised(x)).relu())


class ViewNetwork(nn.Module):
    def __init__(self, width: int, layers: int, heads: int, expansion: int = 2) -> None:
        super().__init__()
        self.embed_nodes = nn.Linear(NODE_FEATURES, 2 * width, bias=False)
        self.embed_state = nn.Linear(STATE_FEATURES, 2 * width)
        self.embed = nn.Linear(2 * width, width, bias=False)
        self.biases = nn.Parameter(0.1 * torch.randn(layers, heads, PAIR_FEATURES))
        self.blocks = nn.ModuleList(Block(width, heads, expansion) for _ in range(layers))
        self.move_keys = nn.Linear(width, 2 * KEY)
        self.move_weights = nn.Linear(width, 2 * (PAIR_FEATURES + 1))
        self.successor_keys = nn.Linear(width, 2 * KEY)
        self.successor_weights = nn.Linear(width, PAIR_FEATURES)
        self.fates = nn.Linear(width, FATES)

    def forward(self, views: Views[Tensor]) -> Tensor:
        """An embedding [B, T, W] of each entry."""
        x = self.embed_nodes(views.nodes) + self.embed_state(views.state).unsqueeze(1)
        x = self.embed(x.relu())
        count, size = x.shape[:2]
        padding = _padding(views).to(x.dtype).expand(-1, size, -1).unsqueeze(1)
        pairs = torch.cat([views.pairs.to(x.dtype), padding], 1).flatten(2)
        biases = functional.pad(BIAS_GAIN * self.biases, (0, 1), value=1.0).to(x.dtype)
        for block, weights in zip(self.blocks, biases, strict=True):
            bias = torch.bmm(weights.expand(count, -1, -1), pairs)
            x = block(x, bias.view(-1, size, size))
        return normalised(x)

    def moves(self, views: Views[Tensor], x: Tensor) -> Tensor:
        """Masked scores [B, T, T] of each next stop with each customer for the drone."""
        stops, customers = self.move_keys(x).chunk(2, -1)
        by_stop, by_customer = self.move_weights(x).float().mT.chunk(2, 1)
        weights = by_stop.unsqueeze(3) + by_customer.unsqueeze(2)
        scores = (weights[:, 1:] * views.pairs).sum(1) + weights[:, 0]
        return torch.where(views.mask, scores + stops @ customers.mT * KEY**-0.5, EXCLUDED)

    def successors(self, views: Views[Tensor], x: Tensor) -> Tensor:
        """Scores [B, T, T] of the stop that will follow each entry. Only training asks."""
        earlier, later = self.successor_keys(x).chunk(2, -1)
        weights = self.successor_weights(x).float().mT.unsqueeze(3)
        return (weights * views.pairs).sum(1) + earlier @ later.mT * KEY**-0.5 + _padding(views)


def _padding(views: Views[Tensor]) -> Tensor:
    return (1 - views.nodes[:, None, :, 0]) * EXCLUDED
