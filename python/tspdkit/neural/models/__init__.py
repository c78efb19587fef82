"""The models, a file for each family."""

from tspdkit.neural.models.base import Model
from tspdkit.neural.models.base import Samples as Samples
from tspdkit.neural.models.local import LocalModel
from tspdkit.neural.models.manager_worker import ManagerWorkerModel
from tspdkit.neural.models.online import OnlineModel
from tspdkit.neural.models.pointer import AttentionModel, HybridModel, NazariModel
from tspdkit.neural.models.schedulers import PointerScheduler, TransformerScheduler
from tspdkit.neural.registry import Registry

MODELS = Registry(
    "model",
    Model,
    (
        AttentionModel,
        HybridModel,
        LocalModel,
        ManagerWorkerModel,
        NazariModel,
        OnlineModel,
        PointerScheduler,
        TransformerScheduler,
    ),
)
