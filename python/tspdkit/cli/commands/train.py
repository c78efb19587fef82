"""`tspdkit train`."""

from pathlib import Path
from typing import Annotated

import typer

from tspdkit import neural
from tspdkit.cli.terminal import INTERRUPTED, note, plain
from tspdkit.errors import InputError
from tspdkit.neural.options import DEVICES, TrainOptions
from tspdkit.problems import Parameters


def train(
    out: Annotated[
        Path | None, typer.Option(help="The run's folder. Default: one under runs/.")
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Continue the run in that folder.")
    ] = False,
    device: Annotated[str, typer.Option(help=DEVICES)] = "auto",
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="A setting of the model or the algorithm, such as width=64.",
        ),
    ] = None,
    progress: Annotated[
        bool | None, typer.Option(help="Show a progress bar. Default: on a terminal.")
    ] = None,
    *,
    options: TrainOptions,
    parameters: Parameters,
) -> None:
    """Train a neural policy on generated instances."""
    named = dict(map(_name_and_value, settings or []))
    try:
        folder = neural.train(
            out=out,
            resume=resume,
            device=device,
            settings=named,
            progress=progress,
            **vars(options),
            **parameters.given(),
        )
    except KeyboardInterrupt as interruption:
        note(f"Interrupted: {str(interruption) or 'the last save, if there was one, is kept'}.")
        raise typer.Exit(INTERRUPTED) from None
    if folder is not None:
        best = neural.load_policy(folder, device="cpu").training
        print(f"Best validation cost: {best['validation_cost']:.6g}, at step {best['steps']}.")
        print(plain(f"Use it with: tspdkit evaluate --checkpoint {folder}"))


def _name_and_value(setting: str) -> tuple[str, str]:
    name, equals, value = setting.partition("=")
    if not equals:
        raise InputError(f"--set takes NAME=VALUE, not {setting!r}")
    return name.strip().replace("-", "_"), value.strip()
