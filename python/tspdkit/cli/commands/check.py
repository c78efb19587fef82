"""`tspdkit check`."""

import json
import math
from typing import Annotated

import typer

from tspdkit.cli.saved import SolutionFiles, load_saved
from tspdkit.cli.terminal import note, plain
from tspdkit.errors import InvalidSolution
from tspdkit.formats import Saved
from tspdkit.formats.options import ReadOptions
from tspdkit.problems import Json, Parameters
from tspdkit.problems.conventions import other_rounding
from tspdkit.problems.doubts import warn_of_late_return
from tspdkit.problems.registry import warn_of_ignored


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
    solutions = load_saved(files, reading, parameters)
    warn_of_ignored(saved.instance for saved in solutions)
    verdicts = list(map(_verdict, solutions))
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
    if fault and (remark := _rounding_remark(saved, cost)):
        note(f"{saved.instance.name}: the solution fails only by a rounding convention: {remark}")
    names = {"name": saved.instance.name, "problem": saved.instance.problem}
    unmet = saved.instance.ignored if fault else saved.instance.ignored_by(saved.solution)
    ignored = {"ignored": list(unmet)} if unmet else {}
    if fault is None:
        warn_of_late_return(saved.instance, saved.solution)
    left = saved.instance.outline(saved.solution).unserved if fault is None else {}
    unserved = {"unserved": sorted(left)} if left else {}
    return names | {"valid": fault is None, "cost": cost, "fault": fault} | ignored | unserved


def _rounding_remark(saved: Saved, cost: float | None) -> str | None:
    stated = saved.cost
    remark = other_rounding(
        saved.instance, saved.solution, lambda other: stated is None or _agrees(stated, other)
    )
    if not remark and stated and cost and stated in (round(cost), round(cost, 1), int(cost)):
        return "its stated cost is right as far as it goes; write two decimals or more"
    return remark


def _agrees(stated: float, cost: float) -> bool:
    """Other programs round what they print, commonly to two decimals or more."""
    rounded = (round(cost, decimals) for decimals in range(2, 10))
    return math.isclose(stated, cost, rel_tol=1e-6) or (stated != 0 and stated in rounded)


def _sentence(verdict: Json) -> str:
    if not verdict["valid"]:
        return f"{verdict['name']}: INVALID: {verdict['fault']}"
    left = f", {len(verdict['unserved'])} not served" if "unserved" in verdict else ""
    return (
        f"{verdict['name']}: valid {verdict['problem']} solution, cost {verdict['cost']:.10g}{left}"
    )
