"""The solution that a search starts from."""

from pathlib import Path
from typing import Annotated, Any

from tspdkit import formats
from tspdkit.errors import InputError
from tspdkit.problems import Instance, Result, Solution

Start = Annotated[str | Path | Result | Solution | None, "A solution file to start from."]


def starting_solution(instance: Instance[Any], start: Start) -> Any:
    """The checked solution that `start` holds for `instance`, or None."""
    if start is None:
        return None
    if isinstance(start, str | Path):
        start = formats.read_solution(Path(start), instance)
    solution = start.solution if isinstance(start, Result) else start
    if not isinstance(solution, instance.solution_type):
        raise InputError(f"{instance.name}: the start is not a {instance.problem} solution")
    instance.evaluate(solution)
    return solution
