"""What all simulators share."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any, ClassVar, Generic, Literal, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import TypeVar

from tspdkit import engine
from tspdkit.envs.frames import Allocate, Features, Frames, plain_memory
from tspdkit.errors import InputError
from tspdkit.problems import Instance, Payload, Solution

Order = Literal["sequential", "events"]
Plan = NDArray[np.integer]  # rows of a vehicle and the node it chooses, forced moves included
# A subclass names its instances and solutions. Code for all problems leaves both open.
Inst = TypeVar("Inst", bound=Instance, default=Any)
Sol = TypeVar("Sol", bound=Solution, default=Any)

MAX_NODES = 1500
MAX_BATCH_NODES = 20_000_000


class Simulator(ABC, Generic[Inst, Sol]):
    """`copies` episodes of each instance in turn, which Julia steps together.

    `frames` and `costs` share Julia's memory, so each step overwrites them. Moves that leave no
    choice are made without asking. A finished episode offers node 0 and ignores what it is given.
    With `order="events"` the vehicle that arrives first decides next, as in Bogyrbayeva et al.
    """

    problem: ClassVar[str]
    maker: ClassVar[str]  # the entry of `TSPDSim.CAPI` that makes an instance's first episode
    features: ClassVar[Features]

    def __init__(
        self,
        instances: Sequence[Inst],
        copies: int = 1,
        *,
        order: Order = "sequential",
        allocate: Allocate = plain_memory,
    ) -> None:
        self._check(instances, copies, order)
        self._instances, self._copies, self._allocate = list(instances), copies, allocate
        self.frames = self._frames(len(self))
        self.costs = np.zeros(len(self))  # so far, in the instances' own units
        payloads = stacked([self.payload(instance) for instance in instances])
        arguments = payloads, copies, order == "events", self.frames.payload(), self.costs
        self._batch, self.done = engine.call("open_simulator", self.maker, *arguments)

    def __len__(self) -> int:
        return len(self._instances) * self._copies

    def step(self, actions: ArrayLike, *, sources: ArrayLike | None = None) -> None:
        """Choose a node in each episode. If any is masked, nothing changes.

        For a beam search, each episode first becomes a copy of the one that `sources` names.
        """
        if sources is not None:
            sources = self._per_episode(sources, "sources")
            if (sources // self._copies != np.arange(len(self)) // self._copies).any():
                raise InputError("an episode's source must be an episode of the same instance")
        self.done = engine.call(
            "step_simulator", self._batch, self._per_episode(actions, "actions"), sources
        )

    def solution(self, episode: int) -> Sol:
        """The solution that a finished episode has built."""
        if not 0 <= episode < len(self):
            raise InputError(f"there is no episode {episode} among {len(self)}")
        moves = engine.call("simulator_moves", self._batch, episode)
        return self.decode(self._instances[episode // self._copies], moves)

    def record(self, plans: Sequence[Plan]) -> tuple[Frames, NDArray[np.int64]]:
        """Finish each episode along its `plan`, in one call, and return what was seen and chosen.

        The choices are [episodes, T]. The frames have a run of at least T slots for each episode.
        """
        if len(plans) != len(self):
            raise InputError(f"{len(self)} episodes need as many plans, not {len(plans)}")
        lengths = np.array([len(plan) for plan in plans])
        moves, vehicles = np.concatenate(plans, dtype=np.int64), self.frames.positions.shape[1]
        if moves.shape[1:] != (2,) or ((moves[:, 0] < 0) | (moves[:, 0] >= vehicles)).any():
            raise InputError("a plan must have rows of one of the vehicles and a node")
        actions = np.empty((len(self), lengths.max()), np.int64)
        frames = self._frames(actions.size)
        steps = engine.call(
            "record_simulator", self._batch, moves, lengths.cumsum(), frames.payload(), actions
        )
        self.done = True
        return frames, actions[:, :steps]

    @classmethod
    @abstractmethod
    def plan(cls, instance: Inst, solution: Sol) -> Plan:
        """The moves that build `solution`. Only the order of each vehicle's own moves matters."""

    @classmethod
    @abstractmethod
    def decode(cls, instance: Inst, moves: Plan) -> Sol:
        """The inverse of `plan`."""

    @classmethod
    def vehicles(cls, instance: Inst) -> int:
        """The number of positions shown, at least 2."""
        return 2

    @classmethod
    def payload(cls, instance: Inst) -> Payload:
        return instance.payload()

    @classmethod
    def shape(cls, instance: Inst) -> Hashable:
        """What the instances of one batch must have in common."""
        stops = instance.stops
        matrices = stops.distances is None, stops.truck_times is None, stops.drone_times is None
        return instance.size, cls.vehicles(instance), instance.truck.metric is None, matrices

    def _frames(self, slots: int) -> Frames:
        first = self._instances[0]
        return Frames(slots, first.size, self.vehicles(first), self.features, self._allocate)

    def _per_episode(self, values: ArrayLike, name: str) -> NDArray[np.int64]:
        array = np.asarray(values)
        if array.shape != (len(self),) or array.dtype.kind not in "iu":
            raise InputError(f"{name} must be {len(self)} whole numbers, one for each episode")
        return array.astype(np.int64, copy=False)

    @classmethod
    def _check(cls, instances: Sequence[Inst], copies: int, order: str) -> None:
        if not instances or copies < 1:
            raise InputError("a simulator needs at least one instance and one copy")
        if order not in ("sequential", "events"):
            raise InputError(f"the order must be sequential or events, not {order!r}")
        for instance in instances:
            if instance.problem != cls.problem:
                raise InputError(
                    f"{instance.name}: a {instance.problem} instance, and this simulates "
                    f"{cls.problem}"
                )
        if len({cls.shape(instance) for instance in instances}) > 1:
            raise InputError(
                "the instances of a batch must be alike in nodes, vehicles and the use of matrices"
            )
        if (size := instances[0].size) > MAX_NODES:
            raise InputError(
                f"{instances[0].name}: has {size:,} nodes, and simulators take at most "
                f"{MAX_NODES:,}"
            )
        if len(instances) * size * max(copies, size // 4) > MAX_BATCH_NODES:
            raise InputError("this batch would take over 1 GB: simulate fewer episodes at a time")


def stacked(payloads: Sequence[Payload]) -> Payload:
    """The payloads as one, since sending each alone would cost more than simulating it."""
    joined: Payload = {}
    for key, first in payloads[0].items():
        column = [payload[key] for payload in payloads]
        if isinstance(first, dict):
            joined[key] = stacked(cast(list[Payload], column))
        elif isinstance(first, np.ndarray) or column.count(first) < len(column):
            joined[key] = column if isinstance(first, str) else np.array(column)
        else:
            joined[key] = first
    return joined
