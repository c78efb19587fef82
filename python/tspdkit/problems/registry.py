"""Finds the problem that a list of stops poses, and builds its instance."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from numpy.typing import ArrayLike

from tspdkit.errors import InputError
from tspdkit.plugins import import_submodules
from tspdkit.problems.instance import Instance
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Stops


@cache
def problem_types() -> dict[str, type[Instance[Any]]]:
    import_submodules("tspdkit.problems")
    return {kind.problem: kind for kind in _descendants(Instance) if "problem" in vars(kind)}


def problem_type(name: str) -> type[Instance[Any]]:
    if name not in problem_types():
        raise InputError(f"unknown problem {name!r}; choose from {', '.join(problem_types())}")
    return problem_types()[name]


def build(stops: Stops, parameters: Parameters, among: Sequence[str] = ()) -> Instance[Any]:
    """The instance of the problem that is named, or else of the one `among` that fits best."""
    merged = stops.parameters.overridden_by(parameters)
    if merged.problem and (parameters.problem or not among or merged.problem in among):
        kind = problem_type(merged.problem)
    else:
        candidates = [problem_type(name) for name in among or problem_types()]
        kind = max(candidates, key=lambda candidate: candidate.claim(stops, merged))
    try:
        return kind(stops, parameters)
    except InputError as error:
        raise type(error)(f"{stops.name}: {error}") from None


def create(
    points: ArrayLike | None = None,
    *,
    name: str = "instance",
    geographic: bool = False,
    truck_times: ArrayLike | None = None,
    drone_times: ArrayLike | None = None,
    labels: Sequence[str] | None = None,
    flyable: ArrayLike | None = None,
    demand: ArrayLike | None = None,
    windows: ArrayLike | None = None,
    **options: Any,
) -> Instance[Any]:
    """An instance from arrays that have the depot first.

    `points` are rows of x and y, or of longitude and latitude if `geographic`. `options` are the
    problem's parameters, such as `drone_speed=3` or `vehicles=4`.
    """
    arrays: dict[str, Any] = {
        "points": points,
        "truck_times": truck_times,
        "drone_times": drone_times,
        "flyable": flyable,
        "demand": demand,
        "windows": windows,
    }
    stops = Stops(
        name=name,
        metric="great-circle" if geographic else "euclidean",
        labels=None if labels is None else tuple(map(str, labels)),
        **arrays,
    )
    return build(stops, Parameters.from_options(options))


def _descendants(parent: type[Any]) -> Iterator[type[Any]]:
    for child in parent.__subclasses__():
        yield child
        yield from _descendants(child)
