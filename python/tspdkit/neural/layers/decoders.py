"""Decoders: from node embeddings and what the simulator shows to a score for each node.

A decoder takes any number of steps at once. Decoding gives it one; training gives it whole recorded
episodes, so that everything but the LSTM runs as a few large matrix products.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from tspdkit.envs.frames import NEARNESS, PENDING, Features
from tspdkit.neural.layers.attention import EXCLUDED, attend, distance_bias, rows_at, split_heads
from tspdkit.neural.layers.encoders import feed_forward

Memory = tuple[Tensor, ...]  # what is computed once per instance
Hidden = tuple[Tensor, ...]  # the recurrent state, each part [B·K, W]; empty at the start


class Sight(NamedTuple):
    """The simulator's observations as tensors."""

    positions: Tensor  # [B, K, T, vehicles], the deciding vehicle's node first
    nodes: Tensor  # [B, K, T, N, node features]
    state: Tensor  # [B, K, T, state features]
    mask: Tensor  # [B, K, T, N]


class Decoder(nn.Module):
    """`forward(memory, sight, hidden)` gives unmasked scores [B, K·T, N] and the next `hidden`."""

    def remember(self, embeddings: Tensor) -> Memory:
        """Project the embeddings [B, N, W] once for all the steps."""
        raise NotImplementedError


class Recurrence(nn.Module):
    """An LSTM over the steps of each episode."""

    def __init__(self, width: int, dropout: float = 0.0) -> None:
        super().__init__()
        self.lstm, self.dropout = nn.LSTM(width, width, batch_first=True), nn.Dropout(dropout)

    def forward(self, x: Tensor, hidden: Hidden) -> tuple[Tensor, Hidden]:
        """Run over x [B, K, T, W]; several steps are always whole episodes."""
        if x.shape[2] > 1:
            return self.dropout(self.lstm(x.flatten(0, 1))[0]).view_as(x), ()
        output, cell = self._step(x.flatten(0, 2), hidden)
        return self.dropout(output).view_as(x), (output, cell)

    def _step(self, x: Tensor, hidden: Hidden) -> tuple[Tensor, Tensor]:
        # nn.LSTM would repack its weights at every call, which costs more than a single step does.
        output, cell = hidden or (torch.zeros_like(x), torch.zeros_like(x))
        from_input, from_output, *biases = self.lstm.parameters()
        linear = nn.functional.linear
        gates = linear(x, from_input, biases[0]) + linear(output, from_output, biases[1])
        write, keep, _, show = gates.sigmoid().chunk(4, -1)
        cell = keep * cell + write * gates.chunk(4, -1)[2].tanh()
        return show * cell.tanh(), cell


class Columns(nn.Module):
    """Picks features. Indexing by a list would send that list to the device at every step."""

    indices: Tensor

    def __init__(self, indices: tuple[int, ...]) -> None:
        super().__init__()
        self.register_buffer("indices", torch.tensor(indices, dtype=torch.int64), persistent=False)

    def forward(self, features: Tensor) -> Tensor:
        return features[..., self.indices]


def whereabouts(embeddings: Tensor, positions: Tensor) -> tuple[Tensor, Tensor]:
    """The embedding of the deciding vehicle's node, and the mean of the other vehicles' nodes."""
    return rows_at(embeddings, positions[..., 0]), rows_at(embeddings, positions[..., 1:]).mean(-2)


class FastDecoder(Decoder):
    """A glimpse at the unserved nodes, then a pointer plus a small network on their features."""

    PAIR_WIDTH = 32

    def __init__(self, features: Features, width: int, heads: int, recurrent: bool) -> None:
        super().__init__()
        self.heads = heads
        self.project = nn.ModuleList(nn.Linear(width, width, bias=False) for _ in range(5))
        self.situation = nn.Linear(features.state, width)
        self.recurrence = Recurrence(width) if recurrent else None
        self.ask, self.answer = nn.Linear(width, width), nn.Linear(width, width)
        self.norm, self.mix = nn.LayerNorm(width), feed_forward(width, 2 * width, width)
        self.pair = nn.Linear(features.nodes, self.PAIR_WIDTH)
        self.weigh = nn.Linear(width, self.PAIR_WIDTH)

    def remember(self, embeddings: Tensor) -> Memory:
        own, other, keys, values, targets = (project(embeddings) for project in self.project)
        targets = targets.transpose(1, 2) * targets.shape[-1] ** -0.5
        return own, other, split_heads(keys, self.heads), split_heads(values, self.heads), targets

    def forward(self, memory: Memory, sight: Sight, hidden: Hidden) -> tuple[Tensor, Hidden]:
        own, other, keys, values, targets = memory
        others = rows_at(other, sight.positions[..., 1:])
        x = rows_at(own, sight.positions[..., 0]) + others.mean(-2) + self.situation(sight.state)
        if self.recurrence is not None:
            recalled, hidden = self.recurrence(x, hidden)
            x = x + recalled
        x = x.flatten(1, 2)  # [B, K·T, W]
        nodes = sight.nodes.flatten(1, 2).to(x.dtype)  # [B, K·T, N, F]
        bias = distance_bias(nodes[..., NEARNESS], self.heads, steepest=4.0)
        bias += ((1 - nodes[..., PENDING]) * EXCLUDED).unsqueeze(1)
        x = x + self.answer(attend(self.ask(x), keys, values, bias))
        x = x + self.mix(self.norm(x))
        pairs = self.pair(nodes.flatten(0, 2)).relu_().view(*nodes.shape[:3], -1)
        local = pairs @ self.weigh(x).unsqueeze(-1)
        return x @ targets + local.squeeze(-1), hidden


class AdditiveAttention(nn.Module):
    """v · tanh(W [node; query; embedded features]), equation 14 of Bogyrbayeva et al."""

    def __init__(self, features: int, width: int, hidden: int = 128) -> None:
        super().__init__()
        self.static, self.query = nn.Linear(width, hidden), nn.Linear(width, hidden, bias=False)
        self.dynamic = nn.Linear(features, hidden, bias=False)
        self.score = nn.Linear(hidden, 1, bias=False)

    def forward(self, static: Tensor, query: Tensor, dynamic: Tensor) -> Tensor:
        """Scores [B, L, N] from projected nodes, queries [B, L, W] and features [B, L, N, F]."""
        joined = self.dynamic(dynamic) + static.unsqueeze(1)
        joined += self.query(query).unsqueeze(2)
        return self.score(joined.tanh_()).squeeze(-1)


class LstmDecoder(Decoder):
    """The decoder of the hybrid model and, with a glimpse, that of Nazari et al."""

    def __init__(self, features: Features, width: int, glimpse: bool) -> None:
        super().__init__()
        self.seen, count = Columns(features.paper_nodes), len(features.paper_nodes)
        self.recurrence = Recurrence(width, dropout=0.1)
        self.glimpse = AdditiveAttention(count, width) if glimpse else None
        self.pointer = AdditiveAttention(count, width)

    def remember(self, embeddings: Tensor) -> Memory:
        attentions = (self.pointer,) if self.glimpse is None else (self.pointer, self.glimpse)
        return embeddings, *(attention.static(embeddings) for attention in attentions)

    def forward(self, memory: Memory, sight: Sight, hidden: Hidden) -> tuple[Tensor, Hidden]:
        embeddings, static = memory[:2]
        query, hidden = self.recurrence(rows_at(embeddings, sight.positions[..., 0]), hidden)
        query, dynamic = query.flatten(1, 2), self.seen(sight.nodes).flatten(1, 2)
        if self.glimpse is not None:
            query = self.glimpse(memory[2], query, dynamic).softmax(-1) @ embeddings
        return self.pointer(static, query, dynamic), hidden


class ContextDecoder(Decoder):
    """The memoryless decoder of Kool et al., with the other vehicles' nodes in its context."""

    CLIP = 10.0

    def __init__(self, features: Features, width: int, heads: int) -> None:
        super().__init__()
        self.heads, self.seen = heads, Columns(features.paper_state)
        self.project = nn.Linear(width, 3 * width, bias=False)
        self.graph = nn.Linear(width, width, bias=False)
        self.context = nn.Linear(2 * width + len(features.paper_state), width, bias=False)
        self.answer = nn.Linear(width, width, bias=False)

    def remember(self, embeddings: Tensor) -> Memory:
        keys, values, targets = self.project(embeddings).chunk(3, -1)
        graph = self.graph(embeddings.mean(1, keepdim=True))
        targets = targets.transpose(1, 2) * targets.shape[-1] ** -0.5
        keys, values = split_heads(keys, self.heads), split_heads(values, self.heads)
        return embeddings, graph, keys, values, targets

    def forward(self, memory: Memory, sight: Sight, hidden: Hidden) -> tuple[Tensor, Hidden]:
        embeddings, graph, keys, values, targets = memory
        context = torch.cat([*whereabouts(embeddings, sight.positions), self.seen(sight.state)], -1)
        bias = (~sight.mask.flatten(1, 2) * EXCLUDED).to(keys.dtype).unsqueeze(1)
        query = graph + self.context(context).flatten(1, 2)
        glimpse = self.answer(attend(query, keys, values, bias))
        return self.CLIP * (glimpse @ targets).float().tanh(), hidden
