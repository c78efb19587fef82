"""The best method for each problem, behind one name."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

from tspdkit.problems import Instance, Result
from tspdkit.solvers.method import as_list, best_method


def solve(instance: Instance[Any], **options: Any) -> Result:
    """Search for the best solution of `instance`.

    The options are `time_limit` in seconds, `iterations`, `seed`, `threads`, `progress`, and
    `start`, a solution, result or solution file to improve. With neither limit, the time suits the
    instance's size. Ctrl-C returns the best solution so far, marked `interrupted`.
    """
    return solve_all([instance], **options)[0]


def solve_all(instances: Iterable[Instance[Any]], **options: Any) -> list[Result]:
    """Like `solve`, for a set of instances that is spread over the threads."""
    results: list[Result] = []
    for problem, group in groupby(as_list(instances), key=lambda instance: instance.problem):
        results += best_method(problem).solve_all(group, **options)
        if results[-1].interrupted:
            break
    return results
