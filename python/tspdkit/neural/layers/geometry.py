"""Descriptions of a point set that depend on neither its position, its scale nor its size."""

import math

import torch
from torch import Tensor
from torch.nn.functional import pad

from tspdkit.neural.layers.attention import rows_at

NEIGHBOURS = 4
LANDMARKS = 7 + 3 * NEIGHBOURS
TINY = 1e-9


def unit_square(points: Tensor) -> Tensor:
    """Fit each set [B, N, 2] into the unit square, keeping its proportions."""
    shifted = points - points.amin(1, keepdim=True)
    return shifted / shifted.amax((1, 2), keepdim=True).clamp_min(TINY)


def upright(points: Tensor, turn: Tensor) -> Tensor:
    """Centre and scale each set, and rotate its depot to the left, then by `turn` [B] more."""
    centred = points - points.mean(1, keepdim=True)
    radius = centred.square().sum(-1).mean(1).sqrt().clamp_min(TINY)
    x, y = (centred / radius.view(-1, 1, 1)).unbind(-1)
    angle = (turn - torch.atan2(-y[:, 0], -x[:, 0])).unsqueeze(1)
    return torch.stack([x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos()], -1)


def polar(vectors: Tensor) -> Tensor:
    """Length and angle, the angle between -1 and 1."""
    x, y = vectors.unbind(-1)
    return torch.stack([torch.hypot(x, y), torch.atan2(y, x) / math.pi], -1)


def landmarks(points: Tensor) -> tuple[Tensor, Tensor]:
    """Features [B, N, LANDMARKS] of upright points, and their distances in typical spacings."""
    count = points.shape[1]
    local = points * math.sqrt(count) / 2
    distances = torch.cdist(local, local, compute_mode="donot_use_mm_for_euclid_dist")
    found = distances.topk(min(NEIGHBOURS + 1, count), largest=False)
    gaps, nearest = found.values[..., 1:], found.indices[..., 1:]
    offsets = rows_at(local, nearest) - local.unsqueeze(2)
    around = torch.cat([offsets, gaps.unsqueeze(-1) - 1], -1).div(2).tanh().flatten(2)
    is_depot = torch.zeros_like(points[..., :1])
    is_depot[:, 0] = 2
    around_centre = polar(points) * (1 - is_depot / 2)  # the depot's angle would jump by a turn
    features = [points, polar(points - points[:, :1]), around_centre, is_depot, around]
    joined = torch.cat(features, -1)
    return pad(joined, (0, LANDMARKS - joined.shape[-1])), distances
