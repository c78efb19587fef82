"""The command line: argument handling and printing, nothing else."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

import typer

from tspdkit.cli.terminal import INTERRUPTED, note
from tspdkit.errors import EngineError, InputError, NoSolutionFound, speaking
from tspdkit.paths import one_command

# Each is a module in `commands`, with a function or a group of subcommands of the same name.
COMMANDS = {
    "solve": "Find the best routes.",
    "heuristic": "Run a named method from the literature.",
    "train": "Train a neural policy.",
    "evaluate": "Solve with a trained policy.",
    "check": "Verify solutions and their costs.",
    "plot": "Draw routes, timelines and curves.",
    "generate": "Write a set of random instances.",
    "benchmark": "Compare methods, or rebuild a paper's table.",
    "doctor": "Set Julia up, and report the runtime.",
}


def application(chosen: str | None) -> typer.Typer:
    """The `chosen` command in full, and the others by name alone, so that starting is quick."""
    app = typer.Typer(
        help="Route a truck with a drone, or a fleet that must all finish early.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    for name, summary in COMMANDS.items():
        if name == chosen:
            _add(app, name)
        else:
            app.command(name, help=summary)(lambda: None)
    return app


def _add(app: typer.Typer, name: str) -> None:
    from tspdkit.cli.options import with_options

    command = getattr(import_module(f"tspdkit.cli.commands.{name}"), name)
    if isinstance(command, typer.Typer):
        app.add_typer(command, name=name)
    else:
        app.command()(with_options(command))


def run(arguments: Sequence[str]) -> int:
    """Run a command and return its exit status."""
    chosen = next((word for word in arguments if word != "--"), None)
    try:
        with one_command(), speaking("flags"):
            application(chosen)(list(arguments), prog_name="tspdkit")
    except SystemExit as end:
        return end.code if isinstance(end.code, int) else int(end.code is not None)
    except (InputError, NoSolutionFound, EngineError) as error:
        note(f"error: {error}")
        return 2 if isinstance(error, InputError) else 1
    return 0


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Names may not fit the terminal's code page.
        sys.stdout.reconfigure(errors="backslashreplace")
    # Imports make many objects and no garbage, and nothing is worth collecting at the exit.
    gc.set_threshold(50_000)
    status = run(sys.argv[1:])
    gc.freeze()
    if status == INTERRUPTED:
        # Julia may still be compiling, and the usual clean-up would pull LLVM from under it.
        sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
