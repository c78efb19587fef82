"""Tours for the truck alone."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from tspdkit.problems import Instance
from tspdkit.solvers.budget import Budget

TourSource = Annotated[
    str | Path | Sequence[int], "The starting tour: auto, concorde, exact, search or a file."
]


class Tour(NamedTuple):
    order: list[int] | None  # from the depot back to it; None leaves the search to the Julia job
    source: str  # concorde, exact, search, file or given
    seconds: float


def starting_tours(
    instances: Sequence[Instance[Any]], source: TourSource, budget: Budget
) -> list[Tour]:
    if isinstance(source, str | Path):
        return [Tour(None, "search", 0.0) for _ in instances]
    return [Tour([0, *(node for node in source if node), 0], "given", 0.0) for _ in instances]
