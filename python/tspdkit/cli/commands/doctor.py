"""`tspdkit doctor`."""

import json
import platform
import shutil
from importlib import import_module
from typing import Annotated, Any

import typer

from tspdkit import engine
from tspdkit.paths import cache_folder

_PACKAGES = ("tspdkit", "numpy", "scipy", "torch", "juliacall", "ortools", "ray", "pyconcorde")


def doctor(
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    julia_path: Annotated[
        bool, typer.Option("--julia-path", help="Print only the path of Julia's executable.")
    ] = False,
) -> None:
    """Set Julia up if need be, start it, and report the runtime."""
    julia = engine.describe()
    if julia_path:
        print(julia["executable"])
        return
    facts: dict[str, Any] = {
        "julia": julia["version"],
        "loader": julia["loader"],
        "executable": julia["executable"],
        "threads": julia["threads"],
        "cache": str(cache_folder()),
        "python": platform.python_version(),
        **{package: _version(package) for package in _PACKAGES},
        "concorde": shutil.which("concorde"),
    }
    if as_json:
        print(json.dumps(facts))
        return
    for name, value in facts.items():
        print(f"{name:<12}{'not installed' if value is None else value}")


def _version(package: str) -> str | None:
    metadata = import_module("importlib.metadata")
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None
