"""Multi-head attention on keys that are projected once and reused."""

import torch
from torch import Tensor

# Finite, so that a row with nothing left to look at gives no NaN.
EXCLUDED = -1e9


def split_heads(x: Tensor, heads: int) -> Tensor:
    """[B, L, W] to [B, H, L, W/H]."""
    return x.unflatten(-1, (heads, -1)).transpose(1, 2).contiguous()


def attend(queries: Tensor, keys: Tensor, values: Tensor, bias: Tensor | None = None) -> Tensor:
    """What queries [B, L, W] read from keys and values [B, H, N, W/H]; `bias` is [B, H, L, N].

    Spelt out because the fused kernel's backward pass is seven times slower in bfloat16 on a CPU.
    """
    scores = split_heads(queries * keys.shape[-1] ** -0.5, keys.shape[1]) @ keys.transpose(-1, -2)
    if bias is not None:
        scores += bias
    weights = scores.float().softmax(-1)  # on short rows this is faster than in bfloat16
    return (weights.to(values.dtype) @ values).transpose(1, 2).flatten(2)


def distance_bias(distances: Tensor, heads: int, steepest: float) -> Tensor:
    """From distances [B, L, N], a bias that makes the first head local and the last global."""
    slopes = torch.linspace(1, 0, heads, device=distances.device) ** 2 * -steepest
    return distances.unsqueeze(1) * slopes.to(distances.dtype).view(-1, 1, 1)


def rows_at(embeddings: Tensor, indices: Tensor) -> Tensor:
    """The embeddings [B, N, W] of the nodes `indices` [B, ...], as [B, ..., W]."""
    batch, nodes, width = embeddings.shape
    offsets = torch.arange(batch, device=indices.device).unsqueeze(1) * nodes
    flat = (indices.flatten(1) + offsets).flatten()
    return embeddings.reshape(-1, width).index_select(0, flat).view(*indices.shape, width)


def masked(scores: Tensor, mask: Tensor) -> Tensor:
    """Scores in the shape of the mask, with no chance for what it excludes."""
    return torch.where(mask, scores.view(mask.shape).float(), EXCLUDED)
