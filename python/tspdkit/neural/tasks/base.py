"""What every task offers to the models and the algorithms."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, ClassVar, Generic, cast

import numpy as np

from tspdkit.envs.frames import Allocate
from tspdkit.envs.simulator import MAX_NODES, Inst, Order, Plan, Simulator, Sol
from tspdkit.envs.views import in_a_plane
from tspdkit.errors import InputError, spell
from tspdkit.formats.instances import read_places
from tspdkit.neural.config import Config, Settings
from tspdkit.problems import Instance, Json, Result
from tspdkit.problems.generators import generate
from tspdkit.problems.stops import Floats
from tspdkit.solvers import solve, solve_all
from tspdkit.solvers.budget import Budget


class Task(Generic[Inst, Sol]):
    name: ClassVar[str]  # what `train --problem` takes
    problem: ClassVar[str]  # of its instances
    also_reads: ClassVar[tuple[str, ...]] = ()  # problems whose files `evaluate` takes for this one
    Settings: ClassVar[type[Settings]] = Settings
    inherited: ClassVar[tuple[str, ...]] = ()  # the settings that `--init` carries over
    attributes: ClassVar[int] = 0  # the numbers that describe a node, besides its place

    default_model: ClassVar[str] = "hm"
    default_algorithm: ClassVar[str] = "reinforce"
    default_nodes: ClassVar[int] = 20
    default_parameters: ClassVar[Json] = {}
    default_settings: ClassVar[Json] = {}  # may name those of models and algorithms too

    def __init__(self, settings: Any) -> None:
        self.settings = settings
        self._places_in = cache(read_places)

    def generate(self, config: Config, count: int, rng: np.random.Generator) -> list[Inst]:
        """Instances to train on."""
        like = self._places_in(config.like) if config.like else None
        recipe: Json = {"count": count, "seed": int(rng.integers(2**62)), "layout": config.layout}
        made = generate(self.problem, nodes=config.nodes, like=like, **recipe | config.parameters)
        return cast(list[Inst], made)

    def check(self, instance: Instance) -> None:
        """Refuse an instance that a policy for this task cannot solve."""
        if instance.problem != self.problem:
            raise InputError(
                f"{instance.name}: the checkpoint solves {self.problem}, and this is a "
                f"{instance.problem} instance; {spell('problem', self.problem)} reads it as one"
            )
        if instance.points is None:
            raise InputError(
                f"{instance.name}: a policy needs coordinates, and there is only a matrix; "
                "use solve"
            )
        if instance.size > MAX_NODES:
            raise InputError(
                f"{instance.name}: has {instance.size:,} nodes, and a policy takes at most "
                f"{MAX_NODES:,}"
            )

    def prepare(self, instances: list[Inst], seed: int) -> list[Inst]:
        """A user's instances, with whatever `generate` adds to the ones it makes."""
        return instances

    def finish(self, instance: Inst, solution: Sol) -> Sol:
        """A decoded solution, as the user gets it."""
        return solution

    def details(self, result: Result) -> Json:
        """The task's own JSON fields."""
        return {}

    def shape(self, instance: Inst) -> Hashable:
        """What the instances of one batch must have in common."""
        return instance.size

    def describe(self, instances: Sequence[Inst]) -> tuple[Floats, Floats]:
        """Points in a plane [B, N, 2], and the nodes' attributes [B, N, attributes]."""
        points = np.array([in_a_plane(instance) for instance in instances])
        return points, self.node_attributes(instances, points)

    def node_attributes(self, instances: Sequence[Inst], points: Floats) -> Floats:
        """Numbers near 1 in size, whatever the instances' units."""
        return np.zeros((*points.shape[:2], 0))

    @classmethod
    def misfit(cls, config: Config, instance: Inst) -> float:
        """How unlike `instance` the training under `config` was. `evaluate` takes the least."""
        return abs(math.log(instance.size / config.nodes))

    @classmethod
    def made_for(cls, config: Config, instance: Inst) -> bool:
        """Whether the training under `config` drew instances like this one."""
        return instance.size == config.nodes

    def search_iterations(self, size: int) -> int | None:
        """Of a short run of `solve`, which teaches and polishes; None if there is no teacher."""
        return None

    def teach(self, instances: Sequence[Inst], effort: float) -> list[Result]:
        """Good solutions to imitate."""
        iterations = math.ceil(effort * (self.search_iterations(instances[0].size) or 0))
        return solve_all(instances, iterations=iterations, progress=False)

    def plan(self, instance: Inst, solution: Sol, points: Floats) -> Plan:
        """The moves of `solution`, in the equivalent order that is easiest to learn on `points`."""
        raise NotImplementedError

    def vary(self, instance: Inst, plan: Plan, rng: np.random.Generator) -> tuple[Inst, Plan]:
        """Another lesson that follows from this one without solving anew, or else the same."""
        return instance, plan

    def polish(self, instance: Inst, solution: Sol, budget: Budget) -> Result:
        """Improve a decoded solution."""
        usual = {"iterations": self.search_iterations(instance.size)} if budget.unlimited else {}
        spend: Json = vars(budget) | usual | {"progress": False}
        return solve(instance, start=solution, **spend)


@dataclass(frozen=True, kw_only=True)
class SimulatorSettings(Settings):
    PAPER: ClassVar = {"order": "events"}

    order: Annotated[
        Order, "Whose turn it is: one vehicle after another, or the first to arrive."
    ] = "sequential"


class SimulatedTask(Task[Inst, Sol]):
    """A task with a simulator, which is all that HM, AM and NM need."""

    simulator: ClassVar[type[Simulator]]
    Settings: ClassVar[type[Settings]] = SimulatorSettings
    inherited = ("order",)

    def shape(self, instance: Inst) -> Hashable:
        return self.simulator.shape(instance)

    def temperature(self, size: int, samples: int) -> float:
        """What the scores are divided by, when the best of so many samples is kept."""
        return 1.0

    def simulate(self, instances: Sequence[Inst], copies: int, allocate: Allocate) -> Simulator:
        return self.simulator(instances, copies, order=self.settings.order, allocate=allocate)


def is_clockwise(points: Floats, cycle: Sequence[int]) -> bool:
    """Whether the polygon through these nodes has a negative area."""
    x, y = (points[list(cycle)] - points[0]).T
    return bool(x[:-1] @ y[1:] < x[1:] @ y[:-1])
