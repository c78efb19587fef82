"""The stochastic VRP simulator."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tspdkit import engine
from tspdkit.envs.simulator import MAX_BATCH_NODES, stacked
from tspdkit.errors import InputError
from tspdkit.problems.svrp import Dispatch, StochasticInstance

DEMANDS_IN_VIEW = 4.5


class StochasticSimulator:
    """A day of each instance, in which an agent sees only the customers that are waiting.

    An action is the place of a choice in `features` [B, choices, FEATURES], among those that
    `mask` marks: staying, the depot, or a customer. Each step overwrites the arrays. A day that
    is over offers place 0, and ignores what it is given.
    """

    FEATURES = 16
    PAPER_FEATURES = 5  # the leading ones: x, y, demand, load afterwards and time in the system

    def __init__(self, instances: Sequence[StochasticInstance]) -> None:
        kinds = {(instance.problem, instance.size) for instance in instances}
        if len(kinds) != 1 or instances[0].problem != "svrp":
            raise InputError("this simulator needs one or more svrp instances of the same size")
        count, choices = len(instances), 2 + max(map(_most_waiting, instances))
        if count * choices > MAX_BATCH_NODES:
            raise InputError("this batch would take over 1 GB: simulate fewer days at a time")
        self.features = np.empty((count, choices, self.FEATURES), np.float32)
        self.mask = np.empty((count, choices), bool)
        progress = np.empty((count, 2))
        self.clocks, self.served = progress.T  # in typical patiences, and in full loads
        self._instances = list(instances)
        days = stacked([instance.payload() for instance in instances])
        units = np.array([_typical_patience(instance) for instance in instances])
        loads = np.array([_usable_load(instance) for instance in instances])
        arrays = self.features, self.mask, progress
        self._batch, self.done = engine.call("svrp_open", days, units, loads, *arrays)

    @property
    def costs(self) -> np.ndarray:
        """The demand not served so far."""
        totals, capacities = np.array([(i.demand.sum(), i.capacity) for i in self._instances]).T
        return totals - self.served * capacities

    def step(self, actions: ArrayLike) -> None:
        """Go on until each vehicle's next decision. If any action is masked, nothing changes."""
        places = np.asarray(actions)
        if places.shape != (len(self.mask),) or places.dtype.kind not in "iu":
            raise InputError(f"actions must be {len(self.mask)} whole numbers, one for each day")
        self.done = engine.call("svrp_step", self._batch, places.astype(np.int64, copy=False))

    def solution(self, episode: int) -> Dispatch:
        """What the vehicle did, once every day is over."""
        if not self.done or not 0 <= episode < len(self.mask):
            raise InputError(f"there is no finished episode {episode}")
        return Dispatch.from_log(*engine.call("svrp_episode_log", self._batch, episode))


def _most_waiting(instance: StochasticInstance) -> int:
    opens, closes = np.sort(instance.opens[1:]), np.sort(instance.closes[1:])
    return int((np.arange(1, instance.size) - np.searchsorted(closes, opens)).max())


def _usable_load(instance: StochasticInstance) -> float:
    """In shares of a huge capacity, every demand would look like nothing to a policy."""
    return min(instance.capacity, DEMANDS_IN_VIEW * float(instance.demand[1:].mean()))


def _typical_patience(instance: StochasticInstance) -> float:
    patience = np.minimum(instance.closes[1:] - instance.opens[1:], instance.horizon)
    return float(patience.mean()) or instance.horizon
