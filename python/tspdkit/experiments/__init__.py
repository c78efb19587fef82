"""Runs methods on sets of instances with several seeds, and compares them."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["benchmark", "public_files"]

if TYPE_CHECKING:
    from tspdkit.experiments.public import public_files
    from tspdkit.experiments.runner import benchmark
else:

    def __getattr__(name: str) -> object:
        # On demand, so that neither `--help` nor a cluster's workers load matplotlib.
        if module := {"benchmark": "runner", "public_files": "public"}.get(name):
            return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
