"""`tspdkit heuristic NAME`, with a subcommand for each named method."""

from collections.abc import Callable

import typer

from tspdkit import heuristics
from tspdkit.cli.inputs import Files, load_instances
from tspdkit.cli.options import with_options
from tspdkit.cli.output import Output, solve_and_report
from tspdkit.formats.options import ReadOptions
from tspdkit.problems import Parameters, Solution
from tspdkit.solvers.method import Method


def _command(method: Method[..., Solution]) -> Callable[..., None]:
    def command(
        files: Files = None,
        *,
        parameters: Parameters,
        reading: ReadOptions,
        output: Output,
        **options: object,
    ) -> None:
        instances = load_instances(files, reading, parameters, method.problems)
        subjects = list(map(method.subject, instances)) if method.subject else instances
        solve_and_report(subjects, output, lambda: method.solve_all(instances, **options))

    return command


heuristic = typer.Typer(help="Run a named method from the literature.", no_args_is_help=True)
for name, method in heuristics.BY_NAME.items():
    heuristic.command(name, help=method.summary)(with_options(_command(method), method.options))
