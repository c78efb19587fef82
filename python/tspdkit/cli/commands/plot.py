"""`tspdkit plot`."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

from tspdkit.cli.inputs import load_instances
from tspdkit.cli.saved import load_saved
from tspdkit.cli.terminal import INTERRUPTED, note
from tspdkit.errors import InputError
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.output import check_writable, write
from tspdkit.problems import Instance, Parameters, Result
from tspdkit.solvers import solve
from tspdkit.solvers.budget import Budget

Kind = Literal["route", "timeline", "animation", "history", "training"]
_WRITTEN = (".html", ".xlsx", ".gpx", ".geojson", ".csv")  # routes that are no picture
_DRAWN_BY = {"route": "plot", "timeline": "plot_timeline", "animation": "animate"}


def plot(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE...] [SOLUTION]",
            help="A solution as for check, an instance to solve first, or training runs.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="A .png, .svg, .pdf, .gif or .html file. Default: KIND.png.")
    ] = None,
    kind: Annotated[
        Kind | None, typer.Option(help="What to draw. Default: what suits the files and --out.")
    ] = None,
    instance: Annotated[
        str | None, typer.Option(help="The name of the instance to draw. Default: the first.")
    ] = None,
    labels: Annotated[
        bool | None, typer.Option(help="Name the stops. Default: if there are few.")
    ] = None,
    *,
    budget: Budget,
    parameters: Parameters,
    reading: ReadOptions,
) -> None:
    """Draw routes, a timeline, an animation, cost against time, or training curves."""
    from tspdkit import reports  # slow to import
    from tspdkit.reports import style

    files = files or []
    kind = kind or _fitting_kind(files, out)
    out = out or Path(f"{kind}.gif" if kind == "animation" else f"{kind}.png")
    endings = {"animation": (".gif",), "route": (*style.ENDINGS, *_WRITTEN)}
    style.check_ending(out, endings.get(kind, style.ENDINGS))
    check_writable(out)
    if kind == "training":
        reports.plot_training(files, out)
        print(f"Wrote {out}.")
        return
    if len(files) > 1 or (files and files[0].suffix.lower() in (".json", ".jsonl")):
        if kind == "history":
            raise InputError("a saved solution has no history; give only the instance, to solve it")
        saved = load_saved(files, reading, parameters)
        result: Result = saved[_choose([each.instance for each in saved], instance)].result()
    else:
        instances = load_instances(files, reading, parameters)
        result = solve(instances[_choose(instances, instance)], **vars(budget))
    if kind == "history":
        reports.plot_history(result, out)
    elif out.suffix.lower() in _WRITTEN:
        write(out, result)
    else:
        getattr(reports, _DRAWN_BY[kind])(result, out, labels=labels)
    print(f"Wrote {out}.")
    if result.interrupted:
        raise typer.Exit(INTERRUPTED)


def _fitting_kind(files: Sequence[Path], out: Path | None) -> Kind:
    if any(os.path.isfile(path / "metrics.csv") for path in files):  # noqa: PTH113, never raises
        return "training"
    return "animation" if out and out.suffix.lower() == ".gif" else "route"


def _choose(instances: Sequence[Instance], name: str | None) -> int:
    names = [each.name for each in instances]
    if name is None:
        if len(names) > 1:
            note(f"Drawing {names[0]}, the first of {len(names)}; --instance chooses another.")
        return 0
    if name not in names:
        shown = ", ".join(names[:5]) + ", ..." * (len(names) > 5)
        raise InputError(f"there is no instance called {name!r}; choose from {shown}")
    return names.index(name)
