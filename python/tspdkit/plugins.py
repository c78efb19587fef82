"""Finds the modules that register problems, methods and commands."""

import pkgutil
from importlib import import_module
from types import ModuleType


def import_submodules(package: str) -> list[ModuleType]:
    """Import every module below `package`, in the order of their names."""
    folders = import_module(package).__path__
    return [import_module(found.name) for found in pkgutil.walk_packages(folders, f"{package}.")]
