"""Zhang et al.'s model: a manager assigns the customers, and a worker routes each vehicle."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np
import torch
from torch import Tensor

from tspdkit.envs.rejection_pass import RejectionPass
from tspdkit.errors import InputError, spell
from tspdkit.neural.config import Settings
from tspdkit.neural.devices import upload
from tspdkit.neural.layers.manager import Manager
from tspdkit.neural.layers.route_worker import RouteWorker
from tspdkit.neural.models.base import Model, Samples
from tspdkit.neural.models.dispatch import Dispatch
from tspdkit.neural.options import Decoding
from tspdkit.neural.rollout import draw, likeliest
from tspdkit.neural.tasks.mtsptwr import Scaled, TimeWindowTask
from tspdkit.options import Bounds
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.mtsptwr import TimeWindowInstance
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet.assignment import cluster, route_assigned

Instances = Sequence[TimeWindowInstance]

MAX_VEHICLES = 32
MANAGER_FEATURES = 4
SECTOR_SHARPNESS = 3.0
CHUNK_ENTRIES = 4_000_000  # attempts times the square of the size, in one round of decoding


@dataclass(frozen=True, kw_only=True)
class ManagerWorkerSettings(Settings):
    """`design=paper` hides the clock from the worker, as published."""

    PAPER: ClassVar = {"design": "paper", "width": 128, "layers": 3, "heads": 8}

    manager: Annotated[Literal["gin", "mlp", "kmeans"], "What assigns the customers."] = "gin"
    single_head: Annotated[bool, "Make the vehicles share one attention head."] = False
    worker: Annotated[Literal["attention", "search"], "What routes each vehicle."] = "attention"
    design: Annotated[Literal["fast", "paper"], "The worker's architecture."] = "fast"
    width: Annotated[int, "The size of the worker's embeddings.", Bounds(4, 1024)] = 64
    layers: Annotated[int, "The worker's attention layers.", Bounds(0, 24)] = 3
    heads: Annotated[int, "The worker's attention heads.", Bounds(1, 64)] = 4

    def __post_init__(self) -> None:
        if self.width % self.heads:
            raise InputError(f"the width, {self.width}, must be a multiple of {self.heads} heads")
        if (self.manager, self.worker) == ("kmeans", "search"):
            raise InputError("K-means with the search learns nothing; it is heuristic kmeans")


class Worker(Model[TimeWindowInstance, FleetSolution]):
    """The worker as a model of its own, which learns on the task's practice assignments.

    Its samples and greedy costs have a row for each vehicle of each instance.
    """

    task: TimeWindowTask

    def __init__(self, task: TimeWindowTask, settings: ManagerWorkerSettings) -> None:
        super().__init__(task, settings)
        timed = settings.design == "fast"
        self.network = RouteWorker(settings.width, settings.heads, settings.layers, timed)

    @torch.no_grad()
    def greedy_costs(self, instances: Instances) -> np.ndarray:
        orders = self._practice(instances).route(self.network, 1, likeliest)
        return RejectionPass(instances, orders.customers, orders.counts).shares.ravel()

    def sample(self, instances: Instances, copies: int) -> Samples:
        orders = self._practice(instances).route(self.network, copies, draw)
        shares = RejectionPass(instances, orders.customers, orders.counts).shares
        costs = upload(self.device, shares)[0].mT.flatten(0, 1)
        return Samples(costs, orders.log_probabilities, orders.entropies)

    def imitation_loss(
        self, instances: Instances, plans: Sequence[np.ndarray], mirrored: np.ndarray
    ) -> Tensor:
        vehicles, nodes = np.moveaxis(np.array(plans, np.int64), 2, 0)
        assignments = np.take_along_axis(vehicles, np.abs(nodes).argsort(), 1)
        scaled = self.task.scaled(instances)
        # A route's cost does not change when the plane is mirrored or turned.
        plane = scaled.points @ [1, 1j]
        plane = np.where(mirrored[:, None], plane.conj(), plane)
        plane *= np.exp(2j * np.pi * torch.rand(len(plane), 1).numpy())
        scaled = scaled._replace(points=np.stack([plane.real, plane.imag], -1))
        dispatch = Dispatch(scaled, assignments[:, None], instances[0].vehicles, self.device)
        likelihood = dispatch.log_likelihood(self.network, np.abs(nodes).ravel(), nodes.ravel() > 0)
        return -likelihood / nodes.size

    def _practice(self, instances: Instances) -> Dispatch:
        assignments = np.array([[self.task.practice(instance)] for instance in instances])
        return Dispatch(
            self.task.scaled(instances), assignments, instances[0].vehicles, self.device
        )


class ManagerWorkerModel(Model[TimeWindowInstance, FleetSolution]):
    """Policy gradient trains its manager, with the worker frozen. Imitation trains its worker."""

    name = "manager-worker"
    Settings = ManagerWorkerSettings
    learns = TimeWindowTask
    paper_algorithm = "two-stage"
    task: TimeWindowTask
    trained_vehicles: Tensor  # further vehicles have no head that has learnt, and stay idle

    def __init__(self, task: TimeWindowTask, settings: ManagerWorkerSettings) -> None:
        super().__init__(task, settings)
        heads = 1 if settings.single_head else MAX_VEHICLES
        self.manager = Manager(MANAGER_FEATURES, heads, messages=settings.manager == "gin")
        self.worker = Worker(task, settings)
        self.register_buffer("trained_vehicles", torch.tensor(MAX_VEHICLES))

    def solve(self, instances: Instances, decoding: Decoding) -> list[FleetSolution]:
        if decoding.beam:
            raise InputError(
                f"the manager decides in one shot, so there is no beam; use {spell('samples')}"
            )
        best: dict[int, tuple[float, FleetSolution]] = {}
        for start, outcome in self._decode(instances, decoding.samples):
            for index, costs in enumerate(outcome.costs):
                if start + index not in best or costs.min() < best[start + index][0]:
                    best[start + index] = costs.min(), outcome.solution(index, int(costs.argmin()))
        return [best[index][1] for index in range(len(instances))]

    def greedy_costs(self, instances: Instances) -> np.ndarray:
        return np.concatenate([outcome.costs[:, 0] for _, outcome in self._decode(instances, None)])

    def sample(self, instances: Instances, copies: int) -> Samples:
        if self.settings.manager == "kmeans":
            remedy = spell("algorithm", "two-stage")
            raise InputError(f"a K-means manager has nothing to learn; use {remedy}")
        scaled = self.task.scaled(instances)
        every = self._learning(instances, scaled).unsqueeze(1).expand(-1, copies, -1, -1)
        chosen = draw(every.detach(), torch.ones_like(every, dtype=torch.bool))
        outcome = self._route(instances, scaled, chosen.cpu().numpy(), sampling=False)
        (costs,) = upload(self.device, outcome.costs)
        picked = every.gather(-1, chosen.unsqueeze(-1))
        return Samples(costs, picked.sum((2, 3)), -(every.exp() * every).sum((2, 3)))

    def imitation_loss(
        self, instances: Instances, plans: Sequence[np.ndarray], mirrored: np.ndarray
    ) -> Tensor:
        return self.worker.imitation_loss(instances, plans, mirrored)

    def sector_loss(self, instances: Instances) -> Tensor:
        """The manager's cross-entropy against equal sectors, with edges left soft to explore."""
        scaled = self.task.scaled(instances)
        every = self._learning(instances, scaled)
        vehicles, (x, y) = every.shape[-1], np.moveaxis(scaled.points[:, 1:], 2, 0)
        place = np.arctan2(y, x)[..., None] * vehicles / math.tau - np.arange(vehicles)
        sectors_away = (place + vehicles / 2) % vehicles - vehicles / 2
        wanted = torch.tensor(-SECTOR_SHARPNESS * sectors_away**2).to(every).softmax(-1)
        return -(wanted * every).sum(-1).mean()

    def _learning(self, instances: Instances, scaled: Scaled) -> Tensor:
        """The manager's log-probabilities [B, N - 1, M], for a step that trains its M heads."""
        self.trained_vehicles.fill_(min(instances[0].vehicles, MAX_VEHICLES))
        return self.manager(self._features(scaled), self._fleet(instances))

    def _decode(
        self, instances: Instances, samples: int | None
    ) -> Iterator[tuple[int, RejectionPass]]:
        """Outcomes, a chunk at a time, each with the index of its first instance."""
        total, most = samples or 1, max(1, CHUNK_ENTRIES // instances[0].size ** 2)
        step = max(1, most // total)
        for start in range(0, len(instances), step):
            chunk = instances[start : start + step]
            scaled = self.task.scaled(chunk)
            for done in range(0, total, most):
                assignments = self._assign(chunk, scaled, min(most, total - done), bool(samples))
                yield start, self._route(chunk, scaled, assignments, bool(samples))

    @torch.no_grad()
    def _assign(
        self, instances: Instances, scaled: Scaled, copies: int, sampling: bool
    ) -> np.ndarray:
        """A vehicle for each customer [B, copies, N - 1]."""
        if self.settings.manager == "kmeans":
            return np.array([[cluster(instance, seed=0)] * copies for instance in instances])
        every = self.manager(self._features(scaled), self._fleet(instances))
        every = every.unsqueeze(1).expand(-1, copies, -1, -1)
        choose = draw if sampling else likeliest
        return choose(every, torch.ones_like(every, dtype=torch.bool)).cpu().numpy()

    @torch.no_grad()
    def _route(
        self, instances: Instances, scaled: Scaled, assignments: np.ndarray, sampling: bool
    ) -> RejectionPass:
        if self.settings.worker == "search":
            return RejectionPass(instances, *self._search(instances, assignments))
        dispatch = Dispatch(scaled, assignments, assignments.max(initial=0) + 1, self.device)
        orders = dispatch.route(self.worker.network, 1, draw if sampling else likeliest)
        return RejectionPass(instances, orders.customers, orders.counts)

    def _search(
        self, instances: Instances, assignments: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The search's orders, and how many customers each vehicle has."""
        count, copies, customers = assignments.shape
        repeated = [instance for instance in instances for _ in range(copies)]
        results = route_assigned(
            repeated,
            list(assignments.reshape(count * copies, customers)),
            Budget(iterations=self.task.search_iterations(customers + 1) // 4, progress=False),
            method="search",
        )
        pairs = zip(repeated, results, strict=True)
        plans = np.array([self.task.plan(each, its.solution, np.empty(0)) for each, its in pairs])
        counts = (assignments[..., None] == np.arange(instances[0].vehicles)).sum(2)
        return np.abs(plans[..., 1]).reshape(assignments.shape), counts

    def _fleet(self, instances: Instances) -> int:
        return min(instances[0].vehicles, int(self.trained_vehicles))

    def _features(self, scaled: Scaled) -> Tensor:
        # The depot's closing time is far off, and would swamp the graph's mean.
        closes = np.minimum(scaled.closes, 10)
        windows = np.stack([scaled.opens - 1.5, closes - 4.5], -1) / 3
        return upload(self.device, np.concatenate([3 * scaled.points, windows], -1))[0]
