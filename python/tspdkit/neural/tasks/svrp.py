"""The stochastic VRP of Nazari et al."""

from tspdkit.errors import InputError, spell
from tspdkit.neural.tasks.base import Task
from tspdkit.problems import Instance, Result, Solution
from tspdkit.solvers.budget import Budget


class StochasticTask(Task[Instance, Solution]):
    name = problem = "svrp"
    default_model = "nm-online"
    default_algorithm = "a3c"
    default_nodes = 101

    def polish(self, instance: Instance, solution: Solution, budget: Budget) -> Result:
        reason = "whose customers are not known ahead"
        raise InputError(f"{spell('polish')} does not apply to svrp, {reason}")
