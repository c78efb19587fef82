"""The instances that a command works on."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from tspdkit import formats
from tspdkit.cli.terminal import note
from tspdkit.formats.instances import read_instances
from tspdkit.formats.options import ReadOptions
from tspdkit.problems import Instance, Parameters, problem_type

Files = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="FILE", help="Instance files. Default: a bundled example.", show_default=False
    ),
]


def load_instances(
    files: Sequence[Path] | None,
    reading: ReadOptions,
    parameters: Parameters,
    problems: Sequence[str] = (),
) -> list[Instance]:
    """Read `files`, or the bundled example, as whichever of `problems` fits them best."""
    if not files:
        problem = parameters.problem or (problems[0] if problems else "tspd")
        files = [formats.example_path(problem_type(problem).problem)]
        note(f"No file given, so using the bundled example {files[0].name}.")
    return [each for path in files for each in read_instances(path, reading, parameters, problems)]
