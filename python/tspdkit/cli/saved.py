"""The saved solutions that a command works on."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from tspdkit import formats
from tspdkit.cli.terminal import note
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.solutions import saved_unit
from tspdkit.problems import Parameters

SolutionFiles = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[FILE...] SOLUTION",
        help="Instance files, then a solution file. The JSON of --out needs no instance files.",
        show_default=False,
    ),
]


def load_saved(
    files: Sequence[Path] | None, reading: ReadOptions, parameters: Parameters
) -> list[formats.Saved]:
    """The solutions in the last of `files`, or in the bundled example."""
    if not files:
        files = [formats.example_path("tspd").with_suffix(".json")]
        note(f"No file given, so using the bundled example {files[0].name}.")
    *instances, solution = files
    if instances and reading.time_unit is None:
        reading = replace(reading, time_unit=saved_unit(solution))
    stops = [entry for path in instances for entry in formats.read_stops(path, reading)]
    return formats.read_saved(solution, parameters, stops or None, reading.first)
