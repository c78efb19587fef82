"""The two policies over launch-serve-rendezvous triplets of Meraliyev et al."""

from importlib import import_module

from tspdkit.neural.models.pointer import AttentionModel, NazariModel
from tspdkit.neural.tasks.scheduler import SchedulerTask


class PointerScheduler(NazariModel):
    """A pointer network: each node embedded by itself, and an LSTM that points."""

    name = "pointer"
    learns = SchedulerTask
    paper_algorithm = "scst"


class TransformerScheduler(AttentionModel):
    """A multi-head attention encoder and decoder."""

    name = "transformer"
    learns = SchedulerTask
    paper_algorithm = "scst"


def __getattr__(name: str) -> object:
    if name == "load_scheduler":  # its place in release 0.1.0
        return import_module("tspdkit.neural.policy").load_scheduler
    raise AttributeError(name)
