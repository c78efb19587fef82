"""Zhang et al.'s training: first the worker alone, then the manager against the frozen worker."""

from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

import numpy as np

from tspdkit.errors import InputError
from tspdkit.neural.algorithms import Algorithm, Session
from tspdkit.neural.algorithms.imitate import Imitate, ImitateSettings
from tspdkit.neural.algorithms.reinforce import Reinforce, ReinforceSettings
from tspdkit.neural.config import Config
from tspdkit.neural.models import Model
from tspdkit.neural.models.manager_worker import MAX_VEHICLES, ManagerWorkerModel
from tspdkit.neural.settings import SHARE


@dataclass(frozen=True, kw_only=True)
class TwoStageSettings(ReinforceSettings):
    """The settings of REINFORCE hold for the manager, and for the worker unless it imitates."""

    PAPER: ClassVar = ReinforceSettings.PAPER | {"worker_algorithm": "reinforce"}

    learning_rate: Annotated[float, "The highest learning rate.", SHARE] = 3e-3
    worker_share: Annotated[float, "The worker's share of the budget.", SHARE] = 0.4
    worker_algorithm: Annotated[Literal["imitate", "reinforce"], "How the worker learns."] = (
        "imitate"
    )


class TwoStage(Algorithm):
    """While the worker trains, the cost it reports is that of the worker's own algorithm."""

    name = "two-stage"
    Settings = TwoStageSettings

    def __init__(self, session: Session, settings: TwoStageSettings) -> None:
        super().__init__(session, settings)
        assert isinstance(session.model, ManagerWorkerModel)
        alone = replace(session, model=session.model.worker)
        self._worker = self.parts["worker"] = (
            Imitate(alone, ImitateSettings(batch=settings.batch))
            if settings.worker_algorithm == "imitate"
            else Reinforce(alone, settings)
        )
        self._manager = self.parts["manager"] = Reinforce(session, settings)
        self._share = settings.worker_share
        if session.model.settings.worker == "search":
            self._share = 0.0
        if session.model.settings.manager == "kmeans":
            self._share = 1.0

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        if not isinstance(model, ManagerWorkerModel):
            raise InputError("two-stage trains the manager-worker model of mtsptwr alone")
        if config.parameters["vehicles"] > MAX_VEHICLES:
            raise InputError(f"the manager directs at most {MAX_VEHICLES} vehicles")

    def step(self, progress: float, rng: np.random.Generator) -> float:
        if progress < self._share:
            return self._worker.step(progress / self._share, rng)
        return self._manager.step((progress - self._share) / (1 - self._share), rng)
