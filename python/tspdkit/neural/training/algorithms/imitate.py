"""The search solves instances, the policy learns its moves, and policy gradient follows."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
import torch

from tspdkit.errors import InputError, spell
from tspdkit.neural.config import SHARE, Config
from tspdkit.neural.devices import mixed_precision
from tspdkit.neural.models.base import Model
from tspdkit.neural.storage import Nested
from tspdkit.neural.training.algorithms.base import Algorithm, Session
from tspdkit.neural.training.algorithms.reinforce import (
    NODES_PER_BATCH,
    SamplingSettings,
    reinforce_loss,
)
from tspdkit.neural.training.descent import Descent
from tspdkit.options import Bounds
from tspdkit.problems import Instance

NODES_PER_COURSE = 1000
NODES_PER_LESSON_BATCH = 1440
# Each lesson keeps its instance's matrices, so this many entries take about 4 GB.
MAX_MATRIX_ENTRIES = 200_000_000
COURSE = ("seed", "cost", "lengths", "moves")  # what is kept of each


@dataclass(frozen=True, kw_only=True)
class ImitateSettings(SamplingSettings):
    """The budget goes first to the teacher, then to imitation, and last to fine-tuning."""

    PAPER: ClassVar = {}

    learning_rate: Annotated[float, "The highest learning rate while imitating.", SHARE] = 8e-3
    weight_decay: Annotated[float, "Muon's weight decay.", SHARE] = 0.05
    teach: Annotated[float, "The teacher's share of the budget.", SHARE] = 0.22
    effort: Annotated[float, "Scales the teacher's iterations.", Bounds(0, 1000)] = 1.0
    finetune: Annotated[float, "The share of the budget for policy gradient.", SHARE] = 0.3
    finetune_rate: Annotated[float, "The highest learning rate while fine-tuning.", SHARE] = 5e-4

    def __post_init__(self) -> None:
        if self.teach + self.finetune >= 1:
            raise InputError(
                "the settings teach and finetune must add up to less than 1, "
                "to leave time to imitate"
            )


class Lesson(NamedTuple):
    """A solved instance, with the teacher's plan for it and for its mirror image."""

    instance: Instance
    plans: tuple[np.ndarray, ...]
    cost: float


class Library:
    """The lessons so far. Their instances are saved as the seeds that generate them."""

    def __init__(self, session: Session, effort: float) -> None:
        self._session, self._effort = session, effort
        self._courses: list[Nested] = []
        self.lessons: list[Lesson] = []

    @property
    def full(self) -> bool:
        """Whether more lessons would take too much memory."""
        return len(self.lessons) * (self._session.config.nodes**2 + 200) >= MAX_MATRIX_ENTRIES

    def teach(self, seed: int) -> float:
        """Have each worker solve a course of instances, keep all, and return the mean cost."""
        task, instances = self._session.model.task, self._instances(seed)
        results = task.teach(instances, self._effort)
        plans = [
            task.plan(result.instance, result.solution, points * [1, side])
            for result, points in zip(results, task.describe(instances)[0], strict=True)
            for side in (1, -1)
        ]
        course: Nested = {
            "seed": seed,
            "moves": torch.from_numpy(np.concatenate(plans).astype(np.int16)),
            "lengths": [len(plan) for plan in plans],
            "cost": float(np.mean([result.cost for result in results])),
        }
        for shared in self._session.team.gather(course):
            own = shared["seed"] == seed
            self._add(shared, instances if own else self._instances(shared["seed"]))
        return float(course["cost"])

    def _instances(self, seed: int) -> list[Instance]:
        count = min(50, max(2, NODES_PER_COURSE // self._session.config.nodes))
        return self._session.generate(count, np.random.default_rng(seed))

    def _add(self, course: Nested, instances: list[Instance]) -> None:
        plans = np.split(course["moves"].numpy(), np.cumsum(course["lengths"])[:-1])
        self._courses.append(course)
        self.lessons += [
            Lesson(instance, tuple(plans[2 * index : 2 * index + 2]), course["cost"])
            for index, instance in enumerate(instances)
        ]

    def state_dict(self) -> Nested:
        """The courses, their moves joined into one tensor."""
        columns = {key: [course[key] for course in self._courses] for key in COURSE}
        return columns | {
            "lengths": torch.tensor(columns["lengths"], dtype=torch.int32),
            "moves": torch.cat(columns["moves"] or [torch.zeros(0)]),
        }

    def load_state_dict(self, state: Nested) -> None:
        """Take up what `state_dict` gave."""
        lengths = state["lengths"].tolist()
        moves = state["moves"].split([sum(course) for course in lengths]) if lengths else []
        for course in zip(state["seed"], state["cost"], lengths, moves, strict=True):
            self._add(dict(zip(COURSE, course, strict=True)), self._instances(course[0]))


class Imitate(Algorithm):
    """Until fine-tuning begins, the cost it reports is that of the teacher's solutions."""

    name = "imitate"
    Settings = ImitateSettings

    def __init__(self, session: Session, settings: ImitateSettings) -> None:
        super().__init__(session, settings)
        self._library = self.parts["library"] = Library(session, settings.effort)
        self._imitation = self.parts["descent"] = Descent(session.model, settings, session.team)
        self._tuning = self.parts["tuning"] = Descent(session.model, settings, session.team)

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        if model.own_algorithm:
            raise InputError(f"{model.name} imitates by {spell('algorithm', model.own_algorithm)}")
        if model.task.search_iterations(config.nodes) is None:
            raise InputError(
                f"{config.problem} has no teacher to imitate; choose another {spell('algorithm')}"
            )

    def step(self, progress: float, rng: np.random.Generator) -> float:
        taught, imitated = self.settings.teach, 1 - self.settings.finetune
        if not self._library.lessons or (progress < taught and not self._library.full):
            return self._library.teach(int(rng.integers(2**62)))
        if progress < imitated:
            return self._imitate(max(progress - taught, 0) / (imitated - taught), rng)
        return self._finetune((progress - imitated) / (1 - imitated), rng)

    def _imitate(self, progress: float, rng: np.random.Generator) -> float:
        model, known = self.session.model, self._library.lessons
        count = self.session.batch(self.settings.batch, NODES_PER_LESSON_BATCH)
        lessons = [known[index] for index in rng.integers(len(known), size=count)]
        mirrored = rng.integers(2, size=count)
        varied = [
            model.task.vary(lesson.instance, lesson.plans[side], rng)
            for lesson, side in zip(lessons, mirrored, strict=True)
        ]
        instances, plans = zip(*varied, strict=True)
        with mixed_precision(model.device):
            loss = model.imitation_loss(instances, plans, mirrored == 1)
        self._imitation.step(loss, progress)
        return float(np.mean([lesson.cost for lesson in lessons]))

    def _finetune(self, progress: float, rng: np.random.Generator) -> float:
        model, settings = self.session.model, self.settings
        given = settings.batch and max(1, settings.batch // 4)
        count = self.session.batch(given, NODES_PER_BATCH // settings.copies)
        instances = self.session.generate(count, rng)
        loss, cost = reinforce_loss(model, instances, settings.copies, settings.entropy)
        scale = settings.finetune_rate / max(settings.learning_rate, 1e-12)
        self._tuning.step(loss, progress, scale)
        return cost
