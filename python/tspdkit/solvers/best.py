"""The best method for each problem, behind one name."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar, cast

from tspdkit.options import keywords
from tspdkit.problems import Instance, Result, Solution
from tspdkit.problems.doubts import warn_of_results
from tspdkit.solvers import delivery
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.fleet import search as fleet
from tspdkit.solvers.fleet import stochastic
from tspdkit.solvers.method import as_list
from tspdkit.solvers.tours import search as tours
from tspdkit.solvers.tspd import search as tspd
from tspdkit.solvers.warm_start import Start

S = TypeVar("S", bound=Solution)

# Each is a function `(instances, budget, *, start) -> list[Result]`.
SOLVERS: dict[str, Callable[..., Sequence[Result]]] = {
    "tspd": tspd.search,
    "delivery": delivery.solve,
    "tsp": tours.solve,
    "mmcvrp": fleet.solve,
    "cvrp": fleet.solve,
    "mtsptwr": fleet.solve,
    "svrp": stochastic.best_rate,
}


@dataclass(frozen=True, kw_only=True)
class SolveOptions(Budget):
    start: Start = None


@keywords(SolveOptions)
def solve(
    instance: Instance[S],
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    start: Start = None,
) -> Result[S]:
    """Search for the best solution of `instance`.

    With neither limit, the time suits the instance's size. Ctrl-C returns the best solution so
    far, marked `interrupted`.
    """
    return _solve_all([instance], SolveOptions.among(locals()))[0]


@keywords(SolveOptions)
def solve_all(
    instances: Iterable[Instance[S]],
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    start: Start = None,
) -> list[Result[S]]:
    """Like `solve`, for a set of instances that is spread over the threads."""
    return _solve_all(instances, SolveOptions.among(locals()))


def _solve_all(instances: Iterable[Instance[S]], options: SolveOptions) -> list[Result[S]]:
    results: list[Result] = []
    for problem, group in groupby(as_list(instances), key=lambda instance: instance.problem):
        results += SOLVERS[problem](list(group), Budget.among(vars(options)), start=options.start)
        if results[-1].interrupted:
            break
    warn_of_results(results)
    return cast(list[Result[S]], results)
