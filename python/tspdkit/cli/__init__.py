"""The command line: argument handling and printing, nothing else."""

import io
import os
import sys
from collections.abc import Sequence

import typer

from tspdkit.cli.output import note
from tspdkit.errors import EngineError, InputError, NoSolutionFound
from tspdkit.plugins import import_submodules


def application() -> typer.Typer:
    """Each module in `commands` has a `register(app)`, and imports what is slow only when run."""
    app = typer.Typer(
        help="Route a truck with a drone, or a fleet that must all finish early.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    for module in import_submodules("tspdkit.cli.commands"):
        module.register(app)
    return app


def run(arguments: Sequence[str]) -> int:
    """Run a command and return its exit status."""
    try:
        application()(list(arguments), prog_name="tspdkit")
    except SystemExit as end:
        return end.code if isinstance(end.code, int) else int(end.code is not None)
    except (InputError, NoSolutionFound, EngineError) as error:
        note(f"error: {error}")
        return 2 if isinstance(error, InputError) else 1
    return 0


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(
            errors="backslashreplace"
        )  # names may not fit the terminal's code page
    status = run(sys.argv[1:])
    if status == 130:
        # Julia may still be compiling, and the usual clean-up would pull LLVM from under it.
        sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
