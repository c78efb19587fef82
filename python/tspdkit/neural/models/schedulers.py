"""The two policies over launch-serve-rendezvous triplets of Meraliyev et al."""

from pathlib import Path

from tspdkit.errors import InputError
from tspdkit.neural.checkpoints import Checkpoint, locate
from tspdkit.neural.models.pointer import AttentionModel, NazariModel
from tspdkit.neural.policy import Policy, load_policy
from tspdkit.neural.tasks import Task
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


def load_scheduler(source: str | Path) -> Policy:
    """Like `load_policy`, but a policy that would ignore the truck's tour is refused."""
    task = Checkpoint.read(locate(source), weights=False).config.problem
    if task != SchedulerTask.name:
        raise InputError(f"{source}: was trained for {task}, not with --problem scheduler")
    return load_policy(source)
