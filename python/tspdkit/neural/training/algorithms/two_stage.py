"""Zhang et al.'s training: first the worker alone, then the manager against the frozen worker."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

import numpy as np

from tspdkit.errors import InputError
from tspdkit.neural.config import SHARE, Config
from tspdkit.neural.models.base import Model
from tspdkit.neural.models.manager_worker import MAX_VEHICLES, ManagerWorkerModel
from tspdkit.neural.training.algorithms.base import Algorithm, Session
from tspdkit.neural.training.algorithms.imitate import Imitate, ImitateSettings
from tspdkit.neural.training.algorithms.reinforce import (
    NODES_PER_BATCH,
    Reinforce,
    ReinforceSettings,
)
from tspdkit.neural.training.descent import Descent


@dataclass(frozen=True, kw_only=True)
class TwoStageSettings(ReinforceSettings):
    """The settings of REINFORCE hold for the manager, and for the worker unless it imitates."""

    PAPER: ClassVar = ReinforceSettings.PAPER | {
        "worker_algorithm": "reinforce",
        "sector_share": 0.0,
    }

    learning_rate: Annotated[float, "The highest learning rate.", SHARE] = 3e-3
    worker_share: Annotated[float, "The worker's share of the budget.", SHARE] = 0.4
    worker_algorithm: Annotated[Literal["imitate", "reinforce"], "How the worker learns."] = (
        "imitate"
    )
    sector_share: Annotated[
        float, "The share of the manager's budget for imitating equal sectors.", SHARE
    ] = 0.15


class SectorStart(Algorithm):
    """Teaches the manager to give each vehicle a sector around the depot.

    With many vehicles, one random assignment costs much like another, and policy gradient alone
    is slow to find any structure.
    """

    def __init__(self, session: Session, settings: TwoStageSettings) -> None:
        super().__init__(session, settings)
        self._descent = self.parts["descent"] = Descent(session.model, settings, session.team)

    def step(self, progress: float, rng: np.random.Generator) -> float:
        session, model = self.session, self.session.model
        assert isinstance(model, ManagerWorkerModel)
        instances = session.generate(session.batch(self.settings.batch, NODES_PER_BATCH // 4), rng)
        self._descent.step(model.sector_loss(instances), progress)
        return float(session.greedy_costs(instances[:1])[0])


class TwoStage(Algorithm):
    """While the worker trains, the cost it reports is that of the worker's own algorithm."""

    name = "two-stage"
    Settings = TwoStageSettings

    def __init__(self, session: Session, settings: TwoStageSettings) -> None:
        super().__init__(session, settings)
        assert isinstance(session.model, ManagerWorkerModel)
        alone = replace(session, model=session.model.worker)
        self._stages: dict[str, Algorithm] = {
            "worker": Imitate(alone, ImitateSettings(batch=settings.batch))
            if settings.worker_algorithm == "imitate"
            else Reinforce(alone, settings),
            "sectors": SectorStart(session, settings),
            "manager": Reinforce(session, settings),
        }
        self.parts |= self._stages
        share = settings.worker_share
        if session.model.settings.worker == "search":
            share = 0.0
        if session.model.settings.manager == "kmeans":
            share = 1.0
        self._bounds = (0.0, share, share + (1 - share) * settings.sector_share, 1.0)

    @classmethod
    def check(cls, config: Config, model: Model) -> None:
        if not isinstance(model, ManagerWorkerModel):
            raise InputError("two-stage trains the manager-worker model of mtsptwr alone")
        if config.parameters["vehicles"] > MAX_VEHICLES:
            raise InputError(f"the manager directs at most {MAX_VEHICLES} vehicles")

    def step(self, progress: float, rng: np.random.Generator) -> float:
        stage = bisect_right(self._bounds, progress) - 1
        start, end = self._bounds[stage : stage + 2]
        return list(self._stages.values())[stage].step((progress - start) / (end - start), rng)
