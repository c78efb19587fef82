"""`tspdkit solve`."""

from pathlib import Path
from typing import Annotated

import typer

from tspdkit.cli.inputs import Files, load_instances
from tspdkit.cli.output import Output, solve_and_report
from tspdkit.formats.options import ReadOptions
from tspdkit.problems import Parameters
from tspdkit.solvers import solve_all
from tspdkit.solvers.budget import Budget


def solve(
    files: Files = None,
    start: Annotated[Path | None, typer.Option(help="A solution file to start from.")] = None,
    *,
    budget: Budget,
    parameters: Parameters,
    reading: ReadOptions,
    output: Output,
) -> None:
    """Find the best routes, with the strongest method for the problem."""
    instances = load_instances(files, reading, parameters)
    solve_and_report(instances, output, lambda: solve_all(instances, start=start, **vars(budget)))
