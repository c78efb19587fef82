"""`tspdkit generate`."""

from pathlib import Path
from typing import Annotated

import typer

from tspdkit.cli.terminal import note
from tspdkit.errors import InputError
from tspdkit.formats import hdf5
from tspdkit.formats.instances import read_places
from tspdkit.formats.output import check_writable
from tspdkit.problems import Json, Parameters, generators, problem_type


def generate(
    out: Annotated[Path | None, typer.Option(help="The file. Default PROBLEM-nNODES.h5.")] = None,
    like: Annotated[
        Path | None, typer.Option(help="Draw the stops from the density of this file's.")
    ] = None,
    *,
    recipe: generators.Recipe,
    parameters: Parameters,
) -> None:
    """Write a seeded set of random instances as HDF5."""
    problem = problem_type(parameters.problem or "tspd").problem
    path = _destination(out, Path(f"{problem}-n{recipe.nodes}.h5"))
    models = read_places(like) if like else None
    options: Json = vars(recipe) | parameters.given() | {"problem": problem}
    hdf5.write_instances(path, generators.generate(like=models, **options))
    plural = "" if recipe.count == 1 else "s"
    note(f"Wrote {recipe.count:,} {problem} instance{plural} of {recipe.nodes:,} nodes to {path}.")


def _destination(out: Path | None, default: Path) -> Path:
    path = out or default
    if path.suffix.lower() not in hdf5.ENDINGS:
        raise InputError(f"{path}: a set is HDF5, so its name must end in .h5")
    check_writable(path)
    if out is None and path.exists():
        raise InputError(f"{path} exists; to replace it, name it with --out")
    return path
