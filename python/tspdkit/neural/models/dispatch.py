"""Hands the customers of many vehicles to the worker, and gathers the orders that it returns."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from tspdkit.neural.devices import upload
from tspdkit.neural.layers.route_worker import Groups, RouteWorker
from tspdkit.neural.rollout import Choice
from tspdkit.neural.tasks.mtsptwr import Scaled

# Episodes times the square of their padded length. Smaller chunks waste less on padding.
CHUNK = 60_000


class Orders(NamedTuple):
    customers: np.ndarray  # [B, A·K, N - 1], one vehicle's after another's
    counts: np.ndarray  # [B, A·K, M]
    log_probabilities: Tensor  # [B·A·M, K]
    entropies: Tensor


class Dispatch:
    """The groups that A assignments [B, A, N - 1] of each instance give to M vehicles."""

    def __init__(
        self, scaled: Scaled, assignments: np.ndarray, vehicles: int, device: torch.device
    ) -> None:
        self._scaled = upload(device, *scaled)
        self._shape, self._device = assignments.shape, device
        self._counts = (assignments[..., None] == np.arange(vehicles)).sum(2)
        self._sizes = self._counts.ravel()
        self._starts = self._sizes.cumsum() - self._sizes
        self._customers = assignments.argsort(kind="stable").ravel() + 1

    def route(self, worker: RouteWorker, copies: int, choose: Choice) -> Orders:
        """Let the worker order each group `copies` times."""
        ordered = np.zeros((copies, len(self._customers)), np.int64)
        totals = torch.zeros(2, len(self._sizes), copies, device=self._device)
        for chunk, slots, members, groups in self._chunks(copies):
            stops, log_probabilities, entropies = worker.play(groups, copies, choose)
            nodes = np.take_along_axis(members[:, None], stops.cpu().numpy(), 2).swapaxes(0, 1)
            ordered[:, slots[slots >= 0]] = nodes[:, slots >= 0]
            if log_probabilities.numel():
                totals[:, chunk] = torch.stack([log_probabilities.sum(2), entropies.sum(2)])
        count, attempts, customers = self._shape
        by_attempt = np.moveaxis(ordered.reshape(copies, *self._shape), 0, 2)
        listed = by_attempt.reshape(count, attempts * copies, customers)
        return Orders(listed, self._counts.repeat(copies, 1), totals[0], totals[1])

    def log_likelihood(
        self, worker: RouteWorker, customers: np.ndarray, served: np.ndarray
    ) -> Tensor:
        """Of trying `customers` in that order, counting only those `served`. Both are flat."""
        total = torch.zeros((), device=self._device)
        for _, slots, members, groups in self._chunks(1):
            wanted = np.where(slots >= 0, customers[slots], 0)
            stops = (members[:, None] == wanted[..., None]).argmax(2)
            chosen, counted = upload(self._device, stops, (slots >= 0) & served[slots])
            total = total + worker.follow(groups, chosen)[counted].sum()
        return total

    def _chunks(self, copies: int) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray, Groups]]:
        """Groups of similar size: their numbers, places in the flat order, and nodes."""
        left = np.argsort(-self._sizes, kind="stable")[: np.count_nonzero(self._sizes)]
        while len(left):
            longest = self._sizes[left[0]]
            chunk, left = np.split(left, [max(1, CHUNK // (copies * (longest + 1) ** 2))])
            steps = np.arange(longest)
            slots = np.where(
                steps < self._sizes[chunk, None], self._starts[chunk, None] + steps, -1
            )
            members = np.pad(np.where(slots >= 0, self._customers[slots], 0), ((0, 0), (1, 0)))
            yield chunk, slots, members, self._groups(chunk // self._counts[0].size, members)

    def _groups(self, owners: np.ndarray, members: np.ndarray) -> Groups:
        points, times, opens, closes = self._scaled
        rows, nodes = upload(self._device, owners[:, None], members)
        among = times[rows.unsqueeze(2), nodes.unsqueeze(2), nodes.unsqueeze(1)]
        return Groups(
            points[rows, nodes], among, opens[rows, nodes], closes[rows, nodes], nodes > 0
        )
