"""Keeps the last of Julia's compilation off an instance's clock."""

from functools import wraps
from typing import Any

from tspdkit.problems import Instance, Result
from tspdkit.problems.generators import generate
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import Function

SMALL, LARGE = 10, 401  # between them, these sizes reach every branch that depends on size


def rehearsed(method: Function) -> Function:
    """Run `method` briefly on random instances before its first use on each kind of instance.

    Older Julia releases compile some library functions only when they are first called, however
    their callers were precompiled. That takes longer than a short time limit.
    """
    seen: set[tuple[str, bool | None, int]] = set()

    @wraps(method)
    def run(instances: list[Instance[Any]], budget: Budget, **options: Any) -> list[Result]:
        for kind in {_kind(instance) for instance in instances} - seen:
            problem, split, size = kind
            samples = [generate(problem, nodes=nodes, split=split)[0] for nodes in (SMALL, size)]
            if method(samples, Budget(iterations=2, progress=False))[-1].interrupted:
                raise KeyboardInterrupt
            seen.add(kind)
        return method(instances, budget, **options)

    return run


def _kind(instance: Instance[Any]) -> tuple[str, bool | None, int]:
    return instance.problem, instance.parameters.split or None, min(instance.size, LARGE)
