"""The solution that a search starts from."""

from pathlib import Path
from typing import Annotated, cast

from tspdkit import formats
from tspdkit.errors import InputError
from tspdkit.problems import Instance, Result, Solution
from tspdkit.problems.instance import S

Start = Annotated[str | Path | Result | Solution | None, "A solution, result or file to improve."]


def starting_solution(instance: Instance[S], start: Start) -> S | None:
    """The checked solution that `start` holds for `instance`, or None."""
    if start is None:
        return None
    if isinstance(start, str | Path):
        start = formats.read_solution(Path(start), instance)
    solution = start.solution if isinstance(start, Result) else start
    if not isinstance(solution, instance.solution_type):
        raise InputError(f"{instance.name}: the start is not a {instance.problem} solution")
    checked = cast(S, solution)
    instance.evaluate(checked)
    return checked
