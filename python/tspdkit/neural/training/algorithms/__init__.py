"""The training algorithms."""

from tspdkit.neural.registry import Registry
from tspdkit.neural.training.algorithms.a2c import ActorCritic
from tspdkit.neural.training.algorithms.a3c import Asynchronous
from tspdkit.neural.training.algorithms.base import Algorithm
from tspdkit.neural.training.algorithms.dfpg import DistributeAndFollow
from tspdkit.neural.training.algorithms.fork import Fork
from tspdkit.neural.training.algorithms.imitate import Imitate
from tspdkit.neural.training.algorithms.reinforce import Reinforce, SelfCritical
from tspdkit.neural.training.algorithms.study import Study
from tspdkit.neural.training.algorithms.two_stage import TwoStage

ALGORITHMS = Registry(
    "algorithm",
    Algorithm,
    (
        ActorCritic,
        Asynchronous,
        DistributeAndFollow,
        Fork,
        Imitate,
        Reinforce,
        SelfCritical,
        Study,
        TwoStage,
    ),
)
