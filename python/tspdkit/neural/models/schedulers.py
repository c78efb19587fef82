"""The two policies over launch-serve-rendezvous triplets of Meraliyev et al."""

from tspdkit.neural.models.pointer import AttentionModel, NazariModel
from tspdkit.neural.tasks.base import Task
from tspdkit.neural.tasks.scheduler import SchedulerTask


class PointerScheduler(NazariModel):
    """A pointer network: each node embedded by itself, and an LSTM that points."""

    name = "pointer"
    paper_algorithm = "scst"

    @classmethod
    def fits(cls, task: type[Task]) -> bool:
        return issubclass(task, SchedulerTask)


class TransformerScheduler(AttentionModel):
    """A multi-head attention encoder and decoder."""

    name = "transformer"
    paper_algorithm = "scst"

    @classmethod
    def fits(cls, task: type[Task]) -> bool:
        return issubclass(task, SchedulerTask)
