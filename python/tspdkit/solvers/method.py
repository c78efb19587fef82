"""A named method: a function, the problems that it solves, and its options."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, ParamSpec, TypeVar

from tspdkit.errors import InputError
from tspdkit.options import built, documented, keywords, spelt_out
from tspdkit.problems import Instance, Result, Solution
from tspdkit.problems.doubts import warn_of_results
from tspdkit.solvers.budget import Budget

P = ParamSpec("P")
B = TypeVar("B", bound=Budget)
S = TypeVar("S", bound=Solution)
Subject = Callable[[Instance], Instance]


class Method(Generic[P, S]):
    """Call it with one instance, or give `solve_all` a set. Its keywords are `options`' fields."""

    def __init__(
        self,
        name: str,
        options: Callable[P, B],
        problems: Sequence[str],
        function: Callable[[Any, B], list[Result[S]]],
        subject: Subject | None = None,
    ) -> None:
        self.name, self.options, self.problems = name, options, tuple(problems)
        self.function = function
        self.subject = subject  # the instance that a result is of, if not the one given
        self.summary = inspect.getdoc(function)
        self.__doc__ = documented(function, [options])
        self.__signature__ = spelt_out(inspect.signature(self.__call__), [options])
        # Both are pickled by their public names, as functions are, and so can go to a process pool.
        self.__module__, self.__qualname__ = "tspdkit.heuristics", name.replace("-", "_")
        for_sets = vars(self)["solve_all"] = keywords(options)(self.solve_all)
        for_sets.__module__ = self.__module__
        for_sets.__qualname__ = f"{self.__qualname__}.solve_all"

    def __reduce__(self) -> str:
        return self.__qualname__

    def __call__(self, instance: Instance, *args: P.args, **options: P.kwargs) -> Result[S]:
        return self.solve_all([instance], *args, **options)[0]

    def solve_all(
        self, instances: Iterable[Instance], *args: P.args, **options: P.kwargs
    ) -> list[Result[S]]:
        """Solve a set of instances, spread over the threads."""
        listed = as_list(instances)
        for instance in listed:
            if instance.problem not in self.problems:
                raise InputError(
                    f"{instance.name}: {self.name} solves {' and '.join(self.problems)}, "
                    f"and this is a {instance.problem} instance"
                )
        checked = built(self.options, *args, **options)
        results = self.function(listed, checked) if listed else []
        warn_of_results(results)
        return results

    def __repr__(self) -> str:
        return f"<heuristic {self.name} for {' and '.join(self.problems)}>"


def heuristic(
    name: str, options: Callable[P, B], *problems: str, subject: Subject | None = None
) -> Callable[[Callable[[Any, B], list[Result[S]]]], Method[P, S]]:
    """Make a `Method` of a function of instances and `options`, which is `Budget` or extends it."""
    return lambda function: Method(name, options, problems, function, subject)


def as_list(instances: Iterable[Instance[S]]) -> list[Instance[S]]:
    listed: list[Instance[S]] = [instances] if isinstance(instances, Instance) else list(instances)
    for instance in listed:
        if not isinstance(instance, Instance):
            raise InputError(
                f"expected an instance from read, create or generate, not a "
                f"{type(instance).__name__}; solve_all takes a list of them"
            )
    return listed
