"""Encoders: from points [B, N, 2] and node attributes [B, N, A] to embeddings [B, N, W]."""

import torch
from torch import Tensor, nn

from tspdkit.neural.layers.attention import attend, distance_bias, split_heads
from tspdkit.neural.layers.geometry import LANDMARKS, landmarks, unit_square, upright


def feed_forward(inputs: int, hidden: int, outputs: int) -> nn.Sequential:
    """Two linear maps with a ReLU between them."""
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(), nn.Linear(hidden, outputs))


class SelfAttention(nn.Module):
    """Messages between all the nodes of an instance."""

    def __init__(self, width: int, heads: int) -> None:
        super().__init__()
        self.heads = heads
        self.queries, self.keys, self.values, self.out = (
            nn.Linear(width, width, bias=False) for _ in range(4)
        )

    def forward(self, x: Tensor, bias: Tensor | None = None) -> Tensor:
        keys = split_heads(self.keys(x), self.heads)
        values = split_heads(self.values(x), self.heads)
        return self.out(attend(self.queries(x), keys, values, bias))


class BatchNormLayer(nn.Module):
    """Equations 9 to 11 of Bogyrbayeva et al."""

    def __init__(self, width: int, heads: int) -> None:
        super().__init__()
        self.attention, self.mix = SelfAttention(width, heads), feed_forward(width, 512, width)
        self.norms = nn.ModuleList(nn.BatchNorm1d(width) for _ in range(2))

    def forward(self, x: Tensor) -> Tensor:
        for sublayer, norm in zip((self.attention, self.mix), self.norms, strict=True):
            x = norm((x + sublayer(x)).flatten(0, 1)).view_as(x)
        return x


class PaperEncoder(nn.Module):
    """A linear embedding of the coordinates, then any attention layers, with batch norm."""

    def __init__(self, attributes: int, width: int, heads: int, layers: int) -> None:
        super().__init__()
        self.embed = nn.Linear(2 + attributes, width)
        self.layers = nn.Sequential(*(BatchNormLayer(width, heads) for _ in range(layers)))

    def forward(self, points: Tensor, attributes: Tensor, turn: Tensor) -> Tensor:
        return self.layers(self.embed(torch.cat([unit_square(points), attributes], -1)))


class PreNormLayer(nn.Module):
    """An attention layer that starts as the identity, which lets it take large learning rates."""

    def __init__(self, width: int, heads: int) -> None:
        super().__init__()
        self.attention = SelfAttention(width, heads)
        self.mix = feed_forward(width, 2 * width, width)
        self.before_attention, self.before_mix = nn.LayerNorm(width), nn.LayerNorm(width)
        nn.init.zeros_(self.attention.out.weight)
        nn.init.zeros_(self.mix.get_parameter("2.weight"))

    def forward(self, x: Tensor, bias: Tensor) -> Tensor:
        x = x + self.attention(self.before_attention(x), bias)
        return x + self.mix(self.before_mix(x))


class LocalEncoder(nn.Module):
    """Attention that favours near nodes, on features that carry over to other sizes."""

    def __init__(self, attributes: int, width: int, heads: int, layers: int) -> None:
        super().__init__()
        self.heads = heads
        self.embed = feed_forward(LANDMARKS + attributes, width, width)
        self.layers = nn.ModuleList(PreNormLayer(width, heads) for _ in range(layers))
        self.norm = nn.LayerNorm(width)

    def forward(self, points: Tensor, attributes: Tensor, turn: Tensor) -> Tensor:
        features, distances = landmarks(upright(points, turn))
        x = self.embed(torch.cat([features, attributes], -1))
        bias = distance_bias(distances.to(x.dtype), self.heads, steepest=2.0)
        for layer in self.layers:
            x = layer(x, bias)
        return self.norm(x)
