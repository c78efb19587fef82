"""`tspdkit heuristic NAME`, with a subcommand for each registered method."""

from collections.abc import Callable
from typing import Any

import typer

from tspdkit.cli.inputs import Files, load_instances
from tspdkit.cli.options import with_options
from tspdkit.cli.output import Output, solve_and_report
from tspdkit.formats.options import ReadOptions
from tspdkit.problems import Parameters
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import Method, all_heuristics


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="Run a named method from the literature.", no_args_is_help=True)
    for name, method in all_heuristics().items():
        group.command(name, help=method.__doc__)(with_options(_command(method), method.function))
    app.add_typer(group, name="heuristic")


def _command(method: Method) -> Callable[..., None]:
    def command(
        files: Files = None,
        *,
        budget: Budget,
        parameters: Parameters,
        reading: ReadOptions,
        output: Output,
        **options: Any,
    ) -> None:
        instances = load_instances(files, reading, parameters, method.problems)
        options |= vars(budget)
        subjects = list(map(method.subject, instances)) if method.subject else instances
        solve_and_report(subjects, output, lambda: method.solve_all(instances, **options))

    return command
