"""Turns the orders in which vehicles try their customers into mTSPTWR solutions and costs."""

from collections.abc import Sequence

import numpy as np

from tspdkit import engine
from tspdkit.errors import InputError
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.mtsptwr import TimeWindowInstance


class RejectionPass:
    """K attempts at each of B instances, in which a vehicle rejects whom it would reach too late.

    `customers` [B, K, N - 1] lists one vehicle's customers after another's, and `counts` [B, K, M]
    says how many each has. `costs` is [B, K], and `shares` [B, K, M] is each vehicle's part in it.
    """

    def __init__(
        self, instances: Sequence[TimeWindowInstance], customers: np.ndarray, counts: np.ndarray
    ) -> None:
        self._instances = instances
        self._customers = np.ascontiguousarray(customers, np.int64)
        self._counts = np.ascontiguousarray(counts, np.int64)
        self._check()
        payloads = [instance.payload() for instance in instances]
        outcome = engine.call("fleet_rejection_pass", payloads, self._customers, self._counts)
        self.costs, self.shares = outcome["costs"], outcome["shares"]
        self._served = outcome["served"]

    def solution(self, index: int, attempt: int) -> FleetSolution:
        """The routes and rejections of one attempt, with every vehicle of the instance listed."""
        counts = np.zeros(self._instances[index].vehicles, np.int64)
        counts[: self._counts.shape[2]] = self._counts[index, attempt]
        tried = np.split(self._customers[index, attempt], counts.cumsum()[:-1])
        served = np.split(self._served[index, attempt], counts.cumsum()[:-1])
        pairs = list(zip(tried, served, strict=True))
        return FleetSolution(
            tuple((0, *nodes[kept].tolist(), 0) for nodes, kept in pairs),
            tuple(tuple(nodes[~kept].tolist()) for nodes, kept in pairs),
        )

    def _check(self) -> None:
        count, attempts, customers = self._customers.shape
        if self._counts.shape[:2] != (count, attempts) or count != len(self._instances):
            raise InputError("the customers and the counts need a row for each attempt")
        for instance in self._instances:
            if instance.size != customers + 1 or instance.vehicles < self._counts.shape[2]:
                raise InputError(f"{instance.name}: the attempts do not fit its size or its fleet")
        each_once = (np.sort(self._customers) == np.arange(1, customers + 1)).all()
        if not each_once or (self._counts < 0).any() or (self._counts.sum(2) != customers).any():
            raise InputError("an attempt must give each customer to exactly one vehicle")
