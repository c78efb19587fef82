"""Neural policies: training them, and solving with them. Torch loads when one of these is used."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from tspdkit.neural.moved import MovedModules

if TYPE_CHECKING:
    from tspdkit.neural.policy import Policy, load_policy
    from tspdkit.neural.training.start import train

__all__ = ["Policy", "load_policy", "train"]

_MODULES = {"Policy": "policy", "load_policy": "policy", "train": "training.start"}

sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> object:
    if name in _MODULES:
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
