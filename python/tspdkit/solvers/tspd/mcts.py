"""`heuristic mcts`: the Monte Carlo tree search of Nguyen et al."""

from dataclasses import dataclass
from typing import Annotated

from tspdkit.options import NOT_NEGATIVE, Bounds
from tspdkit.problems import Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.batch import run_batch
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.limits import refuse_larger
from tspdkit.solvers.method import heuristic
from tspdkit.solvers.tspd.plans import decode_plan, with_savings

MAX_NODES = 2000


@dataclass(frozen=True, kw_only=True)
class MCTSOptions(Budget):
    rollouts: Annotated[int, "Rollouts for each decision (R).", Bounds(1, 1_000_000)] = 200
    exploration: Annotated[float, "The weight of exploration in UCT (C).", NOT_NEGATIVE] = 2.0
    alpha: Annotated[float, "Rollouts up to α times the best are rewarded.", Bounds(1)] = 1.5
    split_bound: Annotated[
        int, "The most nodes of the tour that one operation covers (B).", Bounds(3, 1_000_000)
    ] = 10


@heuristic("mcts", MCTSOptions, "tspd")
def mcts(instances: list[DroneInstance], asked: MCTSOptions) -> list[Result[DroneSolution]]:
    """Monte Carlo tree search over the order of cheapest insertions (Nguyen et al.)."""
    refuse_larger(instances, MAX_NODES, "mcts")
    options = {
        "rollouts": int(asked.rollouts),
        "exploration": float(asked.exploration),
        "threshold": float(asked.alpha),
        "split_bound": int(asked.split_bound),
    }
    results = run_batch(
        "mcts_solve", instances, asked, method="mcts", decode=decode_plan, options=options
    )
    return with_savings(results)
