"""Routes that are built from views of a fixed size, whatever the instance's."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tspdkit import engine
from tspdkit.engine.wire import Handle
from tspdkit.envs.fleet import FleetSimulator
from tspdkit.envs.simulator import Plan
from tspdkit.problems import Instance, Solution
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.stops import Floats
from tspdkit.problems.tspd import DroneSolution

# As in `TSPDSim.Views`.
NODE_FEATURES, STATE_FEATURES, PAIR_FEATURES = 48, 28, 7
FATES = 18
UNKNOWN = PARK = -1

Array = TypeVar("Array")


class Views(NamedTuple, Generic[Array]):
    """B views of T entries: the vehicle's node, the depot, then customers, then padding."""

    nodes: Array  # [B, T, features], of which the first is 0 for padding
    state: Array  # [B, features]
    pairs: Array  # [B, features, T, T]
    mask: Array  # [B, T, T]: the next stop, and the drone's customer or else entry 0


class Answers(NamedTuple, Generic[Array]):
    """What the teacher does after each view, or `UNKNOWN`."""

    moves: Array  # [B]: an index into the flattened mask
    successors: Array  # [B, T]: the entry of the stop that follows each
    fates: Array  # [B, T]: how and how soon each is served


class Lens(NamedTuple):
    """A view shows the `near` nearest unserved customers, and `far` that stand for the rest."""

    near: int
    far: int

    @property
    def entries(self) -> int:
        return 2 + self.near + self.far

    def blank(self, count: int) -> Views[NDArray[Any]]:
        size = self.entries
        return Views(
            np.empty((count, size, NODE_FEATURES), np.float32),
            np.empty((count, STATE_FEATURES), np.float32),
            np.empty((count, PAIR_FEATURES, size, size), np.float32),
            np.empty((count, size, size), np.bool_),
        )


class Walks:
    """`copies` episodes of each instance, which step like a `Simulator`'s and may differ in size.

    An action is an index into an episode's flattened mask, or `PARK` to set it aside.
    """

    def __init__(self, instances: Sequence[Instance], copies: int, lens: Lens) -> None:
        self._instances, self.copies = instances, copies
        self.views, self.costs = lens.blank(len(self)), np.zeros(len(self))
        self.live = np.empty(len(self), np.bool_)  # neither finished nor parked
        frames = lens._asdict() | self.views._asdict() | {"costs": self.costs, "live": self.live}
        self._batch, self.done = engine.call(
            "open_walks", instances[0].problem, _payloads(instances), copies, frames
        )

    def __len__(self) -> int:
        return len(self._instances) * self.copies

    def step(self, actions: ArrayLike, *, sources: ArrayLike | None = None) -> None:
        """Each episode first becomes a copy of its source, if those are given."""
        sources = np.arange(len(self)) if sources is None else sources
        chosen = (np.asarray(each, np.int64) for each in (actions, sources))
        self.done = engine.call("step_walks", self._batch, *chosen)

    def solution(self, episode: int) -> DroneSolution | FleetSolution:
        instance = self._instances[episode // self.copies]
        built = engine.call("walk_solution", self._batch, episode)
        return CODECS[instance.problem].decode(instance, built)


def moves_of(instance: Instance, solution: Solution) -> Plan:
    """A row for each move: the next stop, and the customer whom the drone serves before, or -1."""
    return np.array(CODECS[instance.problem].moves(solution), np.int64).reshape(-1, 2)


def lessons(instances: Sequence[Instance], moves: Sequence[Plan]) -> list[Handle]:
    """Solved instances, kept in Julia for `quiz`."""
    return list(engine.call("open_lessons", instances[0].problem, _payloads(instances), moves))


def quiz(
    chosen: Sequence[Handle], moments: ArrayLike, lens: Lens, reroot: float, seed: int
) -> tuple[Views[NDArray[Any]], Answers[NDArray[np.int64]]]:
    """A view of each lesson after the share `moments` of its moves.

    A lesson may run backwards, and a share `reroot` of TSP-D lessons get another depot.
    """
    views, each = lens.blank(len(chosen)), (len(chosen), lens.entries)
    answers = Answers(*(np.empty(shape, np.int64) for shape in (len(chosen), each, each)))
    frames = lens._asdict() | views._asdict()
    moments = np.asarray(moments, np.float64)
    engine.call("quiz_lessons", chosen, moments, seed, float(reroot), frames, answers._asdict())
    return views, answers


def _drone_moves(solution: DroneSolution) -> list[tuple[int, int]]:
    moves = []
    for truck, drone in solution.operations:
        moves += [(stop, -1) for stop in truck[1:-1]]
        moves.append((truck[-1], -1 if drone is None else drone))
    return moves


class Codec(NamedTuple):
    payload: Callable[[Any], dict[str, Any]]
    moves: Callable[[Any], list[tuple[int, int]]]
    decode: Callable[[Any, Plan], DroneSolution | FleetSolution]


CODECS = {
    "tspd": Codec(
        lambda instance: instance.payload(),
        _drone_moves,
        lambda _, words: DroneSolution.from_flat(words.tolist()),
    ),
    "mmcvrp": Codec(
        FleetSimulator.payload,
        lambda solution: [(stop, -1) for route in solution.routes for stop in route[1:]],
        FleetSimulator.decode,
    ),
}


def _payloads(instances: Sequence[Instance]) -> list[dict[str, Any]]:
    payload = CODECS[instances[0].problem].payload
    return [payload(each) | {"plane": in_a_plane(each)} for each in instances]


def in_a_plane(instance: Instance) -> Floats:
    """The points, projected around the depot if they are longitudes and latitudes."""
    assert instance.points is not None
    if not instance.stops.geographic:
        return instance.points
    east, north = (instance.points - instance.points[0]).T
    return np.column_stack(
        [((east + 180) % 360 - 180) * np.cos(np.radians(instance.points[0, 1])), north]
    )
