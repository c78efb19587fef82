"""`tspdkit check`."""

import json
import math
from typing import Annotated

import typer

from tspdkit.cli.saved import SolutionFiles, load_saved
from tspdkit.cli.terminal import plain
from tspdkit.errors import InvalidSolution
from tspdkit.formats import Saved
from tspdkit.formats.options import ReadOptions
from tspdkit.problems import Json, Parameters


def check(
    files: SolutionFiles = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object for each solution.")
    ] = False,
    *,
    parameters: Parameters,
    reading: ReadOptions,
) -> None:
    """Verify solutions and their costs. The exit status is 1 if any is wrong."""
    verdicts = [_verdict(saved) for saved in load_saved(files, reading, parameters)]
    for verdict in verdicts:
        print(json.dumps(verdict) if as_json else plain(_sentence(verdict)))
    if not all(verdict["valid"] for verdict in verdicts):
        raise typer.Exit(1)


def _verdict(saved: Saved) -> Json:
    cost, fault = None, None
    try:
        cost = saved.instance.evaluate(saved.solution)
        if saved.cost is not None and not _agrees(saved.cost, cost):
            fault = f"the file states a cost of {saved.cost:.10g}, and it is {cost:.10g}"
    except InvalidSolution as error:
        fault = str(error)
    names = {"name": saved.instance.name, "problem": saved.instance.problem}
    return names | {"valid": fault is None, "cost": cost, "fault": fault}


def _agrees(stated: float, cost: float) -> bool:
    """Other programs round what they print, commonly to two decimals or more."""
    rounded = (round(cost, decimals) for decimals in range(2, 10))
    return math.isclose(stated, cost, rel_tol=1e-6) or (stated != 0 and stated in rounded)


def _sentence(verdict: Json) -> str:
    if verdict["valid"]:
        return (
            f"{verdict['name']}: valid {verdict['problem']} solution, cost {verdict['cost']:.10g}"
        )
    return f"{verdict['name']}: INVALID: {verdict['fault']}"
