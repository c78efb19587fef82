"""Turns what a method found into a result, or into the reason why there is none."""

from typing import TypeVar

from tspdkit.errors import NoRoad, NoSolutionFound, TooManyRoutes
from tspdkit.problems import Instance, Result, Solution
from tspdkit.problems.connectivity import require_roads

S = TypeVar("S", bound=Solution)


def result_of(instance: Instance[S], method: str, solution: S, seconds: float) -> Result[S]:
    """Methods take a missing road for a very long one, and some cannot limit the fleet."""
    try:
        return Result(instance, method, solution, seconds)
    except NoRoad as error:
        require_roads(instance)
        raise NoSolutionFound(
            f"{instance.name}: {method} found no route on the given roads, and there may be none: "
            f"in its best, {error}. Each stop is visited once, so if a way leads through other "
            "stops, give its time"
        ) from None
    except TooManyRoutes as error:
        cause = f"{method} found no plan for so small a fleet: in its best, {error}"
        raise NoSolutionFound(f"{instance.name}: {cause}") from None
