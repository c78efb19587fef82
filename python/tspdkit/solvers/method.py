"""The register of methods.

A method is a function `(instances, budget, *, options...) -> list[Result]` in any module below
`tspdkit.solvers`, marked with `@heuristic` or `@best_for`. Its keyword arguments, typed
`Annotated[type, "help"]`, become its command-line options.
"""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from tspdkit.errors import InputError
from tspdkit.options import check_options, take_options
from tspdkit.plugins import import_submodules
from tspdkit.problems import Instance, Result
from tspdkit.solvers.budget import Budget

Function = Callable[..., list[Result]]
Subject = Callable[[Instance[Any]], Instance[Any]]

_heuristics: dict[str, "Method"] = {}
_best: dict[str, "Method"] = {}


@dataclass(frozen=True)
class Method:
    name: str
    problems: tuple[str, ...]
    function: Function
    subject: Subject | None = None  # the instance that a result is of, if not the one given

    def __post_init__(self) -> None:
        object.__setattr__(self, "__doc__", inspect.getdoc(self.function))

    def __call__(self, instance: Instance[Any], **options: Any) -> Result:
        """Solve one instance. `options` are the method's own and those of `Budget`."""
        return self.solve_all([instance], **options)[0]

    def solve_all(self, instances: Iterable[Instance[Any]], **options: Any) -> list[Result]:
        """Solve a set of instances, spread over the threads."""
        listed = as_list(instances)
        for instance in listed:
            if instance.problem not in self.problems:
                raise InputError(
                    f"{instance.name}: {self.name} solves {' and '.join(self.problems)}, "
                    f"and this is a {instance.problem} instance"
                )
        budget = Budget(**take_options(Budget, options))
        check_options(self.function, options)
        return self.function(listed, budget, **options) if listed else []


def as_list(instances: Iterable[Instance[Any]]) -> list[Instance[Any]]:
    listed: list[Any] = [instances] if isinstance(instances, Instance) else list(instances)
    for instance in listed:
        if not isinstance(instance, Instance):
            raise InputError(
                f"expected an instance from read, create or generate, not a "
                f"{type(instance).__name__}; solve_all takes a list of them"
            )
    return listed


def heuristic(
    name: str, *problems: str, subject: Subject | None = None
) -> Callable[[Function], Function]:
    """Offer a function as `tspdkit heuristic NAME` and as `tspdkit.heuristics.NAME`."""

    def register(function: Function) -> Function:
        _heuristics[name] = Method(name, problems, function, subject)
        return function

    return register


def best_for(*problems: str) -> Callable[[Function], Function]:
    """Make a function what `solve` runs for `problems`."""

    def register(function: Function) -> Function:
        _best.update(dict.fromkeys(problems, Method("solve", problems, function)))
        return function

    return register


def all_heuristics() -> dict[str, Method]:
    _discover()
    return dict(sorted(_heuristics.items()))


def best_method(problem: str) -> Method:
    _discover()
    if problem not in _best:
        raise InputError(f"solve has no method for {problem}; see tspdkit heuristic --help")
    return _best[problem]


@cache
def _discover() -> None:
    import_submodules("tspdkit.solvers")
