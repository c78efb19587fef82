"""`tspdkit benchmark`."""

import json
from typing import Annotated

import typer

from tspdkit import experiments
from tspdkit.cli.terminal import INTERRUPTED, note, plain
from tspdkit.experiments.experiment import preset_names
from tspdkit.experiments.options import Running

PRESETS = ", ".join(preset_names())


def benchmark(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="NAME_OR_TOML", help=f"A file, or a preset: {PRESETS}. Default: example."
        ),
    ] = None,
    sets: Annotated[
        list[str] | None, typer.Option("--set", help="Run only the sets that match this pattern.")
    ] = None,
    methods: Annotated[
        list[str] | None,
        typer.Option("--method", help="Run only the methods that match this pattern."),
    ] = None,
    *,
    running: Running,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object for each row, and nothing else.")
    ] = False,
) -> None:
    """Compare methods on sets of instances, or rebuild a paper's table. Run it again to resume."""
    if name is None:
        note(f"No experiment given, so using the example. Presets: {PRESETS}.")
    report = experiments.benchmark(
        name or "example", sets=sets or (), methods=methods or (), **vars(running)
    )
    lines = [json.dumps(vars(row)) for row in report.rows] if as_json else repr(report).split("\n")
    print("\n".join(map(plain, lines)))
    note(f"The runs, tables and pictures are in {report.folder}.")
    if report.interrupted:
        note("Interrupted: the table has the finished instances, and the same command resumes.")
        raise typer.Exit(INTERRUPTED)
    if any(row.failure for row in report.rows):
        raise typer.Exit(1)
