"""The models, a file for each family."""

from tspdkit.neural.models.base import Model
from tspdkit.neural.models.local import LocalModel
from tspdkit.neural.models.manager_worker import ManagerWorkerModel
from tspdkit.neural.models.online import OnlineModel
from tspdkit.neural.models.pointer import AttentionModel, HybridModel, NazariModel
from tspdkit.neural.models.schedulers import PointerScheduler, TransformerScheduler

MODELS: dict[str, type[Model]] = {
    model.name: model
    for model in (
        AttentionModel,
        HybridModel,
        LocalModel,
        ManagerWorkerModel,
        NazariModel,
        OnlineModel,
        PointerScheduler,
        TransformerScheduler,
    )
}
