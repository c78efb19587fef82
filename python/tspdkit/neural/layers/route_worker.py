"""Zhang et al.'s worker, which orders the customers of one vehicle."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import torch
from torch import Tensor, nn

from tspdkit.neural.layers.attention import EXCLUDED, distance_bias, masked, rows_at
from tspdkit.neural.layers.encoders import PreNormLayer, feed_forward
from tspdkit.neural.rollout import Choice, roll_out

NODE_FEATURES, STEP_FEATURES, STEP_WIDTH = 7, 5, 32
CLIP = 10.0
LATENESS = 1e-5  # forgiven, since the teacher works in double precision


class Groups(NamedTuple):
    """G vehicles' stops, padded to L. Stop 0 is the depot, and times are in `Scaled` units."""

    points: Tensor  # [G, L, 2], from the depot
    times: Tensor  # [G, L, L]
    opens: Tensor  # [G, L]
    closes: Tensor
    customers: Tensor  # [G, L]: true for a customer, false for the depot and for padding


class Trip(NamedTuple):
    """Where the vehicle stands in K episodes of each group."""

    first: Tensor  # [G, K]
    here: Tensor
    clock: Tensor
    waiting: Tensor  # [G, K, L]


class RouteWorker(nn.Module):
    """A self-attention encoder and a pointer, as in Algorithms 4 and 5.

    A `timed` worker also sees each step's driving, waiting and slack, and tries a customer whom
    it can no longer reach only when no other is left. The paper's sees neither.
    """

    def __init__(self, width: int, heads: int, layers: int, timed: bool) -> None:
        super().__init__()
        self.heads, self.timed = heads, timed
        self.embed = feed_forward(NODE_FEATURES, width, width)
        self.layers = nn.ModuleList(PreNormLayer(width, heads) for _ in range(layers))
        self.norm = nn.LayerNorm(width)
        self.query = feed_forward(2 * width + 3 if timed else 3 * width, width, width + STEP_WIDTH)
        self.key = nn.Linear(width, width + STEP_WIDTH, bias=False)
        self.embed_step = nn.Linear(STEP_FEATURES, STEP_WIDTH, bias=False)
        self.score_step = nn.Linear(STEP_WIDTH, 1, bias=False)

    def play(self, groups: Groups, copies: int, choose: Choice) -> tuple[Tensor, Tensor, Tensor]:
        """The stops chosen [G, K, L - 1], and the log-probability and entropy of each choice.

        After a group's last customer come zeros. Without gradients, the last two are empty.
        """
        nodes = self._encode(groups)
        keys = self.key(nodes)
        episodes = _Trips(groups, copies, partial(self._scores, groups, nodes, keys))
        trips, stops = zip(*roll_out(episodes, choose, record=True), strict=True)
        chosen = torch.stack(stops, 2)
        if not nodes.requires_grad:
            return chosen, torch.empty(0), torch.empty(0)
        return chosen, *self._likelihoods(groups, nodes, keys, trips, chosen)

    def follow(self, groups: Groups, stops: Tensor) -> Tensor:
        """The log-probability [G, L - 1] of each of the given `stops`."""
        trips = [_departure(groups, 1)]
        for stop in stops[:, :-1].unbind(1):
            trips.append(_after(groups, trips[-1], stop.unsqueeze(1)))
        nodes = self._encode(groups)
        return self._likelihoods(groups, nodes, self.key(nodes), trips, stops.unsqueeze(1))[0][:, 0]

    def _likelihoods(
        self, groups: Groups, nodes: Tensor, keys: Tensor, trips: Sequence[Trip], chosen: Tensor
    ) -> tuple[Tensor, Tensor]:
        steps = Trip(*(torch.stack(parts, 2).flatten(1, 2) for parts in zip(*trips, strict=True)))
        every = self._scores(groups, nodes, keys, steps)[0].log_softmax(-1).view(*chosen.shape, -1)
        return every.gather(-1, chosen.unsqueeze(-1)).squeeze(-1), -(every.exp() * every).sum(-1)

    def _encode(self, groups: Groups) -> Tensor:
        present = groups.customers.clone()
        present[:, 0] = True
        last_opening = (groups.opens * groups.customers).amax(1, keepdim=True)
        closes = groups.closes.clamp_max(10) * groups.customers
        columns = [groups.times[:, 0], groups.opens, closes - 3, last_opening - groups.opens]
        scalars = torch.stack([*columns, 2.0 * ~groups.customers], -1)
        x = self.embed(torch.cat([4 * groups.points, scalars], -1))
        bias = torch.where(present, 0.0, EXCLUDED)[:, None, None].to(x.dtype)
        if self.timed:
            bias = bias + distance_bias(groups.times.to(x.dtype), self.heads, steepest=12.0)
        for layer in self.layers:
            x = layer(x, bias)
        return self.norm(x)

    def _scores(
        self, groups: Groups, nodes: Tensor, keys: Tensor, trip: Trip
    ) -> tuple[Tensor, Tensor]:
        """Masked scores [G, K, L], and the mask."""
        width = nodes.shape[-1]
        query = self.query(self._context(groups, nodes, trip))
        scores = query[..., :width] @ keys[..., :width].mT * width**-0.5
        if not self.timed:
            mask = _or_depot(trip.waiting)
            return masked(CLIP * scores.tanh(), mask), mask
        features, in_time = _step_features(groups, trip)
        hidden = self.embed_step(features) + query[:, :, None, width:] + keys[:, None, :, width:]
        scores = scores + self.score_step(hidden.relu_()).squeeze(-1)
        reachable = trip.waiting & in_time
        mask = _or_depot(torch.where(reachable.any(-1, keepdim=True), reachable, trip.waiting))
        return masked(scores, mask), mask

    def _context(self, groups: Groups, nodes: Tensor, trip: Trip) -> Tensor:
        pooled = (
            trip.waiting if self.timed else groups.customers.unsqueeze(1).expand_as(trip.waiting)
        )
        count = pooled.sum(-1, keepdim=True).clamp_min(1)
        parts = [(pooled / count).to(nodes.dtype) @ nodes, rows_at(nodes, trip.here)]
        if not self.timed:
            return torch.cat([*parts, rows_at(nodes, trip.first)], -1)
        clock = trip.clock.unsqueeze(-1)
        last_opening = (groups.opens.unsqueeze(1) * trip.waiting).amax(-1, keepdim=True)
        return torch.cat([*parts, clock - 2, last_opening - clock, count.float().log() - 2], -1)


class _Trips:
    """K trips through each group, as episodes."""

    def __init__(
        self, groups: Groups, copies: int, score: Callable[[Trip], tuple[Tensor, Tensor]]
    ) -> None:
        self._groups, self._score = groups, score
        self._trip, self._left = _departure(groups, copies), groups.customers.shape[1] - 1

    @property
    def done(self) -> bool:
        return self._left == 0

    def look(self) -> tuple[Tensor, Tensor]:
        return self._score(self._trip)

    def seen(self) -> Trip:
        return self._trip

    def step(self, actions: Tensor) -> None:
        self._trip, self._left = _after(self._groups, self._trip, actions), self._left - 1


def _departure(groups: Groups, copies: int) -> Trip:
    waiting = groups.customers.unsqueeze(1).expand(-1, copies, -1)
    depot = torch.zeros(waiting.shape[:2], dtype=torch.int64, device=waiting.device)
    return Trip(depot, depot, depot.float(), waiting)


def _after(groups: Groups, trip: Trip, stop: Tensor) -> Trip:
    """The worker's own reckoning of its trip. The costs come from the rejection pass."""
    leg = trip.here * groups.times.shape[1] + stop
    arrival = trip.clock + groups.times.flatten(1).gather(1, leg)
    served = arrival <= groups.closes.gather(1, stop) + LATENESS
    return Trip(
        torch.where(trip.first == 0, stop, trip.first),
        torch.where(served, stop, trip.here),
        torch.where(served, arrival.maximum(groups.opens.gather(1, stop)), trip.clock),
        trip.waiting.scatter(2, stop.unsqueeze(-1), False),
    )


def _step_features(groups: Groups, trip: Trip) -> tuple[Tensor, Tensor]:
    """What going to each stop next means [G, K, L, STEP_FEATURES], and if it is in time."""
    drive = rows_at(groups.times, trip.here)
    arrival = trip.clock.unsqueeze(-1) + drive
    early, slack = groups.opens.unsqueeze(1) - arrival, groups.closes.unsqueeze(1) - arrival
    detour = drive - drive.masked_fill(~trip.waiting, 9.0).amin(-1, keepdim=True)
    columns = [
        4 * drive,
        (10 * detour).tanh(),
        3 * early.clamp(0, 1),
        early.clamp(-3, 3),
        slack.clamp(0, 3),
    ]
    return torch.stack(columns, -1), slack >= -LATENESS


def _or_depot(mask: Tensor) -> Tensor:
    """A finished episode can only choose stop 0."""
    return torch.cat([~mask.any(-1, keepdim=True), mask[..., 1:]], -1)
