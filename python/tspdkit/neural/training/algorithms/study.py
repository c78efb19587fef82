"""Imitation for the local model: every moment of every solved instance is a question."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, cast

import numpy as np
from torch import Tensor
from torch.nn import functional

from tspdkit.engine.wire import Handle
from tspdkit.envs.views import UNKNOWN, Answers, Views, lessons, quiz
from tspdkit.errors import InputError, spell
from tspdkit.neural.config import COUNT, SHARE, Config
from tspdkit.neural.devices import mixed_precision, upload
from tspdkit.neural.models.base import Model
from tspdkit.neural.models.local import LocalModel, require_local
from tspdkit.neural.training.algorithms.base import ACCELERATOR_BATCHES, Algorithm, Session
from tspdkit.neural.training.courses import course_for
from tspdkit.neural.training.descent import Descent, DescentSettings
from tspdkit.options import Bounds
from tspdkit.progress import progress_bar

COURSE_SIZE = 100  # instances
VIEWS_PER_BATCH = 128


@dataclass(frozen=True, kw_only=True)
class StudySettings(DescentSettings):
    PAPER: ClassVar = {}

    batch: Annotated[int | None, "Views per step and worker. Default: by device.", COUNT] = None
    learning_rate: Annotated[float, "The highest learning rate.", SHARE] = 4e-3
    weight_decay: Annotated[float, "Muon's weight decay.", SHARE] = 0.05
    lessons: Annotated[int, "The instances that the teacher solves first.", COUNT] = 5000
    effort: Annotated[float, "Scales the teacher's iterations.", Bounds(0.001, 1000)] = 1.0
    foresight: Annotated[
        float, "The weight of predicting what becomes of every customer in view.", Bounds(0, 100)
    ] = 1.0


class Syllabus:
    """This worker's share of the solved instances."""

    def __init__(self, session: Session, settings: StudySettings) -> None:
        self._lessons: list[Handle] = []
        lengths: list[int] = []
        costs: list[float] = []
        starts, team = range(0, settings.lessons, COURSE_SIZE), session.team
        own = range(team.rank % len(starts), len(starts), team.size)
        with progress_bar("teach", None if team.rank == 0 else False) as show:
            for index in own:
                show(index / len(starts), f"{starts[index]:,} of {settings.lessons:,} instances")
                seed = np.random.SeedSequence(session.config.seed, spawn_key=(2, index))
                count = min(COURSE_SIZE, settings.lessons - starts[index])
                instances = session.generate(count, np.random.default_rng(seed))
                course = course_for(instances, settings.effort)
                self._lessons += lessons(instances, course.moves)
                lengths += map(len, course.moves)
                costs += course.costs
        self._ends = np.cumsum(lengths)
        self.cost = float(np.mean(costs))

    def draw(self, count: int, rng: np.random.Generator) -> list[Handle]:
        """Lessons, each with a chance in proportion to its moves."""
        moves = rng.integers(self._ends[-1], size=count)
        return [self._lessons[index] for index in np.searchsorted(self._ends, moves, "right")]


class Study(Algorithm):
    """The cost it reports is that of the teacher's solutions."""

    name = "study"
    Settings: ClassVar[type[StudySettings]] = StudySettings

    def __init__(self, session: Session, settings: StudySettings) -> None:
        super().__init__(session, settings)
        self.model = cast(LocalModel, session.model)
        self.syllabus = Syllabus(session, settings)
        self.descent = self.parts["descent"] = Descent(session.model, settings, session.team)

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        require_local(cls.name, model)
        if config.parameters.get("revisits"):
            raise InputError(f"the local model never revisits a stop; drop {spell('revisits')}")

    def step(self, progress: float, rng: np.random.Generator) -> float:
        self.descent.step(self.imitation_loss(rng), progress)
        return self.syllabus.cost

    def imitation_loss(self, rng: np.random.Generator) -> Tensor:
        model = self.model
        count = self.settings.batch or VIEWS_PER_BATCH * (
            1 if model.device.type == "cpu" else ACCELERATOR_BATCHES
        )
        reroot = getattr(model.task.settings, "reroot", 0.0)
        chosen, moments = self.syllabus.draw(count, rng), rng.random(count)
        views, answers = quiz(chosen, moments, model.lens, reroot, int(rng.integers(2**62)))
        known = Answers(*upload(model.device, *answers))
        with mixed_precision(model.device):
            move, *others = self.errors(model.tensors(views), known)
        return move + self.settings.foresight * sum(others)

    def errors(self, views: Views[Tensor], answers: Answers[Tensor]) -> list[Tensor]:
        """The mean cross-entropy of each kind of answer."""
        network = self.model.network
        x = network(views)
        guesses = network.moves(views, x).flatten(1), network.successors(views, x), network.fates(x)
        return [_cross_entropy(*pair) for pair in zip(guesses, answers, strict=True)]


def _cross_entropy(scores: Tensor, answers: Tensor) -> Tensor:
    total = functional.cross_entropy(
        scores.flatten(0, -2).float(), answers.flatten(), ignore_index=UNKNOWN, reduction="sum"
    )
    return total / (answers != UNKNOWN).sum().clamp_min(1)
