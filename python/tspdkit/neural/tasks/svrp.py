"""The stochastic VRP of Nazari et al."""

from typing import Any

from tspdkit.errors import InputError
from tspdkit.neural.tasks.base import Task
from tspdkit.problems import Result
from tspdkit.solvers.budget import Budget


class StochasticTask(Task):
    name = problem = "svrp"
    default_model = "nm-online"
    default_algorithm = "a3c"
    default_nodes = 101

    def polish(self, instance: Any, solution: Any, budget: Budget) -> Result:
        raise InputError("--polish does not apply to svrp, whose customers are not known ahead")
